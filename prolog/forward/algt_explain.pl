:- module(algt_explain,
          [ explain/3,                  % +GoalOrCall, +Extent, -Answer
            premise_outcome/4,          % +How, +SkippedRule, +Goal, -Outcome
            failure_outcome/2,          % +Goal, -Outcome
            with_merit/2,               % +Stop, -Ranked
            call_outcome/3,             % +How, +Call, -Outcome
            first_hole/4,               % +Tree, +Hole, +Default, -Outcome
            plug_inside_out/4           % +Tree, +Path, +New, -Filled
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(assoc), []).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates']).
:- use_module([algt_forward, algt_handover, algt_memo, algt_replies]).
:- set_prolog_flag(optimise, true).

/** <module> Why a goal or a call fails

This runs only after a failure. Each rule is attempted by a clause that ends in a proof or in

    stop(Number, Step, Merit, Values, Proofs, Cause)

which tells the rule or clause, its step that failed, the values of its variables, and the
premises proved so far. Those two are *rows*: terms whose arguments the steps bind from left
to right. Where a value may be unknown, Values is known(Count, Row, Goal) instead.
Cause is the outcome of the premise or call at that step, or `none`.
An outcome that is no proof or value is one of:

  | failure(Goal, Merit, Stops) | Stops has a Merit-Stop for each rule that fits, the best first |
  | clash(Rivals)               | the goal is divergent |
  | woken(Rule, Task)           | a task that had waited for an unknown fails |
  | loop(Goal)                  | the goal is needed inside its own proof |

Merit measures how far an attempt got. It is 0 for a rule that does not fit the shape of its goal, and
an !error or a divergence counts for a thousand steps, since it is nearly always what the user must see.
*/

%!  explain(+GoalOrCall, +Extent, -Answer) is det.
%
%   Answer is the outcome as `why(Goal, Omitted, Stops)` nodes. Extent is `furthest` for the path
%   that got furthest, or all(Depth) for every rule. Omitted counts the goals left out above a node.

explain(Goal, Extent, Answer) :-
    searching(( want_nodes(1),
                trie_new(Merits),
                assoc:empty_assoc(Above),
                b_setval(algt_failures, failures(Merits, Above)),
                (   functor(Goal, call, _)
                ->  call_outcome(direct, Goal, Outcome)
                ;   premise_outcome(direct, none, Goal, Outcome)
                ),
                reply(Extent, Outcome, Reply)
              )),
    with_names(Reply, Answer).

%!  premise_outcome(+How, +SkippedRule, +Goal, -Outcome) is det.
%
%   Outcome is the chosen proof of Goal, or why it has none. If How is `lazy`, it is first run forwards.

premise_outcome(How, Skipped, Goal, Outcome) :-
    (   is_explained_once_failed(Goal)
    ->  verdict(Goal, Verdict),
        (   Verdict = results([Proof|_])
        ->  Outcome = Proof
        ;   Verdict = divergent(Rivals)
        ->  Outcome = clash(Rivals)
        ;   failure_outcome(Goal, Outcome)
        )
    ;   How == lazy,
        proved(Goal, Proof)
    ->  Outcome = Proof
    ;   chosen_outcome(Skipped, Goal, Outcome)
    ).

% The attempts cannot work out the results of such a goal, but only tell why it has none.
is_explained_once_failed(Goal) :-
    arg(1, Goal, Symbol),
    ( 'explained once failed'(Symbol) ; goes_by_tables(Goal) ),
    !.

%!  failure_outcome(+Goal, -Outcome) is det.
%
%   Outcome tells why Goal, which has no result and may have unknowns, has none. Only its merit is kept, so each
%   goal is attempted once, and once more if it is shown.

failure_outcome(Goal, Outcome) :-
    goal_name(Goal, Key),
    b_getval(algt_failures, failures(Merits, Above)),
    (   assoc:get_assoc(Key, Above, _)
    ->  Outcome = loop(Goal)
    ;   (   trie_lookup(Merits, Key, Merit)
        ->  true
        ;   findall(Own, ( entered(Goal), goal_failure(Goal, failure(_, Own, _)) ), [Merit]),
            trie_update(Merits, Key, Merit)
        ),
        Outcome = failure(Goal, Merit, again(_))
    ).

goal_name(Goal, Key) :-
    copy_term_nat(Goal, Plain),
    variant_sha1(Plain, Key).

entered(Goal) :-
    goal_name(Goal, Key),
    b_getval(algt_failures, failures(Merits, Above)),
    assoc:put_assoc(Key, Above, open, Inside),
    b_setval(algt_failures, failures(Merits, Inside)).

goal_failure(Goal, Failure) :-
    goal_rules(Goal, Rules),
    attempts(Rules, none, Goal, _, Stops),
    failure(Goal, Stops, Failure).

chosen_outcome(Skipped, Goal, Outcome) :-
    (   unwatched
    ->  rule_outcomes(Skipped, why(Goal), Found)
    ;   watched(rule_outcomes(Skipped), why(Goal), Result)
    ->  Found = Result
    ;   Found = loop(Goal)
    ),
    (   ( Found = failure(_, _, _) ; Found = loop(_) )
    ->  Outcome = Found
    ;   candidates_verdict(Found, Verdict),
        (   Verdict = divergent(Rivals)
        ->  Outcome = clash(Rivals)
        ;   Verdict = results([Outcome])
        )
    ).

% Found is the candidates for the goal, or else its failure.
rule_outcomes(Skipped, why(Goal), Found) :-
    goal_rules(Goal, Rules),
    attempts(Rules, Skipped, Goal, Proofs, Stops),
    (   candidates_of(Proofs, Candidates)
    ->  Found = Candidates
    ;   failure(Goal, Stops, Found)
    ).

% Rules has a Number-Predicate for each rule of the relation; none if an input is not of its form.
goal_rules(Goal, Rules) :-
    arg(1, Goal, Symbol),
    (   \+ \+ 'well formed'(Goal)
    ->  'rules of'(Symbol, Rules)
    ;   Rules = []
    ).

attempts([], _, _, [], []).
attempts([Rule-Name|Rules], Skipped, Goal, Proofs0, Stops0) :-
    (   Rule \== Skipped,
        attempted(Name, Goal, Outcome)
    ->  (   functor(Outcome, stop, _)
        ->  Proofs0 = Proofs,
            Stops0 = [Outcome|Stops]
        ;   Proofs0 = [Outcome|Proofs],
            Stops0 = Stops
        )
    ;   Proofs0 = Proofs,
        Stops0 = Stops
    ),
    attempts(Rules, Skipped, Goal, Proofs, Stops).

% Each attempt fills the unknowns in its own way. Only a goal that is explained once it has failed has any.
attempted(Name, Goal, Outcome) :-
    (   'explained once failed'(_)
    ->  copy_term(Goal, Own)
    ;   Own = Goal
    ),
    spec(call(Name, Own, Own, Outcome)).

%!  call_outcome(+How, +Call, -Outcome) is det.
%
%   Outcome is value(Tree), or why the call has none.

call_outcome(How, Call, Outcome) :-
    (   How == lazy,
        'call value'(Call, Value)
    ->  Outcome = value(Value)
    ;   arg(1, Call, Function),
        'clauses of'(Function, Clauses),
        clause_outcomes(Clauses, Call, [], Outcome)
    ).

clause_outcomes([], Call, Earlier, Outcome) :-
    reverse(Earlier, Stops),
    failure(Call, Stops, Outcome).
clause_outcomes([Name|Clauses], Call, Stops, Outcome) :-
    (   attempted(Name, Call, Own)
    ->  (   Own = value(_)
        ->  Outcome = Own
        ;   clause_outcomes(Clauses, Call, [Own|Stops], Outcome)
        )
    ;   clause_outcomes(Clauses, Call, Stops, Outcome)
    ).

failure(Goal, Stops, failure(Goal, Merit, Ranked)) :-
    maplist(with_merit, Stops, Pairs),
    sort(1, @>=, Pairs, Ranked),
    (   Ranked = [Merit-_|_]
    ->  true
    ;   Merit = 0
    ).

%!  with_merit(+Stop, -Ranked:pair) is det.
%
%   Ranked is Merit-Stop, with the merits of its premises and its cause added.

with_merit(Stop, Merit-Stop) :-
    Stop = stop(_, _, Own, _, Row, Cause),
    own_merit(Own, Start),
    row_items(Row, Proofs),
    foldl(add_merit, [Cause|Proofs], Start, Merit).

row_items(known(Count, Row, _), Items) :-
    !,
    Row =.. [_|Arguments],
    length(Items, Count),
    append(Items, _, Arguments).
row_items(Row, Items) :-
    Row =.. [_|Arguments],
    bound_prefix(Arguments, Items).

bound_prefix(Arguments, Items) :-
    (   Arguments = [Item|Later],
        nonvar(Item)
    ->  Items = [Item|Rest],
        bound_prefix(Later, Rest)
    ;   Items = []
    ).

own_merit(shape, 0) :- !.
own_merit(through, 0) :- !.
own_merit(error, 1000) :- !.
own_merit(Steps, Steps).

add_merit(Outcome, Before, After) :-
    outcome_merit(Outcome, Merit),
    After is Before + Merit.

outcome_merit(none, 0) :- !.
outcome_merit(loop(_), 1) :- !.
outcome_merit(failure(_, Merit, _), Merit) :- !.
outcome_merit(value(_), 0) :- !.
outcome_merit(woken(_, _), 1) :- !.
outcome_merit(clash(Rivals), Merit) :-
    !,
    maplist(arg(2), Rivals, Proofs),
    length(Proofs, Count),
    own_merit(error, Each),
    foldl(add_merit, Proofs, Each * (Count - 1), Merit).
outcome_merit(Proof, Weight) :-
    proof_weight(Proof, Weight).

%!  first_hole(+Tree, +Hole, +Default, -Outcome) is det.
%
%   Searches a context as the forward clauses do. Hole is hole(Path, Subtree, Closure, Conditions):
%   call(Closure, Outcome) attempts the rest of the rule, of which the first Conditions steps decide
%   on the subtree. Path and Subtree stand in the rows that are Closure's arguments. Path lists the
%   innermost index first.
%   If none will do, Outcome is the stop that got furthest, or Default if none got anywhere.

first_hole(Tree, Hole, Default, Outcome) :-
    below(Tree, 1, [], Hole, best(0, Default), Found),
    arg(2, Found, Outcome).

below(Tree, Index, Above, Hole, Best0, Best) :-
    (   Best0 = best(_, _),
        compound(Tree),
        arg(Index, Tree, Child),
        \+ string(Child)
    ->  (   binds_at(Tree, Index)
        ->  Best2 = Best0
        ;   below(Child, 1, [Index|Above], Hole, Best0, Best1),
            at_hole(Best1, Child, [Index|Above], Hole, Best2)
        ),
        Next is Index + 1,
        below(Tree, Next, Above, Hole, Best2, Best)
    ;   Best = Best0
    ).

at_hole(taken(Merit, Outcome), _, _, _, taken(Merit, Outcome)).
at_hole(best(Merit0, Stop0), Subtree, Above, Hole, Best) :-
    hole_outcome(Hole, Above, Subtree, Outcome),
    (   Outcome = stop(_, Step, Own, _, _, _),
        arg(4, Hole, Conditions),
        Step < Conditions
    ->  with_merit(Outcome, Merit-_),
        (   Merit > Merit0,
            Own \== shape
        ->  Best = best(Merit, Outcome)
        ;   Best = best(Merit0, Stop0)
        )
    ;   Best = taken(0, Outcome)
    ).

binds_at(Tree, Index) :-
    binder(Tree, Bindings),
    memberchk(binds(Index, _), Bindings).

hole_outcome(hole(Path, Hole, Closure0, _), Above, Subtree, Outcome) :-
    mapped_arguments(mapped_arguments(filled([Path-Above, Hole-Subtree])), Closure0, Closure),
    spec(call(Closure, Outcome)).

mapped_arguments(Closure, Term, Mapped) :-
    Term =.. [Name|Arguments],
    maplist(Closure, Arguments, New),
    Mapped =.. [Name|New].

% Any other variable becomes a new one, as each subtree binds it in its own way.
filled(Replacements, Part, Filled) :-
    (   nonvar(Part)
    ->  Filled = Part
    ;   member(Variable-Value, Replacements),
        Variable == Part
    ->  Filled = Value
    ;   true
    ).

%!  plug_inside_out(+Tree, +Path, +New, -Filled) is det.
%
%   Filled is Tree with New at a Path from first_hole/4.

plug_inside_out(Tree, Path, New, Filled) :-
    reverse(Path, Downwards),
    'plug tree'(Downwards, Tree, New, Filled).

reply(furthest, Outcome, Answer) :-
    path(Outcome, Path),
    length(Path, Length),
    kept(Path, 1, Length, 3, 0, Answer).
reply(all(Depth), Outcome, Answer) :-
    (   Outcome = failure(_, _, _),
        Depth > 0
    ->  opened(Outcome, Goal, Ranked),
        Below is Depth - 1,
        maplist(stop_and_causes(Below), Ranked, Stops),
        Answer = why(Goal, 0, Stops)
    ;   ending(Outcome, Answer)
    ).

stop_and_causes(Depth, Merit-Stop, Reply) :-
    arg(6, Stop, Cause),
    reply(all(Depth), Cause, Below),
    stop_reply(Below, Merit-Stop, Reply).

% The failures from Outcome down along the best stops, and then how that ends.
path(Outcome, Path) :-
    (   Outcome = failure(_, _, _)
    ->  arg(1, Outcome, Goal),
        (   is_explained_once_failed(Goal)
        ->  entered(Goal)
        ;   true
        ),
        opened(Outcome, Goal, Ranked),
        Path = [Goal-Ranked|Below],
        (   Ranked = [Merit-stop(_, _, _, _, _, Cause)|_]
        ->  (   Merit > 0
            ->  path(Cause, Below)
            ;   Below = [end(Cause)]
            )
        ;   Below = [end(none)]
        )
    ;   Path = [end(Outcome)]
    ).

opened(failure(Goal, _, Stops), Goal, Ranked) :-
    (   Stops \= again(_)
    ->  Ranked = Stops
    ;   is_explained_once_failed(Goal)
    ->  b_getval(algt_failures, Before),
        entered(Goal),
        goal_failure(Goal, failure(_, _, Ranked)),
        b_setval(algt_failures, Before)
    ;   afresh(chosen_outcome(none, Goal, Again)),
        Again = failure(_, _, Ranked)
    ->  true
    ;   Ranked = []
    ),
    % The goal is shown with its unknowns as the furthest attempt has filled them.
    ignore(Ranked = [_-stop(_, _, _, known(_, _, Goal), _, _)|_]).

% A long path keeps its start, its end, and its first changes from one relation to another.
kept([end(Outcome)], _, _, _, _, Answer) :-
    !,
    ending(Outcome, Answer).
kept([Goal-Ranked, Next|Path], Place, Length, Changes0, Omitted, Answer) :-
    Following is Place + 1,
    (   ( Place =< 2 ; Place >= Length - 4 )
    ->  Changes = Changes0
    ;   Changes0 > 0,
        Next = NextGoal-_,
        arg(1, Goal, Symbol),
        \+ arg(1, NextGoal, Symbol)
    ->  Changes is Changes0 - 1
    ;   Changes = omit
    ),
    (   Changes == omit
    ->  More is Omitted + 1,
        kept([Next|Path], Following, Length, Changes0, More, Answer)
    ;   kept([Next|Path], Following, Length, Changes, 0, Below),
        path_stops(Ranked, Below, Stops),
        Answer = why(Goal, Omitted, Stops)
    ).

path_stops([], _, []).
path_stops([Best|Others], Below, [First|Rest]) :-
    stop_reply(Below, Best, First),
    maplist(stop_and_causes(0), Others, Rest).

ending(loop(Goal), loop(Goal)) :- !.
ending(failure(Goal, _, _), unopened(Goal)) :- !.
ending(woken(Rule, Task), woken(Rule, Task)) :- !.
ending(clash(Rivals), clash(Reply)) :-
    !,
    verdict_reply(divergent(Rivals), 1, Reply).
ending(_, none).

stop_reply(Below, Merit-Stop, stop(Number, Step, Merit, Values, Roots, Below)) :-
    Stop = stop(Number, Step, _, ValueRow, ProofRow, _),
    row_items(ValueRow, Values),
    row_items(ProofRow, Proofs),
    maplist(proof_reply(1), Proofs, Roots).
