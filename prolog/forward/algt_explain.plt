:- use_module(library(plunit)).
:- use_module('../core/algt_spec').

% What the compiler would make of three rules: 0 proves z, 1 proves s(N) from N, and 2 needs its own goal.
:- dynamic toy:binder/2, toy:'explained once failed'/1, toy:'table group'/3, toy:'many results'/2.

toy:'well formed'(goal(nat, Input)) :-
    Input \== malformed.
toy:'rules of'(nat, [0-zero, 1-successor, 2-circle]).
toy:zero(goal(nat, z), Goal, proof(0, 1, 1, Goal, out, [])).
toy:successor(goal(nat, s(N)), Goal, Result) :-
    algt_explain:from_premise(1, goal(nat, N), Goal, Result).
toy:circle(goal(nat, circle), Goal, Result) :-
    algt_explain:from_premise(2, Goal, Goal, Result).
toy:binder(lam(_, _), [binds(1, [2])]).
toy:'clauses of'(pred, [predecessor]).
toy:predecessor(call(pred, s(N)), _, value(N)).
toy:at(row(_, Subtree, Name), Outcome) :-
    (   Subtree = redex(Name)
    ->  Outcome = value(Name)
    ;   Outcome = stop(0, 0, shape, row, row, none)
    ).

from_premise(Rule, Premise, Goal, Result) :-
    premise_outcome(direct, none, Premise, Outcome),
    (   functor(Outcome, proof, _)
    ->  Result = proof(Rule, 2, 2, Goal, out, [Outcome])
    ;   Result = stop(Rule, 0, 1, row(_), row, Outcome)
    ).

tower(Height, Base, Tower) :-
    (   Height =:= 0
    ->  Tower = Base
    ;   Lower is Height - 1,
        tower(Lower, s(Base), Tower)
    ).

omissions(none, []).
omissions(why(_, Omitted, Stops), [Omitted|Later]) :-
    (   Stops = [stop(_, _, _, _, _, Below)|_]
    ->  omissions(Below, Later)
    ;   Later = []
    ).

:- begin_tests(algt_explain, [setup(use_spec(toy))]).

test(a_proof_needs_no_reason, Answer == none) :-
    explain(goal(nat, s(z)), furthest, Answer).

test(the_path_ends_at_the_goal_without_a_rule,
     Answer == why(goal(nat, s(x)), 0, [stop(1, 0, 1, [], [], why(goal(nat, x), 0, []))])) :-
    explain(goal(nat, s(x)), furthest, Answer).

test(a_goal_that_needs_itself, Cause == loop(goal(nat, circle))) :-
    explain(goal(nat, circle), furthest, why(_, _, [stop(2, _, _, _, _, Cause)])).

test(a_long_path_keeps_its_start_and_end, Omissions == [0, 0, 995, 0, 0, 0]) :-
    tower(1000, x, Tower),
    explain(goal(nat, Tower), furthest, Answer),
    omissions(Answer, Omissions).

test(every_rule_is_cut_at_the_depth, Cause == unopened(goal(nat, s(x)))) :-
    explain(goal(nat, s(s(x))), all(1), why(_, _, [stop(1, _, _, _, _, Cause)])).

test(a_call_without_a_clause, Answer == why(call(pred, z), 0, [])) :-
    explain(call(pred, z), furthest, Answer).

test(an_input_of_another_form_meets_no_rule, Rules == []) :-
    goal_rules(goal(nat, malformed), Rules).

test(children_come_before_their_parent, Outcome == value(inner)) :-
    Tree = f(a, redex(redex(inner)), redex(later)),
    first_hole(Tree, hole(Path, Hole, at(row(Path, Hole, _)), 1), none, Outcome).

test(a_name_that_binds_is_no_hole, Outcome == value(body)) :-
    first_hole(lam(redex(name), redex(body)), hole(Path, Hole, at(row(Path, Hole, _)), 1), none, Outcome).

test(the_whole_tree_is_no_hole, Outcome == default) :-
    first_hole(redex(a), hole(Path, Hole, at(row(Path, Hole, _)), 1), default, Outcome).

:- end_tests(algt_explain).
