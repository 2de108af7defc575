:- module(algt_branches,
          [ branches/2                  % +Goal, -Proofs
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_values/2]).
:- use_module(algt_spec).
:- use_module(algt_explain).

/** <module> Every branch of a divergent relation

The explaining clauses leave each premise to the runtime. Here a premise gives each of its
results in turn, where forwards it would fail as divergent.
*/

%!  branches(+Goal, -Proofs:list) is det.
%
%   Proofs has the lightest proof for each result of Goal, in the order of the rules.

branches(Goal, Proofs) :-
    distinct_proofs([], none, Goal, Proofs).

distinct_proofs(Open, Skipped, Goal, Proofs) :-
    findall(Proof, branch(Open, Skipped, Goal, Proof), All),
    numbered(All, 1, InOrder),
    sort([2, 2], @=<, InOrder, ByWeight),
    sort([2, 5], @<, ByWeight, Distinct),
    keysort(Distinct, Pairs),
    pairs_values(Pairs, Proofs).

numbered([], _, []).
numbered([Proof|Proofs], Number, [Number-Proof|Pairs]) :-
    Next is Number + 1,
    numbered(Proofs, Next, Pairs).

% A goal that is Open would need itself, and so fails on this branch.
branch(Open, Skipped, Goal, Proof) :-
    term_hash(Goal, Hash),
    \+ memberchk(Hash-Goal, Open),
    goal_rules(Goal, Rules),
    member(Rule-Name, Rules),
    Rule \== Skipped,
    settle_premises_with(premise_branch([Hash-Goal|Open])),
    spec(call(Name, Goal, Goal, Proof)),
    functor(Proof, proof, _).

premise_branch(Open, Skipped, Goal, Outcome) :-
    distinct_proofs(Open, Skipped, Goal, Proofs),
    (   Proofs == []
    ->  Outcome = none
    ;   member(Outcome, Proofs)
    ).
