:- use_module(algt_arithmetic).

sums:'builtin formula'(plus, A, B, (+)-0, A + B, linear).
sums:'builtin formula'(min, A, B, (+)-0, A - B, linear).
sums:'builtin formula'(mul, A, B, (*)-1, A * B, other).
sums:'builtin formula'(div, A, B, (*)-1, A div B, other).
sums:'builtin formula'(mod, A, B, (*)-1, A mod B, other).

:- begin_tests(arithmetic, [setup(use_spec(sums))]).

test(division_rounds_down, Result == -4) :-
    arithmetic(div, [-7, 2], Result).
test(division_by_zero, fail) :-
    arithmetic(mod, [1, 0], _).
test(one_unknown_is_solved, Unknown == 3) :-
    arithmetic(min, [10, Unknown, 2], 5).
test(a_repeated_unknown_is_a_constraint, fail) :-
    is_solvable(plus, [Unknown, Unknown], 4).
test(ranks_start_at_zero, all(Number-Rank == [0-0, 1-1])) :-
    number_rank(Number, 1, Rank),
    Rank \== beyond.
test(ranks_follow_the_constraint, all(Number == [2, -2])) :-
    arithmetic(mul, [Number, Number], 4),
    number_rank(Number, 10, _).

:- end_tests(arithmetic).
