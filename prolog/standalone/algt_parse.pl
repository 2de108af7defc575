:- module(algt_parse,
          [ parse/3,                    % +Form, +Text, -Tree
            form//2,                    % +Form, -Tree
            seed//2,                    % +Form, -Tree
            terminal//1,                % +Text
            parenthesis//1,             % +Text
            lexeme_end/4,               % +Builtin, +Text, +Start, -End
            tree_label/2,               % ?Tree, -Label
            is_admitted/2,              % +Form, +Tree
            is_inside_word/2,           % +Text, +Position
            % For algt_loops
            part_start/4, after_space/3, text_at/4, characters/4, store/3
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, maplist/3]).
:- use_module(library(error), [existence_error/2, must_be/2]).
:- use_module(library(lists), [list_to_set/2, member/2, reverse/2]).
:- use_module('../core/algt_spec').
:- use_module(algt_loops).

/** <module> Running the grammar's DCG by ordered choice

The first choice that matches wins, and each form is parsed once at each place. Forms that are
left-recursive through each other are parsed in rounds, for as long as one of them grows.

The DCG's state is at(Position, Texts, in(Run, Rule)). Run is run(Text, Memo, Dialect). Rule is
rule(Form, Spacing, Yield, Extent), a form as it is parsed in one setting:

  | Spacing | `verbatim` inside a `//=` form, else `free` |
  | Yield   | `texts` inside a `$` form, where Texts gathers what is matched, else `tree` |
  | Extent  | `seed` if the form may not grow, within(Rank) for an operand, `tight` for a list in a `~~=` form, else `whole` |

The memo copies what it stores, so until the parse ends a subtree is stored(Key), a key in the memo.
*/

%!  parse(+Form:atom, +Text:string, -Tree) is semidet.
%
%   True when all of Text is a Form, with that Tree. A text that does not parse as the grammar is
%   written is tried again with newlines as white space, marked brackets and negative numbers.

parse(Form, Text, Tree) :-
    must_be(atom, Form),
    (   form_masks(Form, _, _)
    ->  true
    ;   existence_error(form, Form)
    ),
    text_to_string(Text, String),
    (   attempt(Form, String, Dialect, Variant),
        setup_call_cleanup(trie_new(Memo),
                           once(whole_text(run(Variant, Memo, Dialect), Form, Found)),
                           trie_destroy(Memo))
    ;   empty_list_sign(run(String, _, [newlines]), Form, Found)
    ),
    !,
    Tree = Found.

