:- module(algt_testing,
          [ smallest_trials/5,          % +Check, +Most, +Inferences, +Millis, -Batch
            random_trials/6,            % +Check, +Seed, +Attempts, +Largest, +Millis, -Batch
            given_trials/3,             % +Check, +Tuples, -Batch
            mended_trials/3             % +Check, +Sketches, -Batch
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth0/3]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(['../core/algt_spec', '../core/algt_limits', '../forward/algt_requests']).
:- use_module([algt_backward, algt_forms, algt_notes, algt_random, algt_steps, algt_trials]).
:- reexport(algt_trials, [evidence/4]).

/** <module> Trying a property on batches of inputs

Properties and their alternatives go by number. The spec has these clauses for each:

  | 'property holes'(Property, Holes)                    | a Tree-Mask for each input |
  | 'property computes'(Property, Truth)                 | whether a backward search may need arithmetic |
  | 'property posts'(Property, Guide, Inputs)            | posts `all` premises, the `first`, or `none` |

A check is check(Property, Inferences, Counters): each forward run gets that many Inferences,
and Counters is 0 unless the spec is compiled to count. A batch is batch(Trials, Extent), where
Extent is `all` if no other input meets the premises, else `some`. A trial is
trial(Key, Verdict, Used). Key tells inputs apart, and Used has a bit for each rule and function
clause that succeeded. The verdicts are those of algt_trials.
*/

%!  smallest_trials(+Check, +Most, +Inferences, +Millis, -Batch) is det.
%
%   Tries up to Most of the smallest inputs, from the levels that take at most Inferences each.

smallest_trials(Check, Most, Inferences, Millis, batch(Trials, Extent)) :-
    Check = check(Property, _, Counters),
    start_counting(Counters),
    pace(Millis, Pace),
    load_arithmetic(Property),
    trie_new(Seen),
    start_record,
    levels(1, search(Property, Seen, Inferences, Pace), Most, Tuples, Reach),
    findall(Trial, ( member(Inputs, Tuples), goes_on(Pace), paced_trial(Pace, Check, Inputs, Trial) ), Trials),
    (   goes_on(Pace)
    ->  Extent = Reach
    ;   Extent = some
    ).

levels(Level, Search, Most, Tuples, Extent) :-
    Search = search(Property, Seen, Inferences, Pace),
    forget(bound),
    forget(size),
    Found = findall(Inputs, limit(Most, level_inputs(Property, Level, Seen, Inputs)), New),
    (   Level =< 40,
        goes_on(Pace),
        statistics(inferences, Before),
        bounded(Found, Inferences)
    ->  statistics(inferences, After),
        length(New, Count),
        append(New, Later, Tuples),
        Fewer is Most - Count,
        Left is Inferences - (After - Before),
        (   Fewer > 0,
            Left > 0,
            noted(bound)
        ->  Next is Level + 1,
            levels(Next, search(Property, Seen, Left, Pace), Fewer, Later, Extent)
        ;   Later = [],
            level_extent(Fewer, Extent)
        )
    ;   Tuples = [],
        Extent = some
    ).

level_extent(Room, Extent) :-
    (   Room > 0,
        gaps([])
    ->  Extent = all
    ;   Extent = some
    ).

level_inputs(Property, Level, Seen, Inputs) :-
    open_inputs(Property, Holes, Inputs),
    see_past_divergence(true),
    level_solution(Holes, 'property posts'(Property, all, Inputs), Level),
    is_new(Seen, Inputs).

open_inputs(Property, Holes, Inputs) :-
    once('property holes'(Property, Holes)),
    pairs_keys(Holes, Inputs).

is_new(Seen, Inputs) :-
    ground(Inputs),
    trie_insert(Seen, Inputs).

%!  random_trials(+Check, +Seed, +Attempts, +Largest, +Millis, -Batch) is det.
%
%   Tries the inputs of that many Attempts at a random derivation, of sizes up to Largest.

random_trials(Check, Seed, Attempts, Largest, Millis, batch(Trials, some)) :-
    Check = check(Property, _, Counters),
    start_counting(Counters),
    pace(Millis, Pace),
    start_drawing(Seed),
    Credit = credit(10, 10, 10),
    trie_new(Seen),
    findall(Trial,
            ( between(1, Attempts, Attempt),
              goes_on(Pace),
              Size is 3 + Largest * Attempt // Attempts,
              random_inputs(Property, Attempt, Size, Credit, Inputs),
              is_new(Seen, Inputs),
              paced_trial(Pace, Check, Inputs, Trial)
            ),
            Trials).

% Premises that are hard to solve together are often met by chance, so some attempts leave them out.
% A guide whose first attempts all fail has used up its credit for this batch.
random_inputs(Property, Attempt, Size, Credit, Inputs) :-
    Turn is Attempt mod 10,
    nth0(Turn, [3, 1, 2, 1, 2, 1, 2, 1, 2, 1], Wanted),
    between(Wanted, 3, Index),
    arg(Index, Credit, Left),
    Left > 0,
    !,
    Less is Left - 1,
    nb_setarg(Index, Credit, Less),
    arg(Index, guides(all, first, none), Guide),
    open_inputs(Property, Holes, Inputs),
    guided_inputs(Property, Guide, Size, Holes, Inputs),
    nb_setarg(Index, Credit, 1000),
    foldl(tree_size, Inputs, 0, Nodes),
    Nodes =< 250.                       % Shared parts can make a short derivation's tree too large to shrink.

guided_inputs(Property, Guide, Size, Holes, Inputs) :-
    see_past_divergence(true),
    catch(random_solution(Holes, 'property posts'(Property, Guide, Inputs), Size),
          error(resource_error(_), _),
          fail).

% A batch ends when its time is up, or when many trials in a row have met a limit.
pace(Millis, pace(Deadline, 0)) :-
    get_time(Now),
    Deadline is Now + Millis / 1000.

goes_on(pace(Deadline, Limits)) :-
    Limits < 8,
    get_time(Now),
    Now < Deadline.

paced_trial(Pace, Check, Inputs, Trial) :-
    trial(Check, Inputs, Trial),
    arg(2, Trial, Verdict),
    (   memberchk(Verdict, [runaway, undecided, unproved(_, _)])
    ->  arg(2, Pace, Before),
        Limits is Before + 1
    ;   Limits = 0
    ),
    nb_setarg(2, Pace, Limits).

%!  given_trials(+Check, +Tuples:list(list), -Batch) is det.
%
%   Tries each list of inputs in Tuples.

given_trials(Check, Tuples, batch(Trials, some)) :-
    maplist(trial(Check), Tuples, Trials).

%!  mended_trials(+Check, +Sketches:list(pair), -Batch) is det.
%
%   For each Holes-Inputs, tries a few small ways to fill the holes that meet the premises.

mended_trials(Check, Sketches, batch(Trials, some)) :-
    arg(1, Check, Property),
    start_drawing(0),
    trie_new(Seen),
    findall(Trial,
            ( member(Holes-Inputs, Sketches),
              member(Guide-Size, [first-0, first-2, all-0]),
              guided_inputs(Property, Guide, Size, Holes, Inputs),
              is_new(Seen, Inputs),
              trial(Check, Inputs, Trial)
            ),
            Trials).
