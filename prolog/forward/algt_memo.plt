:- begin_tests(algt_memo).

% solved(+Closure, +Goal, -Proof) stands for a compiled relation.
solved(Closure, Goal, Proof) :-
    (   unwatched
    ->  call(Closure, Goal, Proof)
    ;   watched(Closure, Goal, Proof)
    ).

fibonacci(N, proof(0, 1, 1, N, Value, [])) :-
    (   N < 2
    ->  Value = N
    ;   A is N - 1,
        B is N - 2,
        solved(fibonacci, A, proof(_, _, _, _, First, _)),
        solved(fibonacci, B, proof(_, _, _, _, Second, _)),
        Value is First + Second
    ).

edge(a, b).
edge(b, a).
edge(a, end).
edge(stuck, stuck).

reaches_end(Node, proof(0, 1, 1, Node, yes, [])) :-
    (   Node == end
    ->  true
    ;   once(( edge(Node, Next), solved(reaches_end, Next, _) ))
    ).

test(repeated_goals_are_remembered, Value == 354224848179261915075) :-
    with_memo(solved(fibonacci, 100, proof(_, _, _, _, Value, _))).

test(a_search_without_loops_is_not_exact, Count == none) :-
    with_memo(( solved(fibonacci, 20, _), loops_cut(Count) )).

test(a_goal_that_needs_itself_fails) :-
    with_memo(( \+ solved(reaches_end, stuck, _), loops_cut(Cuts), Cuts > 0 )).

test(a_failure_under_an_open_goal_is_not_final) :-
    with_memo(( solved(reaches_end, a, _), solved(reaches_end, b, _) )).

test(only_a_fresh_result_has_premises, Remembered-Fresh =@= again(_)-[]) :-
    with_memo(( watched(fibonacci, 1, _),
                watched(fibonacci, 1, proof(_, _, _, _, _, Remembered)),
                afresh(solved(fibonacci, 1, proof(_, _, _, _, _, Fresh)))
              )).

:- end_tests(algt_memo).
