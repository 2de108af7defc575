:- module(algt_unparse,
          [ unparse/2,                  % +Tree, -Text
            parses_back/2               % +Form, +Tree
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/algt_spec').
:- use_module(algt_parse).
:- use_module('../backward/algt_forms', [is_a/2]).

/** <module> Printing trees with their real grouping

A subtree gets brackets where its place does not admit it. A subtree is *suspect* where the parser
might run on past its end; it gets brackets if the plain text does not parse back.

A draft is a list of events: piece(Text), gap(Operator) where a space may come, `inexact` for
brackets that do not parse back, suspect(Flag), and ended(Flag, Tree, Form, Place). Flags stand in
a tree of flags(Flag, ChildFlags), and become `true` for the suspects. A Place is `root`, or
child(Parent, Index) with the index among all the parent's parts.
*/

%!  unparse(+Tree, -Text:string) is det.
%
%   True when Text is Tree in the language's own syntax. Where the language has no brackets for a
%   grouping, Text has angle brackets, which parse/3 accepts.

unparse(Tree, Text) :-
    must_be(ground, Tree),
    own_form(Tree, Form),
    text_as(Form, Tree, Found),
    Text = Found.

%!  parses_back(+Form, +Tree) is semidet.
%
%   True when the language itself can write Tree as a Form.

parses_back(Form, Tree) :-
    is_admitted(Form, Tree),
    text_as(Form, Tree, Text),
    (   sub_string(Text, _, _, _, "\x27E8\")
    ->  drafted(Form, Tree, _, Events, _),
        \+ memberchk(marked, Events)
    ;   true
    ),
    parse(Form, Text, Tree).

own_form(Tree, Form) :-
    (   integer(Tree)
    ->  Form = 'Number'
    ;   ( layout(Tree, Own, _, _) ; token_form(Tree, Own) )
    ->  Form = Own
    ;   type_error(tree, Tree)
    ).

is_admitted(Form, Tree) :-
    form_masks(Form, _, Mask),
    (   integer(Tree)
    ->  Bit = 1
    ;   once(constructor(Tree, Bit, _))
    ),
    Mask /\ Bit =\= 0.

text_as(Form, Tree, Text) :-
    drafted(Form, Tree, Flags, Events, Plain),
    flag_suspects(Events, [], false, HasSuspects),
    (   (   HasSuspects == false
        ;   \+ memberchk(inexact, Events),
            parse(Form, Plain, Tree)
        )
    ->  Text = Plain
    ;   drafted(Form, Tree, Flags, _, Text)
    ).

drafted(Form, Tree, Flags, Events, Text) :-
    tree_events(Tree, Form, root, free, Flags, Events, []),
    spaced(Events, "", none, Texts),
    atomics_to_string(Texts, Text).

tree_events(Tree, Form, Place, Spacing, flags(Flag, Flags)) -->
    { own_form(Tree, Own) },
    (   { is_suspect_start(Tree, Own, Place) }
    ->  [suspect(Flag)]
    ;   []
    ),
    (   { Flag \== true, is_a(Form, Tree) }
    ->  bare_events(Tree, Form, Spacing, Flags),
        [ended(Flag, Tree, Form, Place)]
    ;   { brackets(Form, Inner, Fidelity), is_a(Inner, Tree) }
    ->  [Fidelity, piece("(")],
        bare_events(Tree, Form, Spacing, Flags),
        [ended(Flag, Tree, Inner, Place), piece(")")]
    ;   [inexact, marked, piece("\x27E8\")],
        bare_events(Tree, Own, free, Flags),
        [ended(Flag, Tree, Own, Place), piece("\x27E9\")]
    ).

bare_events(Tree, Form, Outer, Flags) -->
    (   { layout(Tree, _, Operator, Parts) }
    ->  {   (   Operator == '//='
            ;   verbatim_via(Form, Verbatim),
                is_admitted(Verbatim, Tree)
            )
        ->  Spacing = verbatim
        ;   Spacing = Outer
        },
        parts_events(Parts, 1, Tree, Operator, Spacing, Flags)
    ;   { leaf_text(Tree, Text) },
        [piece(Text)]
    ).

parts_events([], _, _, _, _, []) -->
    [].
parts_events([Part|Parts], Index, Tree, Operator, Spacing, [Flags|Later]) -->
    (   { Index > 1, Spacing == free, skips_before(Operator, Part) }
    ->  [gap(Operator)]
    ;   []
    ),
    (   { Part = Child:Form }
    ->  tree_events(Child, Form, child(Tree, Index), Spacing, Flags)
    ;   [piece(Part)]
    ),
    { Next is Index + 1 },
    parts_events(Parts, Next, Tree, Operator, Spacing, Later).

skips_before('::=', _).
skips_before('~~=', _:Form) :-
    form_operator(Form, '::=').

leaf_text(Tree, Text) :-
    (   integer(Tree)
    ->  number_string(Tree, Text)
    ;   token_form(Tree, 'StringUnesc')
    ->  arg(1, Tree, Content),
        string_codes(Content, Codes),
        foldl(escaped, Codes, Escaped, `"`),
        string_codes(Text, [0'"|Escaped])
    ;   arg(1, Tree, Text)
    ).

escaped(Code) -->
    (   { memberchk(Code-Letter, [0'\n-0'n, 0'\t-0't, 0'"-0'", 0'\\-0'\\]) }
    ->  [0'\\, Letter]
    ;   [Code]
    ).

spaced([], _, _, []).
spaced([Event|Events], Before, Gap, Texts0) :-
    (   Event = piece(Text)
    ->  (   needs_space(Gap, Before, Text)
        ->  Texts0 = [" ", Text|Texts]
        ;   Texts0 = [Text|Texts]
        ),
        spaced(Events, Text, none, Texts)
    ;   Event = gap(Operator),
        Gap == none
    ->  spaced(Events, Before, Operator, Texts0)
    ;   spaced(Events, Before, Gap, Texts0)
    ).

needs_space(Gap, Before, After) :-
    Gap \== none,
    sub_atom(Before, _, 1, 0, Last),
    sub_atom(After, 0, 1, _, First),
    \+ memberchk('\n', [Last, First]),
    (   Gap == '~~='
    ->  char_type(Last, alnum),
        char_type(First, alnum)
    ;   ( 'hugs next'(Before) ; 'hugs previous'(After) )
    ->  string_concat(Last, First, Joint),
        literal(Keyword),
        sub_string(Keyword, _, _, _, Joint)
    ;   true
    ).

% The text before a tree may claim its start, as in `f -1` or `a - b - c`.
is_suspect_start(Tree, Own, child(Parent, Index)) :-
    (   integer(Tree)
    ->  Tree < 0,
        literal(Keyword),
        sub_string(Keyword, 0, 1, _, "-")
    ;   recurs_left(Own),
        layout(Tree, _, _, [_:_|_]),
        groups_left(Parent),
        layout(Parent, _, _, Parts),
        length(Parts, Index)
    ).

% Ended has the subtrees that end before the next piece, the outermost first.
flag_suspects([], _, Found, Found).
flag_suspects([Event|Events], Ended, Found0, Found) :-
    (   Event = ended(_, _, _, _)
    ->  flag_suspects(Events, [Event|Ended], Found0, Found)
    ;   Event = suspect(true)
    ->  flag_suspects(Events, Ended, true, Found)
    ;   Event = piece(Text)
    ->  (   may_overrun(Ended, Text)
        ->  Ended = [ended(true, _, _, _)|_],
            flag_suspects(Events, [], true, Found)
        ;   flag_suspects(Events, [], Found0, Found)
        )
    ;   flag_suspects(Events, Ended, Found0, Found)
    ).

% Left recursion hands what follows to the enclosing choice.
may_overrun([ended(_, Tree, Outermost, Place)|Inside], Following) :-
    layout(Tree, _, _, Parts),
    memberchk(_:_, Parts),
    (   \+ ( recurs_left(Outermost), ( Place == root ; Place = child(_, 1) ) ),
        Form = Outermost
    ;   member(ended(_, _, Form, child(Parent, _)), Inside),
        \+ groups_left(Parent)
    ),
    continues_with(Form, Starts),
    member(Start, Starts),
    starts_with(Start, Following).

starts_with(Start, Text) :-
    (   string(Start)
    ->  sub_string(Text, 0, _, _, Start)
    ;   Start == 'Name'
    ->  \+ literal(Text),
        lexeme_end(Start, Text, 0, _)
    ;   Start == 'Number',
        sub_string(Text, 0, 1, _, "-")
    ->  lexeme_end(Start, Text, 1, _)
    ;   lexeme_end(Start, Text, 0, _)
    ).
