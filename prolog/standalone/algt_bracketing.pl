:- module(algt_bracketing,
          [ is_bare_at/3,               % +Form, +Tree, +Stand
            operand_stand/5,            % +Form, +Tree, +Stand, +End, -ChildStand
            flag_overruns/2,            % +Events, -HasSuspects
            list_items/3                % +Tree, -Elements, -Empty
          ]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/algt_spec').
:- use_module([algt_parse, algt_loops, algt_unparse]).
:- use_module('../backward/algt_forms', [is_a/2]).

/** <module> Where the text of a grammar with levels or lists needs brackets

Among the operators of one form the ranks decide, from the top down. Anywhere else a subtree is only
suspect, if the parser could take the next token into it.

A Stand is `none`, or stand(Reach, Follower, Infix, MayGrow): the loosest level that may stand here, the
operator that comes next, and the form whose infix keywords may not come first. Each of these may be `none`.
An operand does not grow, as its operator grows in its stead.
*/

%!  is_bare_at(+Form, +Tree, +Stand) is semidet.
%
%   True when Tree needs no brackets where a Form is expected.

is_bare_at(Form, Tree, Stand) :-
    is_a(Form, Tree),
    \+ 'only in brackets'(Form),
    \+ is_misread(Form, Tree, Stand).

is_misread(Form, Tree, stand(Reach, Follower, _, _)) :-
    'operator at'(Form, Tree, Form, sides(level(Rank, Grouping, _), Left, Right)),
    (   Left == open,
        Reach \== none,
        Rank > Reach
    ;   Right = within(Own),
        Follower = level(Next, NextGrouping, _),
        (   Next =< Own
        ;   Rank-Grouping == Next-none,
            NextGrouping == none
        )
    ).
is_misread(Form, Tree, stand(_, _, Infix, _)) :-
    Infix \== none,
    \+ 'operator at'(Form, Tree, _, sides(_, open, _)),
    \+ 'list tree'(Tree, _, _),
    first_token(Tree, Token),
    Infix = of(Owner),
    is_infix_at(Owner, run(Token, _, []), 0).

first_token(Tree, Token) :-
    (   layout(Tree, _, _, Parts)
    ->  Parts = [First|_],
        (   First = Child:_
        ->  first_token(Child, Token)
        ;   Token = First
        )
    ;   leaf_text(Tree, 0, Token)
    ).

%!  operand_stand(+Form, +Tree, +Stand, +End, -ChildStand) is det.
%
%   ChildStand is that of the `first` or `last` part of Tree.

operand_stand(Form, Tree, Stand, End, ChildStand) :-
    (   'operator at'(Form, Tree, Owner, sides(Level, Left, Right)),
        ( Stand = stand(Reach0, Follower0, Infix, _) -> true ; [Reach0, Follower0, Infix] = [none, none, none] ),
        ( Owner == Form -> Reach-Follower = Reach0-Follower0 ; Reach-Follower = none-none ),
        ( Level = level(_, _, juxtaposed) -> Between = of(Owner) ; Between = none ),
        (   End == first
        ->  Left == open,
            Found = stand(Reach, Level, Infix, false)
        ;   Right = within(Own)
        ->  Found = stand(Own, Follower, Between, false)
        ;   Between \== none,
            Found = stand(none, none, Between, true)
        )
    ->  ChildStand = Found
    ;   ChildStand = none
    ).

%!  flag_overruns(+Events, -HasSuspects) is det.
%
%   Sets the flag of each suspect: the smallest subtree whose brackets keep the next token out of those that
%   have ended. The events begun(Number) and finished(Number, Flag, Tree, Form, MayGrow) enclose a subtree;
%   after brackets, Tree is `shut`.

flag_overruns(Events, HasSuspects) :-
    flag_overruns(Events, 0, [], false, HasSuspects).

% Ended has the subtrees that end before the next piece, the outermost first.
flag_overruns([], _, _, Found, Found).
flag_overruns([Event|Events], Count, Ended, Found0, Found) :-
    (   is_flagged_by(Event, Ended)
    ->  Found1 = true
    ;   Found1 = Found0
    ),
    (   Event = begun(Count)
    ->  Next is Count + 1,
        flag_overruns(Events, Next, Ended, Found1, Found)
    ;   Event = finished(_, _, _, _, _)
    ->  flag_overruns(Events, Count, [Event|Ended], Found1, Found)
    ;   Event = piece(_)
    ->  flag_overruns(Events, Count, [], Found1, Found)
    ;   flag_overruns(Events, Count, Ended, Found1, Found)
    ).

is_flagged_by(suspect(true), _).
is_flagged_by(signed(true), [_|_]).
is_flagged_by(piece(Text), Ended) :-
    overrun_in(Ended, Text, [], Number, Candidates),
    member(finished(Around, Flag, Tree, Form, _), Candidates),
    Around =< Number,
    Tree \== shut,
    brackets(Form, Inner, _),
    is_a(Inner, Tree),
    !,
    Flag = true.

% Candidates ended with the outermost subtree that could take Text, and come innermost first.
overrun_in([Finished|Inside], Text, Outside, Number, Candidates) :-
    Finished = finished(Own, _, Tree, Form, MayGrow),
    ( integer(Tree) -> Top = number ; Top = Tree ),
    (   'may follow'(Form, Top, MayGrow, Kept, Around),
        (   member(Start, Around),
            Found = Outside
        ;   member(Start, Kept),
            Found = [Finished|Outside]
        ),
        starts_with(Start, Text)
    ->  Number-Candidates = Own-Found
    ;   overrun_in(Inside, Text, [Finished|Outside], Number, Candidates)
    ).

%!  list_items(+Tree, -Elements:list, -Empty) is det.
%
%   True when the list Tree has these Elements, and ends in Empty.

list_items(Tree, Elements, Empty) :-
    (   Tree =.. [_, First, Rest]
    ->  Elements = [First|Others],
        list_items(Rest, Others, Empty)
    ;   Elements = [],
        Empty = Tree
    ).
