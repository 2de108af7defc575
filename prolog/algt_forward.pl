:- module(algt_forward,
          [ prove/4,                    % +Goal, +Nodes, +Counters, -Answer
            apply_function/2,           % +Call, -Answer
            prove_each/3,               % +Goals, +Inferences, -Answers
            searching/1,                % :Goal
            within/3,                   % +Inferences, :Goal, -Status
            proved/2,                   % +Goal, -Proof
            settled/2,                  % +Candidates, -Proof
            agreed/2,                   % +Candidates, -Proof
            candidates_reply/3,         % +Candidates, +Nodes, -Reply
            proof_reply/3,              % +Proof, +Nodes, -Reply
            start_counting/1,           % +Counters
            count/1,                    % +Counter
            counts/1                    % -Counts
          ]).
:- use_module(algt_spec).
:- use_module(algt_memo).
:- set_prolog_flag(optimise, true).

/** <module> Proving goals forwards

The compiled clauses pass these terms:

  | goal(Symbol, Input...)                                  | a relation and its inputs |
  | call(Function, Argument...)                             | a function and its arguments |
  | proof(Rule, Weight, Depth, Goal, out(Output...), Premises) | Rule is the rule's number |
  | side(Values)                                            | a side condition, among the premises |
  | both(Candidates, Candidates)                            | the proofs of one goal by several rules |

The premises of a proof that came from the memo, or from clauses that keep none, are `again(_)`.
They are proved once more, if the proof is asked for.
*/

:- meta_predicate
    searching(0),
    within(+, 0, -).

%!  prove(+Goal, +Nodes, +Counters, -Answer) is det.
%
%   Answer is outcome(Candidates, Clashes, Counts): the proof of Goal by each rule that has one,
%   cut to Nodes nodes, and the candidates of the first divergent goals met on the way.

prove(Goal, Nodes, Counters, outcome(Reply, Clashes, Counts)) :-
    searching(( start_counting(Counters),
                (   spec('goal candidates'(Goal, Candidates))
                ->  counts(Counts),
                    candidates_reply(Candidates, Nodes, Reply)
                ;   counts(Counts),
                    Reply = []
                )
              )),
    nb_getval(algt_clashes, Clashes).

%!  apply_function(+Call, -Answer) is det.
%
%   Answer is [Value], or [] if the call fails.

apply_function(Call, Answer) :-
    (   spec('call value'(Call, Value))
    ->  Answer = [Value]
    ;   Answer = []
    ).

%!  prove_each(+Goals:list, +Inferences, -Answers:list) is det.
%
%   Answers has the candidates of each goal, without premises; none if Inferences do not suffice.

prove_each([], _, []).
prove_each([Goal|Goals], Inferences, [Reply|Answers]) :-
    (   within(Inferences, spec('goal candidates'(Goal, Candidates)), true)
    ->  candidates_reply(Candidates, 1, Reply)
    ;   Reply = []
    ),
    prove_each(Goals, Inferences, Answers).

%!  searching(:Goal) is semidet.
%
%   Calls Goal as one search, with its own memo and its own list of clashes.

searching(Goal) :-
    with_memo(( nb_setval(algt_clashes, []),
                Goal
              )).

%!  within(+Inferences, :Goal, -Status) is det.
%
%   Calls Goal as one search. Status is `true`, `false`, or `limit` if it runs away.

within(Inferences, Goal, Status) :-
    (   catch(call_with_inference_limit(searching(Goal), Inferences, Result),
              error(resource_error(_), _),
              Result = inference_limit_exceeded)
    ->  (   Result == inference_limit_exceeded
        ->  Status = limit
        ;   Status = true
        )
    ;   Status = false
    ).

%!  proved(+Goal, -Proof) is semidet.
%
%   True when Proof is the chosen proof of Goal, within a search.

proved(Goal, Proof) :-
    spec('goal candidates'(Goal, Candidates)),
    settled(Candidates, Proof).

%!  settled(+Candidates, -Proof) is semidet.
%
%   As agreed/2, and takes note of a clash.

settled(Candidates, Proof) :-
    (   agreed(Candidates, Agreed)
    ->  Proof = Agreed
    ;   nb_getval(algt_clashes, Clashes),
        \+ Clashes = [_, _, _|_],
        candidates_reply(Candidates, 1, Clash),
        \+ memberchk(Clash, Clashes),
        nb_setval(algt_clashes, [Clash|Clashes]),
        fail
    ).

%!  agreed(+Candidates, -Proof) is semidet.
%
%   True when all Candidates have the same outputs, and Proof is the lightest, or the earliest of those.

agreed(Candidates, Proof) :-
    (   Candidates = both(Left, Right)
    ->  agreed(Left, First),
        agreed(Right, Second),
        First = proof(FirstRule, FirstWeight, _, _, FirstOutputs, _),
        Second = proof(SecondRule, SecondWeight, _, _, SecondOutputs, _),
        (   FirstOutputs == SecondOutputs
        ->  true
        ;   outputs_key(FirstOutputs, Key),
            Key \== exact,
            outputs_key(SecondOutputs, Key)
        ),
        (   FirstWeight-FirstRule @< SecondWeight-SecondRule
        ->  Proof = First
        ;   Proof = Second
        )
    ;   Proof = Candidates
    ).

