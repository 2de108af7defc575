:- module(algt_keys,
          [ term_number/3,              % +Trie, +Term, -Number
            open_entry/3                % ?Table, +Key, ?Entry
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Looking trees up, without a library that would have to be loaded at each start
*/

%!  term_number(+Trie, +Term, -Number:integer) is det.
%
%   Number stands for the ground Term, of which Trie keeps a copy under that key. As a key of its own, Term would
%   take ten times the room, and lose the sharing of its parts.

term_number(Trie, Term, Number) :-
    term_hash(Term, Hash),
    free_or_own(Trie, Term, Hash, Number).

% Where another term has that hash, the number is the next free one above the 24 bits of a hash.
free_or_own(Trie, Term, Candidate, Number) :-
    (   trie_lookup(Trie, Candidate, Other)
    ->  (   Other == Term
        ->  Number = Candidate
        ;   Next is Candidate + (1<<24),
            free_or_own(Trie, Term, Next, Number)
        )
    ;   Number = Candidate,
        trie_insert(Trie, Number, Term)
    ).

%!  open_entry(?Table, +Key, ?Entry) is semidet.
%
%   True when Table has Entry for the ground Key. It is a search tree that starts as a variable, and grows by
%   binding its open leaves. It goes by the hashes of the keys, so that their order does not unbalance it.

open_entry(Table, Key, Entry) :-
    term_hash(Key, Hash),
    entry_below(Table, Hash, Key, Entry).

entry_below(node(Here, Own, Even, Odd), Bits, Key, Entry) :-
    (   Here = Key
    ->  Entry = Own
    ;   Rest is Bits >> 1,
        (   Bits /\ 1 =:= 0
        ->  entry_below(Even, Rest, Key, Entry)
        ;   entry_below(Odd, Rest, Key, Entry)
        )
    ).
