:- use_module(algt_standalone).

:- dynamic sums:'paper notation'/0.

sums:'builtin formula'(plus, A, B, (+)-0, A + B, linear).
sums:frame(g(A, B), 1, A, New, g(New, B)).
sums:frame(g(A, B), 2, B, New, g(A, New)).
sums:frame(f(A), 1, A, New, f(New)).

:- begin_tests(standalone, [setup(use_spec(sums))]).

test(children_come_before_their_parent, Found == [[1, 1]-a, [1]-f(a), [2]-name("x")]) :-
    findall(Path-Subtree, focus(g(f(a), name("x")), Path, Subtree), Found).

test(arithmetic_runs_at_once, Sum == 6) :-
    builtin(plus, [1, 2, 3], Sum).

test(arithmetic_takes_only_numbers, fail) :-
    builtin(plus, [1, pi], _).

test(the_direction_is_restored, Directions == [forwards, outside]) :-
    while_going(forwards, going(Inside)),
    going(After),
    Directions = [Inside, After].

test(a_free_variable_fails_forwards, fail) :-
    searching(while_going(forwards, some(1, _))).

:- end_tests(standalone).
