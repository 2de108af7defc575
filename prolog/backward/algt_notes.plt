:- begin_tests(algt_notes, [setup(start_record)]).

test(a_gap_outlives_its_branch_until_it_is_forgotten, Gaps == [[size, bound], [size]]) :-
    \+ too_large,
    gaps(Both),
    forget(bound),
    gaps(One),
    Gaps = [Both, One].

test(the_first_divergence_of_each_role_is_kept, Gaps == [divergent(goal, c), divergent(premise, a)]) :-
    start_record,
    forall(member(Role-Reply, [premise-a, premise-b, goal-c]), note(divergent(Role, Reply))),
    gaps(Gaps).

:- end_tests(algt_notes).
