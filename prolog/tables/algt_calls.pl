:- module(algt_calls,
          [ searched_truth/2,           % +Task, -Truth
            subset_truth/2,             % +Call, -Truth
            asks_relations/1            % +Call
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_limits', '../core/algt_proofs', '../forward/algt_forward']).
:- use_module('../backward/algt_tasks').
:- use_module([algt_answers, algt_premises, algt_roots, algt_running, algt_unknowns]).

/** <module> Calls, negations and subset tests on trees with unknowns

None of these may fill an unknown that it is given. Each is tried, and taken back if it did. A truth is `true`,
`false` or `waits`. What is false with its unknowns is false whatever they become.
*/

%!  asks_relations(+Call) is semidet.
%
%   True when the compiled clauses cannot be left alone with the Call of a function or helper.

asks_relations(Call) :-
    functor(Call, Name, _),
    'asks relations'(Name).

%!  searched_truth(+Task, -Truth) is det.
%
%   Truth is that of a Task which may need a search of its own, but for a premise.

searched_truth(value(Call, Result), Truth) :-
    first_match(Call, Found),
    (   Found = value(Value)
    ->  truth_of(unified(Result, Value), Truth)
    ;   Truth = Found
    ).
searched_truth(refute(Owner, Call), Truth) :-
    (   \+ ground(Call)
    ->  briefly(some_solution(post(help(Call)), Call, Extent), Extent)
    ;   asks_relations(Call)
    ->  behind_negation(Owner, Call, some_solution(post(help(Call)), [], Extent))
    ;   'helper holds'(Call)
    ->  Extent = always
    ;   Extent = never
    ),
    memberchk(Extent-Truth, [always-false, never-true, _-waits]).
searched_truth(diverges(Goal), Truth) :-
    (   ground(Goal)
    ->  truth_of(is_divergent_premise(Goal), Truth)
    ;   briefly(truth_of(( all_answers(Goal, Answers), most_general(Answers, [_, _|_]) ), Several), Several),
        memberchk(Several-Truth, [false-false, _-waits])
    ).
searched_truth(confirm(Goal, Outputs), Truth) :-
    settled_answers(Goal, Answers, _),
    truth_of(( member(answer(_-Found, _, _), Answers),
               \+ \+ posting(maplist(unified_alike, Outputs, Found), [], _)
             ),
             Truth).

is_divergent_premise(Goal) :-
    doubts(Doubts),
    memberchk(clash(_), Doubts),
    settled_answers(Goal, _, [_|_]).

truth_of(Goal, Truth) :-
    (   call(Goal)
    ->  Truth = true
    ;   Truth = false
    ).

% With unknowns a search may have no end, and waiting is never wrong.
briefly(Goal, Result) :-
    limited(Goal, 200_000, Ending),
    (   Ending == limit
    ->  Result = unknown
    ;   true
    ).

% Found is value(Tree), `false` or `waits`.
first_match(Call, Found) :-
    once(function(Call, Name, Arguments, _)),
    (   ground(Call),
        \+ asks_relations(Call)
    ->  Request =.. [call, Name|Arguments],
        (   'call value'(Request, Value)
        ->  Found = value(Value)
        ;   Found = false
        )
    ;   best_truth(first_clause_way(function_clause(Name, Call, Number, Value), Call, Name), Truth),
        (   Truth == true
        ->  count_use(clause(Name, Number), success),
            Found = value(Value)
        ;   Found = Truth
        )
    ).

function_clause(Name, Call, Number, Value) :-
    clause_for(Call, Number, Value),
    count_use(clause(Name, Number), attempt).

%!  subset_truth(+Call, -Truth) is det.
%
%   Truth tells whether the tree of Call is in its subset.

subset_truth(Call, Truth) :-
    best_truth(clause_way(helper_for(Call, _), Call, []), Truth).

% Keeps the bindings of the first way that is true, and of no other.
best_truth(Ways, Truth) :-
    Best = best(false),
    ignore(( call(Ways, Own),
             nb_setarg(1, Best, Own),
             Own == true
           )),
    arg(1, Best, Truth).

first_clause_way(Clause, Call, Owner, Truth) :-
    once(clause_way(Clause, Call, Owner, Truth)).

% Each way in which a Clause may match. A head that fills an unknown goes no further, as it could make up trees
% for ever.
clause_way(Clause, Call, Owner, Truth) :-
    unknowns_now(Call, Snapshot),
    posting(Clause, [], Tasks),
    (   is_untouched(Snapshot)
    ->  finished(Tasks, Owner, Left)
    ;   Left = Tasks
    ),
    (   Left == [],
        is_untouched(Snapshot)
    ->  Truth = true
    ;   Truth = waits
    ).