empty_list_sign(Run, Form, Empty) :-
    'list tree'(Empty, _, _),
    atom(Empty),
    form_masks(Form, Members, _),
    constructor(Empty, Bit, _),
    Members /\ Bit =\= 0,
    after_space(Run, 0, Start),
    text_at(Run, Start, "\x2205\", End),
    Run = run(Text, _, _),
    after_space(Run, End, Length),
    string_length(Text, Length).

% A dialect lists what a run accepts beyond the grammar as written.
attempt(_, Text, [], Text).
attempt(Form, Text, Dialect, Variant) :-
    findall(Extra,
            ( member(Extra-Sign, [newlines-"\n", marks-"\x27E8\"]),
              once(sub_string(Text, _, _, _, Sign)),
              \+ mentions(Form, Sign)
            ),
            Extras),
    (   Marks = Extras
    ;   once(sub_string(Text, _, _, _, "\x27E8\")),
        Marks = [labels|Extras]
    ),
    (   Dialect = Marks
    ;   once(sub_string(Text, _, _, _, "-")),
        Dialect = [negatives|Marks]
    ),
    (   mentions(Form, "\n")
    ->  findall(Ending, other_ending(Text, Ending), Endings),
        list_to_set([Text|Endings], Variants),
        member(Variant, Variants)
    ;   Variant = Text
    ),
    Dialect-Variant \== []-Text.

other_ending(Text, Variant) :-
    string_concat(Variant, "\n", Text).
other_ending(Text, Variant) :-
    string_concat(Text, "\n", Variant).
other_ending(Text, Variant) :-
    string_concat("|", Text, Guarded),
    split_string(Guarded, "", " \t\n", [Stripped]),
    string_concat("|", Trimmed, Stripped),
    (   Variant = Trimmed
    ;   string_concat(Trimmed, "\n", Variant)
    ).

whole_text(Run, Form, Tree) :-
    Run = run(Text, Memo, _),
    (   called_rule(Form, free, tree, whole, Rule)
    ->  matched(Run, Rule, 0, End-Stored)
    ;   ( after_space(Run, 0, Start) ; Start = 0 ),
        builtin_tree(Run, Form, Start, End-Stored)
    ->  true
    ),
    after_space(Run, End, Length),
    string_length(Text, Length),
    restored(Memo, Stored, Tree).

called_rule(Form, Outer, Yield, Extent, rule(Form, Spacing, Yield, Extent)) :-
    form_operator(Form, Operator),
    (   Operator == '//='
    ->  Spacing = verbatim
    ;   Spacing = Outer
    ).

%!  form(+Form, -Tree)// is semidet.
%!  seed(+Form, -Tree)// is semidet.
%
%   The one match of Form here. A seed does not grow by left recursion, so `e "-" e` groups to the left.
%   Form may also be within(Form, Rank) or tight(List).

form(Form, Tree) -->
    (   { Form = within(Name, Rank) }
    ->  form_to(within(Rank), Name, Tree)
    ;   { Form = tight(Name) }
    ->  form_to(tight, Name, Tree)
    ;   form_to(whole, Form, Tree)
    ).

seed(Form, Tree) -->
    form_to(seed, Form, Tree).

form_to(Extent, Form, Tree, at(Before, Texts, In), at(End, [Text|Texts], In)) :-
    In = in(Run, Caller),
    Caller = rule(_, Spacing, Yield, _),
    part_start(Run, Caller, Before, Start),
    (   called_rule(Form, Spacing, Yield, Extent, Rule)
    ->  matched(Run, Rule, Start, End-Tree),
        Text = Tree
    ;   Yield == tree
    ->  builtin_tree(Run, Form, Start, End-Tree)
    ;   lexeme(Run, Form, Start, End, Text, Tree)
    ).

builtin_tree(Run, Form, Start, End-Tree) :-
    (   in_dialect(labels, Run),
        between_marks(Run, Form, Start, Match)
    ->  End-Tree = Match
    ;   lexeme(Run, Form, Start, End, _, Tree)
    ).

in_dialect(Allowance, run(_, _, Dialect)) :-
    memberchk(Allowance, Dialect).

%!  terminal(+Text:string)// is semidet.
%
%   The keyword Text. In a grammar that uses Name, one that ends in a letter must end a word.

terminal(Keyword, at(Before, Texts, In), at(End, [Keyword|Texts], In)) :-
    parenthesis(Keyword, at(Before, Texts, In), at(End, _, _)),
    In = in(run(Text, _, _), _),
    \+ ( uses_names,
         Keyword \== "",
         is_inside_word(Text, End)
       ).

%!  is_inside_word(+Text:string, +Position) is semidet.
%
%   True when a letter ends at Position, and its word goes on.

is_inside_word(Text, Position) :-
    Last is Position - 1,
    character(letter, Text, Last, _),
    character(word, Text, Position, _).

%!  parenthesis(+Text:string)// is semidet.
%
%   As terminal//1, and leaves no trace in a token.

parenthesis(Keyword, at(Before, Texts, In), at(End, Texts, In)) :-
    In = in(Run, Rule),
    part_start(Run, Rule, Before, Start),
    text_at(Run, Start, Keyword, End).

part_start(Run, rule(Form, Spacing, _, Extent), Before, Start) :-
    (   Spacing == free,
        Extent \== tight,
        form_operator(Form, '::=')
    ->  after_space(Run, Before, Start)
    ;   Start = Before
    ).

after_space(Run, Start, End) :-
    Run = run(Text, _, Dialect),
    (   memberchk(newlines, Dialect)
    ->  characters(white, Text, Start, Next)
    ;   characters(blank, Text, Start, Next)
    ),
    (   after_comment(Run, Next, Later)
    ->  after_space(Run, Later, End)
    ;   End = Next
    ).

% Match is End-Tree, or `none`.
matched(Run, Rule, Start, Match) :-
    (   recalled(Run, Rule, Start, _)
    ->  true
    ;   growth_group(Rule, Group)
    ->  grow_group(Run, Rule, Group, Start)
    ;   remember(Run, Rule, Start, none),
        match_afresh(Run, Rule, Start)
    ),
    recalled(Run, Rule, Start, Match).

recalled(run(_, Memo, _), Rule, Start, Match) :-
    trie_lookup(Memo, Rule-Start, Known),
    Match = Known.

remember(run(_, Memo, _), Rule, Start, Match) :-
    ignore(trie_delete(Memo, Rule-Start, _)),
    trie_insert(Memo, Rule-Start, Match).

match_afresh(Run, Rule, Start) :-
    (   ( in_dialect(marks, Run) -> true ; in_dialect(labels, Run) ),
        Rule = rule(Form, _, tree, _),
        part_start(Run, Rule, Start, Opening),
        between_marks(Run, Form, Opening, Marked)
    ->  Best = Marked
    ;   Best = none
    ),
    improve(Run, Rule, Start, any, Best).

% Remembers the first choice that matches more than Best does, or else Best.
improve(Run, Rule, Start, Which, Best) :-
    (   choice(Which, Rule, Node, at(Start, [], in(Run, Rule)), at(End, Texts, _)),
        \+ ( Best = Reached-_, End =< Reached )
    ->  (   Rule = rule(_, _, texts, _)
        ->  reverse(Texts, InOrder),
            store(Run, InOrder, Stored)
        ;   store(Run, Node, Stored)
        ),
        remember(Run, Rule, Start, End-Stored)
    ;   remember(Run, Rule, Start, Best)
    ).

choice(Which, rule(Form, Spacing, Yield, Extent), Node, State0, State) :-
    (   Yield == tree,
        token_form(Token, Form)
    ->  State0 = at(Start, _, in(Run, _)),
        form_to(whole, Form, Texts, at(Start, [], in(Run, rule(Form, Spacing, texts, Extent))), State),
        Node = joined(Token, Texts)
    ;   is_loop(Form, Extent)
    ->  looped_match(Form, Extent, Node, State0, State)
    ;   Extent \== seed,
        left_recursion(Form, Node, State0, State)
    ;   Extent == seed,
        seed_alias(Form, Node, State0, State)
    ;   Which == any,
        syntax(Form, Node, State0, State)
    ).

store(run(_, Memo, _), Node, Stored) :-
    (   Node = stored(_)
    ->  Stored = Node
    ;   flag(algt_stored_nodes, Key, Key + 1),
        trie_insert(Memo, Key, Node),
        Stored = stored(Key)
    ).

restored(Memo, Stored, Tree) :-
    (   Stored = stored(Key)
    ->  trie_lookup(Memo, Key, Node),
        restored(Memo, Node, Tree)
    ;   Stored = joined(Tree, Nested)
    ->  stored_texts(Memo, Nested, Texts, []),
        atomics_to_string(Texts, Text),
        arg(1, Tree, Text)
    ;   Stored =.. [Functor|Parts],
        (   Parts == []
        ->  Tree = Stored
        ;   maplist(restored(Memo), Parts, Children),
            Tree =.. [Functor|Children]
        )
    ).

stored_texts(Memo, Stored, Texts0, Texts) :-
    (   Stored = stored(Key)
    ->  trie_lookup(Memo, Key, Parts),
        foldl(stored_texts(Memo), Parts, Texts0, Texts)
    ;   Texts0 = [Stored|Texts]
    ).

grow_group(Run, Rule, Group, Start) :-
    (   is_before_space(Run, Rule, Start, _)
    ->  Members = [Rule]
    ;   exclude(is_recalled(Run, Start), Group, Members)
    ),
    forall(member(Member, Members), remember(Run, Member, Start, none)),
    grow_rounds(Run, Members, Start, first).

is_recalled(Run, Start, Rule) :-
    recalled(Run, Rule, Start, _).

is_before_space(Run, Rule, Start, Later) :-
    part_start(Run, Rule, Start, Later),
    Later > Start.

grow_rounds(Run, Members, Start, Round) :-
    foldl(grow_member(Run, Start, Round), Members, settled, Outcome),
    (   Outcome == grown
    ->  grow_rounds(Run, Members, Start, later)
    ;   true
    ).

% Growth is tracked at the place where the form calls itself, which is after any space.
grow_member(Run, Start, Round, Rule, Outcome0, Outcome) :-
    recalled(Run, Rule, Start, Best),
    (   is_before_space(Run, Rule, Start, Later)
    ->  matched(Run, Rule, Later, Match),
        remember(Run, Rule, Start, Match)
    ;   Round == first
    ->  match_afresh(Run, Rule, Start)
    ;   improve(Run, Rule, Start, growing, Best)
    ),
    (   recalled(Run, Rule, Start, Best)
    ->  Outcome = Outcome0
    ;   Outcome = grown
    ).

% The marked brackets of unparse/2. Those with a label stand for a form that admits their tree.
between_marks(Run, Form, Start, Match) :-
    (   labelled_match(Run, Start, Match),
        Match = _-stored(Key),
        Run = run(_, Memo, _),
        trie_lookup(Memo, Key, Top),
        is_admitted(Form, Top)
    ->  true
    ;   grouped_match(Run, Form, Start, Match)
    ).

% Brackets without a label hold any form that overlaps the one expected.
grouped_match(Run, Form, Start, Match) :-
    in_dialect(marks, Run),
    text_at(Run, Start, "\x27E8\", Inside),
    form_masks(Form, _, Expected),
    findall(Size-Builtin-Other,
            ( form_masks(Other, _, Mask),
              Mask /\ Expected =\= 0,
              ( 'list shape'(Other, _, _, _, _) -> 'inner list'(Form, Other, _) ; true ),
              Size is -popcount(Mask),
              (   form_operator(Other, _)
              ->  Builtin = false
              ;   Other == Form,
                  in_dialect(labels, Run),
                  Builtin = true
              )
            ),
            Related),
    keysort(Related, WidestFirst),
    member(_-Inner, WidestFirst),
    whole_match(Run, Inner, Inside, Open),
    closed_match(Run, Open, Match),
    !.

labelled_match(Run, Start, End-Stored) :-
    in_dialect(labels, Run),
    (   recalled(Run, labelled, Start, _)
    ->  true
    ;   label_at(Run, Start, Tree, Inside),
        labelled_content(Run, Tree, Inside, Open),
        closed_match(Run, Open, Last-Node)
    ->  store(Run, Node, Key),
        remember(Run, labelled, Start, Last-Key)
    ;   remember(Run, labelled, Start, none)
    ),
    recalled(Run, labelled, Start, End-Stored).

label_at(Run, Start, Shape, Inside) :-
    text_at(Run, Start, "\x27E8\", _),
    tree_label(Shape, Label),
    text_at(Run, Start, Label, Inside),
    !.

labelled_content(Run, Shape, Inside, End-Tree) :-
    Run = run(Text, Memo, _),
    after_space(Run, Inside, Start),
    (   integer(Shape)
    ->  lexeme(run(Text, Memo, [negatives]), 'Number', Start, End, _, Tree)
    ;   'list tree'(Shape, _, _)
    ->  once('list shape'(_, Element, _, Repeat, Shape-Empty)),
        labelled_elements(Run, Element, Elements, Inside, End),
        \+ ( Repeat == '?', Elements = [_, _|_] ),
        stored_cells(Run, Shape, Elements, Empty, Tree)
    ;   layout(Shape, _, _, Parts)
    ->  foldl(labelled_part(Run), Parts, Inside, End),
        Tree = Shape
    ;   lexeme(Run, 'StringUnesc', Start, End, Content, _),
        arg(1, Shape, Content),
        Tree = Shape
    ).

% The elements of a list with a label have only space between them.
labelled_elements(Run, Form, Elements, Before, End) :-
    after_space(Run, Before, Start),
    (   text_at(Run, Start, "\x27E9\", _)
    ->  Elements-End = []-Before
    ;   labelled_part(Run, First:Form, Start, Next),
        Next > Start,
        Elements = [First|Others],
        labelled_elements(Run, Form, Others, Next, End)
    ).

% Space may come before any part, and a child in brackets ends with them, so nothing is ambiguous.
labelled_part(Run, Part, Before, End) :-
    after_space(Run, Before, Start),
    (   Part = Child:Form
    ->  (   labelled_match(Run, Start, Match)
        ;   grouped_match(Run, Form, Start, Match)
        ;   whole_match(Run, Form, Start, Match)
        ),
        Match = End-Child
    ;   between(Before, Start, At),
        text_at(Run, At, Part, End)
    ),
    !.

whole_match(Run, Form, Start, End-Tree) :-
    (   called_rule(Form, free, tree, whole, Rule)
    ->  matched(Run, Rule, Start, End-Tree)
    ;   lexeme(Run, Form, Start, End, _, Tree)
    ).

closed_match(Run, Reached-Tree, End-Tree) :-
    after_space(Run, Reached, Last),
    text_at(Run, Last, "\x27E9\", End).

text_at(run(Text, _, _), Start, Wanted, End) :-
    string_length(Wanted, Length),
    sub_string(Text, Start, Length, _, Wanted),
    End is Start + Length.

%!  tree_label(?Tree, -Label:string) is nondet.
%
%   True when Label is the opening bracket that names what builds Tree. 0 stands for any number.

tree_label(Tree, Label) :-
    'list tree'(Tree, Label, _).
tree_label(Tree, Label) :-
    (   layout(Tree, Form-Choice, _, _),
        Words = [Form, ".", Choice]
    ;   token_form(Tree, Form),
        Words = [Form]
    ;   ( integer(Tree) -> true ; Tree = 0 ),
        Words = ['Number']
    ),
    atomics_to_string(Words, Name),
    atomics_to_string(["\x27E8\", Name, ":"], Label).

%!  is_admitted(+Form, +Tree) is semidet.
%
%   True when the top of Tree parses where Form is expected, if need be in the language's own brackets.

is_admitted(Form, Tree) :-
    form_masks(Form, _, Mask),
    (   integer(Tree)
    ->  Bit = 1
    ;   once(constructor(Tree, Bit, _))
    ),
    Mask /\ Bit =\= 0.

% A builtin form, with the text that it adds to a token and its own tree.
lexeme(run(Text, _, Dialect), Form, Start, End, Content, Tree) :-
    (   Form == 'Number',
        memberchk(negatives, Dialect),
        sub_string(Text, Start, 1, _, "-")
    ->  First is Start + 1
    ;   First = Start
    ),
    lexeme_end(Form, Text, First, End),
    Length is End - Start,
    sub_string(Text, Start, Length, _, Written),
    \+ ( memberchk(Form, ['Name', 'UpperName']), literal(Written) ),
    (   Form == 'StringUnesc'
    ->  string_codes(Written, [_|Escaped]),
        unescaped(Escaped, Codes),
        string_codes(Content, Codes)
    ;   Content = Written
    ),
    (   Form == 'Number'
    ->  number_string(Tree, Written)
    ;   once(token_form(Tree, Form)),
        arg(1, Tree, Content)
    ).

unescaped([Code|Rest], Codes) :-
    (   Rest == []
    ->  Codes = []
    ;   Code == 0'\\,
        Rest = [Letter|Later]
    ->  (   memberchk(Letter-Meant, [0'n-0'\n, 0't-0'\t, 0'"-0'", 0'\\-0'\\])
        ->  Codes = [Meant|Others]
        ;   Codes = [Code, Letter|Others]
        ),
        unescaped(Later, Others)
    ;   Codes = [Code|Others],
        unescaped(Rest, Others)
    ).

%!  lexeme_end(+Builtin, +Text:string, +Start, -End) is semidet.
%
%   True when the characters of Text from Start up to End have the shape of a builtin form.

lexeme_end(Form, Text, Start, End) :-
    (   lexeme_classes(Form, First, Others)
    ->  character(First, Text, Start, Next),
        characters(Others, Text, Next, End)
    ;   character(quote, Text, Start, Next),
        string_end(Text, Next, End)
    ).

lexeme_classes('Number', digit, digit).
lexeme_classes('Identifier', lower, alphanumeric).
lexeme_classes('Name', name_start, word).
lexeme_classes('UpperName', upper, word).
lexeme_classes('Any', any, none).
lexeme_classes('Lower', lower, none).
lexeme_classes('Upper', upper, none).
lexeme_classes('Digit', digit, none).
lexeme_classes('Hex', hex, none).
lexeme_classes('LineChar', in_line, none).
lexeme_classes('WordChar', visible, none).

string_end(Text, Start, End) :-
    (   character(quote, Text, Start, Next)
    ->  End = Next
    ;   character(backslash, Text, Start, Escaped)
    ->  character(in_line, Text, Escaped, Next),
        string_end(Text, Next, End)
    ;   character(in_line, Text, Start, Next),
        string_end(Text, Next, End)
    ).

characters(Class, Text, Start, End) :-
    (   character(Class, Text, Start, Next)
    ->  characters(Class, Text, Next, End)
    ;   End = Start
    ).

character(Class, Text, Start, End) :-
    sub_string(Text, Start, 1, _, Character),
    string_code(1, Character, Code),
    once(in_class(Class, Code)),
    End is Start + 1.

in_class(any, _).
in_class(digit, Code) :- between(0'0, 0'9, Code).
in_class(lower, Code) :- between(0'a, 0'z, Code).
in_class(upper, Code) :- between(0'A, 0'Z, Code).
in_class(hex, Code) :- memberchk(Code, `0123456789abcdefABCDEF`).
in_class(letter, Code) :- ( in_class(lower, Code) ; in_class(upper, Code) ).
in_class(alphanumeric, Code) :- ( in_class(letter, Code) ; in_class(digit, Code) ).
in_class(name_start, Code) :- ( in_class(lower, Code) ; Code == 0'_ ).
in_class(word, Code) :- ( in_class(alphanumeric, Code) ; memberchk(Code, `_'`) ).
in_class(blank, Code) :- memberchk(Code, ` \t`).
in_class(white, Code) :- memberchk(Code, ` \t\n`).
in_class(visible, Code) :- \+ in_class(white, Code).
in_class(in_line, Code) :- Code \== 0'\n.
in_class(quote, 0'").
in_class(backslash, 0'\\).
