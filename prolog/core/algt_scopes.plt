:- use_module(library(plunit)).

% letrec(Definitions, Body) binds each name in all bodies, and a def(Name, Parameter, Body) binds its parameter.
viewed:binder(letrec(_, _), [ name_at([at(letrec, 1), each(cons), at(def, 1)], v, [], [Inner, Body]),
                              scope_at([at(letrec, 1), each(cons), at(def, 3)], Inner),
                              scope_at([at(letrec, 2)], Body)
                            ]).
viewed:binder(def(_, _, _), [binds(2, [3])]).
viewed:binder(rec(_, _, _, _), [binds(1, [3, 4]), binds(2, [3])]).
viewed:binder(let(_, _), [name_at([at(let, 1)], v, [pair-[1, 2], typed-[1]], [Body]), scope_at([at(let, 2)], Body)]).
viewed:binder(typed(_, _), [takes(2, [int, 'Number'])]).

:- begin_tests(algt_scopes, [setup(use_spec(viewed))]).

test(a_flat_binder, Roles == [binds, binds, under([x-2, f-1]), under([f-1])]) :-
    tree_view(rec(f, x, _, _), view(_, Roles, _, _)).

test(a_binder_on_the_way_hides_the_outer_names, First-Last == [v(x)-2, v(g)-4, v(f)-1]-[v(g)-4, v(f)-1]) :-
    tree_view(letrec(cons(def(v(f), v(x), 1), cons(def(v(g), v(y), 2), nil)), 3), view(_, Roles, _, _)),
    Roles = [binds, binds, under(First), binds, binds, under(_), under([]), under(Last)].

test(a_pattern_keeps_its_other_parts_open, Children-Names == [v(a), v(t), w(b), 1]-[v(a)-1]) :-
    tree_view(let(pair(typed(v(a), v(t)), w(b)), 1), view(Children, _, Names, _)).

test(only_a_hole_that_may_hold_names_is_unknown, Roles == [unknown([]), under([]), under([])]) :-
    tree_view(let(typed(_, _), _), view(_, Roles, _, _)).

test(a_tree_is_rebuilt_from_its_view, Tree == let(typed(v(b), 7), 2)) :-
    tree_view(let(typed(v(a), int), 1), View),
    rebuilt(View, [v(b), 7, 2], Tree).

test(a_place_inside_the_skeleton_may_be_narrow, fail) :-
    tree_view(let(typed(v(a), int), 1), View),
    rebuilt(View, [v(a), bool, 1], _).

:- end_tests(algt_scopes).
