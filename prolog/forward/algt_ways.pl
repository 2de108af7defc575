:- module(algt_ways,
          [ each_way/5,                 % +Step, +Rest, +Subtrees, +Default, -Outcome
            first_way/5,                % +Step, +Rest, +Subtrees, +Default, -Outcome
            premise_ways/2,             % +Goal, -Outcome
            premise_way/4,              % +Ways, ?Goal, -Outputs, -Proof
            start_waiting/0,
            step_holds/1,               % +Post
            woken_failure/1             % -Cause
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates']).
:- use_module([algt_explain, algt_forward]).

/** <module> Explaining a step that has several ways, or that loops

Step is the goal of a helper or of a premise with several results, and call(Rest, Outcome) attempts the rest of
its rule or clause. If no way gets to the end, the outcome is the stop that got furthest, the later on a tie.
Subtrees has the subtree that a context leaves in its hole, or is empty. A way that has a value there says
little: a stuck term is the smallest that is no value.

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
    (   ( arg(3, Stop, shape) ; Subtrees = [Subtree], ground(Subtree), spec('is value'(Subtree)) )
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

%!  premise_ways(+Goal, -Outcome) is det.
%!  premise_way(+Ways, ?Goal, -Outputs:list, -Proof) is nondet.
%
%   Outcome is ways(Ways) if the premise Goal has results, and else tells why not. The second gives each.

premise_ways(Goal, Outcome) :-
    (   ground(Goal),
        forward_verdict(Goal, Own),
        Own \== tabled
    ->  Verdict = Own
    ;   with_tables(tabled_premise(Goal, Verdict))
    ),
    (   Verdict = divergent(Rivals)
    ->  Outcome = clash(Rivals)
    ;   arg(1, Verdict, [])
    ->  failure_outcome(Goal, Outcome)
    ;   Outcome = ways(Verdict)
    ).

premise_way(results(Proofs), _, Outputs, Proof) :-
    member(Proof, Proofs),
    proof_outputs(Proof, Outputs).
premise_way(answers(Answers), Goal, Outputs, Proof) :-
    member(Answer, Answers),
    with_tables(tabled_use(Answer, Goal, Outputs, Proof, Waiting)),
    keep_waiting(Waiting).

%!  start_waiting is det.
%!  step_holds(+Post) is nondet.
%!  woken_failure(-Cause) is semidet.
%
%   In a spec with unknowns, each step runs the tasks that it Posts. Those that wait are kept from the start of
%   an attempt to its end, which is where one of them may turn out to fail.

start_waiting :-
    b_setval(algt_waiting, []).

step_holds(Post) :-
    with_tables(tabled_ways(Post, Waiting)),
    keep_waiting(Waiting).

keep_waiting(Tasks) :-
    (   Tasks == []
    ->  true
    ;   b_getval(algt_waiting, Earlier),
        append(Earlier, Tasks, Waiting),
        b_setval(algt_waiting, Waiting)
    ).

woken_failure(Cause) :-
    b_getval(algt_waiting, Waiting),
    Waiting \== [],
    with_tables(failing_task(Waiting, Cause)).
