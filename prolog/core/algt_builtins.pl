:- module(algt_builtins,
          [ all_equal/2,                % +Trees, -Truth
            all_distinct/2,             % +Trees, -Truth
            counted_trees/2,            % +Trees, -Count
            grouped/2,                  % +Trees, -Token
            subs/4,                     % +Old, +New, +Tree, -Result
            equal_trees/2               % +Tree, +Tree
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module([algt_spec, algt_binders, algt_names]).

/** <module> The builtins !equal, !distinct, !length, !group and !subs, on ground trees

A bare string among their arguments is text(String), which equals any token with that text.
*/

%!  all_equal(+Trees:list, -Truth) is det.
%
%   Truth is 1 if all Trees are equal, and else 0.

all_equal([], 1).
all_equal([First|Others], Truth) :-
    (   maplist(equal_trees(First), Others)
    ->  Truth = 1
    ;   Truth = 0
    ).

%!  all_distinct(+Trees:list, -Truth) is det.
%
%   Truth is 1 if no two Trees are alike, and else 0.

all_distinct(Trees, Truth) :-
    maplist(nameless, Trees, Plain),
    sort(Plain, Distinct),
    length(Trees, Count),
    (   length(Distinct, Count)
    ->  Truth = 1
    ;   Truth = 0
    ).

%!  counted_trees(+Trees:list, -Count) is det.
%
%   True when there are Count Trees.

counted_trees(Trees, Count) :-
    length(Trees, Count).

%!  equal_trees(+Left, +Right) is semidet.
%
%   True when the trees are the same, or one is the text of the other.

equal_trees(Left, Right) :-
    (   Left == Right
    ->  true
    ;   Left = text(Text)
    ->  token_text(Right, Text)
    ;   Right = text(Text),
        token_text(Left, Text)
    ).

%!  token_text(+Tree, ?Text:string) is semidet.
%
%   True when Tree is a token or a keyword with that Text.

token_text(Tree, Text) :-
    (   compound(Tree)
    ->  arg(1, Tree, Text),
        string(Text)
    ;   atom(Tree),
        written(Tree, [Text])
    ).

%!  grouped(+Trees:list, -Token) is det.
%
%   Token joins all leaves of Trees.

grouped(Trees, stringUnesc(Text)) :-
    read_spelling(any),
    leaves(Trees, Leaves, []),
    atomics_to_string(Leaves, Text).

leaves([], Leaves, Leaves).
leaves([Tree|Trees], Leaves0, Leaves) :-
    (   ( string(Tree) ; integer(Tree) )
    ->  Leaves0 = [Tree|Leaves1]
    ;   written(Tree, Parts)
    ->  leaves(Parts, Leaves0, Leaves1)
    ;   arg(1, Tree, Text),
        Leaves0 = [Text|Leaves1]
    ),
    leaves(Trees, Leaves1, Leaves).

%!  subs(+Old, +New, +Tree, -Result) is det.
%
%   Result is Tree with New for each outermost subtree equal to Old. It shares what is unchanged.

subs(Old, New, Tree, Result) :-
    (   Tree == Old
    ->  Result = New
    ;   Old = text(Text),
        token_text(Tree, Text)
    ->  Result = New
    ;   compound(Tree)
    ->  compound_name_arguments(Tree, Functor, Children),
        subs_each(Children, Old, New, Results, Changed),
        (   Changed == true
        ->  compound_name_arguments(Result, Functor, Results)
        ;   Result = Tree
        )
    ;   Result = Tree
    ).

subs_each([], _, _, [], _).
subs_each([Child|Children], Old, New, [Result|Results], Changed) :-
    subs(Old, New, Child, Result),
    (   same_term(Child, Result)
    ->  true
    ;   Changed = true
    ),
    subs_each(Children, Old, New, Results, Changed).
