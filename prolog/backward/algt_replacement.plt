scoped:binder(lam(_, _), [binds(1, [2])]).
scoped:name_kind(v(_)).
scoped:constructor(v(_), 2, token).
scoped:constructor(lam(Name, Body), 4, [Name-2, Body-14]).
scoped:constructor(app(Left, Right), 8, [Left-14, Right-14]).
scoped:'name masks'(14, 12).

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

:- end_tests(algt_replacement).
