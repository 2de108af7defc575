:- use_module(library(plunit)).

scoped_spec:binder(lam(_, _), [binds(1, [2])]).
scoped_spec:binder(rec(_, _, _, _), [binds(1, [3, 4]), binds(2, [3])]).
scoped_spec:binder(fun(_, _), [name_at([at(fun, 1), each(cons)], v, [], [Body]), scope_at([at(fun, 2)], Body)]).
scoped_spec:binder(set(_, _), [takes(1, [v])]).
scoped_spec:name_kind(v(_)).
scoped_spec:name_kind(letter(_)).
scoped_spec:samples(v, ["x"], number).
scoped_spec:samples(letter, ["p", "q"], none).
scoped_spec:keyword("if").

:- begin_tests(algt_binders, [setup(use_spec(scoped_spec))]).

test(the_later_binding_wins) :-
    alike(rec(v("f"), v("f"), v("f"), v("f")), rec(v("f"), v("x"), v("x"), v("f"))).

test(a_tree_is_never_taken_for_an_index, Truth == 0) :-
    alpha_equal(lam(v("x"), v("x")), lam(v("x"), bound(1)), Truth).

test(a_capture_is_avoided, Result == lam(v("y2"), app(v("y"), v("y1")))) :-
    substitute(v("x"), v("y"), lam(v("y"), app(v("x"), v("y1"))), Result).

test(what_is_unchanged_is_shared) :-
    Kept = lam(v("y"), app(v("y"), 1)),
    substitute(v("x"), v("y"), app(Kept, v("x")), app(Same, _)),
    same_term(Kept, Same).

test(names_may_run_out, fail) :-
    substitute(letter("p"), letter("q"), lam(letter("q"), letter("p")), _).

test(only_a_name_is_replaced, fail) :-
    substitute(1, 2, app(1, 1), _).

test(only_a_name_is_free, Truth == 0) :-
    is_free(1, app(1, 1), Truth).

test(free_names_of_one_kind, List == cons(v("b"), cons(v("a"), nil))) :-
    Tree = app(lam(v("a"), app(v("a"), v("b"))), app(letter("p"), app(v("a"), v("b")))),
    free_names_list(Tree, list(cons, nil, [v]), List).

test(a_fresh_name_avoids_bound_ones, Name == v("x2")) :-
    fresh_name([v("x"), lam(v("x"), 1), v("x1")], Name).

test(names_are_swapped_at_once, Result == app(v("y"), v("x"))) :-
    substitute([v("x"), v("y")], [v("y"), v("x")], app(v("x"), v("y")), Result).

test(the_later_of_equal_names_wins, Result == lam(v("y"), 2)) :-
    substitute([v("x"), v("x")], [v("y"), 2], lam(v("y"), v("x")), Result).

test(names_may_be_of_several_kinds, Result == app(1, 2)) :-
    substitute([v("p"), letter("p")], [1, 2], app(v("p"), letter("p")), Result).

test(no_names_change_nothing, Result == lam(v("x"), v("y"))) :-
    substitute([], [], lam(v("x"), v("y")), Result).

test(lengths_must_be_equal, [forall(member(Values, [[], [1, 2], 1])), fail]) :-
    substitute([v("x")], Values, v("x"), _).

test(a_hidden_name_renames_nothing, Result == lam(v("y"), lam(v("x"), app(v("x"), 1)))) :-
    substitute([v("x"), v("z")], [v("y"), 1], lam(v("y"), lam(v("x"), app(v("x"), v("z")))), Result).

test(a_binder_that_hides_one_name_may_capture_for_another, Result == lam(v("x1"), app(v("x1"), v("x")))) :-
    substitute([v("x"), v("y")], [1, v("x")], lam(v("x"), app(v("x"), v("y"))), Result).

test(a_list_binds_by_position) :-
    alike(fun(cons(v("a"), cons(v("a"), nil)), v("a")), fun(cons(v("b"), cons(v("c"), nil)), v("c"))),
    \+ alike(fun(cons(v("a"), cons(v("a"), nil)), v("a")), fun(cons(v("b"), cons(v("c"), nil)), v("b"))).

test(only_the_name_that_captures_is_renamed, Result == fun(cons(v("a"), cons(v("b1"), nil)), v("b"))) :-
    substitute(v("x"), v("b"), fun(cons(v("a"), cons(v("b"), nil)), v("x")), Result).

test(a_value_must_fit_its_place, fail) :-
    substitute(v("x"), 3, set(v("x"), v("x")), _).

test(a_narrow_place_takes_a_name, Result == set(v("z"), 3)) :-
    substitute([v("x"), v("y")], [v("z"), 3], set(v("x"), v("y")), Result).

:- end_tests(algt_binders).
