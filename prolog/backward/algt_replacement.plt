scoped:binder(lam(_, _), [binds(1, [2])]).
scoped:binder(fun(_, _), [name_at([at(fun, 1), each(cons)], v, [], [Body]), scope_at([at(fun, 2)], Body)]).
scoped:name_kind(v(_)).
scoped:constructor(v(_), 2, token).
scoped:constructor(lam(Name, Body), 4, [Name-2, Body-14]).
scoped:constructor(app(Left, Right), 8, [Left-14, Right-14]).
scoped:constructor(fun(Names, Body), 16, [Names-96, Body-30]).
scoped:constructor(cons(Name, Names), 32, [Name-2, Names-96]).
scoped:constructor(nil, 64, []).
scoped:'name masks'(62, 28).

:- begin_tests(algt_replacement, [setup(use_spec(scoped))]).

test(an_unknown_value_may_have_a_binder_renamed) :-
    posting(substituted_in(v("x")-_, [], lam(v("y"), v("x")), lam(Name, _)), [], Tasks),
    Name =@= v(_),
    memberchk(like(Name, v("y")), Tasks).

test(a_closed_value_renames_nothing, Name == v("y")) :-
    posting(substituted_in(v("x")-lam(v("y"), v("y")), [], lam(v("y"), _), lam(Name, _)), [], _).

test(an_unknown_binder_may_hide_the_name, all(Choice-Result == [here-v("z"), below-v("x")])) :-
    Name = v(_),
    posting(substitution_step(v("x")-v("z"), [Name-Name], v("x"), Result, Choice), [], _).

test(an_unknown_list_of_names_follows_the_result, true(Names =@= cons(_, _))) :-
    posting(substituted_in(v("x")-1, [], fun(Names, v("x")), fun(cons(v("a"), nil), 1)), [], Tasks),
    Tasks = [substitute(Put, Within, Hole, Result)],
    posting(substitution_step(Put, Within, Hole, Result, below), [], _).

:- end_tests(algt_replacement).
