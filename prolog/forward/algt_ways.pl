:- module(algt_ways,
          [ each_way/5,                 % +Step, +Rest, +Subtrees, +Default, -Outcome
            first_way/5,                % +Step, +Rest, +Subtrees, +Default, -Outcome
            premise_proof/2             % +Goal, -Proof
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates']).
:- use_module([algt_explain, algt_forward]).

/** <module> Explaining a step that has several ways, or that loops

Step is the goal of a helper, and call(Rest, Outcome) attempts the rest of its rule or clause. If no way gets to
the end, the outcome is the stop that got furthest, the later on a tie. Subtrees has the subtree that a context
leaves in its hole, or is empty. A way that has a value there says little: a stuck term is the smallest that is
no value.

Default is the stop for a Step that has no way at all. For a loop it is loop(Turns, Fixed, Sequences, Stop),
where Turns names the attempts for the first turn and for the later ones. A turn that fails gives the stop
in(Step, Helper, InnerStep), with the values and the cause of that turn.
*/

%!  each_way(+Step, +Rest, +Subtrees:list, +Default, -Outcome) is det.
%!  first_way(+Step, +Rest, +Subtrees:list, +Default, -Outcome) is det.
%
%   Outcome is the candidates of all the ways, or the value of the first way that has one.

each_way(Step, Rest, Subtrees, Default, Outcome) :-
    Best = best(none, none),
    findall(Found, way(Step, Rest, Subtrees, Best, Found), All),
    (   candidates_of(All, Candidates)
    ->  Outcome = Candidates
    ;   best_stop(Best, Default, Outcome)
    ).

first_way(Step, Rest, Subtrees, Default, Outcome) :-
    Best = best(none, none),
    (   way(Step, Rest, Subtrees, Best, Found)
    ->  Outcome = Found
    ;   best_stop(Best, Default, Outcome)
    ).

way(Step, Rest, Subtrees, Best, Found) :-
    spec(Step),
    spec(call(Rest, Found)),
    (   functor(Found, stop, _)
    ->  keep_better(Subtrees, Found, Best),
        fail
    ;   true
    ).

keep_better(Subtrees, Stop, Best) :-
    with_merit(Stop, Merit-_),
    (   ( arg(3, Stop, shape) ; Subtrees = [Subtree], spec('is value'(Subtree)) )
    ->  Rank = 0-Merit
    ;   Rank = 1-Merit
    ),
    (   arg(1, Best, Before),
        Before @> Rank
    ->  true
    ;   nb_setarg(1, Best, Rank),
        nb_setarg(2, Best, Stop)
    ).

best_stop(best(_, Found), Default, Stop) :-
    (   Found \== none
    ->  Stop = Found
    ;   Default = loop(Turns, Fixed, Sequences, Whole)
    ->  (   maplist(cell_count(0), Sequences, [Count|Counts]),
            maplist(==(Count), Counts),
            failing_turn(Turns, Fixed, Sequences, stop(Helper, Inner, _, Values, _, Cause))
        ->  Whole = stop(Number, Step, Merit, _, Proofs, _),
            Stop = stop(Number, in(Step, Helper, Inner), Merit, Values, Proofs, Cause)
        ;   Stop = Whole
        )
    ;   Stop = Default
    ).

cell_count(Before, List, Count) :-
    (   compound(List)
    ->  arg(2, List, Rest),
        Next is Before + 1,
        cell_count(Next, Rest, Count)
    ;   Count = Before
    ).

failing_turn(First-Later, Fixed, Sequences, Stop) :-
    maplist(element_rest, Sequences, Elements, Rests),
    append(Fixed, Elements, Given),
    spec(call(First, Given, Given, Outcome)),
    (   Outcome = value(Settled)
    ->  append(Fixed, Settled, Known),
        failing_turn(Later-Later, Known, Rests, Stop)
    ;   Stop = Outcome
    ).

element_rest(List, Element, Rest) :-
    compound(List),
    compound_name_arguments(List, _, [Element, Rest]).

%!  premise_proof(+Goal, -Proof) is nondet.
%
%   Proves a premise under `...`, by each of its results if all branches are followed.

premise_proof(Goal, Proof) :-
    (   follows_every_branch
    ->  premise_outcome(direct, none, Goal, Proof),
        proof_rule(Proof, _)
    ;   proved(Goal, Proof)
    ).
