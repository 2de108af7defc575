:- module(algt_requests,
          [ prove/4,                    % +Goal, +Nodes, +Counters, -Answer
            prove_by_tables/3,          % +Goal, +Nodes, -Answer
            apply_function/2,           % +Call, -Answer
            prove_each/3,               % +Goals, +Inferences, -Answers
            start_counting/1,           % +Counters
            count/1,                    % +Counter
            counts/1                    % -Counts
          ]).
:- use_module('../core/algt_spec').
:- use_module([algt_forward, algt_handover, algt_replies]).
:- set_prolog_flag(optimise, true).

/** <module> What Python asks of a forward search

A verdict leaves as its verdict_reply/3.
*/

%!  prove(+Goal, +Nodes, +Counters, -Answer) is det.
%
%   Answer is outcome(Reply, Doubts, Counts): what became of Goal, with its proofs cut to Nodes nodes.

prove(Goal, Nodes, Counters, Answer) :-
    outcome(start_counting(Counters), Goal, Nodes, Answer).

outcome(Start, Goal, Nodes, outcome(Reply, Doubts, Counts)) :-
    searching(( call(Start),
                want_nodes(Nodes),
                verdict(Goal, Verdict),
                counts(Counts),
                verdict_reply(Verdict, Nodes, Reply)
              )),
    doubts(Doubts).

%!  prove_by_tables(+Goal, +Nodes, -Answer) is det.
%
%   As prove/4, but with each group handed over from the start. That is slower, and fair.

prove_by_tables(Goal, Nodes, Answer) :-
    outcome(( start_counting(0), hand_over_all ), Goal, Nodes, Answer).

%!  apply_function(+Call, -Answer) is det.
%
%   Answer is [Value]-Doubts, or []-Doubts if the call fails.

apply_function(Call, Values-Doubts) :-
    (   searching(call_value(Call, Value))
    ->  with_names([Value], Values)
    ;   Values = []
    ),
    doubts(Doubts).

%!  prove_each(+Goals:list, +Inferences, -Answers:list) is det.
%
%   Answers has the verdict on each goal, without premises; none if Inferences do not suffice.

prove_each([], _, []).
prove_each([Goal|Goals], Inferences, [Reply|Answers]) :-
    (   within(Inferences, verdict(Goal, Verdict), true)
    ->  verdict_reply(Verdict, 1, Reply)
    ;   Reply = []
    ),
    prove_each(Goals, Inferences, Answers).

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
