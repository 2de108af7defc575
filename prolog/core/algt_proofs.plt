:- begin_tests(algt_proofs).

test(a_side_condition_is_a_node, Proof == proof(1, 4, 3, b, out(x, y), [side([]), Inner])) :-
    new_proof(0, a, [], [side([])], Inner),
    new_proof(1, b, [x, y], [side([]), Inner], Proof).

test(a_summary_drops_goal_and_premises, Proof =@= proof(0, 2, 2, b, out(x), again(_))) :-
    new_proof(0, a, [x], [side([])], Whole),
    proof_summary(Whole, Summary),
    summary_proof(b, Summary, Proof).

test(a_proof_is_translated_once, First-Second == 7-7) :-
    new_proof(7, a, [], [], Proof),
    translated(proof_rule, Proof, First),
    translated(proof_goal, Proof, Second).

:- end_tests(algt_proofs).
