:- begin_tests(algt_circles).

test(vertices_on_a_cycle_share_a_leader, Circles == [a-a, b-b, c-b, d-d]) :-
    circles(a, [a-b, b-c, c-b, c-d, a-d], Circles).

test(a_lone_root_is_its_own_circle, Circles == [a-a]) :-
    circles(a, [], Circles).

:- end_tests(algt_circles).
