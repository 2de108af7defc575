:- begin_tests(algt_requests, [setup(use_spec(coins))]).

:- dynamic coins:binder/2, coins:'table group'/3, coins:'many results'/2.

coins:'goal candidates'(goal(fair), both(Heads, Tails)) :-
    plunit_algt_requests:leaf(0, 1, heads, Heads),
    plunit_algt_requests:leaf(1, 1, tails, Tails).
coins:'goal candidates'(goal(above), Proof) :-
    algt_forward:proved(goal(fair), Proof).
coins:'call value'(call(flip, heads), tails).

leaf(Rule, Weight, Output, proof(Rule, Weight, 1, goal(fair), out(Output), [])).

test(a_divergent_goal_gives_all_candidates, Count == 2) :-
    once(prove(goal(fair), 1, 0, outcome(Candidates, [], []))),
    length(Candidates, Count).

test(a_divergent_premise_fails_and_is_noted, Count == 1) :-
    once(prove(goal(above), 1, 0, outcome([], Clashes, []))),
    length(Clashes, Count).

test(calls, Answers == [[tails]-[], []-[]]) :-
    maplist(apply_function, [call(flip, heads), call(flip, edge)], Answers).

test(counts_survive_backtracking, Counts == [0, 3]) :-
    start_counting(2),
    forall(between(1, 3, _), count(2)),
    counts(Counts).

:- end_tests(algt_requests).
