:- module(algt_notes,
          [ note/1,                     % +Event
            noted/1,                    % +Event
            forget/1                    % +Event
          ]).

/** <module> What a backward search has left out

Notes outlive backtracking, so that the search can tell at its end whether it was complete.
*/

%!  note(+Event) is det.
%!  noted(+Event) is semidet.
%!  forget(+Event) is det.
%
%   Event is `bound` if a bound has cut a branch, `size` if that was the size of the trees, or
%   `representative` if one leaf stood for many.

note(Event) :-
    event_key(Event, Key),
    nb_setval(Key, true).

noted(Event) :-
    event_key(Event, Key),
    nb_current(Key, true).

forget(Event) :-
    event_key(Event, Key),
    nb_setval(Key, false).

event_key(bound, algt_met_bound).
event_key(size, algt_met_size).
event_key(representative, algt_met_representative).
