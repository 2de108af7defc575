:- module(algt_capture,
          [ without_capture/3           % +Puts, +Tree, -Result
          ]).
:- use_module(library(apply), [convlist/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, reverse/2]).
:- use_module([algt_spec, algt_keys, algt_names, algt_scopes]).
:- set_prolog_flag(optimise, true).

/** <module> A substitution that renames binders, in time n log n

A binder that would capture gets the first name like its own that is neither in its node, as the binders above
have left that, nor free in a value. One pass numbers the *places* of all names from the left, and builds the
result with the texts of doubtful binders left open. The binders are then named, each before those inside it and
those to its left. So the last place of their nodes never rises, and later places can be forgotten.

A table has these records, which are changed in place. Lists of places have the highest first.

  | name(Places, Binders, Put, FreeIn)   | Binders are those in scope. Put is `none`, or what replaces the name. |
  | put(Value, LastPlace)                | FreeIn lists each of these whose Value has the name free |
  | bound(Name, Record, Token, Uses, Is) | Token stands for the binder in the result. Is it `safe`? |
*/

%!  without_capture(+Puts:list, +Tree, -Result) is semidet.
%
%   As substitute/4, for each put(Name, Value, FreeNames).

without_capture(Puts, Tree, Result) :-
    maplist(enter_put(Table), Puts),
    placed_tree(Tree, Table, Result, 0-[], _-Nodes),
    maplist(name_binders(Table), Nodes).

name_record(Table, Name, Record) :-
    open_entry(Table, Name, Record),
    (   var(Record)
    ->  Record = name([], [], none, [])
    ;   true
    ).

push_onto(Index, Item, Record) :-
    arg(Index, Record, Earlier),
    setarg(Index, Record, [Item|Earlier]).

enter_put(Table, put(Name, Value, Frees)) :-
    Put = put(Value, 0),
    name_record(Table, Name, Record),
    setarg(3, Record, Put),
    maplist(name_record(Table), Frees, Records),
    maplist(push_onto(4, Put), Records).

% The state is the last place so far, and a node(From, To, Binders) for each finished node that binds.
placed_tree(Tree, Table, Result, Place0-Nodes0, State) :-
    (   \+ compound(Tree)
    ->  Result-State = Tree-(Place0-Nodes0)
    ;   name_kind(Tree)
    ->  Place is Place0 + 1,
        name_record(Table, Tree, Record),
        placed_use(Record, Place, Tree, Result),
        State = Place-Nodes0
    ;   tree_view(Tree, View),
        View = view(Children, Roles, Names, _),
        length(Children, Count),
        functor(ByIndex, binders, Count),
        maplist(new_binder(Table, ByIndex), Names, Binders),
        placed_children(Roles, Children, 1, Table-ByIndex, Results, Place0-Nodes0, Place-Nodes),
        rebuilt(View, Results, Result),
        From is Place0 + 1,
        State = Place-[node(From, Place, Binders)|Nodes]
    ).

placed_use(Record, Place, Name, Result) :-
    push_onto(1, Place, Record),
    (   Record = name(_, [Binder|_], _, _)
    ->  push_onto(4, Place, Binder),
        arg(3, Binder, Result)
    ;   Record = name(_, _, Put, _),
        Put = put(Result, _)
    ->  setarg(2, Put, Place)
    ;   Result = Name
    ).

new_binder(Table, ByIndex, Name-Index, Binder) :-
    name_record(Table, Name, Record),
    (   arg(4, Record, [])
    ->  Token = Name
    ;   functor(Name, Kind, 1),
        functor(Token, Kind, 1)
    ),
    Binder = bound(Name, Record, Token, [], safe),
    arg(Index, ByIndex, Binder).

placed_children([], [], _, _, [], State, State).
placed_children([Role|Roles], [Child|Children], Index, Table-ByIndex, [Result|Results], Place0-Nodes0, State) :-
    (   Role = under(Frame)
    ->  reverse(Frame, HiddenFirst),
        maplist(entered_scope(ByIndex), HiddenFirst, Binders),
        placed_tree(Child, Table, Result, Place0-Nodes0, Between),
        maplist(left_scope(Place0), Binders)
    ;   Role == binds
    ->  Place is Place0 + 1,
        arg(Index, ByIndex, Binder),
        Binder = bound(_, Record, Result, _, _),
        push_onto(1, Place, Record),
        push_onto(4, Place, Binder),
        Between = Place-Nodes0
    ;   Result-Between = Child-(Place0-Nodes0)
    ),
    Next is Index + 1,
    placed_children(Roles, Children, Next, Table-ByIndex, Results, Between, State).

