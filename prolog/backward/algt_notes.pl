:- module(algt_notes,
          [ start_record/0,
            note/1,                     % +Gap
            noted/1,                    % +Gap
            forget/1,                   % +Gap
            gaps/1,                     % -Gaps
            too_large/0
          ]).
:- use_module(library(lists), []).

/** <module> The record of what a backward search has left out

Whatever cuts, samples or drops a branch that may hold an answer must note a *gap*. The record outlives
backtracking, and the search is complete only if it is empty at the end.

  | bound                  | a bound of this level has cut a branch; the next level tries again |
  | size                   | that bound was the size of the trees |
  | representative         | in an answer, one number or name stands for many |
  | tokens(Functor)        | the samples of a kind of token ran out, and it has more |
  | unchecked              | a candidate was dropped, as a check on it could not run |
  | guess(Unknown)         | a function or a negation could not be decided, as it came to a guess |
  | waits(Rule, Task)      | the same, as a test still waits for an unknown |
  | divergent(Role, Reply) | the `goal` itself, or a `premise`, is divergent; only the first of each is kept |
*/

%!  start_record is det.
%
%   Empties the record.

start_record :-
    nb_setval(algt_gaps, []).

%!  gaps(-Gaps:list) is det.
%
%   True when Gaps is the record, the latest first.

gaps(Gaps) :-
    (   nb_current(algt_gaps, Noted)
    ->  Gaps = Noted
    ;   Gaps = []
    ).

%!  note(+Gap) is det.
%!  noted(+Gap) is semidet.
%!  forget(+Gap) is det.
%
%   Add Gap to the record, look for it, and take it out.

note(Gap) :-
    gaps(Gaps),
    (   (   Gap = divergent(Role, _)
        ->  memberchk(divergent(Role, _), Gaps)
        ;   memberchk(Gap, Gaps)
        )
    ->  true
    ;   nb_setval(algt_gaps, [Gap|Gaps])
    ).

noted(Gap) :-
    gaps(Gaps),
    memberchk(Gap, Gaps).

forget(Gap) :-
    gaps(Gaps),
    lists:delete(Gaps, Gap, Others),
    nb_setval(algt_gaps, Others).

%!  too_large is failure.
%
%   Cuts a branch whose trees are too large for this level.

too_large :-
    note(bound),
    note(size),
    fail.
