:- use_module(library(plunit)).

scoped_spec:binder(lam(_, _), [binds(1, [2])]).
scoped_spec:binder(rec(_, _, _, _), [binds(1, [3, 4]), binds(2, [3])]).
scoped_spec:name_kind(v(_)).
scoped_spec:name_kind(letter(_)).
scoped_spec:samples(v, ["x"], number).
scoped_spec:samples(letter, ["p", "q"], none).
scoped_spec:keyword("if").

:- begin_tests(algt_binders, [setup(use_spec(scoped_spec))]).

test(roles, Roles == [binds, binds, under([2, 1]), under([1])]) :-
    child_roles(rec(_, _, _, _), Roles).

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

:- end_tests(algt_binders).
