:- module(algt_keys,
          [ term_slot/4,                % +Trie, +Term, -Slot, -Value
            fill_slot/4,                % +Trie, +Slot, +Term, +Value
            term_number/3,              % +Trie, +Term, -Slot
            is_wider_than/2,            % +Cells, @Term
            is_always_within/2,         % +Cells, @Term
            open_entry/3                % ?Table, +Key, ?Entry
          ]).
:- use_module(library(lists), [append/3]).
:- set_prolog_flag(optimise, true).

/** <module> Looking trees up, without a library that would have to be loaded at each start
*/

%!  term_slot(+Trie, +Term, -Slot:integer, -Value) is det.
%!  fill_slot(+Trie, +Slot, +Term, +Value) is det.
%
%   Under the key Slot, Trie has a copy of the ground Term with its Value. That is `none` while the slot is free. As
%   a key of its own, Term would take ten times the room, and lose the sharing of its parts.

term_slot(Trie, Term, Slot, Value) :-
    term_hash(Term, Hash),
    free_or_own(Trie, Term, Hash, Slot, Value).

% Where another term has that hash, the slot is the next free one above the 24 bits of a hash.
free_or_own(Trie, Term, Candidate, Slot, Value) :-
    (   trie_lookup(Trie, Candidate, Filling)
    ->  (   Filling = Term-Own
        ->  Slot = Candidate,
            Value = Own
        ;   Next is Candidate + (1<<24),
            free_or_own(Trie, Term, Next, Slot, Value)
        )
    ;   Slot = Candidate,
        Value = none
    ).

fill_slot(Trie, Slot, Term, Value) :-
    trie_insert(Trie, Slot, Term-Value).

%!  term_number(+Trie, +Term, -Slot:integer) is det.
%
%   Slot stands for the ground Term from now on.

term_number(Trie, Term, Slot) :-
    term_slot(Trie, Term, Slot, Value),
    (   Value == none
    ->  fill_slot(Trie, Slot, Term, known)
    ;   true
    ).

%!  is_wider_than(+Cells, @Term) is semidet.
%!  is_always_within(+Cells, @Term) is semidet.
%
%   True when Term takes more than so many Cells; and when no term that equals it does, however few of its parts are
%   shared. Unlike term_size/2, both stop counting there.

is_wider_than(Cells, Term) :-
    \+ '$term_size'(Term, Cells, _).

is_always_within(Cells, Term) :-
    all_within([Term], Cells).

all_within([], _).
all_within([Term|Terms], Room) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Parts),
        length(Parts, Arity),
        Left is Room - Arity - 1,
        append(Parts, Terms, Pending)
    ;   '$term_size'(Term, _, Cells),
        Left is Room - Cells,
        Pending = Terms
    ),
    Left >= 0,
    all_within(Pending, Left).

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