% With binders, outputs agree when their keys do.
outputs_key(Outputs, Key) :-
    (   spec(binder(_, _))
    ->  spec(nameless(Outputs, Nameless)),
        variant_sha1(Nameless, Key)
    ;   Key = exact
    ).

%!  candidates_reply(+Candidates, +Nodes, -Reply:list) is det.
%
%   Reply has a candidate(Proof, Key) for each of Candidates, cut to Nodes nodes.

candidates_reply(Candidates, Nodes, Reply) :-
    (   Candidates = both(_, _)
    ->  keyed_candidates(Candidates, Nodes, Reply, [])
    ;   proof_reply(Candidates, Nodes, Proof),
        Reply = [candidate(Proof, exact)]
    ).

keyed_candidates(both(First, Second), Nodes, Reply0, Reply) :-
    !,
    keyed_candidates(First, Nodes, Reply0, Reply1),
    keyed_candidates(Second, Nodes, Reply1, Reply).
keyed_candidates(Proof, Nodes, [candidate(Shown, Key)|Reply], Reply) :-
    arg(5, Proof, Outputs),
    outputs_key(Outputs, Key),
    proof_reply(Proof, Nodes, Shown).

%!  proof_reply(+Proof, +Nodes, -Reply) is det.
%
%   Reply is Proof with `cut` for the premises that go beyond about Nodes nodes, or whole for `all`.

proof_reply(Proof, all, Proof) :-
    !,
    completed(Proof, _).
proof_reply(side(Values), _, side(Values)).
proof_reply(proof(Rule, Weight, Depth, Goal, Outputs, Premises0), Nodes, Reply) :-
    Reply = proof(Rule, Weight, Depth, Goal, Outputs, Premises),
    (   Premises0 \== [],
        Nodes =< 1
    ->  Premises = cut
    ;   premises(Premises0, Rule, Goal, Known),
        length(Known, Count),
        Spare is Nodes - 1,
        premise_replies(Known, Count, Weight - 1, Spare, Premises)
    ),
    !.

% If not all fit, each premise gets an even share of the nodes, and passes on what it leaves.
premise_replies([], _, _, _, []).
premise_replies([Premise|Premises], Count, Total, Spare, [Reply|Replies]) :-
    (   Premise = proof(_, Weight, _, _, _, _)
    ->  true
    ;   Weight = 1
    ),
    Later is Total - Weight,
    Share is min(Weight, max(Spare // Count, Spare - Later)),
    proof_reply(Premise, Share, Reply),
    Fewer is Count - 1,
    Left is Spare - Share,
    premise_replies(Premises, Fewer, Later, Left, Replies).

premises(again(_), Rule, Goal, Premises) :-
    !,
    afresh(spec('goal candidates'(Goal, Candidates))),
    rule_premises(Candidates, Rule, Premises).
premises(Premises, _, _, Premises).

rule_premises(proof(Rule, _, _, _, _, Premises), Rule, Premises).
rule_premises(both(First, Second), Rule, Premises) :-
    (   rule_premises(First, Rule, Premises)
    ->  true
    ;   rule_premises(Second, Rule, Premises)
    ).

% Fills each again(_) in place. Equal goals share their premises, as a proof may be exponentially heavy.
completed(side(_), _).
completed(proof(Rule, _, _, Goal, _, Premises), Done) :-
    (   Premises = again(Filled)
    ->  variant_sha1(Rule-Goal, Key),
        known_premises(Done, Key, Known),
        (   var(Known)
        ->  premises(Premises, Rule, Goal, Known),
            all_completed(Known, Done)
        ;   true
        ),
        Filled = Known
    ;   all_completed(Premises, Done)
    ).

all_completed([], _).
all_completed([Proof|Proofs], Done) :-
    completed(Proof, Done),
    all_completed(Proofs, Done).

% A search tree that grows by binding its open leaves.
known_premises(node(Here, Premises, Before, After), Key, Known) :-
    (   Here = Key
    ->  Known = Premises
    ;   Key @< Here
    ->  known_premises(Before, Key, Known)
    ;   known_premises(After, Key, Known)
    ).

%!  start_counting(+Counters) is det.
%
%   Sets that many counters to zero.

start_counting(Counters) :-
    findall(0, between(1, Counters, _), Zeros),
    compound_name_arguments(Counts, counts, Zeros),
    nb_setval(algt_counts, Counts).

%!  count(+Counter) is det.
%
%   Adds one to a counter, for good.

count(Counter) :-
    nb_getval(algt_counts, Counts),
    arg(Counter, Counts, Before),
    After is Before + 1,
    nb_setarg(Counter, Counts, After).

%!  counts(-Counts:list) is det.
%
%   True when Counts are the present values of the counters.

counts(Counts) :-
    nb_getval(algt_counts, Counters),
    compound_name_arguments(Counters, _, Counts).
