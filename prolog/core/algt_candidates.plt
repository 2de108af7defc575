:- dynamic coins:binder/2.

coins:'many results'(tossed, lightest).

leaf(Rule, Weight, Output, proof(Rule, Weight, 1, goal(fair), out(Output), [])).

tosses(Candidates) :-
    leaf(2, 1, heads, Light),
    leaf(1, 1, tails, Tails),
    leaf(0, 5, heads, Heavy),
    candidates_of([Heavy, Light, Tails], Candidates).

:- begin_tests(algt_candidates, [setup(use_spec(coins))]).

test(the_lightest_then_the_earliest_is_chosen, Rule == 1) :-
    leaf(0, 5, heads, Heavy),
    leaf(2, 3, heads, Late),
    leaf(1, 3, heads, Early),
    goal_verdict(both(Heavy, both(Late, Early)), results([Proof])),
    proof_rule(Proof, Rule).

test(two_results_break_the_promise_of_one, Verdict == divergent) :-
    tosses(Candidates),
    policy_verdict(one, Candidates, Verdict).

test(each_result_has_its_lightest_proof, Rules == [2, 1]) :-
    tosses(Candidates),
    policy_verdict(each, Candidates, results(Proofs)),
    maplist(proof_rule, Proofs, Rules).

test(many_results_come_the_lightest_first, Outputs == [tails, heads]) :-
    Heavy = proof(0, 5, 1, goal(tossed), out(heads), []),
    Light = proof(1, 1, 1, goal(tossed), out(tails), []),
    goal_verdict(both(Heavy, Light), results(Proofs)),
    findall(Output, ( member(Proof, Proofs), proof_outputs(Proof, [Output]) ), Outputs).

test(rivals_are_grouped_in_the_order_of_the_rules, all(Rule-Group == [0-0, 1-1, 2-0])) :-
    tosses(Candidates),
    rivals(Candidates, Rivals),
    member(Group-Proof, Rivals),
    proof_rule(Proof, Rule).

:- end_tests(algt_candidates).
