:- use_module(library(plunit)).

scoped_spec:binder(lam(_, _), [binds(1, [2])]).
scoped_spec:binder(rec(_, _, _, _), [binds(1, [3, 4]), binds(2, [3])]).
scoped_spec:binder(fun(_, _), [name_at([at(fun, 1), each(cons)], v, [], [Body]), scope_at([at(fun, 2)], Body)]).
scoped_spec:name_kind(v(_)).
scoped_spec:name_kind(letter(_)).
scoped_spec:samples(v, ["x"], number).
scoped_spec:keyword("if").

:- begin_tests(algt_binders, [setup(use_spec(scoped_spec))]).

test(the_later_binding_wins) :-
    alike(rec(v("f"), v("f"), v("f"), v("f")), rec(v("f"), v("x"), v("x"), v("f"))).

test(a_tree_is_never_taken_for_an_index, Truth == 0) :-
    alpha_equal(lam(v("x"), v("x")), lam(v("x"), bound(1)), Truth).

test(only_a_name_is_free, Truth == 0) :-
    is_free(1, app(1, 1), Truth).

test(free_names_of_one_kind, List == cons(v("b"), cons(v("a"), nil))) :-
    Tree = app(lam(v("a"), app(v("a"), v("b"))), app(letter("p"), app(v("a"), v("b")))),
    free_names_list(Tree, list(cons, nil, [v]), List).

test(a_fresh_name_avoids_bound_ones, Name == v("x2")) :-
    fresh_name([v("x"), lam(v("x"), 1), v("x1")], Name).

test(a_list_binds_by_position) :-
    alike(fun(cons(v("a"), cons(v("a"), nil)), v("a")), fun(cons(v("b"), cons(v("c"), nil)), v("c"))),
    \+ alike(fun(cons(v("a"), cons(v("a"), nil)), v("a")), fun(cons(v("b"), cons(v("c"), nil)), v("b"))).

:- end_tests(algt_binders).
