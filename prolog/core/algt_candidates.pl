:- module(algt_candidates,
          [ goal_verdict/2,             % +Candidates, -Verdict
            policy_verdict/3,           % +Policy, +Candidates, -Verdict
            candidates_verdict/2,       % +Candidates, -Verdict
            same_outputs/2,             % +Outputs, +Outputs
            rivals/2,                   % +Candidates, -Rivals
            candidates_of/2,            % +Proofs, -Candidates
            proofs_of/2,                % +Candidates, -Proofs
            'any candidate'/2,          % +Candidates, -Proof
            mapped_candidates/3         % :Map, +Candidates, -Mapped
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [nth0/3]).
:- use_module([algt_spec, algt_proofs, algt_binders]).
:- set_prolog_flag(optimise, true).

/** <module> What becomes of the candidates for a goal

Each rule that proves a goal gives a candidate, or one for each of its instances if it has a choice.
Candidates are one proof, or both(Earlier, Later), so that the usual goal with one proof costs nothing.
Only this module and compiler/backends/proofs.py know that shape, and only this module compares
the candidates of a forward search. A *policy* turns them into a verdict:

  | one  | The goal promises one result, up to renaming. If candidates differ in that, it is `divergent`. |
  | each | The relation has many results. Each list of outputs that differs in more than bound names is one. |

Any other verdict is results(Proofs). It has the lightest proof of each result, the earliest on a tie.
*/

:- meta_predicate mapped_candidates(2, +, -).

%!  goal_verdict(+Candidates, -Verdict) is det.
%
%   Verdict is by the policy of the goal's relation. Many results come the lightest first, then by their rule,
%   and then in the standard order of their outputs, as a search by tables finds them.

goal_verdict(Candidates, Verdict) :-
    (   Candidates = both(_, _),
        last_candidate(Candidates, Proof),
        proof_goal(Proof, Goal),
        arg(1, Goal, Symbol),
        'many results'(Symbol, Order)
    ->  (   Order == lightest
        ->  proofs_of(Candidates, All),
            in_rank_order(All, InOrder),
            distinct_results(InOrder, Proofs),
            Verdict = results(Proofs)
        ;   policy_verdict(each, Candidates, Verdict)
        )
    ;   policy_verdict(one, Candidates, Verdict)
    ).

last_candidate(Candidates, Proof) :-
    (   Candidates = both(_, Later)
    ->  last_candidate(Later, Proof)
    ;   Proof = Candidates
    ).

in_rank_order(Proofs, InOrder) :-
    ranked_proofs(Proofs, Ranked),
    keysort(Ranked, Sorted),
    without_ranks(Sorted, InOrder).

ranked_proofs([], []).
ranked_proofs([Proof|Proofs], [Rank-Proof|Ranked]) :-
    proof_rank(Proof, Rank),
    ranked_proofs(Proofs, Ranked).

without_ranks([], []).
without_ranks([_-Proof|Ranked], [Proof|Proofs]) :-
    without_ranks(Ranked, Proofs).

%!  policy_verdict(+Policy, +Candidates, -Verdict) is det.
%
%   True when Policy gives that Verdict.

policy_verdict(one, Candidates, Verdict) :-
    (   agreed(Candidates, Proof)
    ->  Verdict = results([Proof])
    ;   Verdict = divergent
    ).
policy_verdict(each, Candidates, results(Proofs)) :-
    proofs_of(Candidates, All),
    distinct_results(All, Proofs).

distinct_results(All, Proofs) :-
    (   binder(_, _)
    ->  Compared = nameless
    ;   Compared = exactly
    ),
    placed_proofs(All, Compared, 1, InOrder, Count),
    sort(3, @<, InOrder, Results),
    (   length(Results, Count)
    ->  Proofs = All
    ;   sort(2, @=<, InOrder, ByWeight),
        sort(3, @<, ByWeight, Distinct),
        sort(1, @<, Distinct, Kept),
        maplist(arg(4), Kept, Proofs)
    ).

placed_proofs([], _, Next, [], Count) :-
    Count is Next - 1.
placed_proofs([Proof|Proofs], Compared, Place, [placed(Place, Weight, Result, Proof)|Placed], Count) :-
    proof_rank(Proof, rank(Weight, _, Outputs)),
    (   Compared == exactly
    ->  Result = Outputs
    ;   nameless(Outputs, Result)
    ),
    Next is Place + 1,
    placed_proofs(Proofs, Compared, Next, Placed, Count).

agreed(Candidates, Proof) :-
    (   Candidates = both(Earlier, Later)
    ->  agreed(Earlier, First),
        agreed(Later, Second),
        same_result(First, Second),
        preference(First, FirstRank),
        preference(Second, SecondRank),
        (   FirstRank @=< SecondRank
        ->  Proof = First
        ;   Proof = Second
        )
    ;   Proof = Candidates
    ).

preference(Proof, Weight-Rule) :-
    proof_weight(Proof, Weight),
    proof_rule(Proof, Rule).

same_result(First, Second) :-
    proof_outputs(First, Left),
    proof_outputs(Second, Right),
    same_outputs(Left, Right).

%!  same_outputs(+Left:list, +Right:list) is semidet.
%
%   True when two lists of outputs are one result.

same_outputs(Left, Right) :-
    (   Left == Right
    ->  true
    ;   binder(_, _)
    ->  maplist(alike, Left, Right)
    ).

%!  candidates_verdict(+Candidates, -Verdict) is det.
%
%   As goal_verdict/2, but a divergent goal gives divergent(Rivals), with its rivals/2.

candidates_verdict(Candidates, Verdict) :-
    (   Candidates \= both(_, _)
    ->  Verdict = results([Candidates])
    ;   goal_verdict(Candidates, results(Proofs))
    ->  Verdict = results(Proofs)
    ;   rivals(Candidates, Rivals),
        Verdict = divergent(Rivals)
    ).

%!  rivals(+Candidates, -Rivals:list(pair)) is det.
%
%   Rivals has a Group-Proof for each candidate of a divergent goal, in the order of the rules. Group is
%   the index, from 0, of the first that has the same result.

rivals(Candidates, Rivals) :-
    proofs_of(Candidates, All),
    maplist(by_rule, All, Keyed),
    keysort(Keyed, InOrder),
    maplist(rival(InOrder), InOrder, Rivals).

by_rule(Proof, Rule-Proof) :-
    proof_rule(Proof, Rule).

rival(All, _-Proof, Group-Proof) :-
    once(( nth0(Group, All, _-Other), same_result(Other, Proof) )).

%!  candidates_of(+Proofs:list, -Candidates) is semidet.
%!  proofs_of(+Candidates, -Proofs:list) is det.
%
%   True when Candidates are those Proofs, of which there is at least one.

candidates_of([First|Others], Candidates) :-
    with_later(Others, First, Candidates).

with_later([], Candidates, Candidates).
with_later([Later|Others], Earlier, Candidates) :-
    with_later(Others, both(Earlier, Later), Candidates).

proofs_of(Candidates, Proofs) :-
    proofs_of(Candidates, Proofs, []).

proofs_of(Candidates, Proofs0, Proofs) :-
    (   Candidates = both(Earlier, Later)
    ->  proofs_of(Earlier, Proofs0, Proofs1),
        proofs_of(Later, Proofs1, Proofs)
    ;   Proofs0 = [Candidates|Proofs]
    ).

%!  'any candidate'(+Candidates, -Proof) is multi.
%
%   Enumerates the Candidates, though several may have one result.

'any candidate'(Candidates, Proof) :-
    (   Candidates = both(Earlier, Later)
    ->  (   'any candidate'(Earlier, Proof)
        ;   'any candidate'(Later, Proof)
        )
    ;   Proof = Candidates
    ).

%!  mapped_candidates(:Map, +Candidates, -Mapped) is det.
%
%   True when call(Map, Candidate, New) gives each of Mapped.

mapped_candidates(Map, Candidates, Mapped) :-
    (   Candidates = both(Earlier, Later)
    ->  Mapped = both(First, Second),
        mapped_candidates(Map, Earlier, First),
        mapped_candidates(Map, Later, Second)
    ;   call(Map, Candidates, Mapped)
    ).
