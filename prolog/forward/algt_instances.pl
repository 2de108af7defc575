:- module(algt_instances,
          [ each_instance/3,            % :Closure, +Goal, -Candidates
            closed_under_itself/3,      % :Closure, +Goal, -Candidates
            in_order/2,                 % -Path, :Split
            negated/2,                  % +Owner, :Goal
            'is divergent'/1            % +Goal
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates']).
:- use_module([algt_forward, algt_memo]).

/** <module> What paper notation needs going forwards: all instances of a rule, and negation
*/

:- meta_predicate
    each_instance(2, +, -),
    closed_under_itself(2, +, -),
    in_order(-, 0),
    negated(+, 0).

%!  each_instance(:Closure, +Goal, -Candidates) is semidet.
%
%   Candidates has each Proof for which call(Closure, Goal, Proof) holds. Goal is filled in afterwards, so
%   that it is not copied.

each_instance(Closure, Goal, Candidates) :-
    findall(Proof, call(Closure, _, Proof), Proofs),
    maplist(proves_goal(Goal), Proofs),
    candidates_of(Proofs, Candidates).

proves_goal(Goal, Proof) :-
    proof_goal(Proof, Goal).

%!  closed_under_itself(:Closure, +Goal, -Candidates) is semidet.
%
%   As call(Closure, Goal, Candidates), for a watched Goal with outputs. A branch on which it needed itself may
%   lead on from its result to another one, which would make it divergent. So that branch is taken again.

closed_under_itself(Closure, Goal, Candidates) :-
    loops_cut(Before),
    once(call(Closure, Goal, First)),
    (   \+ loops_cut(Before),
        goal_verdict(First, results([Proof])),
        assumed(Goal, Proof),
        call(Closure, Goal, Second),
        goal_verdict(Second, divergent)
    ->  Candidates = Second
    ;   Candidates = First
    ).

%!  in_order(-Path:list, :Split) is nondet.
%
%   Enumerates the solutions of Split, one for each Path: an outer hole before an inner one, and then from the
%   left. That is the standard order of the paths.

in_order(Path, Split) :-
    findall(Path, Split, Found),
    sort(Found, Paths),
    member(Path, Paths),
    once(Split).

%!  negated(+Owner, :Goal) is semidet.
%
%   True when Goal, under a `not` of Owner, has no solution for sure. If it came to a guess, the doubt that
%   is noted tells why this fails.

negated(Owner, Goal) :-
    behind_fence(Owner, ( \+ Goal, sure_so_far )).

%!  'is divergent'(+Goal) is semidet.
%
%   True when Goal, which has just failed as a premise, did so because it is divergent.

'is divergent'(Goal) :-
    doubts(Doubts),
    memberchk(clash(_), Doubts),
    'goal candidates'(Goal, Candidates),
    goal_verdict(Candidates, divergent).
