:- module(algt_store,
          [ stored_answers/2,           % +Key, -Answers
            store_answers/2,            % +Key, +Answers
            stored_circle/2,            % +Key, -Circle
            store_circle/1,             % +Key-Circle
            store_premises/3,           % +Unknowns, +Premises, -Link
            stored_premises/3           % +Number, ?Unknowns, -Premises
          ]).
:- use_module(library(terms), []).
:- use_module(['../core/algt_proofs', '../forward/algt_handover', algt_unknowns]).

/** <module> What one search keeps of its tables: the finished ones, and the steps of their proofs

An answer carries only its last step, with a link to the premises of that. Each of those has a link in turn, so
a proof takes room once, however many answers build on it.
*/

%!  stored_answers(+Key, -Answers:list) is semidet.
%!  store_answers(+Key, +Answers:list) is det.
%
%   Answers are all those of the goal with that Key.

stored_answers(Key, Answers) :-
    stored_value(answers(Key), Frozen),
    thawed_term(Frozen, Answers).

store_answers(Key, Answers) :-
    (   search_field(has_cut, true)
    ->  true
    ;   frozen_term(Answers, Frozen),
        store_value(answers(Key), Frozen)
    ).

%!  stored_circle(+Key, -Circle) is semidet.
%!  store_circle(+Entry:pair) is det.
%
%   The goals that have one Circle depend on each other.

stored_circle(Key, Circle) :-
    stored_value(circle(Key), Circle).

store_circle(Key-Circle) :-
    store_value(circle(Key), Circle).

%!  store_premises(+Unknowns:list, +Premises:list, -Link) is det.
%!  stored_premises(+Number, ?Unknowns:list, -Premises:list) is det.
%
%   Link is stored(_, Number, Unknowns). What later fills those Unknowns is then filled in the Premises too.

store_premises(Unknowns, Premises, stored(_, Number, Unknowns)) :-
    search_field(cells, Number),
    copy_term_nat(Unknowns-Premises, Plain),
    store_value(premises(Number), Plain).

stored_premises(Number, Unknowns, Premises) :-
    stored_value(premises(Number), Unknowns-Nested),
    once(flat_premises(Nested, Premises, [])).

stored_value(Name, Value) :-
    search_field(store, Store),
    Store \== none,
    trie_lookup(Store, Name, Found),
    Value = Found.

% The trie lies outside the stacks, so it is held to their limit here.
store_value(Name, Value) :-
    terms:term_size(Value, Size),
    search_field(cells, Before),
    Cells is Before + Size + 30,
    set_search_field(cells, Cells),
    current_prolog_flag(stack_limit, Limit),
    (   Cells * 8 > Limit
    ->  throw(error(resource_error(tables), _))
    ;   search_field(store, none)
    ->  trie_new(New),
        set_search_field(store, New)
    ;   true
    ),
    search_field(store, Store),
    ignore(trie_delete(Store, Name, _)),
    trie_insert(Store, Name, Value).
