:- module(algt_wire,
          [ term_message/2              % +Term, -Message
          ]).
:- set_prolog_flag(optimise, true).

/** <module> Terms as flat messages

A message is the JSON text `[Symbols, Codes]`, made of integers only. Codes lists the term
children first, so that neither side recurses in C on a deep term:

  | N >= 0    | the symbol with index N, applied to the values before it |
  | -1, I     | the negative integer I |
  | -2, N     | a list of the N values before it |
  | -3        | remember the value before it |
  | -4, N     | the Nth value that was remembered, from 0 |
  | -5 - I    | the natural number I |

A symbol is `[Arity|CharacterCodes]`. Arity -1 marks a large integer, in hexadecimal.
*/

%!  term_message(+Term, -Message:string) is det.
%
%   True when Message holds the ground Term. A subterm that is shared in memory is sent once.

term_message(Term, Message) :-
    findall(Text, shared_message(Term, Text), [Message]).

% The public term_factorized/3 compares subterms, so its time grows faster than the square of their depth.
shared_message(Term, Message) :-
    make_room_to_factorize(Term),
    '$factorize_term'(Term, Skeleton, Shared),
    mark_shared(Shared),
    trie_new(Indices),
    State = state(Indices, 0, 0),
    codes(Skeleton, State, Codes, [], Symbols, []),
    trie_destroy(Indices),
    format(string(Opening), '[~w,[', [Symbols]),
    Codes = [First|Others],
    after_commas(Others, Listed),
    atomics_to_string([Opening, First|Listed], Message).

% Writing the list takes several times as long, and an atom would stay until atoms are next collected.
after_commas([], [']]']).
after_commas([Code|Codes], [',', Code|Listed]) :-
    after_commas(Codes, Listed).

% '$factorize_term'/3 corrupts memory if the stacks are full just as it binds its results. So it first
% runs on a term that needs more room, with a result that cannot match and thus binds nothing.
make_room_to_factorize(Term) :-
    findall(spare(Number), between(1, 16, Number), Spare),
    append(Spare, Spare, Twice),
    \+ '$factorize_term'(Term-Spare-Twice, no_skeleton, _).

mark_shared([]).
mark_shared(['$shared'(_Index, Term) = Term|Shared]) :-
    mark_shared(Shared).

codes(Term, State, Codes0, Codes, Symbols0, Symbols) :-
    (   compound(Term)
    ->  compound_codes(Term, State, Codes0, Codes, Symbols0, Symbols)
    ;   integer(Term),
        abs(Term) < 1<<62
    ->  (   Term < 0
        ->  Codes0 = [-1, Term|Codes]
        ;   Code is -5 - Term,
            Codes0 = [Code|Codes]
        ),
        Symbols = Symbols0
    ;   integer(Term)
    ->  format(string(Digits), '~16r', [Term]),
        symbol_code(Digits, -1, State, Codes0, Codes, Symbols0, Symbols)
    ;   Term == []
    ->  Codes0 = [-2, 0|Codes],
        Symbols = Symbols0
    ;   symbol_code(Term, 0, State, Codes0, Codes, Symbols0, Symbols)
    ).

compound_codes('$shared'(Index, Term), State, Codes0, Codes, Symbols0, Symbols) :-
    !,
    (   nonvar(Index)
    ->  Codes0 = [-4, Index|Codes],
        Symbols = Symbols0
    ;   codes(Term, State, Codes0, [-3|Codes], Symbols0, Symbols),
        next_number(3, State, Index)
    ).
compound_codes([Item|Items], State, Codes0, Codes, Symbols0, Symbols) :-
    !,
    items_codes([Item|Items], 0, Length, State, Codes0, [-2, Length|Codes], Symbols0, Symbols).
compound_codes(Term, State, Codes0, Codes, Symbols0, Symbols) :-
    compound_name_arguments(Term, Name, Arguments),
    items_codes(Arguments, 0, Arity, State, Codes0, Codes1, Symbols0, Symbols1),
    symbol_code(Name, Arity, State, Codes1, Codes, Symbols1, Symbols).

items_codes([], Length, Length, _, Codes, Codes, Symbols, Symbols).
items_codes('$shared'(_, Items), Count, Length, State, Codes0, Codes, Symbols0, Symbols) :-
    items_codes(Items, Count, Length, State, Codes0, Codes, Symbols0, Symbols).
items_codes([Item|Items], Count0, Length, State, Codes0, Codes, Symbols0, Symbols) :-
    codes(Item, State, Codes0, Codes1, Symbols0, Symbols1),
    Count is Count0 + 1,
    items_codes(Items, Count, Length, State, Codes1, Codes, Symbols1, Symbols).

symbol_code(Name, Arity, State, [Index|Codes], Codes, Symbols0, Symbols) :-
    State = state(Indices, _, _),
    (   trie_lookup(Indices, Name/Arity, Index)
    ->  Symbols = Symbols0
    ;   next_number(2, State, Index),
        trie_insert(Indices, Name/Arity, Index),
        atom_codes(Name, Characters),
        Symbols0 = [[Arity|Characters]|Symbols]
    ).

next_number(Counter, State, Number) :-
    arg(Counter, State, Number),
    Next is Number + 1,
    nb_setarg(Counter, State, Next).
