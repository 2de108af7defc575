:- module(algt_premises,
          [ goal_scope/2,               % +Goal, -Scope
            goal_policy/2,              % +Goal, -Policy
            may_have_unknowns/1,        % +Goal
            premise_result/4,           % +Judgement, -Proof, +Run, -Result
            used_answer/4,              % +Answer, +Demand, -Tasks, -Weight
            settled_answers/3,          % +Goal, -Kept, -Rivals
            with_patience/3,            % +Run, :Goal, -Result
            first_patience/1,           % -Inferences
            more_patiently/1,           % :Goal
            is_open/1,                  % +Key
            while_open/2,               % +Key, :Goal
            behind_negation/3           % +Owner, +Term, :Goal
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(assoc), []).
:- use_module(library(lists), [member/2, reverse/2]).
:- use_module(['../core/algt_spec', '../core/algt_limits', '../core/algt_proofs']).
:- use_module(['../forward/algt_forward', '../forward/algt_handover']).
:- use_module([algt_answers, algt_fixpoint, algt_roots, algt_store, algt_unknowns]).
:- set_prolog_flag(optimise, true).

/** <module> Where the results of a premise come from

A goal's *policy* is `many`, `one` if it promises one result, or `holds` if it has no outputs. A premise is
proved in the first of these ways that suits it:

  - By the compiled clauses, if it is ground and its group is not handed over.
  - In a table of the present search, which passes on each answer as it comes. That is for `many`, and for goals
    that may depend on the root.
  - By a search of its own, to its end. A goal that promises `one` needs that, as it may turn out divergent. One
    that `holds` ends at its first proof, and so leaves no endless search behind.

A scope is scope(Policy, Group, Circle) for the root of the present search, or inside(Owner) for a function,
which has no tables. A demand is demand(Key, Goal, Unknowns, Outputs, Proof): a premise that needs a table.
*/

:- meta_predicate
    with_patience(+, 0, -),
    more_patiently(0),
    while_open(+, 0),
    behind_negation(+, +, 0).

%!  goal_policy(+Goal, -Policy) is det.
%!  goal_scope(+Goal, -Scope) is det.
%
%   Scope is that of a first search for Goal, in which `any` goal of its group is taken to depend on it.

goal_policy(Goal, Policy) :-
    arg(1, Goal, Symbol),
    (   'many results'(Symbol, _)
    ->  Policy = many
    ;   relation(_, Symbol, _, _, [], _, _)
    ->  Policy = holds
    ;   Policy = one
    ).

goal_scope(Goal, scope(Policy, Group, any)) :-
    goal_policy(Goal, Policy),
    arg(1, Goal, Symbol),
    once('table group'(Symbol, Group, _)).

%!  may_have_unknowns(+Goal) is semidet.
%
%   True when the rules behind Goal may need what nothing binds.

may_have_unknowns(Goal) :-
    'paper notation',
    arg(1, Goal, Symbol),
    once(relation(_, Symbol, _, _, _, _, backwards)).

%!  premise_result(+Judgement, -Proof, +Run, -Result) is nondet.
%
%   Result is posted(Tasks, Weight) for each result of the premise; or `put_off`; or table(Demand, Later), where
%   Later are tasks to take on with each answer.

premise_result(Judgement, Proof, Run, Result) :-
    once(relation(Judgement, Symbol, Inputs, _, Outputs, Keys, _)),
    Goal =.. [goal, Symbol|Inputs],
    term_variables(Goal, Unknowns),
    Demand = demand(Key, Goal, Unknowns, Outputs, Proof),
    with_patience(Run, premise_source(Demand, Keys, Run, Source), Source),
    (   Source = answers(Answers)
    ->  member(Answer, Answers),
        used_answer(Answer, Demand, Tasks, Weight),
        Result = posted(Tasks, Weight)
    ;   Source = table(Key, Later)
    ->  Result = table(Demand, Later)
    ;   Result = Source
    ).

premise_source(demand(_, Goal, Unknowns, Outputs, _), Keys, run(Scope, Patience, _), Source) :-
    (   Unknowns == [],
        compiled_answers(Goal, Answers, Rivals)
    ->  Source = answers(Answers)
    ;   term_key(Goal, Key),
        goal_policy(Goal, Policy),
        (   stored_answers(Key, All)
        ->  true
        ;   Scope = inside(Owner)
        ->  behind_negation(Owner, Goal, all_answers(Goal, Key, All))
        ;   shares_search(Policy, Goal, Key, Scope)
        ->  Source = table(Key, [])
        ;   Unknowns \== [],
            \+ ( Policy == one, ground(Keys), is_first_try(Patience) )
        ->  (   Policy == one
            ->  Source = table(Key, [confirm(Goal, Outputs)])
            ;   Source = table(Key, [])
            )
        ;   all_answers(Goal, Key, All)
        ),
        (   var(Source)
        ->  by_policy(Policy, Goal, All, Kept, Rivals),
            (   Scope = inside(_)
            ->  most_general(Kept, Answers)
            ;   Answers = Kept
            ),
            Source = answers(Answers)
        ;   Rivals = []
        )
    ),
    (   Rivals == []
    ->  true
    ;   doubt_divergent(Rivals)
    ).

shares_search(many, _, _, _).
shares_search(holds, Goal, _, scope(_, Group, _)) :-
    is_of_group(Goal, Group).
shares_search(one, Goal, Key, scope(one, Group, Circle)) :-
    is_of_group(Goal, Group),
    (   ( Circle == any ; is_open(Key) )
    ->  true
    ;   stored_circle(Key, Circle)
    ).

is_of_group(Goal, Group) :-
    arg(1, Goal, Symbol),
    once('table group'(Symbol, Group, _)).

by_policy(Policy, Goal, All, Answers, Rivals) :-
    (   Policy == one,
        most_general(All, General),
        General = [_, _|_]
    ->  promised(Goal, General, Answers, Rivals)
    ;   Answers-Rivals = All-[]
    ).

% The premises of such a proof are found again if they are asked for, so that no table holds a copy.
compiled_answers(Goal, Answers, Rivals) :-
    arg(1, Goal, Symbol),
    \+ is_tabled(Symbol),
    forwards(forward_verdict(Goal, Verdict)),
    (   Verdict = results(Proofs)
    ->  maplist(proof_answer, Proofs, Answers),
        Rivals = []
    ;   Verdict = divergent(Rivals),
        Answers = []
    ).

proof_answer(Proof, answer([]-Outputs, [], step(Rule, Weight, Depth, Link))) :-
    weighed_proof(Rule, Weight-Depth, _, Outputs, Premises, Proof),
    (   ( Premises == [] ; Premises = stored(_, _, _) )
    ->  Link = Premises
    ;   Link = again(_)
    ).

%!  settled_answers(+Goal, -Kept:list, -Rivals:list) is det.
%
%   Kept are the answers of Goal as a premise, from a search to its end. Rivals tell why others are not.

settled_answers(Goal, Kept, Rivals) :-
    (   ground(Goal),
        compiled_answers(Goal, Kept, Rivals)
    ->  true
    ;   all_answers(Goal, All),
        goal_policy(Goal, Policy),
        by_policy(Policy, Goal, All, Kept, Rivals)
    ).

%!  used_answer(+Answer, +Demand, -Tasks:list, -Weight) is semidet.
%
%   True when Answer meets the Demand, which then takes on its Tasks.

used_answer(Answer, demand(_, Goal, Unknowns, Wanted, Proof), Tasks, Weight) :-
    Answer = answer(Unknowns-Outputs, Tasks, step(_, Weight, _, _)),
    unified(Wanted, Outputs),
    answer_proof(Answer, Goal, Proof).

%!  with_patience(+Run, :Goal, -Result) is det.
%
%   Calls Goal, which gives Result. That is `put_off` if it outlasts the patience of the Run.

with_patience(run(_, Patience, _), Goal, Result) :-
    (   Patience == endless
    ->  once(Goal)
    ;   limited(Goal, Patience, Ending),
        (   Ending == limit
        ->  Result = put_off
        ;   true
        )
    ).

%!  first_patience(-Inferences) is det.
%!  more_patiently(:Goal) is semidet.
%
%   A task gets that many Inferences at first. Inside a Goal that is known to take long they are more, or else each
%   search inside a search would waste them once again.

first_patience(Inferences) :-
    long_search(Long),
    (   nb_current(algt_patient, Factor),
        integer(Factor)
    ->  Inferences is Long * Factor
    ;   Inferences is Long * 2
    ).

more_patiently(Goal) :-
    first_patience(Before),
    long_search(Long),
    Factor is Before // Long,
    Higher is 4 * Factor,
    b_setval(algt_patient, Higher),
    once(Goal),
    b_setval(algt_patient, Factor).

is_first_try(Patience) :-
    (   Patience == endless
    ->  true
    ;   first_patience(Patience)
    ).

%!  is_open(+Key) is semidet.
%!  while_open(+Key, :Goal) is nondet.
%
%   A Key is open while such a Goal runs.

is_open(Key) :-
    open_keys(Open),
    assoc:get_assoc(Key, Open, _).

while_open(Key, Goal) :-
    open_keys(Outer),
    assoc:put_assoc(Key, Outer, open, Inner),
    b_setval(algt_open, Inner),
    call(Goal),
    b_setval(algt_open, Outer).

open_keys(Open) :-
    (   nb_current(algt_open, Keys),
        Keys \== []
    ->  Open = Keys
    ;   assoc:empty_assoc(Open)
    ).

%!  behind_negation(+Owner, +Term, :Goal) is det.
%
%   Calls Goal, which decides on Term for a `not` or `where` of Owner. If that needs itself, the rules do not say
%   whether it holds, and error(needs_itself(Owner), inside(Rules)) is raised.

behind_negation(Owner, Term, Goal) :-
    term_key(Term, Key),
    (   is_open(negation(Key))
    ->  rules_above(Outwards),
        reverse(Outwards, Rules),
        throw(error(needs_itself(Owner), inside(Rules)))
    ;   while_open(negation(Key), Goal)
    ).
