:- module(algt_loops,
          [ is_loop/2,                  % +Form, +Extent
            looped_match//3,            % +Form, +Extent, -Node
            stored_cells/5,             % +Run, +Cell, +Elements, +Empty, -Stored
            after_comment/3,            % +Run, +Start, -End
            is_infix_at/3               % +Form, +Run, +Start
          ]).
:- use_module('../core/algt_spec').
:- use_module(algt_parse).

/** <module> Parsing lists, levels and comments

A form with levels is parsed by precedence climbing. Its atoms and prefix choices are in syntax//2, and its
infix and postfix choices, without their first operand, in 'next operator'//4. The Extent within(Rank) allows
the operators up to that level, which for -1 are none.
*/

%!  is_loop(+Form, +Extent) is semidet.
%
%   True when looped_match//3 parses Form to that Extent, in place of its choices.

is_loop(Form, Extent) :-
    (   'list shape'(Form, _, _, _, _)
    ->  true
    ;   'loosest level'(Form, _),
        \+ memberchk(Extent, [seed, within(-1)])
    ).

%!  looped_match(+Form, +Extent, -Node)// is semidet.
%
%   As many elements or operators as there are.

looped_match(Form, Extent, Node) -->
    (   { 'list shape'(Form, Element, Separator, Repeat, Cell-Empty) }
    ->  list_elements(Element, Separator, Repeat, Elements),
        current_run(Run),
        { stored_cells(Run, Cell, Elements, Empty, Node) }
    ;   { Extent = within(Reach) -> true ; 'loosest level'(Form, Reach) },
        form(within(Form, -1), First),
        climbed_from(Form, Reach, First, Node)
    ).

current_run(Run, State, State) :-
    State = at(_, _, in(Run, _)).

% Start is where the next part would begin.
next_start(Start, State, State) :-
    State = at(Before, _, in(Run, Rule)),
    part_start(Run, Rule, Before, Start).

is_past(Start, State, State) :-
    State = at(End, _, _),
    End > Start.

% One element without any text is an empty list, where that is allowed.
list_elements(Element, Separator, Repeat, Elements) -->
    (   { Repeat \== '0' },
        next_start(Start),
        form(Element, First),
        later_elements(Element, Separator, Repeat, Others),
        ( { Others \== [] ; Repeat == '+' } ; is_past(Start) )
    ->  { Elements = [First|Others] }
    ;   { Repeat \== '+', Elements = [] }
    ).

later_elements(Element, Separator, Repeat, Elements) -->
    (   { Repeat \== '?' },
        (   { Separator == "" }
        ->  next_start(Start),
            form(Element, Next),
            is_past(Start)
        ;   terminal(Separator),
            form(Element, Next)
        )
    ->  { Elements = [Next|Others] },
        later_elements(Element, Separator, Repeat, Others)
    ;   { Elements = [] }
    ).

%!  stored_cells(+Run, +Cell, +Elements, +Empty, -Stored) is det.
%
%   Stores the list of Elements, with a key for each cell, so that no entry of the memo is deep.

stored_cells(Run, Cell, Elements, Empty, Stored) :-
    (   Elements = [First|Others]
    ->  stored_cells(Run, Cell, Others, Empty, Rest),
        functor(Cell, Functor, 2),
        Node =.. [Functor, First, Rest]
    ;   Node = Empty
    ),
    store(Run, Node, Stored).

climbed_from(Form, Reach, Left, Tree) -->
    (   (   operator_match(Form, Reach, Operator, Left, Node)
        ->  \+ chained_operator(Form, Operator)
        )
    ->  current_run(Run),
        { store(Run, Node, Stored) },
        climbed_from(Form, Reach, Stored, Tree)
    ;   { Tree = Left }
    ).

% In `a < b < c` the first operator is refused, so that no enclosing choice can take the second.
chained_operator(Form, level(Rank, none, _)) -->
    operator_match(Form, Rank, level(Rank, none, _), _, _).

operator_match(Form, Reach, level(Rank, Grouping, Manner), Left, Node, State0, State) :-
    State0 = at(Before, _, in(Run, _)),
    next_start(Start, State0, _),
    between(0, Reach, Rank),
    'next operator'(Form, level(Rank, Grouping, Manner), Left, Node, State0, State),
    is_past(Start, State, _),
    \+ ( Manner == juxtaposed,
         after_space(Run, Before, Next),
         is_infix_at(Form, Run, Next)
       ).

%!  is_infix_at(+Form, +Run, +Start) is semidet.
%
%   True when an infix keyword of Form stands at Start, and so wins over juxtaposition.

is_infix_at(Form, Run, Start) :-
    'infix keyword'(Form, Keyword),
    whole_keyword_at(Run, Start, Keyword, _),
    !.

% The Sign is not just the start of a longer keyword or word.
whole_keyword_at(Run, Start, Sign, End) :-
    text_at(Run, Start, Sign, End),
    Run = run(Text, _, _),
    \+ is_inside_word(Text, End),
    \+ ( literal(Longer),
         text_at(Run, Start, Longer, Further),
         Further > End
       ).

%!  after_comment(+Run, +Start, -End) is semidet.
%
%   True when a comment goes from Start to End. One that is never closed leads past the end of the text,
%   where nothing matches.

after_comment(Run, Start, End) :-
    'comment marks'(Opening, Closing),
    whole_keyword_at(Run, Start, Opening, Inside),
    !,
    comment_end(Run, Closing, Inside, End).

comment_end(Run, Closing, At, End) :-
    Run = run(Text, _, _),
    (   Closing == ""
    ->  characters(in_line, Text, At, End)
    ;   text_at(Run, At, Closing, After)
    ->  End = After
    ;   Next is At + 1,
        (   string_length(Text, At)
        ->  End = Next
        ;   comment_end(Run, Closing, Next, End)
        )
    ).
