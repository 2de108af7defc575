:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../core/algt_spec').
:- use_module(algt_explain).

% A coin gives heads by rules 0 and 2, and tails by rule 1. Rule 3 passes on a result; rule 4 needs itself.
:- dynamic toy:binder/2, toy:'congruence rule'/1.
toy:'well formed'(_).
toy:'rules of'(step, [0-heavy_heads, 1-tails, 2-light_heads, 3-inside, 4-circle]).
toy:heavy_heads(goal(step, coin), Goal, proof(0, 5, 1, Goal, out(heads), [])).
toy:tails(goal(step, coin), Goal, proof(1, 1, 1, Goal, out(tails), [])).
toy:light_heads(goal(step, coin), Goal, proof(2, 1, 1, Goal, out(heads), [])).
toy:inside(goal(step, box(Inner)), Goal, Result) :-
    algt_branches:from_premise(3, goal(step, Inner), Goal, Result).
toy:circle(goal(step, circle), Goal, Result) :-
    algt_branches:from_premise(4, Goal, Goal, Result).

from_premise(Rule, Premise, Goal, Result) :-
    premise_outcome(lazy, none, Premise, Outcome),
    (   Outcome = proof(_, _, _, _, Outputs, _)
    ->  Result = proof(Rule, 2, 2, Goal, Outputs, [Outcome])
    ;   Result = stop(Rule, 0, 1, [], [], Outcome)
    ).

results(Input, Results) :-
    branches(goal(step, Input), Proofs-_),
    findall(Rule-Output, member(proof(Rule, _, _, _, out(Output), _), Proofs), Results).

:- begin_tests(algt_branches, [setup(use_spec(toy))]).

test(each_result_has_its_lightest_proof, Results == [1-tails, 2-heads]) :-
    results(coin, Results).

test(a_divergent_premise_gives_each_result, Results == [3-tails, 3-heads]) :-
    results(box(box(coin)), Results).

test(a_goal_that_needs_itself_has_no_branch, Results == []) :-
    results(circle, Results).

:- end_tests(algt_branches).
