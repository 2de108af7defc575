:- module(algt_branches,
          [ branches/2                  % +Goal, -Proofs
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates']).
:- use_module(algt_explain).

/** <module> Every branch of a divergent relation

The explaining clauses leave each premise to the runtime. Here every goal has the policy `each`,
so a premise gives each of its results in turn, where forwards it would fail as divergent.
*/

%!  branches(+Goal, -Proofs:list) is det.
%
%   Proofs has the lightest proof for each result of Goal, in the order of the rules.

branches(Goal, Proofs) :-
    distinct_proofs([], none, Goal, Proofs).

distinct_proofs(Open, Skipped, Goal, Proofs) :-
    findall(Proof, branch(Open, Skipped, Goal, Proof), All),
    (   candidates_of(All, Candidates)
    ->  policy_verdict(each, Candidates, results(Proofs))
    ;   Proofs = []
    ).

% A goal that is Open would need itself, and so fails on this branch.
branch(Open, Skipped, Goal, Proof) :-
    term_hash(Goal, Hash),
    \+ memberchk(Hash-Goal, Open),
    goal_rules(Goal, Rules),
    member(Rule-Name, Rules),
    Rule \== Skipped,
    settle_premises_with(premise_branch([Hash-Goal|Open])),
    spec(call(Name, Goal, Goal, Proof)),
    proof_rule(Proof, _).

premise_branch(Open, Skipped, Goal, Outcome) :-
    distinct_proofs(Open, Skipped, Goal, Proofs),
    (   Proofs == []
    ->  Outcome = none
    ;   member(Outcome, Proofs)
    ).
