:- use_module(algt_replies).

:- dynamic endless:'table group'/3.

endless:('goal candidates'(Goal, Proof) :- 'goal candidates'(Goal, Proof)).

:- begin_tests(algt_forward, [setup(use_spec(endless))]).

test(a_proof_is_cut_to_size, Reply == proof(0, 3, 3, a, out, [proof(0, 2, 2, b, out, cut)])) :-
    proof_reply(2, proof(0, 3, 3, a, out, [proof(0, 2, 2, b, out, [side([])])]), Reply).

test(a_search_that_runs_away_is_stopped, Status == limit) :-
    within(1000, proved(goal(endless), _), Status).

:- end_tests(algt_forward).
