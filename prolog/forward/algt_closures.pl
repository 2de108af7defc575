:- module(algt_closures,
          [ closure_results/3           % +Goal, +Nodes, -Answer
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [append/3]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_keys', '../core/algt_proofs']).
:- use_module([algt_bursts, algt_forward, algt_handover, algt_memo, algt_replies]).
:- set_prolog_flag(optimise, true).

/** <module> The results of a closure, the lightest first, by Dijkstra's algorithm

compiler/closures.py describes the moves. The root has a *pool*, pool(Number, Users), and so has each closure that
it asks. The rules that wait for the results of a pool are its users, each a user(Rest, Goal, Pool).

A move `onward` opens no pool. Its premise has the results of its goal, so it joins the pool of that, with the *way*
that led to it: `here`, or way(Rule, Weight, Level, Depth, Rests). Rule is the first on the way, Weight and Depth
are those of the proof without that premise, and Rests are kept only if the proofs are wanted.

An entry is Weight-(key(Number, Rule, Term)-entry(Rank, Pool, Way, Last)). Term is a goal, or the outputs of the
proof Last. Entries queue by weight, and in the order of their keys. Rank is the weight and the rule as one number.
An entry is queued only if that is the best so far for its Term, or if it is the `only` one.

The search is closure(Nodes, Trie, Pools, Cells, Queued). Queued is `best` until an entry has been `overtaken`.
*/

%!  closure_results(+Goal, +Nodes, -Answer) is multi.
%
%   Answer is as for prove_all/4, and may have no results. Its ending is `unsure` if the search by tables must go on.

closure_results(Goal, Nodes, Answer) :-
    setup_call_cleanup(trie_new(Trie),
                       in_search(closure_from(Goal, closure(Nodes, Trie, 0, 0, best), Answer)),
                       trie_destroy(Trie)).

closure_from(Goal, Closure, Answer) :-
    first_burst(Burst),
    first_entry(Goal, pool(0, []), Closure, Entry),
    closure_batches(queue([], [[Entry]], []), Burst, Closure, Answer).

first_entry(Goal, Pool, Closure, 0-(key(Number, 0, Goal)-entry(Rank, Pool, here, none))) :-
    Pool = pool(Number, _),
    is_best_yet(0, key(Number, 0, Goal), Closure, Rank).

closure_batches(Queue0, Burst, Closure, Answer) :-
    (   in_burst(Burst, taken_entries(Queue0, Closure, Replies, Queue))
    ->  doubts(Doubts),
        (   Queue == empty
        ->  Answer = batch(Replies, end, Doubts, [])
        ;   Answer = batch(Replies, more, Doubts, [])
        ;   next_burst(Burst, Longer),
            closure_batches(Queue, Longer, Closure, Answer)
        )
    ;   Answer = batch([], unsure, [], [])
    ).

% In queue(Due, Pushed, Levels), Due are the entries of the least weight. Pushed has lists of Weight-Entry, the
% latest first, which have yet to be sorted into the Levels. Each of those is a Weight-Lists, the latest list first.
taken_entries(queue(Due, Pushed, Levels), Closure, Replies0, Queue, Deadline) :-
    (   Due = [key(Number, _, Term)-Entry|Later]
    ->  (   is_first_sight(Entry, Number, Term, Closure)
        ->  taken_entry(Entry, Term, Closure, New, Replies0, Replies),
            Next = queue(Later, [New|Pushed], Levels)
        ;   Next-Replies = queue(Later, Pushed, Levels)-Replies0
        ),
        (   is_before(Deadline)
        ->  taken_entries(Next, Closure, Replies, Queue, Deadline)
        ;   Replies-Queue = []-Next
        )
    ;   in_order_of_coming(Pushed, Weighed),
        keysort(Weighed, Sorted),
        merged_levels(Sorted, Levels, [_-Lists|Heavier])
    ->  in_order_of_coming(Lists, Entries),
        keysort(Entries, Lightest),
        taken_entries(queue(Lightest, [], Heavier), Closure, Replies0, Queue, Deadline)
    ;   Replies0-Queue = []-empty
    ).

in_order_of_coming(LatestFirst, Items) :-
    joined_before(LatestFirst, [], Items).

joined_before([], Items, Items).
joined_before([Latest|Earlier], Later, Items) :-
    append(Latest, Later, Joined),
    joined_before(Earlier, Joined, Items).

merged_levels([], Levels, Levels).
merged_levels([Weight-Entry|Sorted], Levels0, [Level|Levels]) :-
    (   Levels0 = [Level|Heavier],
        Level = Least-_,
        Least < Weight
    ->  merged_levels([Weight-Entry|Sorted], Heavier, Levels)
    ;   entries_weighing(Sorted, Weight, Entries, Others),
        (   Levels0 = [Weight-Earlier|Heavier]
        ->  true
        ;   Earlier-Heavier = []-Levels0
        ),
        Level = Weight-[[Entry|Entries]|Earlier],
        merged_levels(Others, Heavier, Levels)
    ).

entries_weighing(Sorted, Weight, Entries0, Others) :-
    (   Sorted = [Weight-Entry|Later]
    ->  Entries0 = [Entry|Entries],
        entries_weighing(Later, Weight, Entries, Others)
    ;   Entries0-Others = []-Sorted
    ).

is_best_yet(Weight, key(Number, Rule, Term), Closure, Rank) :-
    Rank is Weight << 20 + Rule,
    Closure = closure(_, Trie, _, _, _),
    term_slot(Trie, Number-Term, Slot, Best),
    (   Best == none
    ->  charge_closure(Closure, Term)
    ;   Rank < Best,
        trie_delete(Trie, Slot, _),
        nb_setarg(5, Closure, overtaken)
    ),
    fill_slot(Trie, Slot, Number-Term, Rank).

charge_closure(Closure, Term) :-
    arg(4, Closure, Before),
    held_cells(Term, Before, Cells),
    nb_setarg(4, Closure, Cells).

% Results are one up to bound names. A rule may tell those apart in its inputs, so goals are not.
is_first_sight(entry(Rank, _, _, Last), Number, Term, Closure) :-
    Closure = closure(_, Trie, _, _, Queued),
    (   Queued == overtaken,
        Rank \== only
    ->  term_slot(Trie, Number-Term, _, Best),
        Best =:= Rank
    ;   true
    ),
    (   Last \== none,
        binder(_, _)
    ->  nameless(Term, Nameless),
        term_slot(Trie, result(Number, Nameless), Slot, Known),
        Known == none,
        fill_slot(Trie, Slot, result(Number, Nameless), known),
        charge_closure(Closure, Nameless)
    ;   true
    ).

taken_entry(entry(_, Pool, Way, Last), Term, Closure, New, Replies0, Replies) :-
    Pool = pool(Number, Users),
    (   Last == none
    ->  pass_first_goals,
        findall(Found, goal_move(Term, Number, Way, Closure, Found), Kept),
        move_entries(Kept, Term, Pool, Way, Closure, New, []),
        Replies0 = Replies
    ;   whole_proof(Way, Last, Closure, Proof),
        (   Number =:= 0
        ->  closure_reply(Closure, Proof, Reply),
            Replies0 = [Reply|Replies]
        ;   Replies0 = Replies
        ),
        user_entries(Users, Proof, Closure, New)
    ).

closure_reply(closure(Nodes, _, _, _, _), Proof, Reply) :-
    (   Nodes == 1
    ->  bare_reply(Proof, Reply)
    ;   proof_reply(Nodes, Proof, Cut),
        Reply = result(Cut)
    ).

goal_move(Goal, Number, Way, Closure, Kept) :-
    'closure move'(Goal, _, Move),
    kept_move(Move, Number, Way, Closure, Kept).

% A move that leads to an entry is kept only if that is the best yet, as queued(Weight, Key, Rank, Move).
kept_move(Move, Number, Way, Closure, Kept) :-
    (   (   Move = onward(Term, _, Last, Own, _)
        ->  true
        ;   Move = ends(Proof, _),
            proof_rank(Proof, rank(Own, Last, Term))
        )
    ->  (   Way = way(Rule, Before, _, _, _)
        ->  Weight is Before + Own
        ;   Rule-Weight = Last-Own
        ),
        Key = key(Number, Rule, Term),
        (   Move = ends(_, only)
        ->  Rank = only
        ;   is_best_yet(Weight, Key, Closure, Rank)
        ),
        Kept = queued(Weight, Key, Rank, Move)
    ;   Kept = Move
    ).

move_entries([], _, _, _, _, Entries, Entries).
move_entries([Move|Moves], Goal, Pool, Way, Closure, Entries0, Entries) :-
    move_entry(Move, Goal, Pool, Way, Closure, Entries0, Entries1),
    move_entries(Moves, Goal, Pool, Way, Closure, Entries1, Entries).

move_entry(queued(Weight, Key, Rank, Move), Goal, Pool, Way, Closure, [Weight-(Key-Entry)|Entries], Entries) :-
    (   Move = ends(Proof, _)
    ->  proof_goal(Proof, Goal),
        Entry = entry(Rank, Pool, Way, Proof)
    ;   longer_way(Way, Move, Goal, Closure, Longer),
        Entry = entry(Rank, Pool, Longer, none)
    ).
move_entry(again(_, Rest), Goal, Pool, _, _, Entries, Entries) :-
    Pool = pool(_, Users),
    append(Users, [user(Rest, Goal, Pool)], All),
    setarg(2, Pool, All).
move_entry(asks(Premise, Rest), Goal, Pool, _, Closure, [Entry|Entries], Entries) :-
    arg(3, Closure, Last),
    Number is Last + 1,
    nb_setarg(3, Closure, Number),
    first_entry(Premise, pool(Number, [user(Rest, Goal, Pool)]), Closure, Entry).

longer_way(Way, onward(_, Rest, Rule, OwnWeight, OwnDepth), Goal, Closure, way(First, Weight, Level, Depth, Rests)) :-
    (   Way = way(First, Weight0, Level0, Depth0, Rests0)
    ->  true
    ;   way(First, Weight0, Level0, Depth0, Rests0) = way(Rule, 0, 0, 0, [])
    ),
    Weight is Weight0 + OwnWeight,
    Level is Level0 + 1,
    Depth is max(Depth0, Level0 + OwnDepth),
    (   arg(1, Closure, 1)
    ->  Rests = []
    ;   Rests = [Rest-Goal|Rests0]
    ).

whole_proof(here, Proof, _, Proof).
whole_proof(way(Rule, Before, Level, Above, Rests), Last, Closure, Proof) :-
    (   arg(1, Closure, 1)
    ->  sized_proof(_, OwnWeight, OwnDepth, Outputs, Last),
        Weight is Before + OwnWeight,
        Depth is max(Above, Level + OwnDepth),
        sized_proof(Rule, Weight, Depth, Outputs, Proof)
    ;   finished_rests(Rests, Last, Proof)
    ).

finished_rests([], Proof, Proof).
finished_rests([Rest-Goal|Rests], Inner, Proof) :-
    'closure rest'(Rest, Goal, Inner, Outer),
    finished_rests(Rests, Outer, Proof).

user_entries([], _, _, []).
user_entries([user(Rest, Goal, Pool)|Users], Earlier, Closure, Entries0) :-
    Pool = pool(Number, _),
    pass_first_goals,
    (   arg(1, Closure, 1)
    ->  findall(Found, used_result(Rest, Earlier, Number, Closure, Found), Kept)
    ;   linked_results(Rest, Earlier, Number, Closure, Kept)
    ),
    move_entries(Kept, Goal, Pool, here, Closure, Entries0, Entries),
    user_entries(Users, Earlier, Closure, Entries).

used_result(Rest, Earlier, Number, Closure, Kept) :-
    'closure rest'(Rest, _, Earlier, Proof),
    kept_move(ends(Proof, any), Number, here, Closure, Kept).

% The Earlier proof is linked in afterwards, as findall/3 would copy all of it.
linked_results(Rest, Earlier, Number, Closure, Kept) :-
    sized_proof(Rule, Weight, Depth, Outputs, Earlier),
    sized_proof(Rule, Weight, Depth, Outputs, Link),
    findall(Link-Found, used_result(Rest, Link, Number, Closure, Found), Pairs),
    maplist(linked_to(Earlier), Pairs, Kept).

linked_to(Earlier, Earlier-Kept, Kept).
