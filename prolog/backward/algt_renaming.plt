scoped:binder(lam(_, _), [binds(1, [2])]).
scoped:name_kind(v(_)).
scoped:constructor(v(_), 2, token).
scoped:constructor(lam(Name, Body), 4, [Name-2, Body-14]).
scoped:constructor(app(Left, Right), 8, [Left-14, Right-14]).
scoped:'name masks'(14, 12).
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

:- end_tests(algt_renaming).
