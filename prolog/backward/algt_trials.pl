:- module(algt_trials,
          [ trial/3,                    % +Check, +Inputs, -Trial
            evidence/4,                 % +Property, +Inputs, +Nodes, -Evidence
            load_arithmetic/1           % +Property
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [member/2, nth0/3]).
:- use_module(['../core/algt_spec', '../core/algt_limits', '../core/algt_proofs']).
:- use_module(['../forward/algt_forward', '../forward/algt_replies', '../forward/algt_requests']).
:- use_module([algt_open_instances, algt_query, algt_steps]).

/** <module> What a property says of one input

It must hold for every instance of its premises. An instance is the values that are Known after those. The spec
has these clauses for each property:

  | 'property premises'(Property, Inputs, Known, Proofs) | proves them forwards |
  | 'property branches'(Property)                        | they may have several instances for one input |
  | 'property alternative'(Property, Alternative, Known) | that alternative holds |
  | 'property claims'(Property, Alternative, Known, Proof) | posts it, if it cannot run forwards |
  | 'property alternatives'(Property, Count)             | |
  | 'property reaches'(Property, Alternative, Known, Step, Values) | it gets to Step; the latest first |

An *open* property may come to unknowns or to many results, and has the clauses of algt_open_instances instead.
The verdict is one of:

  | unmet                   | a premise fails |
  | runaway                 | the premises met a limit |
  | dropped(Inputs, Doubts) | a premise fails with these doubts of algt_forward |
  | holds                   | |
  | sampled                 | it holds for the trees that were tried in place of some unknowns |
  | undecided               | no alternative holds, but one met a limit |
  | unproved(Inputs, Doubts) | no alternative holds forwards, and for one a backward search did not end |
  | refuted(Inputs)         | each alternative fails |
*/

%!  load_arithmetic(+Property) is det.
%
%   Loads CLP(FD) if Property may need it. An inference limit must not count that, or cut it short.

load_arithmetic(Property) :-
    (   'property computes'(Property, true)
    ->  use_module(library(clpfd), [])
    ;   true
    ).

%!  trial(+Check, +Inputs:list, -Trial) is det.
%
%   Trial is as algt_testing describes it.

trial(check(Property, Inferences, Counters), Inputs, trial(Key, Verdict, Used)) :-
    variant_sha1(Inputs, Digest),
    sub_atom(Digest, 0, 15, _, Digits),
    atom_concat('0x', Digits, Written),
    atom_number(Written, Key),
    start_counting(Counters),
    judged(Property, Inputs, Inferences, Verdict, _),
    (   memberchk(Verdict, [unmet, runaway])
    ->  Used = 0
    ;   counts(Counts),
        used(Counts, Used)
    ).

% Failing is the instance that refutes the property, if one does.
judged(Property, Inputs, Inferences, Verdict, Failing) :-
    (   is_open_property(Property)
    ->  First is min(Inferences, 300_000),
        judged_openly(Property, Inputs, First, Inferences, Verdict-Failing)
    ;   within(Inferences, instances(Property, Inputs, Instances, Missed), Status),
        (   Status == true
        ->  foldl(with_instance(Property, Inputs, Inferences), Instances, Missed-_, Verdict-Failing)
        ;   Status == limit
        ->  Verdict = runaway
        ;   doubts(Doubts),
            missed(Inputs, Doubts, unmet, Verdict)
        )
    ).

% The premises may have no end of instances, so those found so far are checked before more are looked for.
judged_openly(Property, Inputs, Budget, Inferences, Verdict) :-
    open_instances(Property, Inputs, Budget, Instances, Ending),
    doubts(Doubts),
    (   Ending == more
    ->  Missed = runaway
    ;   Instances == []
    ->  missed(Inputs, Doubts, unmet, Missed)
    ;   missed(Inputs, Doubts, holds, Missed)
    ),
    statistics(inferences, Now),
    Deadline is Now + 8 * Budget,
    foldl(with_open_instance(Property, Inputs, Budget, Deadline), Instances, Missed-_, Found),
    (   Budget < Inferences,
        Found = Own-_,
        ( Ending == more ; Own == undecided ; Own = unproved(_, _) ),
        Own \= refuted(_)
    ->  More is min(Inferences, 4 * Budget),
        judged_openly(Property, Inputs, More, Inferences, Verdict)
    ;   Verdict = Found
    ).

missed(Inputs, Doubts, Otherwise, Verdict) :-
    (   Doubts == []
    ->  Verdict = Otherwise
    ;   Verdict = dropped(Inputs, Doubts)
    ).

% Missed is the verdict so far: an instance that a doubt has kept out may be the one that fails.
instances(Property, Inputs, Instances, Missed) :-
    (   spec('property branches'(Property))
    ->  findall(Known, 'property premises'(Property, Inputs, Known, _), Instances),
        Instances \== [],
        doubts(Doubts)
    ;   'property premises'(Property, Inputs, Known, _),
        Instances-Doubts = [Known]-[]
    ),
    missed(Inputs, Doubts, holds, Missed).

with_instance(Property, Inputs, Inferences, Known, Before, After) :-
    (   Before = refuted(_)-_
    ->  After = Before
    ;   conclusion(Property, 0, Inputs-Known, Inferences, refuted(Inputs), Own),
        graver(Before, Own-Known, After)
    ).

% An instance with unknowns stands for all its own instances. Unless it holds for all at once, some are tried.
with_open_instance(Property, Inputs, Inferences, Deadline, Known-Waiting, Before, After) :-
    statistics(inferences, Now),
    (   Before = refuted(_)-_
    ->  After = Before
    ;   Now > Deadline
    ->  graver(Before, undecided-_, After)
    ;   Waiting == [],
        ground(Known)
    ->  with_instance(Property, Inputs, Inferences, Known, Before, After)
    ;   conclusion(Property, 0, Inputs-Known, Inferences, refuted(Inputs), Own),
        Own == holds
    ->  After = Before
    ;   sample_instances(Property, Inputs, Known, Inferences, Samples),
        (   Samples == []
        ->  ignore(Waiting = [held(Rule, _)|_]),
            ignore(Rule = []),
            graver(Before, unproved(Inputs, [waits(Rule, other)])-_, After)
        ;   graver(Before, sampled-_, Sampled),
            foldl(with_instance(Property, Inputs, Inferences), Samples, Sampled, After)
        )
    ).

graver(Before, Own, After) :-
    maplist(gravity, [Before, Own], [Old, New]),
    (   New > Old
    ->  After = Own
    ;   After = Before
    ).

gravity(Verdict-_, Gravity) :-
    once(nth0(Gravity, [holds, sampled, undecided, runaway, dropped(_, _), unproved(_, _), refuted(_)], Verdict)).

% Each alternative has a limit of its own, so one that runs away does not hide one that holds.
conclusion(Property, Alternative, Given, Inferences, Otherwise, Verdict) :-
    (   'property alternatives'(Property, Alternative)
    ->  Verdict = Otherwise
    ;   alternative_verdict(Property, Alternative, Given, Inferences, Own),
        Next is Alternative + 1,
        (   Own == holds
        ->  Verdict = holds
        ;   ( Own == fails ; Otherwise = unproved(_, _) )
        ->  conclusion(Property, Next, Given, Inferences, Otherwise, Verdict)
        ;   conclusion(Property, Next, Given, Inferences, Own, Verdict)
        )
    ).

alternative_verdict(Property, Alternative, Inputs-Known, Inferences, Verdict) :-
    (   is_open_property(Property)
    ->  Holds = claim_holds(Property, Alternative, Known)
    ;   Holds = 'property alternative'(Property, Alternative, Known)
    ),
    within(Inferences, Holds, Status),
    doubts(Doubts),
    (   Status == true
    ->  Verdict = holds
    ;   Status == limit
    ->  Verdict = undecided
    ;   ( memberchk(guess(_), Doubts) ; memberchk(waits(_, _), Doubts), ground(Known) )
    ->  findall(Found, backward_status(Property, Alternative, Known, Inferences, Found), [Derived]),
        memberchk(Derived-Verdict, [true-holds, false-fails, unknown-unproved(Inputs, Doubts)])
    ;   Verdict = fails
    ).

% A forward run that came to a guess, or left a test waiting, has not shown that there is no derivation.
backward_status(Property, Alternative, Known, Inferences, Status) :-
    load_arithmetic(Property),
    see_past_divergence(false),
    Search = derivable('property claims'(Property, Alternative, Known, Proof), [Proof], Found),
    (   bounded(Search, Inferences)
    ->  Status = Found
    ;   Status = unknown
    ).

used([], 0).
used([_Attempts, Successes|Counts], Used) :-
    used(Counts, Later),
    Used is Later << 1 \/ sign(Successes).

%!  evidence(+Property, +Inputs:list, +Nodes, -Evidence) is semidet.
%
%   Evidence is evidence(Proofs, Stops) for a counterexample: a list of proofs for each premise, cut to
%   Nodes nodes, and for each alternative stop(Step, Values), the step at which it fails.

evidence(Property, Inputs, Nodes, Evidence) :-
    once('property alternatives'(Property, Count)),
    Last is Count - 1,
    (   is_open_property(Property)
    ->  Endless is 1 << 60,
        judged(Property, Inputs, Endless, Verdict, Known),
        Verdict = refuted(_),
        searching(( instance_proofs(Property, Inputs, Known, Proofs),
                    maplist(instance_replies(Nodes), Proofs, Replies)
                  )),
        Reaches = claim_reaches
    ;   searching(findall(Known-Replies,
                          ( 'property premises'(Property, Inputs, Known, Proofs),
                            maplist(instance_replies(Nodes), Proofs, Replies)
                          ),
                          Instances)),
        failing_instance(Instances, Property, Inputs, Known-Replies),
        Reaches = 'property reaches'
    ),
    findall(stop(Step, Values),
            ( between(0, Last, Alternative),
              searching(call(Reaches, Property, Alternative, Known, Step, Values))
            ),
            Stops),
    with_names(evidence(Replies, Stops), Evidence).

instance_replies(Nodes, Proof, Replies) :-
    flat_premises([Proof], Proofs, []),
    maplist(proof_reply(Nodes), Proofs, Replies).

% The conclusion may run away on another instance, so each gets more time in turn.
failing_instance([Only], _, _, Only) :-
    !.
failing_instance(Instances, Property, Inputs, Known-Replies) :-
    between(5, 18, Power),
    Inferences is 10 ** Power,
    member(Known-Replies, Instances),
    conclusion(Property, 0, Inputs-Known, Inferences, refuted(Inputs), Verdict),
    Verdict = refuted(_),
    !.
