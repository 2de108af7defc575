:- begin_tests(algt_forward, [setup(use_spec(coins))]).

:- dynamic coins:binder/2.

coins:'goal candidates'(goal(fair), both(Heads, Tails)) :-
    plunit_algt_forward:leaf(0, 1, heads, Heads),
    plunit_algt_forward:leaf(1, 1, tails, Tails).
coins:'goal candidates'(goal(endless), Proof) :-
    coins:'goal candidates'(goal(endless), Proof).
coins:'goal candidates'(goal(above), Proof) :-
    algt_forward:proved(goal(fair), Proof).
coins:'call value'(call(flip, heads), tails).

leaf(Rule, Weight, Output, proof(Rule, Weight, 1, goal(fair), out(Output), [])).

test(the_lightest_then_the_earliest_is_chosen, Rule == 1) :-
    leaf(0, 5, heads, Heavy),
    leaf(2, 3, heads, Late),
    leaf(1, 3, heads, Early),
    agreed(both(Heavy, both(Late, Early)), proof(Rule, _, _, _, _, _)).

test(a_divergent_goal_gives_all_candidates, Count == 2) :-
    once(prove(goal(fair), 1, 0, outcome(Candidates, [], []))),
    length(Candidates, Count).

test(a_divergent_premise_fails_and_is_noted, Count == 1) :-
    once(prove(goal(above), 1, 0, outcome([], Clashes, []))),
    length(Clashes, Count).

test(a_proof_is_cut_to_size, Reply == proof(0, 3, 3, a, out, [proof(0, 2, 2, b, out, cut)])) :-
    proof_reply(proof(0, 3, 3, a, out, [proof(0, 2, 2, b, out, [side([])])]), 2, Reply).

test(calls, Answers == [[tails], []]) :-
    maplist(apply_function, [call(flip, heads), call(flip, edge)], Answers).

test(a_search_that_runs_away_is_stopped, Status == limit) :-
    within(1000, proved(goal(endless), _), Status).

test(counts_survive_backtracking, Counts == [0, 3]) :-
    start_counting(2),
    forall(between(1, 3, _), count(2)),
    counts(Counts).

:- end_tests(algt_forward).
