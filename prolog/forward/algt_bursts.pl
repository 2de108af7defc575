:- module(algt_bursts,
          [ first_burst/1,              % -Inferences
            next_burst/2,               % +Inferences, -Inferences
            in_burst/2,                 % +Inferences, :Closure
            is_before/1,                % +Deadline
            held_cells/3                % +Term, +Before, -After
          ]).
:- use_module(library(terms), []).
:- use_module(['../core/algt_limits', algt_handover, algt_memo]).
:- set_prolog_flag(optimise, true).

/** <module> Going through many small goals in bursts

Setting up a search takes longer than a small goal does. So the goals of a *burst* share one, and the answers of a
burst are sent together. The first bursts are short, as the caller may want only a few answers.
*/

:- meta_predicate in_burst(+, 1).

%!  first_burst(-Inferences) is det.
%!  next_burst(+Inferences, -Longer) is det.
%
%   A burst takes on no new goal after so many Inferences.

first_burst(100).

next_burst(Inferences, Longer) :-
    Longer is min(2 * Inferences, 200_000).

%!  in_burst(+Inferences, :Closure) is semidet.
%
%   Calls Closure with its deadline, within a search. It is never started again, so it may
%   keep what it finds. Fails if a goal needs itself, tables or too much memory, or if the last one is long.

in_burst(Inferences, Closure) :-
    statistics(inferences, Now),
    get_time(Start),
    Last is Now + Inferences,
    Latest is Start + 0.05,
    Deadline = deadline(Last, Latest),
    long_search(Long),
    Most is Inferences + Long,
    with_memo(catch(bounded(call(Closure, Deadline), Most), Ball, unless_given_up(Ball))).

unless_given_up(Ball) :-
    \+ memberchk(Ball, [needs_tables(_), needs_width(_), error(lacks_tables, _)]),
    throw(Ball).

%!  is_before(+Deadline) is semidet.
%
%   True when a burst may take on another goal. Its time counts too, since work on huge numbers takes few inferences.

is_before(deadline(Last, Latest)) :-
    statistics(inferences, Inferences),
    Inferences < Last,
    get_time(Now),
    Now < Latest.

%!  held_cells(+Term, +Before, -After) is det.
%
%   After counts the cells in a trie once it holds Term too. A trie lies outside the stacks, so it is held to their
%   limit here.

held_cells(Term, Before, After) :-
    terms:term_size(Term, Size),
    After is Before + Size + 20,
    current_prolog_flag(stack_limit, Limit),
    (   After * 8 > Limit
    ->  throw(error(resource_error(trie), _))
    ;   true
    ).