entered_scope(ByIndex, _-Index, Binder) :-
    arg(Index, ByIndex, Binder),
    arg(2, Binder, Record),
    push_onto(2, Binder, Record).

left_scope(Before, Binder) :-
    arg(2, Binder, Record),
    Record = name(_, [_|Outer], _, FreeIn),
    setarg(2, Record, Outer),
    (   member(put(_, Last), FreeIn),
        Last > Before
    ->  setarg(5, Binder, captures)
    ;   true
    ).

name_binders(Table, node(From, To, Binders)) :-
    maplist(name_binder(Table, From-To), Binders).

name_binder(Table, Extent, bound(Name, _, Token, Uses, Is)) :-
    (   Is == safe
    ->  Token = Name
    ;   (   token_stem(Name, Stem, _)
        ->  true
        ;   Stem = none
        ),
        functor(Name, Kind, 1),
        open_entry(Table, Kind/Stem, Family),
        ignore(( var(Family), Family = family(0, none) )),
        unused_relative(Family, Name, Table, Extent, Token-Record)
    ->  read_spelling(Token),
        arg(1, Record, Earlier),
        append(Uses, Earlier, Places),
        setarg(1, Record, Places)
    ;   read_spelling(any),
        fail
    ).

% A family(Size, Spans) has the first Size names like some model, but for those that are free in a value.
unused_relative(Family, Model, Table, Extent, Found) :-
    Family = family(Size, Spans),
    (   Spans \== none,
        first_unused(Spans, Extent, First, Searched),
        First \== none
    ->  setarg(2, Family, Searched),
        Found = First
    ;   Larger is 2 * Size + 4,
        findall(Token, first_tokens_like(Model, Larger, Token), Tokens),
        length(Tokens, Count),
        Count > Size,
        convlist(name_span(Table), Tokens, Leaves),
        joined_spans(Leaves, All),
        setarg(1, Family, Count),
        setarg(2, Family, All),
        unused_relative(Family, Model, Table, Extent, Found)
    ).

first_tokens_like(Model, Most, Token) :-
    Given = given(0),
    token_like(Model, Token),
    arg(1, Given, Before),
    Count is Before + 1,
    nb_setarg(1, Given, Count),
    (   Count =:= Most
    ->  !
    ;   true
    ).

% In span(Low, High, Below), each name Below stands at some place from Low to High, if Low is not 0. Below is a
% name with its record, or two spans. A node that takes in that range has them all, so they need not be looked at.
name_span(Table, Token, span(0, 0, Token-Record)) :-
    name_record(Table, Token, Record),
    arg(4, Record, []).

joined_spans(Spans, Whole) :-
    (   Spans = [_, _|_]
    ->  paired_spans(Spans, Pairs),
        joined_spans(Pairs, Whole)
    ;   Spans = [Whole]
    ->  true
    ;   Whole = none
    ).

paired_spans(Spans, Pairs) :-
    (   Spans = [Left, Right|Later]
    ->  Pairs = [span(0, 0, two(Left, Right))|Others],
        paired_spans(Later, Others)
    ;   Pairs = Spans
    ).

first_unused(Span, From-To, Found, Searched) :-
    Span = span(Low, High, Below),
    (   From =< Low,
        High =< To
    ->  Found-Searched = none-Span
    ;   Below = two(Left0, Right0)
    ->  first_unused(Left0, From-To, InLeft, Left),
        (   InLeft == none
        ->  first_unused(Right0, From-To, Found, Right)
        ;   Found-Right = InLeft-Right0
        ),
        Left-Right = span(LeftLow, LeftHigh, _)-span(RightLow, RightHigh, _),
        Lowest is min(LeftLow, RightLow),
        Highest is max(LeftHigh, RightHigh),
        Searched = span(Lowest, Highest, two(Left, Right))
    ;   Below = _-Record,
        last_place_up_to(To, Record, Place),
        Searched = span(Place, Place, Below),
        (   Place < From
        ->  Found = Below
        ;   Found = none
        )
    ).

last_place_up_to(To, Record, Place) :-
    (   arg(1, Record, [Latest|Earlier])
    ->  (   Latest > To
        ->  setarg(1, Record, Earlier),
            last_place_up_to(To, Record, Place)
        ;   Place = Latest
        )
    ;   Place = 0
    ).
