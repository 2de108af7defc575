:- module(algt_streams,
          [ prove_all/4                 % +Goal, +Nodes, +Counters, -Answer
          ]).
:- use_module([algt_forward, algt_handover, algt_replies, algt_requests, algt_results]).

/** <module> What Python asks of a goal with many results. Other specs start sooner without it.
*/

%!  prove_all(+Goal, +Nodes, +Counters, -Answer) is multi.
%
%   Answer is batch(Proofs, Ending, Doubts, Counts) for the next results of a Goal that may have many, as
%   next_results/3 gives them.

prove_all(Goal, Nodes, Counters, batch(Replies, Ending, Doubts, Counts)) :-
    start_counting(Counters),
    in_search(( want_nodes(Nodes),
                next_results(Goal, Proofs, Ending),
                counts(Counts),
                forwards(verdict_reply(results(Proofs), Nodes, Replies)),
                doubts(Doubts)
              )).
