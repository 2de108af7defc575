:- module(algt_names,
          [ made_up_token/2,            % +Functor, -Token
            token_like/2,               % +Model, -Token
            token_stem/3,               % +Token, -Stem, -Number
            read_spelling/1,            % +Made
            spellings_read/2            % -Count, -Highest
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
    functor(Model, Functor, 1),
    (   token_stem(Model, Stem, _)
    ->  grown_text(number, Stem, Grown),
        Token =.. [Functor, Grown]
    ;   made_up_token(Functor, Token)
    ).

%!  token_stem(+Token, -Stem:string, -Number) is semidet.
%
%   True when tokens of this kind grow by a number, and Token is Stem with that Number, or 0 if it has none.

token_stem(Token, Stem, Number) :-
    Token =.. [Functor, Text],
    samples(Functor, _, number),
    split_string(Text, "", "0123456789", [Trimmed]),
    (   Trimmed \== "",
        string_concat(Trimmed, Digits, Text),
        number_string(Written, Digits)
    ->  Stem-Number = Trimmed-Written
    ;   Stem-Number = Text-0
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

%!  read_spelling(+Made) is det.
%!  spellings_read(-Count, -Highest) is det.
%
%   Count how often a result has depended on how a token is spelled, and not only on which tokens are equal.
%   Made is the name that was made up, or `any`. While each was a stem with a number, Highest is the highest
%   of those numbers; after that it is `inf`.

read_spelling(Made) :-
    spellings_read(Before, Old),
    Count is Before + 1,
    (   Old \== inf,
        compound(Made),
        token_stem(Made, _, Number)
    ->  Highest is max(Old, Number)
    ;   Highest = inf
    ),
    nb_setval(algt_spellings, Count-Highest).

spellings_read(Count, Highest) :-
    (   nb_current(algt_spellings, Known)
    ->  Count-Highest = Known
    ;   Count-Highest = 0-0
    ).
