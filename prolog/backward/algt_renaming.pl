:- module(algt_renaming,
          [ made_alike/3,               % +Pairs, ?Left, ?Right
            is_comparable/3,            % +Pairs, @Left, @Right
            names_step/4,               % +Pairs, ?Left, ?Right, ?Choice
            is_resolved/3,              % +Pairs, @Left, @Right
            settled_view/2,             % +Tree, -View
            paired_children/6,          % +Pairs, :Names, :Parts, +View, ?Left, ?Right
            renames_nothing/1,          % +Pairs
            holds_no_name/1,            % @Tree
            agree/2                     % ?Wanted, +Found
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), []).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_scopes']).
:- use_module([algt_forms, algt_notes, algt_tasks]).
:- set_prolog_flag(optimise, true).

/** <module> Making trees alike that are not known yet

Two trees are alike when they have one shape, and each use of a name refers to the same binder in both, or
is the same free name. So they are taken apart in step. *Pairs* has a Left-Right for each name that they
bind above this place, the innermost first. Nothing is assumed of the two names in a pair: either may be
unknown, and they may or may not be equal.

Two nested binders wait until it is known of either one where its names and scopes are.
*/

:- meta_predicate
    paired_children(+, 2, 3, +, ?, ?).

%!  made_alike(+Pairs, ?Left, ?Right) is semidet.
%
%   Makes the trees alike as far as either is known, and posts what remains.

made_alike(Pairs, Left, Right) :-
    (   renames_nothing(Pairs),
        ( Left == Right ; ground(Left-Right) )
    ->  alike(Left, Right)
    ;   parts_alike(Pairs, Left, Right)
    ).

parts_alike(Pairs, Left, Right) :-
    (   compound(Left),
        name_kind(Left)
    ->  shaped_like(Left, Right),
        names_alike(Pairs, Left, Right)
    ;   is_spelled_alike(Pairs, Left, Right)
    ->  Left = Right
    ;   compound(Left)
    ->  shaped_like(Left, Right),
        (   shared_view(Left, Right, View)
        ->  paired_children(Pairs, post_like, parts_alike, View, Left, Right)
        ;   post(same(Pairs, Left, Right))
        )
    ;   compound(Right)
    ->  shaped_like(Right, Left),
        parts_alike(Pairs, Left, Right)
    ;   post(same(Pairs, Left, Right))
    ).

shared_view(Left, Right, View) :-
    (   known_view(Left, View)
    ->  true
    ;   known_view(Right, View)
    ).

known_view(Tree, View) :-
    settled_view(Tree, View),
    View = view(_, Roles, _, _),
    \+ memberchk(unknown(_), Roles).

%!  settled_view(+Tree, -View) is det.
%
%   As tree_view/2, but a hole that is sure to be a number leaves nothing unknown.

settled_view(Tree, View) :-
    tree_view(Tree, Plain),
    Plain = view(Children, Roles, Names, Skeleton),
    (   Skeleton = nested(_, _, _)
    ->  maplist(settled_role, Children, Roles, Settled),
        View = view(Children, Settled, Names, Skeleton)
    ;   View = Plain
    ).

settled_role(Child, Role, Settled) :-
    (   Role = unknown(Frame),
        is_known(Child)
    ->  Settled = under(Frame)
    ;   Settled = Role
    ).

%!  is_comparable(+Pairs, @Left, @Right) is semidet.
%
%   True when made_alike/3 gets further with the trees.

is_comparable(Pairs, Left, Right) :-
    (   ( nonvar(Left) ; nonvar(Right) ),
        \+ awaits_view(Left, Right)
    ->  true
    ;   is_spelled_alike(Pairs, Left, Right)
    ).

awaits_view(Left, Right) :-
    compound(Left),
    compound(Right),
    compound_name_arity(Left, Functor, _),
    compound_name_arity(Right, Functor, _),
    is_nested(Left),
    \+ shared_view(Left, Right, _).

% Such trees are alike only if they are equal.
is_spelled_alike(Pairs, Left, Right) :-
    (   ( holds_no_name(Left) ; holds_no_name(Right) )
    ->  true
    ;   renames_nothing(Pairs),
        'name masks'(_, Binding),
        ( Left == Right ; is_outside(Binding, Left) ; is_outside(Binding, Right) )
    ->  true
    ).

%!  holds_no_name(@Tree) is semidet.
%
%   True when the form of Tree rules out any name in it.

holds_no_name(Tree) :-
    'name masks'(Naming, _),
    is_outside(Naming, Tree).

