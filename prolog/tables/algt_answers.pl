:- module(algt_answers,
          [ left_waiting/4,             % +Template, +Rule, +Tasks, -Waiting
            bare_task/2,                % +Task, -Bare
            answer_identity/2,          % +Answer, -Key
            is_plain_answer/1,          % +Answer
            open_test/2,                % +Answer, -Held
            is_conditional/1,           % +Answer
            is_general_answer/1,        % +Snapshot-Answer
            subsumes_answer/2,          % +General, +Specific
            most_general/2,             % +Answers, -Kept
            answer_proof/3,             % +Answer, ?Goal, -Proof
            promised/4                  % +Goal, +Answers, -Kept, -Rivals
          ]).
:- use_module(library(apply), [convlist/3, exclude/3, foldl/5, maplist/2, maplist/3, partition/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_proofs']).
:- use_module(['../backward/algt_renaming', algt_unknowns]).
:- set_prolog_flag(optimise, true).

/** <module> The answers in a table, and how they compare

An answer is answer(Filled-Outputs, Waiting, Step). Filled has what became of each unknown of the goal, so an
answer does not repeat its goal. Step is the last step of its proof: step(Rule, Weight, Depth, Premises).

Waiting has a held(Rule, Task) for each task of that Rule that could not be decided yet. Whoever uses the answer
takes those on. The answer holds if they do, so it is *conditional*. Two tasks are special:

  | stuck(Task)            | nothing can fill the unknowns of Task any more, so it waits for ever |
  | confirm(Goal, Outputs) | once ground, Goal must not be divergent; till then this is no condition |
*/

%!  left_waiting(+Template, +Rule, +Tasks:list, -Waiting:list) is det.
%
%   Waiting is what an answer with that Template keeps of the Tasks that its Rule has left. One stuck task
%   stands for all, so that a cycle of rules cannot pile them up.

left_waiting(_, _, [], []) :-
    !.
left_waiting(Template, Rule, Tasks, Waiting) :-
    maplist(held_task(Rule), Tasks, Held),
    list_to_set(Held, Distinct),
    tied_to(Template, Distinct, Tied, Loose),
    (   member(held(Owner, Task), Loose),
        Task \= confirm(_, _)
    ->  stuck_task(held(Owner, Task), Stuck),
        Waiting = [Stuck|Tied]
    ;   Waiting = Tied
    ).

held_task(Rule, Task, held(Owner, Bare)) :-
    bare_task(Task, Bare),
    (   Task = held(Earlier, _)
    ->  Owner = Earlier
    ;   Owner = Rule
    ).

stuck_task(held(Owner, Task), held(Owner, stuck(Copy))) :-
    (   Task = stuck(Inner)
    ->  copy_term_nat(Inner, Copy)
    ;   copy_term_nat(Task, Copy)
    ).

% The unknowns of Term may yet be filled, and so may those of a task that they let run.
tied_to(Term, Tasks, Tied, Loose) :-
    term_variables(Term, Unknowns),
    partition(shares_one_of(Unknowns), Tasks, Near, Far),
    (   Near == []
    ->  Tied-Loose = []-Far
    ;   append(Near, Further, Tied),
        exclude(is_mere_test, Near, Filling),
        tied_to(Filling, Far, Further, Loose)
    ).

is_mere_test(held(_, Task)) :-
    functor(Task, Name, _),
    memberchk(Name, [differ, unlike, refute, diverges, confirm]).

shares_one_of(Unknowns, Task) :-
    term_variables(Task, Own),
    \+ \+ ( copy_term_nat(Unknowns-Own, Marked-Copies),
            maplist(=(shared), Marked),
            member(Copy, Copies),
            Copy == shared
          ).

%!  bare_task(+Task, -Bare) is det.
%
%   Bare is Task without held/2, and without the tried/2 of algt_running.

bare_task(Task, Bare) :-
    (   ( Task = held(_, Inner) ; Task = tried(_, Inner) )
    ->  bare_task(Inner, Bare)
    ;   Bare = Task
    ).

conditions(Waiting, Conditions) :-
    convlist(condition, Waiting, Conditions).

condition(held(_, Task), Condition) :-
    (   Task = stuck(_)
    ->  Condition = stuck
    ;   Task \= confirm(_, _),
        Condition = Task
    ).

%!  answer_identity(+Answer, -Key) is det.
%
%   Key is the same for answers that differ only in their proofs, and in what names and unknowns are called.

answer_identity(answer(Template, Waiting, _), Key) :-
    (   Waiting == [],
        ground(Template)
    ->  (   binder(_, _)
        ->  nameless(Template, Plain)
        ;   Plain = Template
        ),
        variant_sha1(Plain, Key)
    ;   conditions(Waiting, Conditions),
        term_key(Template-Conditions, Key)
    ).

%!  is_plain_answer(+Answer) is semidet.
%
%   True when Answer has no unknown and no task, so that it is its only instance.

is_plain_answer(answer(Template, [], _)) :-
    ground(Template).

%!  open_test(+Answer, -Held) is semidet.
%!  is_conditional(+Answer) is semidet.
%
%   True when Answer is conditional, and Held is its first condition. Plugging a context waits only for its split.

open_test(answer(_, Waiting, _), Held) :-
    (   member(Held, Waiting),
        Held \= held(_, put(_, _, _, _))
    ;   member(Held, Waiting)
    ),
    condition(Held, _),
    !.

is_conditional(Answer) :-
    open_test(Answer, _).

%!  is_general_answer(+Snapshot-Answer) is semidet.
%
%   True when Answer holds whatever the unknowns of its goal are. Snapshot is of those, from unknowns_now/2.

is_general_answer(Snapshot-Answer) :-
    \+ is_conditional(Answer),
    \+ \+ ( Snapshot = Unknowns-_,
            arg(1, Answer, Unknowns-_),
            is_untouched(Snapshot)
          ).

%!  subsumes_answer(+General, +Specific) is semidet.
%
%   True when each instance of the answer Specific is one of General.

subsumes_answer(answer(General, Few, _), answer(Specific, Many, _)) :-
    conditions(Few, Needed),
    conditions(Many, Given),
    unknowns_now(Specific-Given, Snapshot),
    \+ \+ ( (   Snapshot = []-_
            ->  maplist(template_trees, [General, Specific], [Wanted, Found]),
                agree(Wanted, Found)
            ;   General = Specific
            ),
            maplist(is_among(Given), Needed),
            is_untouched(Snapshot)
          ).

template_trees(Filled-Outputs, Trees) :-
    append(Filled, Outputs, Trees).

is_among(Given, Condition) :-
    member(Condition, Given).

%!  most_general(+Answers:list, -Kept:list) is det.
%
%   Kept has the Answers that are no instance of a later one. A table takes none that is one of an earlier one.

most_general([], []).
most_general([Answer|Answers], Kept) :-
    exclude(is_plain_answer, Answers, Wider),
    without_instances([Answer|Answers], Wider, Kept).

without_instances([], _, []).
without_instances([Answer|Answers], Wider0, Kept0) :-
    (   Wider0 = [First|Later],
        same_term(First, Answer)
    ->  Wider = Later
    ;   Wider = Wider0
    ),
    (   (   arg(2, Answer, [])
        ->  member(General, Wider)
        ;   member(General, Answers)
        ),
        subsumes_answer(General, Answer)
    ->  Kept0 = Kept
    ;   Kept0 = [Answer|Kept]
    ),
    without_instances(Answers, Wider, Kept).

%!  answer_proof(+Answer, ?Goal, -Proof) is det.
%
%   Proof proves Goal, whose unknowns are those of Answer.

answer_proof(answer(_-Outputs, _, step(Rule, Weight, Depth, Premises)), Goal, Proof) :-
    weighed_proof(Rule, Weight-Depth, Goal, Outputs, Premises, Proof).

%!  promised(+Goal, +Answers:list, -Kept:list, -Rivals:list) is det.
%
%   Holds several most general Answers of Goal to its promise of one. Those that fill its unknowns alike are
%   dropped as divergent, and the first such are the Rivals, as rivals/2 has them. Where it is not known yet
%   whether two answers disagree, each is Kept with a task that says so.

promised(Goal, Answers, Kept, Rivals) :-
    maplist(by_filling, Answers, Keyed),
    keysort(Keyed, Sorted),
    pairs:group_pairs_by_key(Sorted, Groups),
    foldl(with_group(Goal), Groups, Lists, [], Rivals),
    lists:append(Lists, Kept).

by_filling(Answer, Key-Answer) :-
    arg(1, Answer, Filled-_),
    term_key(Filled, Key).

with_group(Goal, _-Answers, Kept, Rivals0, Rivals) :-
    partition(is_conditional, Answers, Unsure, Sure),
    (   Sure = [_, _|_]
    ->  Kept = [],
        (   Rivals0 == []
        ->  answer_rivals(Goal, Sure, Rivals)
        ;   Rivals = Rivals0
        )
    ;   Rivals = Rivals0,
        (   ground(Goal)
        ->  Unsure = [First|_],
            open_test(First, Held),
            stuck_task(Held, Stuck),
            maplist(with_task(Stuck), Answers, Kept)
        ;   maplist(to_be_confirmed(Goal), Answers, Kept)
        )
    ).

with_task(Held, answer(Template, Waiting, Step), answer(Template, [Held|Waiting], Step)).

to_be_confirmed(Goal, Answer, Confirmed) :-
    filled_goal(Goal, Answer, Instance),
    arg(1, Answer, _-Outputs),
    with_task(held(none, confirm(Instance, Outputs)), Answer, Confirmed).

filled_goal(Goal, answer(Filled-_, _, _), Instance) :-
    copy_term_nat(Goal, Instance),
    term_variables(Instance, Unknowns),
    Unknowns = Filled.

answer_rivals(Goal, Answers, Rivals) :-
    maplist(rival_by_rule(Goal), Answers, Keyed),
    keysort(Keyed, InOrder),
    foldl(numbered_rival, InOrder, Rivals, 0, _).

rival_by_rule(Goal, Answer, Rule-Proof) :-
    filled_goal(Goal, Answer, Instance),
    answer_proof(Answer, Instance, Proof),
    proof_rule(Proof, Rule).

numbered_rival(_-Proof, Group-Proof, Group, Next) :-
    Next is Group + 1.
