:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../core/algt_spec').
:- use_module(algt_forms).

toy:constructor(leaf, 2, []).
toy:constructor(fork(Left, Right), 4, [Left-6, Right-6]).

trees(Seed, Size, Trees) :-
    use_spec(toy),
    start_drawing(Seed),
    findall(Tree, ( between(1, 30, _), random_solution([Tree-6], true, Size) ), Trees).

:- begin_tests(random).

test(a_seed_repeats, First == Again) :-
    trees(1, 20, First),
    trees(1, 20, Again).
test(seeds_differ, true(First \== Second)) :-
    trees(1, 20, First),
    trees(2, 20, Second).
test(trees_are_ground_and_some_are_large) :-
    trees(1, 40, Trees),
    ground(Trees),
    once(( member(Tree, Trees), tree_size(Tree, 0, Size), Size > 15 )).
test(a_debt_is_not_shared, Share-Left == -2 - -2) :-
    share(3, -2, Share, Left).

:- end_tests(random).
