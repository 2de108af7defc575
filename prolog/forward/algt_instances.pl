:- module(algt_instances,
          [ each_instance/3,            % :Closure, +Goal, -Candidates
            'all instances'/3,          % ?Template, :Goal, -Instances
            'one instance'/2,           % ?Template, +Instances
            in_order/2,                 % -Path, :Split
            'is divergent'/1            % +Goal
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates']).
:- use_module(algt_forward).

/** <module> What a rule with a choice needs going forwards: all its instances, and their order
*/

:- meta_predicate
    each_instance(2, +, -),
    'all instances'(?, 0, -),
    in_order(-, 0).

%!  each_instance(:Closure, +Goal, -Candidates) is semidet.
%
%   Candidates has each Proof for which call(Closure, Goal, Proof) holds. Goal is filled in afterwards, so
%   that it is not copied.

each_instance(Closure, Goal, Candidates) :-
    findall(Proof, call(Closure, _, Proof), Proofs),
    all_prove(Proofs, Goal),
    candidates_of(Proofs, Candidates).

all_prove([], _).
all_prove([Proof|Proofs], Goal) :-
    proof_goal(Proof, Goal),
    all_prove(Proofs, Goal).

%!  'all instances'(?Template, :Goal, -Instances:list) is semidet.
%!  'one instance'(?Template, +Instances:list) is nondet.
%
%   Instances has a Template for each solution of Goal, and there is one. A context commits to its first hole
%   between these two, and so keeps all the instances that this hole has.

'all instances'(Template, Goal, [First|Others]) :-
    findall(Template, Goal, [First|Others]).

'one instance'(Template, Instances) :-
    member(Template, Instances).

%!  in_order(-Path:list, :Split) is nondet.
%
%   Enumerates the solutions of Split, one for each Path: an outer hole before an inner one, and then from the
%   left. That is the standard order of the paths.

in_order(Path, Split) :-
    findall(Path, Split, Found),
    sort(Found, Paths),
    member(Path, Paths),
    once(Split).

%!  'is divergent'(+Goal) is semidet.
%
%   True when Goal, which has just failed as a premise, did so because it is divergent.

'is divergent'(Goal) :-
    doubts(Doubts),
    memberchk(clash(_), Doubts),
    'goal candidates'(Goal, Candidates),
    goal_verdict(Candidates, divergent).
