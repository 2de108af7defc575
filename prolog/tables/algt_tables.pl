:- module(algt_tables,
          [ slot_value/3,               % +Name, +Term, ?Value
            set_slot/3,                 % +Name, !Term, +Value
            push_slot/3,                % +Name, !Term, +Value
            new_table/6,                % +Key, +Offset, +Room, +Rules, +Policy, -Table
            is_new_answer/3,            % +Table, +Key, +Answer
            is_one_rival_more/2,        % +Answer, +Table
            added_answer/3,             % !Table, +Key, +Answer
            table_answers/2,            % +Table, -Answers
            is_contested/1              % +Key-Table
          ]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(hashtable), []).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(algt_answers).
:- set_prolog_flag(optimise, true).

/** <module> The table of one goal, and which answers it takes

A table's *room* says which more it takes:

  | any             | each that is new |
  | holds(Snapshot) | the same, until one holds whatever the unknowns in that Snapshot of the goal are |
  | two             | the same, until two show that the goal is divergent; it may have no end of them |
  | rivals(Aside)   | as `two`, but a later one may be more general than both, so the others are set Aside |
  | full            | none |

Tables and searches are changed in place, and refer to each other, so they are never copied or compared.
*/

slot(queue, 1).                         % of a search: a heap of demands and answers
slot(tables, 2).                        % by the keys of their goals
slot(scope, 3).
slot(root, 4).
slot(put_off, 5).                       % each later(Due, Patience, Table, Item), the earliest first
slot(promises, 6).                      % how many of its tables promise one result
slot(key, 1).                           % of a table
slot(offset, 2).
slot(room, 3).                          % `any`, `two`, rivals(SetAside), holds(Snapshot) or `full`
slot(answers, 4).                       % the latest first
slot(wide, 5).                          % those of them that have instances
slot(seen, 6).                          % their keys
slot(items, 7).                         % each waiting(Owner, Demand, Item)
slot(rules, 8).                         % the rules that led to it, the innermost first
slot(policy, 9).

%!  slot_value(+Name, +Term, ?Value) is semidet.
%!  set_slot(+Name, !Term, +Value) is det.
%!  push_slot(+Name, !Term, +Value) is det.
%
%   Read a slot of a search or a table, set it, and add to the front of its list.

slot_value(Name, Term, Value) :-
    slot(Name, Index),
    arg(Index, Term, Value).

set_slot(Name, Term, Value) :-
    slot(Name, Index),
    setarg(Index, Term, Value).

push_slot(Name, Term, Value) :-
    slot(Name, Index),
    arg(Index, Term, Earlier),
    setarg(Index, Term, [Value|Earlier]).

%!  new_table(+Key, +Offset, +Room, +Rules:list, +Policy, -Table) is det.
%
%   Table has these slots, and no answers.

new_table(Key, Offset, Room, Rules, Policy, table(Key, Offset, Room, [], [], Seen, [], Rules, Policy)) :-
    hashtable:ht_new(Seen).

%!  is_new_answer(+Table, +Key, +Answer) is semidet.
%
%   True when Table has room, and nothing in it says as much as Answer, which has that Key.

is_new_answer(Table, Key, Answer) :-
    \+ slot_value(room, Table, full),
    slot_value(seen, Table, Seen),
    \+ hashtable:ht_get(Seen, Key, _),
    (   Answer = answer(Template, [_|_], Step)
    ->  answer_identity(answer(Template, [], Step), Outright),
        \+ hashtable:ht_get(Seen, Outright, _)
    ;   true
    ),
    slot_value(wide, Table, Wide),
    \+ ( member(General, Wide), subsumes_answer(General, Answer) ).

%!  is_one_rival_more(+Answer, +Table) is semidet.
%
%   True when Table has two answers that disagree, and Answer would change nothing about that.

is_one_rival_more(Answer, Table) :-
    slot_value(answers, Table, [_, _|_]),
    table_answers(Table, All),
    most_general(All, General),
    exclude(is_conditional, General, [_, _|_]),
    \+ ( member(Other, General), subsumes_answer(Answer, Other) ).

%!  added_answer(!Table, +Key, +Answer) is det.
%
%   Adds a new Answer, which may fill the Table.

added_answer(Table, Key, Answer) :-
    slot_value(seen, Table, Seen),
    hashtable:ht_put(Seen, Key, seen),
    push_slot(answers, Table, Answer),
    (   is_plain_answer(Answer)
    ->  true
    ;   push_slot(wide, Table, Answer)
    ),
    slot_value(room, Table, Room),
    (   (   Room = holds(Snapshot)
        ->  is_general_answer(Snapshot-Answer)
        ;   Room == two,
            slot_value(answers, Table, [_, _])
        )
    ->  set_slot(room, Table, full)
    ;   true
    ).

%!  table_answers(+Table, -Answers:list) is det.
%
%   Answers are in the order in which they came.

table_answers(Table, Answers) :-
    slot_value(answers, Table, LatestFirst),
    reverse(LatestFirst, Answers).

%!  is_contested(+Entry:pair) is semidet.
%
%   True when the table of Key-Table promises one result, and has two for some value of its unknowns.

is_contested(_-Table) :-
    slot_value(policy, Table, one),
    slot_value(answers, Table, [_, _|_]),
    table_answers(Table, All),
    most_general(All, Answers),
    append(_, [answer(Filled-_, _, _)|Later], Answers),
    \+ \+ memberchk(answer(Filled-_, _, _), Later),
    !.
