:- module(algt_replacement,
          [ replacement_step/6,         % +How, ?Old, ?New, ?Tree, ?Result, ?Choice
            filled_alike/2              % ?Open, +Tree
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders']).
:- use_module([algt_forms, algt_tasks]).
:- set_prolog_flag(optimise, true).

/** <module> Replacing, substituting and renaming in trees that are not known yet

How is Way-Name: the builtin's way to run backwards, and its name.
*/

%!  replacement_step(+How, ?Old, ?New, ?Tree, ?Result, ?Choice) is nondet.
%
%   Takes one step towards a Result that is Tree with New for Old, and posts what remains. Choice is
%   `here` if Tree itself is replaced, and else `below`.

replacement_step(How, Old, New, Tree, Result, Choice) :-
    (   How = substitutes-_,
        ground(Old-Tree-Result)
    ->  substituted_open(Old, New, Tree, Result, Open),
        filled_alike(Open, Result)
    ;   Choice = here,
        Tree = Old,
        post_agreement(Result, New)
    ;   Choice = below,
        post(differ(Tree, Old)),
        replace_below(How, Old, New, Tree, Result)
    ).

replace_below(How, Old, New, Tree, Result) :-
    (   is_known(Tree)
    ->  true
    ;   is_leaf(Result)
    ->  Tree = Result
    ;   nonvar(Result)
    ->  functor(Result, Functor, Arity),
        functor(Tree, Functor, Arity)
    ;   shaped(Tree)
    ),
    (   is_leaf(Tree)
    ->  Result = Tree
    ;   Tree =.. [Name|Children],
        (   How = substitutes-_
        ->  child_roles(Tree, Roles),
            aligned(Old-New, Tree, Result, Aligned)
        ;   findall(under([]), member(_, Children), Roles),
            Aligned = Result
        ),
        maplist(replace_child(replace(How, Old, New), Tree), Roles, Children, Results),
        Aligned =.. [Name|Results]
    ).

% Aligned is a known Result, renamed to bind the names that Tree does. It stays unknown where the
% substitution has had to rename one of them.
aligned(Old-New, Tree, Result, Aligned) :-
    (   ground(Result),
        binder(Tree, Bindings)
    ->  functor(Tree, Functor, Arity),
        functor(Result, Functor, Arity),
        functor(Aligned, Functor, Arity),
        maplist(aligned_name(Old-New, Tree, Result, Aligned), Bindings),
        (   filled_alike(Aligned, Result)
        ->  true
        ;   once(( member(binds(Index, _), Bindings),
                   arg(Index, Tree, Bound),
                   ( \+ ground(Bound-New) ; is_free(Bound, New, 1) )
                 ))
        )
    ;   Aligned = Result
    ).

aligned_name(Put, Tree, Result, Aligned, binds(Index, _)) :-
    arg(Index, Tree, Bound),
    arg(Index, Aligned, Bound),
    arg(Index, Result, Given),
    (   \+ ground(Bound),
        \+ fresh_name([Given, Put], Given)
    ->  fresh_name([Given, Put, Tree, Result], Bound)
    ;   true
    ).

% Unknown binders get fresh names, so none captures; the awaited builtin checks the known ones.
replace_child(_, _, binds, Child, Child).
replace_child(replace(How, Old, New), Parent, under(Indices), Child, Result) :-
    maplist(child_at(Parent), Indices, Bound),
    (   append(Inner, [Old|_], Bound),
        post_same(Result, Child)
    ;   Inner = Bound,
        post(replace(How, Old, New, Child, Result))
    ),
    maplist(post_differ(Old), Inner).

child_at(Tree, Index, Child) :-
    arg(Index, Tree, Child).

post_differ(Left, Right) :-
    post(differ(Left, Right)).

%!  filled_alike(?Open, +Tree) is semidet.
%
%   Fills the unknown parts of Open so that it is alike to Tree. Unknown bound names become
%   those of Tree, or fresh ones where those would capture.

filled_alike(Open, Tree) :-
    (   Open = Tree
    ->  true
    ;   unnamed([], Tree, Unnamed, Names, []),
        Open = Unnamed,
        (   maplist(keep_name, Names),
            alike(Open, Tree)
        ->  true
        ;   maplist(pick_name(Open-Tree), Names),
            alike(Open, Tree)
        )
    ).

% Unnamed is Tree with an unknown for each bound name. Names pairs each old name with its unknown,
% and Renamed does so for those in scope, and for free names that are to be replaced.
unnamed(Renamed, Tree, Unnamed, Names0, Names) :-
    (   \+ compound(Tree)
    ->  Unnamed = Tree,
        Names0 = Names
    ;   name_kind(Tree)
    ->  (   memberchk(Tree-New, Renamed)
        ->  Unnamed = New
        ;   Unnamed = Tree
        ),
        Names0 = Names
    ;   functor(Tree, Functor, Arity),
        functor(Unnamed, Functor, Arity),
        child_roles(Tree, Roles),
        unnamed_below(Roles, 1, Renamed, Tree, Unnamed, Names0, Names)
    ).

unnamed_below([], _, _, _, _, Names, Names).
unnamed_below([Role|Roles], Index, Outer, Tree, Unnamed, Names0, Names) :-
    name_pair(Tree, Unnamed, Index, Child-New),
    (   Role = under(Indices)
    ->  maplist(name_pair(Tree, Unnamed), Indices, Inner),
        append(Inner, Outer, Renamed),
        unnamed(Renamed, Child, New, Names0, Names1)
    ;   functor(Child, Kind, 1),
        functor(New, Kind, 1),
        Names0 = [Child-New|Names1]
    ),
    Next is Index + 1,
    unnamed_below(Roles, Next, Outer, Tree, Unnamed, Names1, Names).

name_pair(Tree, Unnamed, Index, Old-New) :-
    arg(Index, Tree, Old),
    arg(Index, Unnamed, New).

keep_name(Old-New) :-
    (   ground(New)
    ->  true
    ;   New = Old
    ).

pick_name(Avoided, Old-New) :-
    (   ground(New)
    ->  true
    ;   fresh_name([Old, Avoided], New)
    ).

% As substitute/4, for a Value that is not known yet. So that none captures, all bound names
% become fresh ones, which do not occur in Avoided.
substituted_open(Name, Value, Tree, Avoided, Open) :-
    unnamed([Name-Value], Tree, Open, Names, []),
    maplist(pick_name(Avoided-Tree-Open), Names).
