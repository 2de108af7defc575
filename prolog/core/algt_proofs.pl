:- module(algt_proofs,
          [ new_proof/5,                % +Rule, +Goal, +Outputs, +Premises, -Proof
            weighed_proof/6,            % ?Rule, ?Weight-Depth, ?Goal, ?Outputs, ?Premises, ?Proof
            premises_size/2,            % +Nested, -Weight-Depth
            flat_premises/3,            % +Nested, -Premises, ?Tail
            proof_rule/2,               % +Proof, ?Rule
            proof_goal/2,               % +Proof, ?Goal
            proof_outputs/2,            % +Proof, ?Outputs
            proof_premises/2,           % +Proof, ?Premises
            proof_weight/2,             % +ProofOrSide, ?Weight
            proof_rank/2,               % +Proof, ?Rank
            sized_proof/5,              % ?Rule, ?Weight, ?Depth, ?Out, ?Proof
            with_premises/3,            % +Proof, ?Premises, -Changed
            proof_summary/2,            % +Proof, -Summary
            summary_proof/3,            % ?Goal, +Summary, -Proof
            translated/3                % :Translate, +Proof, -Result
          ]).
:- use_module(library(apply), [foldl/4]).
:- set_prolog_flag(optimise, true).

/** <module> Proofs

A proof is proof(Rule, Weight, Depth, Goal, out(Output...), Premises). Only this module and
compiler/backends/proofs.py know that order.

Rule is the rule's number, and Goal is goal(Symbol, Input...). Premises lists a proof or a side condition,
side(Values), for each premise; one under `...` has any number, so in paper notation a side condition is
side(Index-Values). It is `again(_)` in a proof that came from the memo, or from clauses
that keep no premises; those are proved once more if they are asked for. A search by tables leaves
`stored(_, Number, Unknowns)` there, for algt_store to look up.
*/

:- meta_predicate translated(2, +, -).

%!  new_proof(+Rule, +Goal, +Outputs:list, +Premises:list, -Proof) is det.
%
%   True when Proof proves Goal by Rule, with the weight and depth that its Premises give it. Those may
%   hold each(Proofs), which stands for its Proofs.

new_proof(Rule, Goal, Outputs, Nested, proof(Rule, Weight, Depth, Goal, Out, Premises)) :-
    Out =.. [out|Outputs],
    flat_premises(Nested, Premises, []),
    foldl(add_premise, Premises, 1-1, Weight-Depth).

%!  weighed_proof(?Rule, ?Size:pair, ?Goal, ?Outputs:list, ?Premises, ?Proof) is det.
%!  premises_size(+Nested:list, -Size:pair) is det.
%
%   True when Proof has these fields; and when a proof with the Nested premises has that Size, Weight-Depth.

weighed_proof(Rule, Weight-Depth, Goal, Outputs, Premises, proof(Rule, Weight, Depth, Goal, Out, Premises)) :-
    Out =.. [out|Outputs].

premises_size(Nested, Size) :-
    flat_premises(Nested, Premises, []),
    foldl(add_premise, Premises, 1-1, Size).

%!  flat_premises(+Nested:list, -Premises:list, ?Tail) is det.
%
%   Premises are the Nested ones, with the Proofs in place of each(Proofs).

flat_premises([], Premises, Premises).
flat_premises([Premise|Later], Premises0, Premises) :-
    (   Premise = each(Proofs)
    ->  flat_premises(Proofs, Premises0, Premises1)
    ;   Premises0 = [Premise|Premises1]
    ),
    flat_premises(Later, Premises1, Premises).

add_premise(side(_), Weight0-Depth0, Weight-Depth) :-
    Weight is Weight0 + 1,
    Depth is max(Depth0, 2).
add_premise(proof(_, OwnWeight, OwnDepth, _, _, _), Weight0-Depth0, Weight-Depth) :-
    Weight is Weight0 + OwnWeight,
    Depth is max(Depth0, OwnDepth + 1).

%!  proof_rule(+Proof, ?Rule) is semidet.
%!  proof_goal(+Proof, ?Goal) is semidet.
%!  proof_outputs(+Proof, ?Outputs:list) is semidet.
%!  proof_premises(+Proof, ?Premises) is semidet.
%!  proof_weight(+ProofOrSide, ?Weight) is semidet.
%
%   True when Proof is a proof, with that field. A side condition has only a weight.

proof_rule(proof(Rule, _, _, _, _, _), Rule).
proof_goal(proof(_, _, _, Goal, _, _), Goal).
proof_outputs(proof(_, _, _, _, Out, _), Outputs) :- Out =.. [out|Outputs].
proof_premises(proof(_, _, _, _, _, Premises), Premises).
proof_weight(proof(_, Weight, _, _, _, _), Weight).
proof_weight(side(_), 1).

%!  proof_rank(+Proof, ?Rank) is semidet.
%
%   Rank is rank(Weight, Rule, out(Output...)). Many results come in the standard order of these.

proof_rank(proof(Rule, Weight, _, _, Out, _), rank(Weight, Rule, Out)).

%!  sized_proof(?Rule, ?Weight, ?Depth, ?Out, ?Proof) is semidet.
%
%   True when Proof has these fields, whatever its goal and premises are.

sized_proof(Rule, Weight, Depth, Out, proof(Rule, Weight, Depth, _, Out, _)).

%!  with_premises(+Proof, ?Premises, -Changed) is det.
%
%   True when Changed is Proof with other Premises, and the weight and depth that it had.

with_premises(proof(Rule, Weight, Depth, Goal, Out, _), Premises, proof(Rule, Weight, Depth, Goal, Out, Premises)).

%!  proof_summary(+Proof, -Summary) is det.
%!  summary_proof(?Goal, +Summary, -Proof) is det.
%
%   Summary is what the memo keeps of Proof: neither its goal nor its premises.

proof_summary(proof(Rule, Weight, Depth, _, Out, _), proof(Rule, Weight, Depth, Out)).
summary_proof(Goal, proof(Rule, Weight, Depth, Out), proof(Rule, Weight, Depth, Goal, Out, again(_))).

%!  translated(:Translate, +Proof, -Result) is det.
%
%   True when call(Translate, Proof, Result). A proof may be exponentially heavy, so Proof keeps its
%   Result, in place of its weight, for those that share it.

translated(Translate, Proof, Result) :-
    (   proof_weight(Proof, translated(Known))
    ->  Result = Known
    ;   call(Translate, Proof, Result),
        ignore(( Proof \= side(_), setarg(2, Proof, translated(Result)) ))
    ).
