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
scoped:samples(v, ["x"], number).
scoped:keyword("if").

:- begin_tests(algt_renaming, [setup(use_spec(scoped))]).

test(a_hole_takes_the_names_around_it, Body == lam(v("x1"), app(v("x"), v("x1")))) :-
    agree([lam(v("x"), Body)], [lam(v("y"), lam(v("x"), app(v("y"), v("x"))))]).

test(a_hole_cannot_escape_its_binder, fail) :-
    agree([lam(v("x"), _)], [lam(v("y"), v("x"))]).

test(a_copy_may_bind_any_name) :-
    posting(made_alike([], Copy, lam(v("z"), v("z"))), [], _),
    Copy =@= lam(v(Text), v(Text)).

test(an_open_use_may_be_bound_or_free, all(Choice == [here, outside])) :-
    posting(names_step([v(_)-v(_)], v("x"), v(_), Choice), [], _).

test(no_tree_is_alike_to_a_part_of_itself, fail) :-
    posting(made_alike([], Part, app(Part, v("x"))), [], _).

test(a_list_of_names_is_as_long_as_the_other, Names == cons(v("b"), nil)) :-
    agree([fun(Names, v("b"))], [fun(cons(v("a"), nil), v("a"))]).

test(two_unknown_lists_wait, Tasks == [same([], Left, Right)]) :-
    Left = fun(_, v("a")),
    Right = fun(cons(v("b"), Rest), v("b")),
    posting(made_alike([], Left, Right), [], Tasks),
    \+ is_comparable([], Left, Right),
    \+ \+ ( Rest = nil, is_comparable([], Left, Right) ).

:- end_tests(algt_renaming).
