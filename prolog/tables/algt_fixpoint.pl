:- module(algt_fixpoint,
          [ new_search/3,               % +Root, +Scope, -Search
            searched_until/3,           % !Search, +Deadline, -Ending
            rules_above/1               % -Names
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(hashtable), []).
:- use_module(library(heaps), []).
:- use_module(library(lists), [append/3, list_to_set/2, member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../forward/algt_handover']).
:- use_module(['../backward/algt_forms', '../backward/algt_tasks']).
:- use_module([algt_answers, algt_premises, algt_running, algt_store, algt_tables, algt_unknowns]).
:- set_prolog_flag(optimise, true).

/** <module> The least fixed point of the rules, the lightest proofs first

Each goal has a table, with its answers and the *items* that wait for them. An item is a rule on its way:
item(Template, Rule, Premises, Tasks, Spent). Each item meets each answer once, so a search ends if its goals and
results are finite, however the rules recurse.

New demands and answers queue by the weight of the lightest proof of the root that they could be a part of, as in
Knuth's generalisation of Dijkstra's algorithm. A table's *offset* is what its first demand had weighed by then. So
the first proof of each answer is its lightest, and whatever has a proof gets one.
*/

%!  new_search(+Root, +Scope, -Search) is det.
%
%   Search has started on goal(Goal, Key), or on tasks(Post, Template, Room) for the tasks that Post posts.

new_search(Asked, Scope, Search) :-
    heaps:empty_heap(Queue),
    hashtable:ht_new(Tables),
    Search = search(Queue, Tables, Scope, Root, [], 0),
    rules_so_far(Rules),
    (   Asked = goal(Goal, Key)
    ->  opened_table(Search, Key, Goal, 0, Rules, Root)
    ;   Asked = tasks(Post, Template, Room),
        new_table(tasks, 0, Room, Rules, many, Root),
        worked_on(Search, Root, first, posted_item(Post, Template))
    ).

opened_table(Search, Key, Goal, Offset, Rules, Table) :-
    check_table_width(Goal),
    goal_policy(Goal, Policy),
    unknowns_now(Goal, Snapshot),
    goal_room(Policy, Goal, Snapshot, Search, Room),
    new_table(Key, Offset, Room, Rules, Policy, Table),
    slot_value(tables, Search, Tables),
    hashtable:ht_put(Tables, Key, Table),
    Snapshot = Unknowns-_,
    worked_on(Search, Table, first, rule_item(Goal, Unknowns)).

goal_room(many, _, _, _, any).
goal_room(holds, _, Snapshot, _, holds(Snapshot)).
goal_room(one, Goal, Snapshot, Search, Room) :-
    slot_value(promises, Search, Before),
    Count is Before + 1,
    set_slot(promises, Search, Count),
    (   Snapshot = []-_,
        slot_value(scope, Search, scope(one, _, Circle)),
        ( Circle == any ; Before =:= 0 )
    ->  (   may_have_unknowns(Goal)
        ->  Room = rivals([])
        ;   Room = two
        )
    ;   Room = any
    ).

%!  searched_until(!Search, +Deadline, -Ending) is det.
%
%   Goes on until so many inferences, or without an end for `endless`. Ending is `end` if nothing is left to do,
%   `enough` if the root takes no more answers, and else `more`.

searched_until(Search, Deadline, Ending) :-
    slot_value(queue, Search, Queue),
    slot_value(put_off, Search, Later),
    statistics(inferences, Now),
    (   has_enough(Search)
    ->  Ending = enough
    ;   Deadline \== endless,
        Now > Deadline
    ->  Ending = more
    ;   \+ is_put_off_next(Search),
        heaps:get_from_heap(Queue, Rank, Entry, Rest)
    ->  set_slot(queue, Search, Rest),
        taken(Entry, Rank, Search),
        (   Deadline \== endless,
            is_put_off_next(Search)
        ->  Ending = more
        ;   searched_until(Search, Deadline, Ending)
        )
    ;   Later = [First|Others]
    ->  set_slot(put_off, Search, Others),
        taken_up(First, Search),
        searched_until(Search, Deadline, Ending)
    ;   Ending = end
    ).

% Such a task may never end, so what has been found is given out before it.
is_put_off_next(Search) :-
    slot_value(put_off, Search, [later(Due, _, _, _)|_]),
    (   slot_value(queue, Search, Queue),
        heaps:empty_heap(Queue)
    ->  true
    ;   statistics(inferences, Now),
        Due =< Now
    ).

% Two answers show that the root is divergent, unless they may rest on a premise that is.
has_enough(Search) :-
    slot_value(root, Search, Root),
    slot_value(room, Root, full),
    \+ ( slot_value(scope, Search, scope(one, _, any)),
         \+ slot_value(promises, Search, 1)
       ).

taken(table(Owner, Demand, Item), rank(Offset, _, _, _), Search) :-
    Demand = demand(Key, Goal, _, _, _),
    slot_value(tables, Search, Tables),
    (   hashtable:ht_get(Tables, Key, Table)
    ->  true
    ;   slot_value(rules, Owner, Rules),
        arg(2, Item, Rule),
        opened_table(Search, Key, Goal, Offset, [Rule|Rules], Table)
    ),
    Waiting = waiting(Owner, Demand, Item),
    push_slot(items, Table, Waiting),
    slot_value(answers, Table, Answers),
    resumed(Search, Answers, Waiting).
taken(Entry, Rank, Search) :-
    Entry = answer(Table, Key, Answer, Premises),
    slot_value(room, Table, Room),
    (   \+ is_new_answer(Table, Key, Answer)
    ->  true
    ;   Room = rivals(Aside),
        is_one_rival_more(Answer, Table)
    ->  set_slot(room, Table, rivals([Rank-Entry|Aside]))
    ;   (   Room = rivals(Aside)
        ->  set_slot(room, Table, rivals([])),
            maplist(enqueued(Search), Aside)
        ;   true
        ),
        linked(Answer, Premises),
        added_answer(Table, Key, Answer),
        slot_value(items, Table, Items),
        maplist(resumed(Search, [Answer]), Items)
    ).

linked(answer(Template, Waiting, step(_, _, _, Link)), Premises) :-
    (   Premises == []
    ->  Link = []
    ;   Premises == unwanted
    ->  Link = unwanted
    ;   term_variables(Template-Waiting, Unknowns),
        store_premises(Unknowns, Premises, Link)
    ).

resumed(Search, Answers, waiting(Owner, Demand, Item)) :-
    (   ( Answers == [] ; slot_value(room, Owner, full) )
    ->  true
    ;   worked_on(Search, Owner, first, met_item(Answers, Demand, Item))
    ).

% Nothing is kept from running by the last thing that is left, so that has no limit.
taken_up(later(_, Patience, Table, Item), Search) :-
    slot_value(queue, Search, Queue),
    (   slot_value(room, Table, full)
    ->  true
    ;   heaps:empty_heap(Queue),
        slot_value(put_off, Search, [])
    ->  More is 1 << 60,
        more_patiently(worked_on(Search, Table, More, =(Item)))
    ;   More is 4 * Patience,
        worked_on(Search, Table, More, =(Item))
    ).

rule_item(Goal, Unknowns, item(Unknowns-Outputs, Rule, Premises, Tasks, 0)) :-
    Goal =.. [goal, Symbol|Inputs],
    once(relation(Judgement, Symbol, Inputs, Forms, Outputs, _, _)),
    maplist(is_a, Forms, Inputs),
    posting(rule_for(Judgement, Rule, Premises), [], Tasks),
    count_use(rule(Rule), attempt).

posted_item(Post, Template, item(Template, [], [], Tasks, 0)) :-
    posting(Post, [], Tasks).

met_item(Answers, Demand, Item, item(Template, Rule, Premises, Tasks, Spent)) :-
    Item = item(Template, Rule, Premises, Left, Before),
    member(Answer, Answers),
    used_answer(Answer, Demand, Taken, Weight),
    append(Taken, Left, Tasks),
    Spent is Before + Weight.

% Runs each item that call(Items, Item) gives, and queues what becomes of it. A search that must come to its end
% gains nothing by putting a task off.
worked_on(Search, Table, Given, Items) :-
    slot_value(scope, Search, Scope),
    (   arg(1, Scope, one)
    ->  Patience = endless
    ;   Given == first
    ->  first_patience(Patience)
    ;   Patience = Given
    ),
    findall(Next, ( call(Items, Item), next_entry(Item, Table, Scope, Patience, Next) ), Entries),
    maplist(queued(Search, Table, Patience), Entries).

next_entry(item(Template, Rule, Premises, Tasks, Before), Table, Scope, Patience, Entry) :-
    slot_value(rules, Table, Rules),
    b_setval(algt_rules, [Rule|Rules]),
    advanced(Tasks, run(Scope, Patience, Rule), Before, outcome(Ending, Left, Spent)),
    (   Ending == done
    ->  left_waiting(Template, Rule, Left, Waiting),
        answer_entry(answer(Template, Waiting, _), Rule, Premises, Spent, Table, Entry)
    ;   Ending = table(Demand, Later)
    ->  append(Left, Later, Remaining),
        Entry = demanded(Demand, item(Template, Rule, Premises, Remaining, Spent))
    ;   Entry = put_off(item(Template, Rule, Premises, Left, Spent))
    ).

answer_entry(Answer, Rule, Premises, Spent, Table, found(Key, Answer, Kept)) :-
    count_use(rule(Rule), success),
    answer_identity(Answer, Key),
    is_new_answer(Table, Key, Answer),
    (   rule_number(Rule, Number)
    ->  findall(Size, once(premises_size(Premises, Size)), [Weight-Depth])
    ;   Number-Depth = 0-1,
        Weight is Spent + 1
    ),
    arg(3, Answer, step(Number, Weight, Depth, _)),
    (   Weight =:= 1,
        arg(2, Answer, [])
    ->  Kept = []
    ;   search_field(keeps_premises, true)
    ->  Kept = Premises
    ;   Kept = unwanted
    ).

queued(Search, Table, Patience, Entry) :-
    slot_value(offset, Table, Offset),
    (   Entry = put_off(Item)
    ->  statistics(inferences, Now),
        Due is Now + Patience,
        slot_value(put_off, Search, Earlier),
        append(Earlier, [later(Due, Patience, Table, Item)], Later),
        set_slot(put_off, Search, Later)
    ;   ranked_entry(Entry, Table, Offset, Rank, Queued),
        enqueued(Search, Rank-Queued)
    ).

enqueued(Search, Rank-Entry) :-
    slot_value(queue, Search, Before),
    heaps:add_to_heap(Before, Rank, Entry, After),
    set_slot(queue, Search, After).

% Of equal ranks, a premise's answer comes before its user's, so that all the rivals for that are in the queue.
ranked_entry(demanded(Demand, Item), Table, Offset, rank(Total, 0, 0, 0), table(Table, Demand, Item)) :-
    arg(5, Item, Spent),
    Total is Offset + Spent + 1.
ranked_entry(found(Key, Answer, Premises), Table, Offset, rank(Total, Weight, Rule, Order),
             answer(Table, Key, Answer, Premises)) :-
    Answer = answer(_-Outputs, _, step(Rule, Weight, _, _)),
    Total is Offset + Weight,
    (   ground(Outputs)
    ->  Order = Outputs
    ;   Order = Key
    ).

rules_so_far(Rules) :-
    (   nb_current(algt_rules, Known)
    ->  Rules = Known
    ;   Rules = []
    ).

%!  rules_above(-Names:list) is det.
%
%   Names has 'by Rule' for each rule that has led to the task that is running, the innermost first.

rules_above(Names) :-
    rules_so_far(Rules),
    list_to_set(Rules, Distinct),
    findall(Name, ( member(Rule, Distinct), atom(Rule), atom_concat('by ', Rule, Name) ), Names).
