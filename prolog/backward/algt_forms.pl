:- module(algt_forms,
          [ is_a/2,                     % +Form, ?Tree
            well_formed/2,              % +Form, ?Tree
            in_mask/2,                  % +Mask, ?Tree
            unknown_mask/2,             % @Unknown, -Mask
            is_known/1,                 % @Tree
            is_leaf/1,                  % @Tree
            shaped/1,                   % ?Tree
            shaped_like/2,              % +Model, ?Tree
            is_outside/2,               % +Mask, @Tree
            with_forms/1,               % ?Tree
            in_mask_at_top/2,           % +Mask, ?Tree
            tree_size/3,                % @Tree, +Size0, -Size
            open_parts/3                % @Term, -Parts, ?Tail
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module('../core/algt_spec').
:- set_prolog_flag(optimise, true).

/** <module> Trees that are not known yet

An unknown tree is a variable with the attribute form(Mask, Depth). Mask has a bit for each
constructor that it may get; bit 0 is for numbers. If Depth is `deep` its children must fit
their places too; a `shallow` one may be regrouped inside. An unknown token is like identifier(_).

The spec's tables are form_masks(Form, Members, Admitted) and constructor(Tree, Bit, Slots),
where Slots is `token` or a list of Child-Mask.
*/

%!  is_a(+Form, ?Tree) is semidet.
%
%   True when Tree is, or will be, of Form.

is_a(Form, Tree) :-
    form_masks(Form, Mask, _),
    constrain(Tree, Mask, shallow).

%!  well_formed(+Form, ?Tree) is semidet.
%
%   True when Tree, all the way down, is one that parses where Form is expected.

well_formed(Form, Tree) :-
    form_masks(Form, _, Mask),
    constrain(Tree, Mask, deep).

%!  in_mask(+Mask, ?Tree) is semidet.
%
%   True when Tree is well formed, and has one of the constructors in Mask.

in_mask(Mask, Tree) :-
    constrain(Tree, Mask, deep).

%!  in_mask_at_top(+Mask, ?Tree) is semidet.
%
%   True when Tree has one of the constructors in Mask. It may be regrouped inside.

in_mask_at_top(Mask, Tree) :-
    constrain(Tree, Mask, shallow).

%!  with_forms(?Tree) is semidet.
%
%   Gives each unknown part of Tree that has no form yet the form of its place, so that it can be filled.

with_forms(Tree) :-
    (   compound(Tree),
        \+ ground(Tree),
        constructor(Tree, _, Slots),
        Slots \== token
    ->  maplist(slot_with_form, Slots)
    ;   true
    ).

slot_with_form(Child-Mask) :-
    (   var(Child),
        \+ get_attr(Child, algt_forms, _)
    ->  constrain(Child, Mask, deep)
    ;   with_forms(Child)
    ).

constrain(Tree, Mask, Depth) :-
    (   var(Tree)
    ->  narrow(Tree, Mask, Depth)
    ;   integer(Tree)
    ->  Mask /\ 1 =:= 1
    ;   constructor(Tree, Bit, Slots)
    ->  Mask /\ Bit =\= 0,
        (   Depth == deep
        ->  constrain_slots(Slots)
        ;   true
        )
    ).

constrain_slots(token).
constrain_slots([]).
constrain_slots([Child-Mask|Slots]) :-
    constrain(Child, Mask, deep),
    constrain_slots(Slots).

narrow(Tree, Mask0, Depth0) :-
    (   get_attr(Tree, algt_forms, form(Known, KnownDepth))
    ->  Mask is Mask0 /\ Known,
        (   KnownDepth == deep
        ->  Depth = deep
        ;   Depth = Depth0
        )
    ;   Mask = Mask0,
        Depth = Depth0
    ),
    Mask =\= 0,
    put_attr(Tree, algt_forms, form(Mask, Depth)),
    (   Mask > 1,
        popcount(Mask) =:= 1
    ->  once(constructor(Only, Mask, _)),
        Tree = Only
    ;   true
    ).

attr_unify_hook(form(Mask, Depth), Value) :-
    acyclic_term(Value),
    constrain(Value, Mask, Depth).

%!  unknown_mask(@Unknown, -Mask) is det.
%
%   Mask has the constructors that the variable Unknown may get, or is `none` if it has no form.

unknown_mask(Unknown, Mask) :-
    (   get_attr(Unknown, algt_forms, form(Own, _))
    ->  Mask = Own
    ;   Mask = none
    ).

%!  is_known(@Tree) is semidet.
%
%   True when the constructor of Tree is known.

is_known(Tree) :-
    (   nonvar(Tree)
    ->  true
    ;   get_attr(Tree, algt_forms, form(1, _))
    ).

%!  is_leaf(@Tree) is semidet.
%
%   True when Tree is known to be a number, a keyword or a token.

is_leaf(Tree) :-
    (   compound(Tree)
    ->  constructor(Tree, _, token)
    ;   is_known(Tree)
    ).

%!  is_outside(+Mask, @Tree) is semidet.
%
%   True when Tree cannot have any of the constructors in Mask.

is_outside(Mask, Tree) :-
    (   var(Tree)
    ->  get_attr(Tree, algt_forms, form(Own, _))
    ;   integer(Tree)
    ->  Own = 1
    ;   once(constructor(Tree, Own, _))
    ),
    Own /\ Mask =:= 0.

%!  shaped_like(+Model, ?Tree) is semidet.
%
%   True when Tree has the constructor of Model, and is not a part of it.

shaped_like(Model, Tree) :-
    (   var(Tree)
    ->  term_variables(Model, Unknowns),
        \+ ( member(Unknown, Unknowns), Unknown == Tree )
    ;   true
    ),
    functor(Model, Functor, Arity),
    functor(Tree, Functor, Arity).

%!  shaped(?Tree) is nondet.
%
%   Enumerates the constructors that an unknown Tree may get.

shaped(Tree) :-
    (   get_attr(Tree, algt_forms, form(Mask, _))
    ->  true
    ;   Mask = -1
    ),
    (   narrow(Tree, 1, shallow)
    ;   constructor(Shape, Bit, _),
        Mask /\ Bit =\= 0,
        Tree = Shape
    ).

%!  tree_size(@Tree, +Size0, -Size) is det.
%
%   Adds the number of nodes in Tree. An unknown tree counts as one.

tree_size(Tree, Size0, Size) :-
    Size1 is Size0 + 1,
    (   compound(Tree),
        constructor(Tree, _, Slots),
        Slots \== token
    ->  slots_size(Slots, Size1, Size)
    ;   Size = Size1
    ).

slots_size([], Size, Size).
slots_size([Child-_|Slots], Size0, Size) :-
    tree_size(Child, Size0, Size1),
    slots_size(Slots, Size1, Size).

%!  open_parts(@Term, -Parts:list, ?Tail) is det.
%
%   Parts are the unknown trees and tokens in Term that have a form, left to right.

open_parts(Term, Parts0, Parts) :-
    (   ground(Term)
    ->  Parts0 = Parts
    ;   var(Term)
    ->  (   get_attr(Term, algt_forms, _)
        ->  Parts0 = [Term|Parts]
        ;   Parts0 = Parts
        )
    ;   is_leaf(Term)
    ->  Parts0 = [Term|Parts]
    ;   Term =.. [_|Arguments],
        all_open_parts(Arguments, Parts0, Parts)
    ).

all_open_parts([], Parts, Parts).
all_open_parts([Term|Terms], Parts0, Parts) :-
    open_parts(Term, Parts0, Parts1),
    all_open_parts(Terms, Parts1, Parts).
