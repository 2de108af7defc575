:- module(algt_query,
          [ query/5,                    % +Subject, +Holes, +Leaves, +Nodes, -Answer
            agree/2,                    % ?Outputs, +Found
            goal_outputs/3              % +Judgement, -Goal, -Outputs
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_candidates', '../core/algt_proofs']).
:- use_module('../forward/algt_forward').
:- use_module([algt_backward, algt_steps, algt_tasks]).

/** <module> Queries: confirming candidates forwards, and their proofs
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

plan(function(Name, Arguments, Result), post_computed(Call, Result), Arguments, Confirm, none) :-
    once(function(Call, Name, Arguments, _)),
    Confirm = confirmed(function(Name, Arguments, Found), [Result], [Found]).
plan(relation(Symbol, Inputs, Outputs), post_premise(Judgement, Proof), Open, Confirm, Evidence) :-
    once(relation(Judgement, Symbol, Inputs, _, Outputs, _, Direction)),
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
    within(1000000, ( 'goal candidates'(Goal, Candidates), goal_verdict(Candidates, divergent) ), Status),
    Status \== true.

shown_proof(Nodes, Evidence, Proof) :-
    (   ( Nodes == none ; Evidence == none )
    ->  Proof = none
    ;   searching(( weighed(Evidence, Weighed),
                    proof_reply(Nodes, Weighed, Proof)
                  ))
    ).

% The forward engine's form of a derivation, with weights and depths.
weighed(side(Values), side(Values)).
weighed(forwards(Judgement), Proof) :-
    goal_outputs(Judgement, Goal, _),
    proved(Goal, Proof).
weighed(proof(Name, Judgement, Found), Proof) :-
    rule_number(Name, Rule),
    goal_outputs(Judgement, Goal, Outputs),
    maplist(weighed, Found, Premises),
    new_proof(Rule, Goal, Outputs, Premises, Proof).

%!  goal_outputs(+Judgement, -Goal, -Outputs:list) is det.
%
%   Splits Judgement into the forward Goal for its inputs, and its Outputs.

goal_outputs(Judgement, Goal, Outputs) :-
    once(relation(Judgement, Symbol, Inputs, _, Outputs, _, _)),
    Goal =.. [goal, Symbol|Inputs].
