:- module(algt_leaves,
          [ plainest/4,                 % +Leaves, +Known, :Accept, +Spare
            lowest_values/2,            % +Leaves, +Known
            each_value/3,               % +Leaves, +Known, +Most
            is_listed/1                 % @Leaf
          ]).
:- use_module(library(apply), [exclude/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(['../core/algt_spec', '../core/algt_names']).
:- use_module([algt_arithmetic, algt_notes]).
:- set_prolog_flag(optimise, true).

/** <module> Values for the numbers and tokens that a search has left open

Each value of a leaf has a *rank*, and the ranks of all leaves together are bounded. The tokens are, in
order: a fresh one, those in the term Known or in the spec, and the others.

A spec can only tell whether two tokens are equal, so one fresh token stands for all the others. That ends
where a builtin looks at a spelling, as !group does; then the others are tried too. A fresh name is made
of its model's stem and a number, so for that only the tokens with a stem that is in use are special.
*/

:- meta_predicate
    plainest(+, +, 0, +).

%!  plainest(+Leaves:list, +Known, :Accept, +Spare) is semidet.
%
%   Gives the Leaves the lowest values for which Accept holds. If it fails while values with ranks beyond
%   Spare may do, that is noted.

plainest(Leaves, Known, Accept, Spare) :-
    exclude(ground, Leaves, Open),
    plainest_from(0, Open, Known, Accept, Spare).

plainest_from(Most, Leaves, Known, Accept, Spare) :-
    Cut = cut(false),
    (   ranked(Leaves, labels(Known, needed, Cut), Most),
        call(Accept)
    ->  true
    ;   Cut == cut(true),
        (   Most < Spare
        ->  More is Most + 1,
            plainest_from(More, Leaves, Known, Accept, Spare)
        ;   too_large
        )
    ).

%!  lowest_values(+Leaves:list, +Known) is semidet.
%
%   Gives each of the Leaves its first value.

lowest_values(Leaves, Known) :-
    once(ranked(Leaves, labels(Known, needed, cut(_)), 0)).

%!  each_value(+Leaves:list, +Known, +Most) is nondet.
%
%   Enumerates the values of Leaves whose ranks add up to at most Most, and notes if there are more.

each_value(Leaves, Known, Most) :-
    Cut = cut(false),
    (   ranked(Leaves, labels(Known, all, Cut), Most)
    ;   Cut == cut(true),
        too_large
    ).

%!  is_listed(@Leaf) is semidet.
%
%   True when Leaf is an unknown token of a form that lists its tokens as keywords. None stands for another.

is_listed(Leaf) :-
    compound(Leaf),
    \+ ground(Leaf),
    functor(Leaf, Functor, 1),
    samples(Functor, _, keywords).

ranked([], _, _).
ranked([Leaf|Leaves], Labels, Most) :-
    (   ground(Leaf)
    ->  Rank = 0
    ;   var(Leaf)
    ->  number_rank(Leaf, Most, Rank)
    ;   token_rank(Leaf, Labels, Most, Rank)
    ),
    (   Rank == beyond
    ->  arg(3, Labels, Cut),
        nb_setarg(1, Cut, true),
        fail
    ;   Fewer is Most - Rank,
        ranked(Leaves, Labels, Fewer)
    ).

token_rank(Leaf, labels(Known, Others, _), Most, Rank) :-
    functor(Leaf, Functor, 1),
    findall(Token, used_token(Known, Functor, Token), Uses),
    sort(Uses, Given),
    findall(Token, ( functor(Token, Functor, 1), 'written token'(Token), \+ memberchk(Token, Given) ), Written),
    lists:append(Given, Written, Used),
    call_nth(token_in_order(Functor, Used, Others, Value), Place),
    (   Place - 1 > Most
    ->  !,
        Rank = beyond
    ;   Leaf = Value,
        Rank is Place - 1
    ).

% The caller tries each token before it comes back for the next, so the count tells what the fresh one met.
token_in_order(Functor, Used, Others, Token) :-
    spellings_read(Before, _),
    (   unused_token(Functor, Used, Fresh)
    ->  (   Token = Fresh
        ;   spellings_read(After, _),
            (   member(Token, Used)
            ;   Others == all
            ->  remaining_token(Functor, [Fresh|Used], Token)
            ;   After > Before,
                special_token(Functor, [Fresh|Used], Token)
            )
        )
    ;   (   member(Token, Used)
        ;   remaining_token(Functor, Used, Token)
        )
    ).

% One with a stem of its own, and those with a stem in use up to an unused one that no fresh name has reached.
special_token(Functor, Used, Token) :-
    (   spellings_read(_, inf)
    ->  remaining_token(Functor, Used, Token)
    ;   findall(Stem, ( member(Name, Used), token_stem(Name, Stem, _) ), Found),
        sort(Found, Stems),
        (   once(( made_up_token(Functor, Token), token_stem(Token, Own, _), \+ memberchk(Own, Stems) ))
        ;   length(Used, Count),
            numbered_token(0, Count, Functor, Stems, Token),
            \+ memberchk(Token, Used)
        ;   spellings_read(_, inf),
            remaining_token(Functor, Used, Token)
        )
    ).

numbered_token(Number, Beyond, Functor, Stems, Token) :-
    spellings_read(_, Highest),
    Highest \== inf,
    Number =< Highest + Beyond,
    (   member(Stem, Stems),
        (   Number =:= 0
        ->  Text = Stem
        ;   string_concat(Stem, Number, Text)
        ),
        \+ keyword(Text),
        Token =.. [Functor, Text]
    ;   Next is Number + 1,
        numbered_token(Next, Beyond, Functor, Stems, Token)
    ).

unused_token(Functor, Used, Token) :-
    made_up_token(Functor, Token),
    \+ memberchk(Token, Used).

remaining_token(Functor, Used, Token) :-
    (   unused_token(Functor, Used, Token)
    ;   samples(Functor, _, none),
        note(tokens(Functor)),
        fail
    ).

used_token(Term, Functor, Token) :-
    compound(Term),
    (   compound_name_arguments(Term, Functor, [Text])
    ->  string(Text),
        Token = Term
    ;   arg(_, Term, Argument),
        used_token(Argument, Functor, Token)
    ).
