:- module(algt_evidence,
          [ forward_outcome/3,          % +Goal, -Outcome, -Doubts
            forward_outputs/3,          % +Role, +Goal, -Outputs
            settled_outputs/4,          % +Role, +Outcome, +Doubts, -Outputs
            forward_value/2,            % +Call, -Value
            forward_solutions/2,        % +Call, -Solutions
            forward_negation/2,         % +Owner, +Call
            evident/2,                  % +Role, +Proof
            goal_outputs/3,             % +Judgement, -Goal, -Outputs
            set_patience/1              % +Inferences
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(['../core/algt_spec', '../core/algt_candidates', '../core/algt_proofs']).
:- use_module(['../forward/algt_forward', '../forward/algt_instances']).
:- use_module(algt_notes).

/** <module> Forward runs inside a backward search

They prove what is ground, and confirm what was found backwards. One that outlasts the search's patience
fails for now, and `bound` is noted. Role is `goal` for the goal that was asked, and else `premise`.
*/

%!  set_patience(+Inferences) is det.
%
%   Sets how long one forward run may take.

set_patience(Inferences) :-
    nb_setval(algt_patience, Inferences).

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
%   Outcome is outputs(Trees), divergent(Reply) or `none`. Doubts are those of algt_forward.

forward_outcome(Goal, Outcome, Doubts) :-
    patiently(goal_outcome(Goal, Found), Status),
    doubts(Doubts),
    (   Status == true
    ->  Outcome = Found
    ;   Outcome = none
    ).

goal_outcome(Goal, Outcome) :-
    'goal candidates'(Goal, Candidates),
    (   goal_verdict(Candidates, results([Proof]))
    ->  proof_outputs(Proof, Outputs),
        Outcome = outputs(Outputs)
    ;   candidates_reply(Candidates, 1, Reply),
        Outcome = divergent(Reply)
    ).

%!  forward_outputs(+Role, +Goal, -Outputs:list) is semidet.
%!  settled_outputs(+Role, +Outcome, +Doubts:list, -Outputs:list) is semidet.
%
%   True when the goal has these Outputs. If it has none through divergence, that is noted.

forward_outputs(Role, Goal, Outputs) :-
    forward_outcome(Goal, Outcome, Doubts),
    settled_outputs(Role, Outcome, Doubts, Outputs).

settled_outputs(Role, Outcome, Doubts, Outputs) :-
    (   Outcome = outputs(Found)
    ->  Outputs = Found
    ;   Outcome = divergent(Reply)
    ->  note(divergent(Role, Reply)),
        fail
    ;   memberchk(clash(Reply), Doubts),
        note(divergent(premise, Reply)),
        fail
    ).

%!  forward_value(+Call, -Value) is semidet.
%
%   True when the ground Call of a function gives Value.

forward_value(Call, Value) :-
    function(Call, Name, Arguments, _),
    Request =.. [call, Name|Arguments],
    surely('call value'(Request, Found)),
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

%!  forward_negation(+Owner, +Call) is semidet.
%
%   True when the ground Call of a helper has no solution.

forward_negation(Owner, Call) :-
    surely(negated(Owner, 'helper holds'(Call))).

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

%!  evident(+Role, +Proof) is semidet.
%
%   True when each step of a ground derivation stands. A forward run decides on a goal, unless it comes to
%   a rule that must guess: then the goal must not be divergent, and the premises must stand in turn.

evident(_, side(_)).
evident(_, forwards(_)).
evident(Role, each(Proofs)) :-
    maplist(evident(Role), Proofs).
evident(Role, proof(_, Judgement, Premises)) :-
    goal_outputs(Judgement, Goal, Outputs),
    (   relation(Judgement, _, _, _, [], _, backwards)
    ->  maplist(evident(premise), Premises)
    ;   forward_outcome(Goal, Outcome, Doubts),
        (   memberchk(guess(_), Doubts),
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
