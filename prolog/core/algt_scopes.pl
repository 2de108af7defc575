:- module(algt_scopes,
          [ tree_view/2,                % +Tree, -View
            binder_view/3,              % +Tree, +Entries, -View
            is_nested/1,                % +Tree
            viewed_like/3,              % +View, ?Tree, -Children
            rebuilt/3                   % +View, +Children, -Tree
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(algt_spec).
:- set_prolog_flag(optimise, true).

/** <module> Which parts of a node bind a name, and which are in its scope

The spec's table binder(Tree, Entries) tells that for a choice:

  | binds(Name, Scopes)               | the child at index Name is bound in those at Scopes |
  | name_at(Path, Kind, Ways, Groups) | a token of Kind at Path is bound in the scopes of the Groups |
  | scope_at(Path, Group)             | the tree at Path is a scope. Each Group is a variable. |
  | takes(Index, Functors)            | a substitution may put only these at Index; a number counts as `'Number'` |

A step of a path is at(Functor, Index), or each(Functor) for all elements of a list. The tokens below
a Path are bound too, as far as the Functor-Indices in Ways lead. A choice with paths is *nested*. Its
entries start with a name_at, and none is a binds.

A *view* shows any node as a flat one: view(Children, Roles, Names, Skeleton). The Children of a nested node
are its names and the subtrees between them, left to right, and the Skeleton is all that lies above those.
Names has a Name-Index for each child that binds. The role of such a child is `binds`. That of another is
under(Frame), with those of Names that are bound in it, each before the ones that it hides. For a hole that may
yet hold names or scopes it is unknown(Frame).
*/

%!  tree_view(+Tree, -View) is det.
%!  binder_view(+Tree, +Entries:list, -View) is det.
%
%   View shows the compound Tree, which has these Entries in the table.

tree_view(Tree, View) :-
    (   binder(Tree, Entries)
    ->  true
    ;   Entries = []
    ),
    binder_view(Tree, Entries, View).

binder_view(Tree, Entries, view(Children, Roles, Names, Skeleton)) :-
    (   Entries = [name_at(_, _, _, _)|_]
    ->  node_slots(Tree, [], Top, Slots, []),
        numbered_slots(Slots, 1, Children, Places, Holes, Names, Limits),
        maplist(place_role, Places, Roles),
        Skeleton = nested(Top, Holes, Limits)
    ;   compound_name_arguments(Tree, Functor, Children),
        flat_roles(Children, 1, Entries, Tree, Roles),
        flat_names(Entries, Tree, Names),
        Skeleton = flat(Functor, Entries)
    ).

%!  is_nested(+Tree) is semidet.
%
%   True when Tree has paths in the table. Only then may its view be unknown.

is_nested(Tree) :-
    binder(Tree, [name_at(_, _, _, _)|_]).

%!  viewed_like(+View, ?Tree, -Children:list) is semidet.
%
%   Gives Tree the skeleton of View. Children are what it has for the children of View.

viewed_like(view(_, _, _, Skeleton), Tree, Children) :-
    (   Skeleton = nested(Top, Holes, _)
    ->  copy_term(Top-Holes, Tree-Children)
    ;   compound_name_arguments(Tree, _, Children)
    ).

%!  rebuilt(+View, +Children:list, -Tree) is semidet.
%
%   Tree has the skeleton of View, which is used up, and these Children. Fails if one does not fit its place.

rebuilt(view(_, _, _, Skeleton), Children, Tree) :-
    (   Skeleton = flat(Functor, Entries)
    ->  compound_name_arguments(Tree, Functor, Children),
        within_limits(Entries, Tree)
    ;   Skeleton = nested(Tree, Children, Limits),
        maplist(is_taken, Limits)
    ).

within_limits([], _).
within_limits([Entry|Entries], Tree) :-
    (   Entry = takes(Index, Functors)
    ->  arg(Index, Tree, Child),
        is_taken(Child-Functors)
    ;   true
    ),
    within_limits(Entries, Tree).

is_taken(Tree-Functors) :-
    (   var(Tree)
    ->  true
    ;   integer(Tree)
    ->  Functor = 'Number'
    ;   functor(Tree, Functor, _)
    ),
    memberchk(Functor, Functors).

flat_roles([], _, _, _, []).
flat_roles([_|Children], Index, Entries, Tree, [Role|Roles]) :-
    flat_role(Entries, Tree, Index, [], Role),
    Next is Index + 1,
    flat_roles(Children, Next, Entries, Tree, Roles).

flat_role([], _, _, Frame, under(Frame)).
flat_role([Entry|Entries], Tree, Index, Hidden, Role) :-
    (   Entry = binds(Index, _)
    ->  Role = binds
    ;   Entry = binds(Place, Scopes),
        memberchk(Index, Scopes)
    ->  arg(Place, Tree, Name),
        flat_role(Entries, Tree, Index, [Name-Place|Hidden], Role)
    ;   flat_role(Entries, Tree, Index, Hidden, Role)
    ).

flat_names([], _, []).
flat_names([Entry|Entries], Tree, Names0) :-
    (   Entry = binds(Index, _)
    ->  arg(Index, Tree, Name),
        Names0 = [Name-Index|Names]
    ;   Names0 = Names
    ),
    flat_names(Entries, Tree, Names).

% The walk carries *cursors*: the entries of the nodes above, the innermost first, with what is left of their
% paths. So a binder on the way, such as an element that has parameters, becomes a part of the one view.
node_slots(Tree, Outer, Top, Slots0, Slots) :-
    compound_name_arguments(Tree, Functor, Children),
    (   binder(Tree, Entries)
    ->  foldl(with_entry(Functor), Entries, Outer, Cursors)
    ;   Cursors = Outer
    ),
    children_slots(Children, Functor, 1, Cursors, Tops, Slots0, Slots),
    compound_name_arguments(Top, Functor, Tops).

with_entry(Functor, Entry, Cursors0, Cursors) :-
    (   Entry = binds(Index, Scopes)
    ->  Group = group([]),
        foldl(with_scope(Functor, Group), Scopes, Cursors0, Inner),
        Cursors = [name_at([at(Functor, Index)], _, [], [Group])|Inner]
    ;   ignore(Entry = scope_at(_, group([]))),
        Cursors = [Entry|Cursors0]
    ).

with_scope(Functor, Group, Index, Cursors, [scope_at([at(Functor, Index)], Group)|Cursors]).

children_slots([], _, _, _, [], Slots, Slots).
children_slots([Child|Children], Functor, Index, Cursors, [Top|Tops], Slots0, Slots) :-
    (   memberchk(takes(Index, Functors), Cursors)
    ->  Slots0 = [limit(Top-Functors)|Slots1]
    ;   Slots0 = Slots1
    ),
    convlist(cursor_below(Functor, Index), Cursors, Below),
    child_slots(Child, Below, Top, Slots1, Slots2),
    Next is Index + 1,
    children_slots(Children, Functor, Next, Cursors, Tops, Slots2, Slots).

cursor_below(Functor, Index, Cursor, Below) :-
    (   Cursor = scope_at([], _)
    ->  Below = Cursor
    ;   Cursor = scope_at(Path, Group)
    ->  path_below(Path, Functor, Index, Rest),
        Below = scope_at(Rest, Group)
    ;   Cursor = name_at([], _, Ways, _)
    ->  memberchk(Functor-Indices, Ways),
        memberchk(Index, Indices),
        Below = Cursor
    ;   Cursor = name_at(Path, Kind, Ways, Groups),
        path_below(Path, Functor, Index, Rest),
        Below = name_at(Rest, Kind, Ways, Groups)
    ).

path_below([Step|Steps], Functor, Index, Rest) :-
    (   Step = each(Functor),
        Index =:= 2
    ->  Rest = [Step|Steps]
    ;   ( Step = each(Functor) ; Step = at(Functor, Index) )
    ->  Rest = Steps
    ).

child_slots(Tree, Cursors, Top, Slots0, Slots) :-
    (   var(Tree),
        member(Cursor, Cursors),
        Cursor \= scope_at([], _)
    ->  convlist(entered_group, Cursors, Groups),
        Slots0 = [slot(Tree, Top, unknown(Groups))|Slots]
    ;   compound(Tree),
        convlist(groups_of_name(Tree), Cursors, Groups),
        Groups \== []
    ->  Slots0 = [slot(Tree, Top, name(Groups))|Slots]
    ;   compound(Tree),
        member(Cursor, Cursors),
        leads_into(Tree, Cursor)
    ->  node_slots(Tree, Cursors, Top, Slots0, Slots)
    ;   convlist(entered_group, Cursors, Groups),
        Slots0 = [slot(Tree, Top, part(Groups))|Slots]
    ).

groups_of_name(Tree, name_at([], Kind, _, Groups), Groups) :-
    functor(Tree, Kind, _).

leads_into(Tree, Cursor) :-
    functor(Tree, Functor, _),
    (   Cursor = name_at([], _, Ways, _)
    ->  memberchk(Functor-_, Ways)
    ;   arg(1, Cursor, [Step|_]),
        arg(1, Step, Functor)
    ).

entered_group(scope_at([], Group), Group).

% Each group collects its names here, so that all the trees in its scope share one list.
numbered_slots([], _, [], [], [], [], []).
numbered_slots([Slot|Slots], Index, Children0, Places0, Holes0, Names0, Limits0) :-
    (   Slot = limit(Limit)
    ->  Limits0 = [Limit|Limits],
        numbered_slots(Slots, Index, Children0, Places0, Holes0, Names0, Limits)
    ;   Slot = slot(Child, Hole, Place),
        Children0 = [Child|Children],
        Places0 = [Place|Places],
        Holes0 = [Hole|Holes],
        (   Place = name(Groups)
        ->  Names0 = [Child-Index|Names],
            maplist(maplist(join_group(Child-Index)), Groups)
        ;   Names0 = Names
        ),
        Next is Index + 1,
        numbered_slots(Slots, Next, Children, Places, Holes, Names, Limits0)
    ).

join_group(Name, Group) :-
    Group = group(Hidden),
    setarg(1, Group, [Name|Hidden]).

place_role(unknown(Groups), unknown(Frame)) :-
    groups_frame(Groups, Frame).
place_role(name(_), binds).
place_role(part(Groups), under(Frame)) :-
    groups_frame(Groups, Frame).

groups_frame([], []).
groups_frame([group(Names)|Groups], Frame) :-
    (   Groups == []
    ->  Frame = Names
    ;   groups_frame(Groups, Hidden),
        append(Names, Hidden, Frame)
    ).
