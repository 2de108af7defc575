:- module(algt_substitution,
          [ substitute/4,               % +Names, +Values, +Tree, -Result
            'name mapped'/3,            % +Walk, +Name, -New
            'scope mapped'/4,           % +Walk, +Frame, +Tree, -New
            'view mapped'/3             % +Walk, +Tree, -New
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, reverse/2]).
:- use_module([algt_spec, algt_capture, algt_keys, algt_scopes]).
:- set_prolog_flag(optimise, true).

/** <module> Substitution

Few substitutions must rename a binder. So the spec's own 'names mapped'(Tree, Walk, New) first replaces the names
as if none did, and algt_capture starts again if one does. A walk calls back here at names and binders, and fails
where it changes nothing. It is one of:

  | put(Pairs, All, Frees) | Pairs has each Name-Value of All that no binder above hides |
  | gather(Bound, Bag)     | adds to Bag the names that are not among those that are Bound above |

The free names of the values are found when a binder first needs them. Frees is then `none`, or table(Table).
*/

%!  substitute(+Name, +Value, +Tree, -Result) is semidet.
%!  substitute(+Names:list, +Values:list, +Tree, -Result) is semidet.
%
%   Result is Tree with Value for each free use of Name. All of Names are replaced at once, and the later of equal
%   ones wins. A binder that would capture a free name of a value is renamed; if none is, Result shares what is
%   unchanged. Fails if no name is left for that, if a value does not fit its place, if the lengths differ,
%   or if Name is no name.

substitute(Name, Value, Tree, Result) :-
    (   name_kind(Name)
    ->  Pairs = [Name-Value]
    ;   is_list(Name),
        maplist(name_with_value, Name, Value, Written)
    ->  reverse(Written, LatestFirst),
        sort(1, @<, LatestFirst, Pairs)
    ),
    catch(walked(put(Pairs, Pairs, _), Tree, Found), needs_care, carefully(Pairs, Tree, Found)),
    Result = Found.

% Loading library(pairs) would slow every start.
name_with_value(Name, Value, Name-Value) :-
    name_kind(Name).

walked(Walk, Tree, Result) :-
    (   compound(Tree),
        'names mapped'(Tree, Walk, New)
    ->  Result = New
    ;   Result = Tree
    ).

carefully(Pairs, Tree, Result) :-
    maplist(with_free_names, Pairs, Puts),
    without_capture(Puts, Tree, Result).

with_free_names(Name-Value, put(Name, Value, Frees)) :-
    Bag = bag([]),
    walked(gather([], Bag), Value, _),
    Bag = bag(Uses),
    sort(Uses, Frees).

%!  'name mapped'(+Walk, +Name, -New) is semidet.
%!  'scope mapped'(+Walk, +Frame:list, +Tree, -New) is semidet.
%!  'view mapped'(+Walk, +Tree, -New) is semidet.
%
%   True when the Walk changes a use of a Name, a Tree in which the names of Frame are bound, or a Tree that
%   algt_scopes must take apart.

'name mapped'(put(Pairs, _, _), Name, Value) :-
    memberchk(Name-Value, Pairs).
'name mapped'(gather(Bound, Bag), Name, Name) :-
    \+ memberchk(Name-_, Bound),
    Bag = bag(Earlier),
    setarg(1, Bag, [Name|Earlier]).

'scope mapped'(put(Outer, All, Frees), Frame, Tree, New) :-
    compound(Tree),
    unhidden(Outer, Frame, Pairs),
    Pairs \== [],
    'names mapped'(Tree, put(Pairs, All, Frees), New),
    captures_nothing(Frame, All, Frees).
'scope mapped'(gather(Outer, Bag), Frame, Tree, New) :-
    compound(Tree),
    append(Frame, Outer, Bound),
    'names mapped'(Tree, gather(Bound, Bag), New).

'view mapped'(Walk, Tree, New) :-
    tree_view(Tree, View),
    View = view(Children, Roles, _, _),
    maplist(child_mapped(Walk, IsChanged), Roles, Children, Results),
    IsChanged == true,
    (   rebuilt(View, Results, New)
    ->  true
    ;   Walk = gather(_, _)
    ->  New = Tree
    ;   throw(needs_care)
    ).

child_mapped(Walk, IsChanged, Role, Child, Result) :-
    (   Role = under(Frame),
        'scope mapped'(Walk, Frame, Child, New)
    ->  Result-IsChanged = New-true
    ;   Result = Child
    ).

unhidden([], _, []).
unhidden([Pair|Pairs], Frame, Kept0) :-
    (   Pair = Name-_,
        memberchk(Name-_, Frame)
    ->  Kept0 = Kept
    ;   Kept0 = [Pair|Kept]
    ),
    unhidden(Pairs, Frame, Kept).

captures_nothing([], _, _).
captures_nothing([Bound-_|Frame], All, Frees) :-
    (   var(Frees)
    ->  free_name_table(All, Frees)
    ;   true
    ),
    (   Frees = table(Table),
        open_entry(Table, Bound, Entry),
        Entry == free
    ->  throw(needs_care)
    ;   captures_nothing(Frame, All, Frees)
    ).

free_name_table(Pairs, Frees) :-
    maplist(with_free_names, Pairs, Puts),
    (   memberchk(put(_, _, [_|_]), Puts)
    ->  Frees = table(Table),
        maplist(enter_free_names(Table), Puts)
    ;   Frees = none
    ).

enter_free_names(Table, put(_, _, Names)) :-
    maplist(enter_free_name(Table), Names).

enter_free_name(Table, Name) :-
    open_entry(Table, Name, free).
