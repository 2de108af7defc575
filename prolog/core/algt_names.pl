:- module(algt_names,
          [ made_up_token/2,            % +Functor, -Token
            token_like/2,               % +Model, -Token
            read_spelling/0,
            spellings_read/1            % -Count
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(algt_spec).

/** <module> Making up tokens

The spec's table samples(Functor, Texts, Growth) has short texts for each kind of token, and
tells how to get more: by a `number` after a text, by a `repeat` of its last character, or `none`.
It is `whole` if there are no more, and `keywords` if moreover the grammar spells out each.
*/

%!  made_up_token(+Functor, -Token) is nondet.
%
%   Enumerates different tokens of one kind, the shortest first.

made_up_token(Functor, Token) :-
    samples(Functor, Texts, Growth),
    (   member(Text, Texts)
    ;   Texts = [First|_],
        grown_text(Growth, First, Text),
        \+ memberchk(Text, Texts)
    ),
    Token =.. [Functor, Text].

%!  token_like(+Model, -Token) is nondet.
%
%   Enumerates tokens of the kind of Model: Model itself, and then those that resemble it.

token_like(Model, Model).
token_like(Model, Token) :-
    Model =.. [Functor, Text],
    (   samples(Functor, _, number)
    ->  split_string(Text, "", "0123456789", [Trimmed]),
        (   sub_string(Text, 0, _, _, Trimmed),
            Trimmed \== ""
        ->  Stem = Trimmed
        ;   Stem = Text
        ),
        grown_text(number, Stem, Grown),
        Token =.. [Functor, Grown]
    ;   made_up_token(Functor, Token)
    ).

grown_text(Growth, Stem, Text) :-
    memberchk(Growth, [number, repeat]),
    between(1, inf, Count),
    (   Growth == number
    ->  string_concat(Stem, Count, Text)
    ;   string_length(Stem, Length),
        string_code(Length, Stem, Last),
        format(string(Text), '~w~*c', [Stem, Count, Last])
    ),
    \+ keyword(Text).

%!  read_spelling is det.
%!  spellings_read(-Count) is det.
%
%   Count how often a result has depended on how a token is spelled, and not only on which tokens are equal.

read_spelling :-
    spellings_read(Before),
    Count is Before + 1,
    nb_setval(algt_spellings, Count).

spellings_read(Count) :-
    (   nb_current(algt_spellings, Known)
    ->  Count = Known
    ;   Count = 0
    ).
