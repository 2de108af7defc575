:- module(algt_roots,
          [ all_answers/2,              % +Goal, -Answers
            all_answers/3,              % +Goal, +Key, -Answers
            next_answers/4,             % +Root, +Window, -Answers, -Ending
            some_solution/3             % :Post, @Given, -Extent
          ]).
:- use_module(library(apply), [include/3, maplist/2]).
:- use_module(library(hashtable), []).
:- use_module(library(lists), [member/2]).
:- use_module([algt_answers, algt_circles, algt_fixpoint, algt_premises, algt_store, algt_tables, algt_unknowns]).

/** <module> Searching by tables from one root: to the end, a few answers at a time, or for the first

Goals that promise one result cannot wait for each other to end. So within a group, a first search takes all their
answers as they come. If a goal gets two, a second search does that only inside each *circle* of goals that depend
on each other, and so settles the divergent ones before those that use them.
*/

:- meta_predicate some_solution(0, +, -).

%!  all_answers(+Goal, -Answers:list) is det.
%!  all_answers(+Goal, +Key, -Answers:list) is det.
%
%   Answers are those of Goal, the lightest first. One stays if a more general one follows, as it has the
%   lighter proof. Of a divergent goal they may be only two.

all_answers(Goal, Answers) :-
    term_key(Goal, Key),
    (   stored_answers(Key, Stored)
    ->  Answers = Stored
    ;   all_answers(Goal, Key, Answers)
    ).

all_answers(Goal, Key, Answers) :-
    goal_scope(Goal, scope(Policy, Group, Any)),
    (   stored_circle(Key, Circle)
    ->  true
    ;   Circle = Any
    ),
    while_open(Key, ( new_search(goal(Goal, Key), scope(Policy, Group, Circle), Search),
                      searched_until(Search, endless, Ending)
                    )),
    slot_value(tables, Search, Tables),
    hashtable:ht_pairs(Tables, Pairs),
    include(is_contested, Pairs, Contested),
    (   Policy-Circle == one-any,
        member(Other-_, Contested),
        Other \== Key
    ->  store_circles(Key, Pairs),
        all_answers(Goal, Key, Answers)
    ;   (   Ending-Contested == end-[]
        ->  maplist(store_table, Pairs)
        ;   slot_value(root, Search, Root),
            store_table(Key-Root)
        ),
        root_answers(Search, Answers)
    ).

store_circles(Root, Pairs) :-
    findall(Above-Key,
            ( member(Key-Table, Pairs),
              slot_value(items, Table, Items),
              member(waiting(Owner, _, _), Items),
              slot_value(key, Owner, Above)
            ),
            Edges),
    circles(Root, Edges, Circles),
    maplist(store_circle, Circles).

store_table(Key-Table) :-
    table_answers(Table, Answers),
    store_answers(Key, Answers).

root_answers(Search, Answers) :-
    slot_value(root, Search, Root),
    table_answers(Root, Answers).

%!  next_answers(+Root, +Window, -Answers:list, -Ending) is multi.
%
%   Answers are the most general of those found in the next Window inferences. Ending is `end` or `more`. Root is
%   a goal with many results, or tasks(Post, Template) for each Template that solves the tasks that Post posts.

next_answers(Asked, Window, Answers, Ending) :-
    (   Asked = tasks(Post, Template)
    ->  Root-Key = tasks(Post, []-[Template], any)-tasks,
        Scope = scope(many, none, any)
    ;   term_key(Asked, Key),
        Root = goal(Asked, Key),
        goal_scope(Asked, Scope)
    ),
    while_open(Key, ( new_search(Root, Scope, Search),
                      windows(Search, Window, [], Answers, Ending)
                    )).

windows(Search, Window, Earlier, Answers, Ending) :-
    statistics(inferences, Now),
    Deadline is Now + Window,
    searched_until(Search, Deadline, Reached),
    slot_value(root, Search, Root),
    slot_value(answers, Root, LatestFirst),
    added_since(LatestFirst, Earlier, [], New),
    most_general(New, General),
    (   Reached \== more
    ->  Answers-Ending = General-end
    ;   Answers-Ending = General-more
    ;   windows(Search, Window, LatestFirst, Answers, Ending)
    ).

added_since(LatestFirst, Earlier, New0, New) :-
    (   same_term(LatestFirst, Earlier)
    ->  New = New0
    ;   LatestFirst = [Answer|Others],
        added_since(Others, Earlier, [Answer|New0], New)
    ).

%!  some_solution(:Post, @Given, -Extent) is det.
%
%   Extent tells whether the tasks that Post posts have a solution: `always`, whatever the unknowns in Given are;
%   `never`; or else maybe(Answers), with those that fill an unknown or are conditional.

some_solution(Post, Given, Extent) :-
    unknowns_now(Given, Snapshot),
    Snapshot = Unknowns-_,
    new_search(tasks(Post, Unknowns-[], holds(Snapshot)), scope(holds, none, any), Search),
    searched_until(Search, endless, Ending),
    root_answers(Search, Answers),
    (   Ending == enough
    ->  Extent = always
    ;   Answers == []
    ->  Extent = never
    ;   Extent = maybe(Answers)
    ).
