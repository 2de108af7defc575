:- module(algt_query,
          [ query/5,                    % +Subject, +Holes, +Leaves, +Nodes, -Answer
            run_forwards/3,             % +Request, +Inferences, -Status
            agree/2,                    % ?Outputs, +Found
            goal_outputs/3,             % +Judgement, -Goal, -Outputs
            proof_outputs/2,            % +Proof, ?Outputs
            add_premise/3               % +Premise, +WeightAndDepth0, -WeightAndDepth
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(algt_spec).
:- use_module(algt_forward).
:- use_module(algt_agenda).
:- use_module(algt_backward).
:- use_module(algt_binders).

/** <module> The engine's side of a query: confirming candidates forwards, and their proofs
*/

%!  query(+Subject, +Holes:list(pair), +Leaves, +Nodes, -Answer) is nondet.
%
%   Subject is relation(Symbol, Inputs, Outputs) or function(Name, Arguments, Result). Answer is
%   found(Trees, Proof) for each filling of the Holes, and at last end(Extent). The proof is cut
%   to Nodes nodes, or is `none`.

query(Subject, Holes, Leaves, Nodes, Answer) :-
    pairs_keys(Holes, Trees),
    plan(Subject, Post, Open, Confirm, Evidence),
    solutions(Holes, Post, search(Leaves, Open, Subject-Open), Confirm, Event),
    (   Event == found
    ->  shown_proof(Nodes, Evidence, Proof),
        Answer = found(Trees, Proof)
    ;   Answer = Event
    ).

plan(function(Name, Arguments, Result), computed(Call, Result), Arguments, Confirm, none) :-
    once(spec(function(Call, Name, Arguments, _))),
    Confirm = confirmed(function(Name, Arguments, Found), [Result], [Found]).
plan(relation(Symbol, Inputs, Outputs), premise(Judgement, Proof), Open, Confirm, Evidence) :-
    once(spec(relation(Judgement, Symbol, Inputs, _, Outputs, _, Direction))),
    (   Direction == forwards
    ->  Open = Inputs,
        Confirm = confirmed(relation(Symbol, Inputs, Found), Outputs, Found),
        Evidence = forwards(Judgement)
    ;   Open = Judgement-Proof,
        Confirm = evident(Symbol, Inputs, Outputs, Proof),
        Evidence = Proof
    ).

confirmed(Request, Outputs, Found) :-
    ran_forwards(Request),
    agree(Outputs, Found).

%!  agree(?Outputs:list, +Found:list) is semidet.
%
%   True when Outputs are those Found, or differ only in the names that they bind.

agree(Outputs, Found) :-
    (   Outputs = Found
    ->  true
    ;   ground(Outputs),
        maplist(alike, Outputs, Found)
    ).

% A derivation that is not ground has checks that never ran. One for a divergent goal proves nothing.
evident(Symbol, Inputs, Outputs, Proof) :-
    ground(Outputs-Proof),
    Goal =.. [goal, Symbol|Inputs],
    within(1000000, ( spec('goal candidates'(Goal, Candidates)), \+ agreed(Candidates, _) ), Status),
    Status \== true.

%!  run_forwards(+Request, +Inferences, -Status) is det.
%
%   Binds the outputs or result of Request. Status is `true`, `false`, or `limit` if it runs away.

run_forwards(relation(Symbol, Inputs, Outputs), Inferences, Status) :-
    Goal =.. [goal, Symbol|Inputs],
    within(Inferences, proved(Goal, Proof), Status),
    (   Status == true
    ->  proof_outputs(Proof, Outputs)
    ;   true
    ).
run_forwards(function(Name, Arguments, Result), Inferences, Status) :-
    Call =.. [call, Name|Arguments],
    within(Inferences, spec('call value'(Call, Result)), Status).

shown_proof(Nodes, Evidence, Proof) :-
    (   ( Nodes == none ; Evidence == none )
    ->  Proof = none
    ;   searching(( weighed(Evidence, Weighed),
                    proof_reply(Weighed, Nodes, Proof)
                  ))
    ).

% The forward engine's form of a derivation, with weights and depths.
weighed(side(Values), side(Values)).
weighed(forwards(Judgement), Proof) :-
    goal_outputs(Judgement, Goal, _),
    proved(Goal, Proof).
weighed(proof(Name, Judgement, Found), proof(Rule, Weight, Depth, Goal, Out, Premises)) :-
    spec(rule_number(Name, Rule)),
    goal_outputs(Judgement, Goal, Outputs),
    Out =.. [out|Outputs],
    maplist(weighed, Found, Premises),
    foldl(add_premise, Premises, 1-1, Weight-Depth).

%!  goal_outputs(+Judgement, -Goal, -Outputs:list) is det.
%
%   Parts Judgement into the forward Goal for its inputs, and its Outputs.

goal_outputs(Judgement, Goal, Outputs) :-
    once(spec(relation(Judgement, Symbol, Inputs, _, Outputs, _, _))),
    Goal =.. [goal, Symbol|Inputs].

%!  proof_outputs(+Proof, ?Outputs:list) is semidet.
%
%   True when the forward Proof concludes Outputs.

proof_outputs(proof(_, _, _, _, Out, _), Outputs) :-
    Out =.. [out|Outputs].

%!  add_premise(+Premise, +WeightAndDepth0:pair, -WeightAndDepth:pair) is det.
%
%   Counts Premise in the weight and depth of the proof that rests on it.

add_premise(Premise, Weight0-Depth0, Weight-Depth) :-
    (   Premise = proof(_, OwnWeight, OwnDepth, _, _, _)
    ->  true
    ;   OwnWeight-OwnDepth = 1-1
    ),
    Weight is Weight0 + OwnWeight,
    Depth is max(Depth0, OwnDepth + 1).
