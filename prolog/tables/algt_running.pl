:- module(algt_running,
          [ advanced/4,                 % +Tasks, +Run, +Spent, -Outcome
            finished/3,                 % +Tasks, +Owner, -Left
            count_use/2                 % +RuleOrClause, +Event
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(['../core/algt_spec', '../forward/algt_forward', '../forward/algt_instances']).
:- use_module(['../backward/algt_forms', '../backward/algt_tasks']).
:- use_module([algt_answers, algt_calls, algt_premises, algt_tests, algt_unknowns]).
:- set_prolog_flag(optimise, true).

/** <module> Running the tasks of one rule, until it needs a table

The clauses are those of the backward search, which post tasks. Here each task runs forwards, in the order
written, and one that meets an unknown is passed over until it can be decided. When only such are left, the
premise of which most is known runs with its unknowns, and unification fills them.

A run is run(Scope, Patience, Rule). Scope is that of algt_premises. A task that takes more than Patience
inferences is put off, so that it cannot keep a proof by another rule from being found.

A call, negation or subset test that could not be decided is tried(Unknowns, Task), until one of those is filled.
*/

%!  advanced(+Tasks:list, +Run, +Spent, -Outcome) is nondet.
%
%   Spent is the weight of the premises so far. For each way to go on, Outcome is outcome(Ending, Left, Spent).
%   Ending is `done` if the tasks that are Left all wait, `put_off`, or table(Demand, Later) as in algt_premises.

advanced(Tasks, Run, Spent, Outcome) :-
    advanced(Tasks, Run, Spent, 0, Outcome).

advanced(Tasks, Run, Spent, Steps, Outcome) :-
    (   next_due(Tasks, Wrapped, Rest)
    ->  bare_task(Wrapped, Task),
        (   arg(2, Run, Patience),
            Patience \== endless,
            Steps * 100 > Patience
        ->  Result = put_off
        ;   performed(Task, Run, Result)
        ),
        Next is Steps + 1,
        (   Result = posted(Posted, Weight)
        ->  maplist(held_like(Wrapped), Posted, Held),
            append(Held, Rest, Left),
            More is Spent + Weight,
            advanced(Left, Run, More, Next, Outcome)
        ;   Result == waits
        ->  term_variables(Task, Unknowns),
            held_like(Wrapped, tried(Unknowns, Task), Tried),
            advanced([Tried|Rest], Run, Spent, Next, Outcome)
        ;   Result == put_off
        ->  Outcome = outcome(put_off, Tasks, Spent)
        ;   Outcome = outcome(Result, Rest, Spent)
        )
    ;   Outcome = outcome(done, Tasks, Spent)
    ).

held_like(Model, Task, Held) :-
    (   Model = held(Rule, _),
        Task \= held(_, _)
    ->  Held = held(Rule, Task)
    ;   Held = Task
    ).

%!  finished(+Tasks:list, +Owner, -Left:list) is nondet.
%
%   Runs the Tasks of Owner depth first, so that the ways come in the order in which a function takes them.

finished(Tasks, Owner, Left) :-
    advanced(Tasks, run(inside(Owner), endless, Owner), 0, outcome(done, Left, _)).

next_due(Tasks, Task, Rest) :-
    (   first_such(Tasks, is_due, Task, Rest)
    ->  true
    ;   foldl(fewest_unknown_inputs, Tasks, none, _-Best)
    ->  first_such(Tasks, same_term(Best), Task, Rest)
    ;   first_such(Tasks, is_last_resort, Task, Rest)
    ).

first_such([First|Tasks], Test, Task, Rest) :-
    (   call(Test, First)
    ->  Task-Rest = First-Tasks
    ;   Rest = [First|Others],
        first_such(Tasks, Test, Task, Others)
    ).

is_due(held(_, Task)) :-
    !,
    is_due(Task).
is_due(tried(Unknowns, Task)) :-
    !,
    is_woken(Unknowns),
    is_due(Task).
is_due(guess(_)) :-
    !.
is_due(value(_, _)) :-
    !.
is_due(prove(Judgement, _)) :-
    !,
    judgement_inputs(Judgement, Inputs),
    ground(Inputs).
is_due(help(Call)) :-
    !,
    once(helper(Call, Inputs, Keys, _)),
    (   ( Keys == [] ; has_role(Call, subset) ; ground(Inputs) )
    ;   member(Key, Keys),
        is_known(Key)
    ),
    !.
is_due(Task) :-
    (   ( Task = refute(_, Term) ; Task = diverges(Term) ; Task = confirm(Term, _) )
    ->  ground(Term)
    ;   is_decidable(Task)
    ).

% These search with their unknowns, which is in vain if a premise is about to fill them.
is_last_resort(held(_, Task)) :-
    is_last_resort(Task).
is_last_resort(tried(Unknowns, Task)) :-
    is_woken(Unknowns),
    is_last_resort(Task).
is_last_resort(refute(_, _)).
is_last_resort(diverges(_)).

is_woken(Unknowns) :-
    term_variables(Unknowns, Left),
    Left \== Unknowns.

judgement_inputs(Judgement, Inputs) :-
    once(relation(Judgement, _, Inputs, _, _, _, _)).

% So a transitivity starts from the end that is known.
fewest_unknown_inputs(Task, Best0, Best) :-
    (   bare_task(Task, prove(Judgement, _)),
        judgement_inputs(Judgement, Inputs),
        include(is_wholly_unknown, Inputs, Unknown),
        length(Unknown, Count),
        \+ ( Best0 = Least-_, Least =< Count )
    ->  Best = Count-Task
    ;   Best = Best0
    ).

is_wholly_unknown(Tree) :-
    (   var(Tree)
    ->  true
    ;   compound(Tree),
        is_leaf(Tree),
        \+ ground(Tree)
    ).

% Result is posted(Tasks, Weight), `waits`, `put_off` or table(Demand, Later).
performed(prove(Judgement, Proof), Run, Result) :-
    !,
    premise_result(Judgement, Proof, Run, Result).
performed(guess(Tree), run(_, _, Rule), posted([], 0)) :-
    !,
    (   'paper notation'
    ->  in_mask(-1, Tree)
    ;   'needs guess'(unknown(Rule, '', 0))
    ).
performed(help(Call), run(Scope, _, _), Result) :-
    !,
    helper_result(Call, Scope, Result).
performed(Task, Run, Result) :-
    (   is_search(Task)
    ->  with_patience(Run, searched_truth(Task, Truth), Truth),
        truth_result(Truth, Result)
    ;   posting(decide(Task), [], Posted),
        Result = posted(Posted, 0)
    ).

is_search(value(_, _)).
is_search(refute(_, _)).
is_search(diverges(_)).
is_search(confirm(_, _)).

truth_result(true, posted([], 0)).
truth_result(waits, waits).
truth_result(put_off, put_off).

helper_result(Call, Scope, Result) :-
    once(helper(Call, Inputs, _, Kind)),
    (   ground(Inputs),
        \+ asks_relations(Call)
    ->  functor(Call, Name, Arity),
        functor(Open, Name, Arity),
        once(helper(Open, Inputs, _, _)),
        ground_helper(Open, Kind, Scope),
        Call = Open,
        Result = posted([], 0)
    ;   has_role(Call, subset)
    ->  subset_truth(Call, Truth),
        truth_result(Truth, Result)
    ;   Scope = inside(_),
        has_role(Call, context)
    ->  Result = waits
    ;   posting(helper_for(Call, _), [], Posted),
        Result = posted(Posted, 0)
    ).

% The compiled clauses bind their outputs, and never compare them.
ground_helper(Call, Kind, Scope) :-
    (   Scope = inside(_),
        has_role(Call, context)
    ->  Call =.. [_, _, Path, _, []],
        in_order(Path, 'helper holds'(Call))
    ;   Kind == test
    ->  once('helper holds'(Call))
    ;   'helper holds'(Call)
    ).

has_role(Call, Role) :-
    functor(Call, Name, _),
    'helper role'(Name, Role).

%!  count_use(+RuleOrClause, +Event) is det.
%
%   Counts an `attempt` or a `success`, if the spec is compiled to count.

count_use(Used, Event) :-
    ignore('count use'(Used, Event)).
