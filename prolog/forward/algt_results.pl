:- module(algt_results,
          [ next_results/3              % +Goal, -Proofs, -Ending
          ]).
:- use_module(library(lists), [append/3]).
:- use_module('../core/algt_spec').
:- use_module(algt_forward).

/** <module> The results of a goal that may have many, a few at a time
*/

%!  next_results(+Goal, -Proofs:list, -Ending) is multi.
%
%   Within a search, Proofs are those of the next results of the ground Goal, the lightest first. Ending is
%   `end` for the last of them, and else `more`.

next_results(Goal, Proofs, Ending) :-
    forwards(forward_verdict(Goal, Verdict)),
    (   Verdict = results(All)
    ->  portion(All, 16, Proofs, Ending)
    ;   with_tables(tabled_results(Goal, Found, Last)),
        portion(Found, 16, Proofs, Own),
        (   Own == end
        ->  Ending = Last
        ;   Ending = more
        )
    ).

% The caller may want only the first few, and each proof takes time to send.
portion(All, Size, Proofs, Ending) :-
    (   length(First, Size),
        append(First, [Next|Later], All)
    ->  (   Proofs-Ending = First-more
        ;   Larger is min(2 * Size, 512),
            portion([Next|Later], Larger, Proofs, Ending)
        )
    ;   Proofs-Ending = All-end
    ).
