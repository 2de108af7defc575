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

runs(Statements, Proof) :-
    (   Statements = [_|Rest]
    ->  solved(runs, Rest, Proof)
    ;   solved(runs, [], Proof)
    ).

% The number of paths from a node that repeat none. It changes wherever a loop is cut too late.
walks(Graph, Node-_, proof(0, 1, 1, Node, Count, [])) :-
    findall(Own,
            ( member(Node-Next, Graph),
              padded(Next, Goal),
              solved(walks(Graph), Goal, proof(_, _, _, _, Own, _))
            ),
            Counts),
    sum_list([1|Counts], Count).

naive_walks(Graph, Above, Node, Count) :-
    \+ memberchk(Node, Above),
    findall(Own, ( member(Node-Next, Graph), naive_walks(Graph, [Node|Above], Next, Own) ), Counts),
    sum_list([1|Counts], Count).

% A node is narrow, wide, wider still, or wide only while its parts are not shared.
padded(Node, Node-Padding) :-
    Length is Node mod 4 * (Node mod 4 - 1) * 100,
    length(Zeros, Length),
    maplist(=(0), Zeros),
    (   Node mod 4 =:= 1
    ->  numlist(1, 60, Half),
        (   maybe
        ->  Padding = Half-Half
        ;   duplicate_term(Half, Copy),
            Padding = Half-Copy
        )
    ;   Padding = Zeros
    ).

walks_agree(Seed) :-
    set_random(seed(Seed)),
    findall(From-To, ( between(1, 11, _), random_between(0, 8, From), random_between(0, 8, To) ), Edges),
    random_between(0, 7, Start),
    Graph = [Start-8, 8-8|Edges],
    naive_walks(Graph, [], Start, Expected),
    padded(Start, Goal),
    with_memo(solved(walks(Graph), Goal, proof(_, _, _, _, Count, _))),
    Count =:= Expected.

test(repeated_goals_are_remembered, Value == 354224848179261915075) :-
    with_memo(solved(fibonacci, 100, proof(_, _, _, _, Value, _))).

test(a_search_without_loops_is_not_exact, Count == none) :-
    with_memo(( solved(fibonacci, 20, _), loops_cut(Count) )).

test(a_goal_that_needs_itself_fails) :-
    with_memo(( \+ solved(reaches_end, stuck, _), loops_cut(Cuts), Cuts > 0 )).

test(a_failure_under_an_open_goal_is_not_final) :-
    with_memo(( solved(reaches_end, a, _), solved(reaches_end, b, _) )).

test(a_cycle_is_cut_at_its_first_repeat_whichever_goals_are_wide, Wrong == []) :-
    findall(Seed, ( between(1, 60, Seed), \+ walks_agree(Seed) ), Wrong).

test(the_rest_of_a_long_program_is_not_looked_up) :-
    numlist(1, 3000, Statements),
    thread_create(with_memo(\+ solved(runs, Statements, _)), Thread, [stack_limit(20_000_000)]),
    thread_join(Thread, Status),
    assertion(Status == true).

test(only_a_fresh_result_has_premises, Remembered-Fresh =@= again(_)-[]) :-
    with_memo(( watched(fibonacci, 1, _),
                watched(fibonacci, 1, proof(_, _, _, _, _, Remembered)),
                afresh(solved(fibonacci, 1, proof(_, _, _, _, _, Fresh)))
              )).

:- end_tests(algt_memo).
