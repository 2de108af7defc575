:- module(algt_branches,
          [ branches/2                  % +Goal, -Answer
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates']).
:- use_module([algt_explain, algt_forward]).

/** <module> Every branch of a divergent relation

The explaining clauses leave each premise to the runtime. Here every goal has the policy `each`,
so a premise gives each of its results in turn, where forwards it would fail as divergent,
and a rule's context takes each hole that fits.

Contexts inside contexts meet a goal many times, so its proofs are kept, unless a loop was cut on the way.
A walk is walk(Known, Cuts): a trie of those, and the count of loops cut.
*/

%!  branches(+Goal, -Answer) is det.
%
%   Answer is Proofs-Doubts. Proofs has the lightest proof for each result of Goal, in the order of the rules.

branches(Goal, Proofs-Doubts) :-
    variant_sha1(Goal, Key),
    setup_call_cleanup(trie_new(Known),
                       searching(distinct_proofs(walk(Known, 0), [Key], none, Goal, Proofs)),
                       trie_destroy(Known)),
    doubts(Doubts).

% Open has the keys of Goal and of the goals above it.
distinct_proofs(Walk, Open, Skipped, Goal, Proofs) :-
    findall(Proof, branch(Walk, Open, Skipped, Goal, Proof), All),
    (   candidates_of(All, Candidates)
    ->  policy_verdict(each, Candidates, results(Proofs))
    ;   Proofs = []
    ).

branch(Walk, Open, Skipped, Goal, Proof) :-
    goal_rules(Goal, Rules),
    member(Rule-Name, Rules),
    Rule \== Skipped,
    settle_premises_with(premise_branch(Walk, Open)),
    spec(call(Name, Goal, Goal, Outcome)),
    proofs_of(Outcome, Proofs),
    member(Proof, Proofs),
    proof_rule(Proof, _).

premise_branch(Walk, Open, Tried, Goal, Outcome) :-
    skipped_rule(Tried, Skipped),
    premise_proofs(Walk, Open, Skipped, Goal, Proofs),
    (   Proofs == []
    ->  Outcome = none
    ;   member(Outcome, Proofs)
    ).

% A rule that only puts a result back in its hole gives nothing by nesting that a deeper hole does not.
skipped_rule(Tried, Skipped) :-
    (   'congruence rule'(Tried)
    ->  Skipped = Tried
    ;   Skipped = none
    ).

% A goal that is Open would need itself, and so fails on this branch.
premise_proofs(Walk, Open, Skipped, Goal, Proofs) :-
    Walk = walk(Known, Cuts),
    variant_sha1(Goal, Key),
    (   memberchk(Key, Open)
    ->  More is Cuts + 1,
        nb_setarg(2, Walk, More),
        Proofs = []
    ;   trie_lookup(Known, Key-Skipped, Found)
    ->  Proofs = Found
    ;   distinct_proofs(Walk, [Key|Open], Skipped, Goal, Proofs),
        (   arg(2, Walk, Cuts)
        ->  trie_insert(Known, Key-Skipped, Proofs)
        ;   true
        )
    ).
