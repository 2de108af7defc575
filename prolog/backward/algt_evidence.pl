:- module(algt_evidence,
          [ forward_outcome/3,          % +Goal, -Outcome, -Doubts
            tabled_outcome/3,           % +Goal, -Outcome, -Doubts
            general_instances/2,        % +Goal, -Instances
            forward_outputs/3,          % +Role, +Goal, -Outputs
            settled_outputs/4,          % +Role, +Outcome, +Doubts, -Outputs
            forward_value/2,            % +Call, -Value
            forward_solutions/2,        % +Call, -Solutions
            forward_negation/1,         % +Call
            evident/2,                  % +Role, +Proof
            goal_outputs/3,             % +Judgement, -Goal, -Outputs
            set_patience/1              % +Inferences
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs']).
:- use_module(['../forward/algt_forward', '../forward/algt_replies']).
:- use_module(algt_notes).

/** <module> Forward runs inside a backward search

They prove what is ground, and confirm what was found backwards. One that outlasts the search's patience
fails for now, and `bound` is noted. Role is `goal` for the goal that was asked, and else `premise`.
*/

%!  set_patience(+Inferences) is det.
%
%   Sets how long one forward run may take.

set_patience(Inferences) :-
    nb_setval(algt_patience, Inferences),
    nb_setval(algt_endless, []).

patiently(Goal, Status) :-
    nb_getval(algt_patience, Inferences),
    within(Inferences, Goal, Status),
    (   Status == limit
    ->  note(bound),
        fail
    ;   true
    ).

%!  forward_outcome(+Goal, -Outcome, -Doubts:list) is semidet.
%
%   Outcome is outputs(Results) with the outputs of each result, divergent(Reply) or `none`. Doubts are those of
%   algt_forward.

forward_outcome(Goal, Outcome, Doubts) :-
    patiently(goal_outcome(Goal, Outcome), _),
    doubts(Doubts).

goal_outcome(Goal, Outcome) :-
    verdict(Goal, Verdict),
    (   Verdict == results([])
    ->  Outcome = none
    ;   Verdict = results(Proofs)
    ->  maplist(proof_outputs, Proofs, Results),
        Outcome = outputs(Results)
    ;   verdict_reply(Verdict, 1, Reply),
        Outcome = divergent(Reply)
    ).

%!  tabled_outcome(+Goal, -Outcome, -Doubts:list) is semidet.
%
%   As forward_outcome/3, for a Goal that may have no end of results, or a test that waits. Then this fails and
%   notes nothing, as the caller goes by the rules instead. So do later goals of a relation that took too long.

tabled_outcome(Goal, Outcome, Doubts) :-
    arg(1, Goal, Symbol),
    unless_endless(Symbol, goal_outcome(Goal, Outcome)),
    doubts(Doubts),
    \+ memberchk(waits(_, _), Doubts).

%!  general_instances(+Goal, -Instances:list(pair)) is semidet.
%
%   As tabled_instances/2, if that ends in time and without a doubt.

general_instances(Goal, Instances) :-
    unless_endless([], with_tables(tabled_instances(Goal, Instances))),
    doubts([]).

unless_endless(Name, Goal) :-
    nb_getval(algt_endless, Endless),
    \+ memberchk(Name, Endless),
    nb_getval(algt_patience, Inferences),
    within(Inferences, Goal, Status),
    (   Status == limit
    ->  nb_setval(algt_endless, [Name|Endless]),
        fail
    ;   Status == true
    ).

%!  forward_outputs(+Role, +Goal, -Outputs:list) is nondet.
%!  settled_outputs(+Role, +Outcome, +Doubts:list, -Outputs:list) is nondet.
%
%   True when the goal has these Outputs. If it has none through divergence, that is noted.

forward_outputs(Role, Goal, Outputs) :-
    forward_outcome(Goal, Outcome, Doubts),
    forall(member(waits(Rule, Task), Doubts), note(waits(Rule, Task))),
    settled_outputs(Role, Outcome, Doubts, Outputs).

settled_outputs(Role, Outcome, Doubts, Outputs) :-
    (   Outcome = outputs(Results)
    ->  (   Results = [Only]
        ->  Outputs = Only
        ;   member(Outputs, Results)
        )
    ;   Outcome = divergent(Reply)
    ->  note(divergent(Role, Reply)),
        fail
    ;   memberchk(clash(Reply), Doubts),
        note(divergent(premise, Reply)),
        fail
    ).

%!  forward_value(+Call, -Value) is semidet.
%
%   True when the ground Call of a function gives Value, which may have unknowns.

forward_value(Call, Value) :-
    function(Call, Name, Arguments, _),
    Request =.. [call, Name|Arguments],
    surely(call_value(Request, Found)),
    Value = Found.

%!  forward_solutions(+Call, -Solutions:list) is semidet.
%
%   Solutions are the instances that hold of a helper's Call, whatever outputs that has. Its inputs are ground.

forward_solutions(Call, Solutions) :-
    functor(Call, Name, Arity),
    functor(Open, Name, Arity),
    helper(Call, Inputs, _, Kind),
    helper(Open, Inputs, _, Kind),
    (   Kind == test
    ->  surely('helper holds'(Open)),
        Solutions = [Open]
    ;   surely(findall(Open, 'helper holds'(Open), Solutions)),
        note_doubts
    ).

%!  forward_negation(+Call) is semidet.
%
%   True when the ground Call of a helper has no solution.

forward_negation(Call) :-
    surely(catch(\+ 'helper holds'(Call),
                 needs_tables(unknowns),
                 with_tables(tabled_extent(post(help(Call)), [], never)))).

surely(Goal) :-
    patiently(Goal, Status),
    (   Status == true
    ->  true
    ;   note_doubts,
        fail
    ).

note_doubts :-
    doubts(Doubts),
    maplist(note_doubt, Doubts).

note_doubt(clash(Reply)) :-
    note(divergent(premise, Reply)).
note_doubt(guess(Unknown)) :-
    note(guess(Unknown)).
note_doubt(waits(Rule, Task)) :-
    note(waits(Rule, Task)).

%!  evident(+Role, +Proof) is semidet.
%
%   True when each step of a ground derivation stands. A forward run decides on a goal, unless that cannot be
%   divergent, or the run comes to a guess or leaves a test waiting. Then the premises must stand in turn.

evident(_, side(_)).
evident(_, forwards(_)).
evident(Role, each(Proofs)) :-
    maplist(evident(Role), Proofs).
evident(Role, proof(_, Judgement, Premises)) :-
    goal_outputs(Judgement, Goal, Outputs),
    once(relation(Judgement, Symbol, _, _, _, _, Direction)),
    (   ( 'many results'(Symbol, _) ; Direction-Outputs == backwards-[] )
    ->  maplist(evident(premise), Premises)
    ;   forward_outcome(Goal, Outcome, Doubts),
        (   ( memberchk(guess(_), Doubts) ; memberchk(waits(_, _), Doubts) ),
            Outcome \= divergent(_)
        ->  maplist(evident(premise), Premises)
        ;   settled_outputs(Role, Outcome, Doubts, Outputs)
        )
    ).

%!  goal_outputs(+Judgement, -Goal, -Outputs:list) is det.
%
%   Splits Judgement into the forward Goal for its inputs, and its Outputs.

goal_outputs(Judgement, Goal, Outputs) :-
    once(relation(Judgement, Symbol, Inputs, _, Outputs, _, _)),
    Goal =.. [goal, Symbol|Inputs].
