:- module(algt_repairs,
          [ repair_for/3,               % +Repairs, +Tree, -Repair
            mended_repairs/3            % +Root, +Repairs0, -Repairs
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth1/3]).
:- use_module('../core/algt_spec').
:- use_module([algt_unparse, algt_bracketing]).

/** <module> Finding the brackets and spaces with which a text parses back

A repair is repair(Wrap, ChildWraps, Gaps). A Wrap is 0 for none, 1 for the language's parentheses, 2 for
marked brackets, 3 for those with a label, and 4 for a label on every node. Gaps is `usual`, `spaced` or
`none`. Repairs is a list of Key-[Repair|Untried], where Key is tree(Tree) or shape(Tops).
*/

%!  repair_for(+Repairs, +Tree, -Repair) is det.
%
%   True when Repair is the one that has been chosen for Tree, or the one that changes nothing.

repair_for(Repairs, Tree, Repair) :-
    (   Repairs \== [],
        (   Key = tree(Tree)
        ;   shape_key(Tree, Key)
        ),
        memberchk(Key-[Chosen|_], Repairs)
    ->  Repair = Chosen
    ;   Repair = repair(0, [], usual)
    ).

shape_key(Tree, shape(Tops)) :-
    slot_children(Tree, Children),
    maplist(top_name, [Tree:_|Children], Tops).

top_name(Tree:_, Name) :-
    (   integer(Tree)
    ->  Name = 0
    ;   functor(Tree, Name, _)
    ).

% Those of a list are its elements.
placed_children(Tree, Children) :-
    (   'list tree'(Tree, _, _),
        slot_children(Tree, [_:Form|_])
    ->  list_items(Tree, Elements, _),
        findall(Element:Form, member(Element, Elements), Children)
    ;   slot_children(Tree, Children)
    ).

slot_children(Tree, Children) :-
    (   layout(Tree, _, _, Parts)
    ->  foldl(placed_child, Parts, Children, [])
    ;   Children = []
    ).

placed_child(Part) -->
    ( { Part = _:_ } -> [Part] ; [] ).

%!  mended_repairs(+Root, +Repairs0, -Repairs) is det.
%
%   Each round takes a subtree that does not parse back although its children do, and gives it its next
%   repair. That gives up only in a grammar that reads the marked brackets as text of its own.

mended_repairs(Root, Repairs0, Repairs) :-
    (   is_mended(Repairs0, Root)
    ->  Repairs = Repairs0
    ;   culprit_below(Repairs0, Root, Culprit),
        next_repairs(Culprit, Repairs0, Repairs1)
    ->  mended_repairs(Root, Repairs1, Repairs)
    ;   Root = Tree:_,
        Repairs = [tree(Tree)-[repair(4, [], usual)]]
    ).

% Past a few, a repair goes to all nodes of a shape, so that a large tree needs few rounds.
next_repairs(Tree:Form, Repairs0, Repairs) :-
    (   ( memberchk(tree(Tree)-_, Repairs0) ; length(Repairs0, Count), Count < 16 )
    ->  Key = tree(Tree)
    ;   shape_key(Tree, Key)
    ),
    (   append(Before, [Key-[_|Untried]|After], Repairs0)
    ->  append(Before, After, Others)
    ;   placed_children(Tree, Children),
        % A list wraps all its elements alike, as it may be long.
        ( 'list tree'(Tree, _, _) -> Arity = 1 ; length(Children, Arity) ),
        findall(Repair, possible_repair(Arity, Repair), Untried),
        Others = Repairs0
    ),
    append(_, [Next|Later], Untried),
    Repairs = [Key-[Next|Later]|Others],
    is_mended(Repairs, Tree:Form).

% From the lightest to the surest.
possible_repair(_, repair(0, [], Gaps)) :-
    member(Gaps, [spaced, none]).
possible_repair(Arity, Repair) :-
    member(Wrap, [1, 2]),
    (   between(1, Arity, FromEnd),
        Earlier is Arity - FromEnd,
        findall(One, ( between(0, Earlier, At), ( At == Earlier -> One = Wrap ; One = 0 ) ), Wraps),
        Repair = repair(0, Wraps, usual)
    ;   findall(Wrap, between(1, Arity, _), Wraps),
        Repair = repair(0, Wraps, usual)
    ;   Repair = repair(Wrap, [], usual)
    ).
possible_repair(Arity, repair(Wrap, Wraps, usual)) :-
    findall(2, between(1, Arity, _), AllMarked),
    member(Wrap-Wraps, [3-[], 3-AllMarked, 4-[]]).

% Bisects the longest path, as checking each node of a deep tree would take quadratic time.
culprit_below(Repairs, Failing, Culprit) :-
    longest_descent(Failing, Length-Path),
    last_failing(Repairs, Path, 1, Length, Tree:Form),
    placed_children(Tree, Children),
    (   member(Child, Children),
        \+ is_mended(Repairs, Child)
    ->  culprit_below(Repairs, Child, Culprit)
    ;   Culprit = Tree:Form
    ).

longest_descent(Tree:Form, Length-[Tree:Form|Path]) :-
    placed_children(Tree, Children),
    foldl(longer_descent, Children, 0-[], Below-Path),
    Length is Below + 1.

longer_descent(Child, Length0-Path0, Longer) :-
    longest_descent(Child, Length-Path),
    (   Length > Length0
    ->  Longer = Length-Path
    ;   Longer = Length0-Path0
    ).

% The node at Low, counted from 1, fails, and the one after High does not.
last_failing(Repairs, Path, Low, High, Placed) :-
    (   Low =:= High
    ->  nth1(Low, Path, Placed)
    ;   Middle is (Low + High) // 2,
        Next is Middle + 1,
        nth1(Next, Path, Probe),
        (   is_mended(Repairs, Probe)
        ->  last_failing(Repairs, Path, Low, Middle, Placed)
        ;   last_failing(Repairs, Path, Next, High, Placed)
        )
    ).