%!  renames_nothing(+Pairs) is semidet.
%
%   True when both trees are known to bind the same names.

renames_nothing([]).
renames_nothing([Left-Right|Pairs]) :-
    Left == Right,
    renames_nothing(Pairs).

%!  paired_children(+Pairs, :Names, :Parts, +View, ?Left, ?Right) is semidet.
%
%   View is the known view of either tree; they have one constructor, and get one skeleton. Calls Names on
%   each two children that bind, and then Parts on the others, with the pairs that are in scope there.

paired_children(Pairs, Names, Parts, View, Left, Right) :-
    viewed_like(View, Left, Lefts),
    viewed_like(View, Right, Rights),
    View = view(_, Roles, Bound, _),
    (   Bound == []
    ->  true
    ;   pairs:pairs_keys_values(Paired, Lefts, Rights),
        Children =.. [children|Paired],
        maplist(paired_names(Names, Left-Right, Children), Bound)
    ),
    paired_parts(Roles, Lefts, Rights, Children, Pairs, Parts).

paired_names(Names, Left-Right, Children, Model-Index) :-
    arg(Index, Children, LeftName-RightName),
    maplist(bound_name(Model, Index), [Left, Right], [LeftName, RightName]),
    call(Names, LeftName, RightName).

bound_name(Model, Index, Tree, Name) :-
    (   nonvar(Model)
    ->  shaped_like(Model, Name)
    ;   nonvar(Name)
    ->  true
    ;   once(constructor(Tree, _, Slots)),
        lists:nth1(Index, Slots, _-Mask),
        in_mask(Mask, Name)
    ).

paired_parts([], [], [], _, _, _).
paired_parts([Role|Roles], [Left|Lefts], [Right|Rights], Children, Outer, Parts) :-
    (   Role = under(Frame)
    ->  frame_pairs(Frame, Children, Outer, Pairs),
        call(Parts, Pairs, Left, Right)
    ;   true
    ),
    paired_parts(Roles, Lefts, Rights, Children, Outer, Parts).

frame_pairs([], _, Pairs, Pairs).
frame_pairs([_-Index|Frame], Children, Outer, [Pair|Pairs]) :-
    arg(Index, Children, Pair),
    frame_pairs(Frame, Children, Outer, Pairs).

names_alike(Pairs, Left, Right) :-
    (   is_resolved(Pairs, Left, Right)
    ->  once(names_step(Pairs, Left, Right, _))
    ;   post(names(Pairs, Left, Right))
    ).

%!  is_resolved(+Pairs, @Left, @Right) is semidet.
%
%   True when names_step/4 has no choice.

is_resolved(Pairs, Left, Right) :-
    (   Pairs = [LeftBound-RightBound|_],
        \+ ?=(Left, LeftBound),
        \+ ?=(Right, RightBound)
    ->  renames_nothing(Pairs)
    ;   true
    ).

%!  names_step(+Pairs, ?Left, ?Right, ?Choice) is nondet.
%
%   The uses Left and Right both refer to the innermost pair (`here`), or neither does (`outside`).

names_step(Pairs, Left, Right, Choice) :-
    (   renames_nothing(Pairs)
    ->  Left = Right
    ;   Pairs = [Pair|Outer],
        (   Choice = here,
            Pair = Left-Right
        ;   Choice = outside,
            post_unbound_by(Left-Right, Pair),
            names_alike(Outer, Left, Right)
        )
    ).

%!  agree(?Wanted:list, +Found:list) is semidet.
%
%   Fills the unknown parts of the Wanted trees so that they are alike to those Found. An unknown bound name
%   becomes the one that was found, or a fresh one where that would capture.

agree(Wanted, Found) :-
    (   Wanted = Found
    ->  true
    ;   \+ \+ binder(_, _),
        posting(maplist(made_alike([]), Wanted, Found), [], Tasks),
        maplist(chosen_name(Tasks, Wanted-Found), Tasks),
        captures_nothing(Tasks)
    ).

chosen_name(Tasks, Avoided, Task) :-
    (   Task = like(Name, Model),
        \+ ground(Name)
    ->  (   Name = Model,
            captures_nothing(Tasks)
        ->  true
        ;   unused_name([Model, Avoided], Fresh)
        ->  Name = Fresh
        ;   functor(Model, Kind, 1),
            note(tokens(Kind)),
            fail
        )
    ;   true
    ).

captures_nothing(Tasks) :-
    \+ ( member(differ(Left, Right), Tasks),
         Left == Right
       ).
