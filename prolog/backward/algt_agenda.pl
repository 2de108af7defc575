:- module(algt_agenda,
          [ next_task/4,                % +Agenda, -Urgency, -Task, -Rest
            urgency/2,                  % +Task, -Urgency
            is_ready/1,                 % +Task
            is_covered/2                % +Call, +Number
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2, nth1/4]).
:- use_module('../core/algt_spec').
:- use_module([algt_arithmetic, algt_forms, algt_renaming]).
:- set_prolog_flag(optimise, true).

/** <module> The tasks of a backward search, taken in the order in which they prune best

The search takes the most urgent of the tasks that algt_tasks has posted:

  | 0 | ready: it has at most one outcome, as when its inputs are ground and it runs forwards |
  | 1 | a function, helper or builtin of which the deciding arguments are known |
  | 2 | such a premise, or the choice of which binder a name refers to |
  | 3 | arithmetic on unknowns, which becomes a constraint |
  | 4 | a premise that must guess its input |
  | 5 | a function, helper or builtin that must |
  | 6 | a check that waits until its trees are ground |
*/

%!  next_task(+Agenda, -Urgency, -Task, -Rest) is semidet.
%
%   Task is the first of the most urgent. Fails if all tasks wait, or none is left.

next_task(Agenda, Urgency, Task, Rest) :-
    most_urgent(Agenda, 1, 6-0, Urgency-Index),
    Urgency < 6,
    once(nth1(Index, Agenda, Task, Rest)).

most_urgent([], _, Best, Best).
most_urgent([Task|Tasks], Index, Least-Where, Best) :-
    urgency(Task, Urgency),
    Next is Index + 1,
    (   Urgency =:= 0
    ->  Best = 0-Index
    ;   Urgency < Least
    ->  most_urgent(Tasks, Next, Urgency-Index, Best)
    ;   most_urgent(Tasks, Next, Least-Where, Best)
    ).

%!  urgency(+Task, -Urgency) is det.
%
%   True when Task has that Urgency now.

urgency(Task, Urgency) :-
    (   is_ready(Task)
    ->  Urgency = 0
    ;   task_kind(Task, Kind),
        (   is_driven(Task)
        ->  Kind = Urgency-_
        ;   Kind = _-Urgency
        )
    ).

% The urgency of a task that is driven, and of one that is not.
task_kind(prove(_, _), 2-4).
task_kind(value(_, _), 1-5).
task_kind(help(_), 1-5).
task_kind(joined(_, _, _), 1-5).
task_kind(replace(_, _, _, _, _), 1-5).
task_kind(substitute(_, _, _, _), 1-5).
task_kind(names(_, _, _), 2-2).
task_kind(at(_, _, _), 1-4).
task_kind(put(_, _, _, _), 1-6).
task_kind(arithmetic(_, _, _), 3-3).
task_kind(same(_, _, _), 6-6).
task_kind(like(_, _), 6-6).
task_kind(kindred(_, _), 6-6).
task_kind(guess(_), 6-6).
task_kind(differ(_, _), 6-6).
task_kind(unlike(_, _), 6-6).
task_kind(refute(_, _), 6-6).
task_kind(await(_, _, _), 6-6).
task_kind(first_clause(_, _, _), 6-6).

%!  is_ready(+Task) is semidet.
%
%   True when Task has at most one outcome.

is_ready(prove(Judgement, _)) :-
    relation(Judgement, Symbol, Inputs, _, _, _, forwards),
    ground(Inputs),
    \+ 'many results'(Symbol, _).
is_ready(value(Call, _)) :-
    ground(Call).
is_ready(help(Call)) :-
    helper(Call, Inputs, _, test),
    ground(Inputs).
is_ready(refute(_, Call)) :-
    ground(Call).
is_ready(unlike(Left, Right)) :-
    (   Left == Right
    ->  true
    ;   ground(Left-Right)
    ).
is_ready(replace(_, Old, New, Tree, _)) :-
    ground(Old-New-Tree).
is_ready(substitute(Put, Pairs, Tree, _)) :-
    ground(Put-Pairs-Tree).
is_ready(put(_, Path, _, _)) :-
    Path == [].
is_ready(arithmetic(Name, Arguments, Result)) :-
    is_solvable(Name, Arguments, Result).
is_ready(same(Pairs, Left, Right)) :-
    is_comparable(Pairs, Left, Right).
is_ready(names(Pairs, Left, Right)) :-
    is_resolved(Pairs, Left, Right).
is_ready(like(Name, Model)) :-
    ?=(Name, Model).
is_ready(kindred(Model, _)) :-
    nonvar(Model).
is_ready(guess(Tree)) :-
    ground(Tree).
is_ready(differ(Left, Right)) :-
    ?=(Left, Right).
is_ready(await(Name, Arguments, Result)) :-
    (   ground(Arguments)
    ->  true
    ;   Result == 1,
        is_list(Arguments),
        'builtin way'(Name, Way),
        memberchk(Way, [unifies, renames]),
        \+ ( member(Argument, Arguments), subsumes_term(text(_), Argument) )
    ).
is_ready(first_clause(Call, Number, _)) :-
    (   ground(Call)
    ->  true
    ;   is_covered(Call, Number)
    ).

is_driven(prove(Judgement, _)) :-
    relation(Judgement, _, _, _, _, Keys, _),
    maplist(is_known, Keys).
is_driven(value(Call, _)) :-
    function(Call, _, _, Keys),
    maplist(is_known, Keys).
is_driven(help(Call)) :-
    helper(Call, _, Keys, _),
    (   Keys == []
    ->  true
    ;   member(Key, Keys),
        is_known(Key)
    ).
is_driven(joined(Cell, _, Whole)) :-
    arg(1, Cell, Run),
    ( is_known(Run) ; is_known(Whole) ).
is_driven(replace(_, _, _, Tree, Result)) :-
    ( is_known(Tree) ; is_known(Result) ).
is_driven(substitute(_, _, Tree, Result)) :-
    ( is_known(Tree) ; is_known(Result) ).
is_driven(at(Tree, _, _)) :-
    is_known(Tree).
is_driven(put(Tree, Path, _, Filled)) :-
    nonvar(Path),
    (   Path = [Index|_],
        nonvar(Index)
    ;   var(Tree),
        is_known(Filled)
    ).

%!  is_covered(+Call, +Number) is semidet.
%
%   True when a clause before that Number is sure to give Call its result.

is_covered(Call, Number) :-
    function(Call, Name, Arguments, _),
    copy_term_nat(Arguments, Plain),
    covers(Name, Earlier, Patterns),
    Earlier < Number,
    subsumes_term(Patterns, Plain).
