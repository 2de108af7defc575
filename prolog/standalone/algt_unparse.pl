:- module(algt_unparse,
          [ unparse/2,                  % +Tree, -Text
            parses_back/2,              % +Form, +Tree
            is_mended/2,                % +Repairs, +Placed
            % For algt_bracketing
            leaf_text/3, starts_with/2
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(error), [must_be/2, type_error/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/algt_spec').
:- use_module([algt_parse, algt_repairs, algt_bracketing]).
:- use_module('../backward/algt_forms', [is_a/2]).

/** <module> Printing trees with their real grouping

The text is the first of these that parses back: the plain draft, the one with brackets around its
suspects, and the one that is repaired. Parsing is skipped only where its outcome is proved: the text
of a predictable form parses back, unless it has marks or an odd leaf, or a subtree that ends its parent is
followed by one of the Starts in continues_with(predictable(Form), Starts).

A subtree gets brackets where its place does not admit it. It is *suspect* where the parser might run
on past its end.

A draft is draft(Events, Text, Read), where Read is the tree with the nodes that its brackets add. The
events are piece(Text), gap(Kind) where a space may come, `adds` for brackets that add a node, `marked`,
`odd` for a leaf that may not read as itself, suspect(Flag), ended(Flag, Tree, Form, Place), and
closed(Form) after brackets. Flags stand in a tree of flags(Flag, ChildFlags), and become `true` for the
suspects. A Place is `root`, or child(Parent, Index) with the index among all the parent's parts.
A grammar with lists or levels has more events, by which algt_bracketing finds its suspects.
*/

%!  unparse(+Tree, -Text:string) is det.
%
%   True when Text is Tree in the language's own syntax. Where the language has no brackets for a
%   grouping, Text has angle brackets, which parse/3 accepts. Text parses back as the form of Tree's choice.

unparse(Tree, Text) :-
    must_be(ground, Tree),
    own_form(Tree, Form),
    (   'list tree'(Tree, _, _),
        atom(Tree),
        parse(Form, "\x2205\", Tree)
    ->  Found = "\x2205\"
    ;   drafted(Form, Tree, Flags, [], Plain),
        best_draft(Form, Tree, Flags, Plain, draft(_, Found, _))
    ),
    Text = Found.

%!  parses_back(+Form, +Tree) is semidet.
%
%   True when the language itself can write Tree as a Form.

parses_back(Form, Tree) :-
    is_admitted(Form, Tree),
    drafted(Form, Tree, Flags, [], Plain),
    is_exact_draft(Plain),
    best_draft(Form, Tree, Flags, Plain, Best),
    is_exact_draft(Best).

is_exact_draft(draft(Events, _, _)) :-
    \+ memberchk(adds, Events),
    \+ memberchk(marked, Events).

own_form(Tree, Form) :-
    (   integer(Tree)
    ->  Form = 'Number'
    ;   ( 'list tree'(Tree, _, Own) ; layout(Tree, Own-_, _, _) ; token_form(Tree, Own) )
    ->  Form = Own
    ;   type_error(tree, Tree)
    ).

best_draft(Form, Tree, Flags, Plain, Best) :-
    (   is_proved(Form, Plain),
        is_exact_draft(Plain)
    ->  Best = Plain
    ;   checked_draft(Form, Tree, Flags, Plain, Best)
    ).

checked_draft(Form, Tree, Flags, Plain, Best) :-
    Plain = draft(Events, _, _),
    (   'has loops'
    ->  flag_overruns(Events, HasSuspects)
    ;   flag_suspects(Events, [], false, HasSuspects)
    ),
    (   ( HasSuspects == false ; is_exact_draft(Plain) ),
        is_faithful(Form, Plain)
    ->  Best = Plain
    ;   HasSuspects == true,
        drafted(Form, Tree, Flags, [], Best),
        Best = draft(Bracketed, _, _),
        \+ ( memberchk(marked, Bracketed), \+ memberchk(marked, Events) ),
        is_faithful(Form, Best)
    ->  true
    ;   mended_repairs(Tree:Form, [], Repairs),
        drafted(Form, Tree, _, Repairs, Best)
    ).

is_faithful(Form, Draft) :-
    (   is_proved(Form, Draft)
    ->  true
    ;   Draft = draft(_, Text, Read),
        parse(Form, Text, Read)
    ).

is_proved(Form, draft(Events, _, _)) :-
    once(continues_with(predictable(Form), _)),
    is_beyond_doubt(Events, []).

% Ended has the forms that end before the next piece, the outermost first.
is_beyond_doubt([], _).
is_beyond_doubt([Event|Events], Ended) :-
    (   ( Event = ended(_, _, Form, _) ; Event = closed(Form) )
    ->  is_beyond_doubt(Events, [Form|Ended])
    ;   Event = piece(Text)
    ->  \+ ( Ended = [_|Inside],
             member(Form, Inside),
             may_go_on(predictable(Form), Text)
           ),
        is_beyond_doubt(Events, [])
    ;   Event \== odd,
        Event \== marked,
        is_beyond_doubt(Events, Ended)
    ).

drafted(Form, Tree, Flags, Repairs, draft(Events, Text, Read)) :-
    tree_events(Tree:Form, root, setting(free, 0, Repairs, none), Flags, Read, Events, []),
    spaced(Events, "", none, Texts),
    atomics_to_string(Texts, Text).

tree_events(Tree:Form, Place, setting(Spacing, Asked, Repairs, Stand), flags(Flag, Flags), Read) -->
    { own_form(Tree, Own),
      repair_for(Repairs, Tree, repair(OwnWrap, ChildWraps, Gaps)),
      Wrap is max(Asked, OwnWrap),
      ( Flag \== true, is_bare_at(Form, Tree, Stand) -> IsDue = false ; IsDue = true ),
      wrapping(Form, Tree, Wrap, IsDue, Wrapping),
      ( ( Wrap == 4 ; Wrap-Wrapping == 1-bare ) -> Passed = Wrap ; Passed = 0 ),
      Inside = inside(Wrap, Passed, ChildWraps, Gaps, Repairs),
      ( Stand = stand(_, _, _, MayGrow) -> true ; MayGrow = true )
    },
    loop_event(begun(Number)),
    start_events(Tree, Own, Place, Stand-Wrapping, Flag),
    (   { Wrapping == bare }
    ->  bare_events(Tree, Form, at(Form, Place, Stand), Spacing, Inside, Flags, Read),
        [ended(Flag, Tree, Form, Place)],
        loop_event(finished(Number, Flag, Tree, Form, MayGrow))
    ;   (   { Wrapping = parentheses(Inner, Fidelity) }
        ->  ( { Fidelity = adds(Bare, Read) } -> [adds] ; { Read = Bare } ),
            { [Opening, Closing, Via, Within, After] = ["(", ")", Form, Spacing, [closed(Form)]] }
        ;   [marked],
            { Wrapping = marks(Opening),
              marked_form(Form, Tree, Wrap, Own, Inner),
              [Closing, Via, Within, After, Read] = ["\x27E9\", [], free, [], Bare]
            }
        ),
        [piece(Opening)],
        ( { Wrap < 3 } -> inner_gap(Spacing) ; [] ),
        bare_events(Tree, Via, at(Inner, Place, none), Within, Inside, Flags, Bare),
        [ended(Flag, Tree, Inner, Place)],
        loop_event(finished(Number, Flag, Tree, Inner, true)),
        inner_gap(Spacing),
        [piece(Closing)],
        ( { After = [Closed] } -> [Closed] ; [] ),
        loop_event(finished(Number, _, shut, Form, MayGrow))
    ).

loop_event(Event) -->
    ( { 'has loops' } -> [Event] ; [] ).

% Inside brackets, a gap keeps `(` and `*` from opening a comment.
inner_gap(Spacing) -->
    ( { Spacing == free, ( 'has loops' ; 'comment marks'(_, _) ) } -> [gap('::=')] ; [] ).

% With levels, a number's sign is suspect only right after another subtree.
start_events(Tree, Own, Place, Setting, Flag) -->
    (   { \+ is_suspect_start(Tree, Own, Place) }
    ->  []
    ;   { \+ ( integer(Tree), 'has loops' ) }
    ->  [suspect(Flag)]
    ;   { Setting == none-bare }
    ->  [signed(Flag)]
    ;   []
    ).

% In marked brackets, separators and levels are those of the place, if the tree fits it.
marked_form(Form, Tree, Wrap, Own, Inner) :-
    (   Wrap < 3,
        ( 'list tree'(Tree, _, _) ; 'operator at'(Form, Tree, _, _) ),
        is_bare_at(Form, Tree, none)
    ->  Inner = Form
    ;   Inner = Own
    ).

% Brackets that add a node change the tree, so they are used only where some are due anyway.
wrapping(Form, Tree, Wrap, IsDue, Wrapping) :-
    (   Wrap-IsDue == 0-false
    ->  Wrapping = bare
    ;   Wrap >= 3
    ->  once(tree_label(Tree, Label)),
        Wrapping = marks(Label)
    ;   Wrap < 2,
        brackets(Form, Inner, Fidelity),
        is_a(Inner, Tree),
        ( IsDue == true ; Fidelity == exact )
    ->  Wrapping = parentheses(Inner, Fidelity)
    ;   ( IsDue == true ; Wrap == 2 )
    ->  Wrapping = marks("\x27E8\")
    ;   Wrapping = bare
    ).

% Via is the form through which a `//=` form may be reached, and At is at(Form, Place, Stand).
bare_events(Tree, Via, At, Outer, Inside, Flags, Read) -->
    { Inside = inside(Wrap, _, ChildWraps, _, _) },
    ( { Wrap >= 3, \+ ( atom(Tree), 'list tree'(Tree, _, _) ) } -> [gap(spaced)] ; [] ),
    (   { layout(Tree, _, Operator, Parts) }
    ->  {   (   Operator == '//='
            ;   verbatim_via(Via, Verbatim),
                is_admitted(Verbatim, Tree)
            )
        ->  Spacing = verbatim
        ;   Spacing = Outer
        },
        (   { 'list tree'(Tree, _, _) }
        ->  { list_manner(Tree, At, Spacing, Inside, Manner, Stand) },
            cell_events(Tree, Manner, Stand, Flags, Read)
        ;   parts_events(Parts, 1, node(Tree, At, Operator, Spacing, Inside), ChildWraps, Flags, Children),
            { Tree =.. [Functor|_], Read =.. [Functor|Children] }
        )
    ;   { leaf_text(Tree, Wrap, Text), Read = Tree },
        ( { is_plain_leaf(Tree) } -> [] ; [odd] ),
        [piece(Text)]
    ).

parts_events([], _, _, _, [], []) -->
    [].
parts_events([Part|Parts], Index, Node, Wraps0, [Flags|Later], Read0) -->
    { Node = node(Tree, at(Form, _, Stand), Operator, Spacing, inside(_, Passed, _, Gaps, Repairs)) },
    (   { Index > 1, Gaps == spaced }
    ->  [gap(spaced)]
    ;   { Index > 1, Gaps == usual, Spacing == free, skips_before(Operator, Part) }
    ->  ( { Operator == '::=', 'special gap'(Tree, Index, Gap) } -> [gap(Gap)] ; [gap(Operator)] )
    ;   []
    ),
    (   { Part = _:_ }
    ->  { ( Wraps0 = [Own|Wraps] -> Wrap is max(Own, Passed) ; Wrap = Passed, Wraps = [] ),
          (   ( Index == 1, End = first ; Parts == [], End = last )
          ->  operand_stand(Form, Tree, Stand, End, ChildStand)
          ;   ChildStand = none
          )
        },
        tree_events(Part, child(Tree, Index), setting(Spacing, Wrap, Repairs, ChildStand), Flags, Child),
        { Read0 = [Child|Read] }
    ;   [piece(Part)],
        { Wraps = Wraps0, Read = Read0 }
    ),
    { Next is Index + 1 },
    parts_events(Parts, Next, Node, Wraps, Later, Read).

skips_before('::=', _).
skips_before('~~=', _:Form) :-
    (   'list shape'(Form, Element, _, _, _)
    ->  skips_before('~~=', _:Element)
    ;   form_operator(Form, '::=')
    ).

% A Manner is cells(Element, Between, Setting): the events between two elements, and the later ones' setting.
list_manner(Tree, at(Form, Place, Stand), Spacing, Inside, cells(Element, Between, Setting), First) :-
    Inside = inside(Wrap, Passed, ChildWraps, Gaps, Repairs),
    once(( 'inner list'(Form, List, Host), is_a(List, Tree) )),
    'list shape'(List, Element, Written, _, _),
    ( Form == List, Place = child(Parent, _), layout(Parent, _, '~~=', _) -> Operator = '~~=' ; Operator = Host ),
    (   Wrap >= 3
    ->  Between = [gap(spaced)]
    ;   separator_gaps(Gaps, Spacing, Operator, Written, Element, Before, After),
        ( Written == "" -> Between = [gap(After)] ; Between = [gap(Before), piece(Written), gap(After)] )
    ),
    ( 'loosest level'(Element, _) -> Infix = of(Element) ; Infix = none ),
    ( Wrap < 3, Written == "" -> Later = stand(none, none, Infix, true) ; Later = none ),
    ( Stand = stand(_, _, Outer, _) -> First = stand(none, none, Outer, true) ; First = none ),
    ( ChildWraps = [Own|_] -> Inner is max(Own, Passed) ; Inner = Passed ),
    Setting = setting(Spacing, Inner, Repairs, Later).

separator_gaps(Gaps, Spacing, Operator, Separator, Element, Before, After) :-
    (   Gaps \== usual
    ->  Before-After = Gaps-Gaps
    ;   Spacing == verbatim
    ->  Before-After = none-none
    ;   Operator == '~~='
    ->  Before = none,
        ( skips_before(Operator, _:Element) -> After = Operator ; After = none )
    ;   ( Separator == ";" -> Before = snug ; Before = Operator ),
        After = Operator
    ).

cell_events(Tree, Manner, Stand, Flags, Read) -->
    (   { Tree =.. [Functor, First, Rest] }
    ->  { Manner = cells(Element, Between, setting(Spacing, Wrap, Repairs, Later)),
          Flags = [Own|Others],
          Read =.. [Functor, ReadFirst, ReadRest]
        },
        tree_events(First:Element, child(Tree, 1), setting(Spacing, Wrap, Repairs, Stand), Own, ReadFirst),
        ( { atom(Rest) } -> [] ; given_events(Between) ),
        cell_events(Rest, Manner, Later, Others, ReadRest)
    ;   { Read = Tree }
    ).

given_events([]) -->
    [].
given_events([Event|Events]) -->
    [Event],
    given_events(Events).

% In a predictable form, a $ form is only another name for Identifier or Name.
is_plain_leaf(Tree) :-
    (   integer(Tree)
    ->  Tree >= 0
    ;   arg(1, Tree, Text),
        string_length(Text, Length),
        lexeme_end('Identifier', Text, 0, Length),
        \+ literal(Text)
    ).

leaf_text(Tree, Wrap, Text) :-
    (   integer(Tree)
    ->  number_string(Tree, Text)
    ;   ( Wrap >= 3 ; token_form(Tree, 'StringUnesc') )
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

needs_space(spaced, _, _) :-
    !.
needs_space(Gap, Before, After) :-
    Gap \== none,
    sub_atom(Before, _, 1, 0, Last),
    sub_atom(After, 0, 1, _, First),
    \+ memberchk('\n', [Last, First]),
    (   Gap == '~~='
    ->  char_type(Last, alnum),
        char_type(First, alnum)
    ;   (   'hugs next'(Before)
        ;   'hugs previous'(After)
        ;   Gap == snug,
            \+ forall(member(Side, [Last, First]), ( char_type(Side, csym) ; Side == '\'' ))
        ;   Last-First == '{'-'}',
            'has loops'
        )
    ->  string_concat(Last, First, Joint),
        ( literal(Keyword) ; 'comment marks'(Keyword, _) ),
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
    may_go_on(Form, Following).

may_go_on(Form, Following) :-
    continues_with(Form, Starts),
    member(Start, Starts),
    starts_with(Start, Following).

starts_with(Start, Text) :-
    (   string(Start)
    ->  sub_string(Text, 0, Length, _, Start),
        \+ ( 'has loops', uses_names, is_inside_word(Text, Length) )
    ;   memberchk(Start, ['Name', 'UpperName'])
    ->  \+ literal(Text),
        lexeme_end(Start, Text, 0, _)
    ;   Start == 'Number',
        sub_string(Text, 0, 1, _, "-")
    ->  lexeme_end(Start, Text, 1, _)
    ;   lexeme_end(Start, Text, 0, _)
    ).

%!  is_mended(+Repairs, +Placed) is semidet.
%
%   True when, with these Repairs, the tree of Placed, a Tree:Form, parses back.

is_mended(Repairs, Tree:Slot) :-
    (   is_admitted(Slot, Tree)
    ->  Form = Slot
    ;   own_form(Tree, Form)
    ),
    drafted(Form, Tree, _, Repairs, draft(_, Text, Read)),
    parse(Form, Text, Read).
