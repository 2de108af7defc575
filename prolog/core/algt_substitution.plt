:- use_module(library(plunit)).

scoped_spec:binder(lam(_, _), [binds(1, [2])]).
scoped_spec:binder(fun(_, _), [name_at([at(fun, 1), each(cons)], v, [], [Body]), scope_at([at(fun, 2)], Body)]).
scoped_spec:binder(set(_, _), [takes(1, [v])]).
scoped_spec:name_kind(v(_)).
scoped_spec:name_kind(letter(_)).
scoped_spec:samples(v, ["x"], number).
scoped_spec:samples(letter, ["p", "q"], none).
scoped_spec:keyword("if").
scoped_spec:'names mapped'(Tree, Walk, New) :-
    (   name_kind(Tree)
    ->  'name mapped'(Walk, Tree, New)
    ;   'view mapped'(Walk, Tree, New)
    ).

% The binders y1 to yN around a Body, and their uses around an Innermost tree.
numbered_binders(Count, Body, Tree) :-
    numlist(1, Count, Numbers),
    foldl([N, Inner, lam(v(Y), Inner)]>>string_concat(y, N, Y), Numbers, Body, Tree).

numbered_uses(Count, Innermost, Tree) :-
    numlist(1, Count, Numbers),
    foldl([N, Inner, app(v(Y), Inner)]>>string_concat(y, N, Y), Numbers, Innermost, Tree).

% Every binder would capture, and each needs a name that those above it have not taken.
renaming_cost(Count, Cost) :-
    numbered_uses(Count, 0, Value),
    numbered_uses(Count, v("x"), Body),
    numbered_binders(Count, Body, Tree),
    statistics(inferences, Before),
    substitute(v("x"), Value, Tree, _),
    statistics(inferences, After),
    Cost is After - Before.

:- begin_tests(algt_substitution, [setup(use_spec(scoped_spec))]).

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

test(only_the_name_that_captures_is_renamed, Result == fun(cons(v("a"), cons(v("b1"), nil)), v("b"))) :-
    substitute(v("x"), v("b"), fun(cons(v("a"), cons(v("b"), nil)), v("x")), Result).

test(a_value_must_fit_its_place, fail) :-
    substitute(v("x"), 3, set(v("x"), v("x")), _).

test(a_narrow_place_takes_a_name, Result == set(v("z"), 3)) :-
    substitute([v("x"), v("y")], [v("z"), 3], set(v("x"), v("y")), Result).

test(nested_binders_share_a_name_where_they_can, Result == lam(v("y1"), lam(v("y2"), app(v("y1"), Inner)))) :-
    Value = app(v("y"), v("y0")),
    Inner = lam(v("y1"), Value),
    substitute(v("x"), Value, lam(v("y"), lam(v("y0"), app(v("y"), lam(v("y"), v("x"))))), Result).

test(renaming_is_not_quadratic, true(Large < 16 * Small)) :-
    renaming_cost(100, Small),
    renaming_cost(1000, Large).

:- end_tests(algt_substitution).
