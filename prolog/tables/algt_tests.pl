:- module(algt_tests,
          [ is_decidable/1,             % +Task
            decide/1                    % +Task
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_frames']).
:- use_module(['../backward/algt_arithmetic', '../backward/algt_forms', '../backward/algt_renaming']).
:- use_module(['../backward/algt_tasks', algt_unknowns]).
:- set_prolog_flag(optimise, true).

/** <module> The tasks that need no search: comparisons, builtins and contexts

Each waits until its unknowns no longer matter, or until unification can settle it.
*/

%!  is_decidable(+Task) is semidet.
%
%   True when decide/1 gets further with Task.

is_decidable(same(When, Left, Right)) :-
    (   When == once_ground
    ->  ground(Left-Right)
    ;   can_be_unified_alike(Left, Right)
    ).
is_decidable(differ(Left, Right)) :-
    (   Left == Right
    ->  true
    ;   \+ unified(Left, Right)
    ).
is_decidable(unlike(Left, Right)) :-
    (   ( Left == Right ; ground(Left-Right) )
    ->  true
    ;   cannot_be_alike(Left, Right)
    ).
is_decidable(arithmetic(_, Arguments, _)) :-
    ground(Arguments).
is_decidable(await(Name, Arguments, Result)) :-
    (   ground(Arguments)
    ->  true
    ;   is_list(Arguments),
        'builtin way'(Name, Way),
        is_enough_for(Way, Arguments, Result)
    ).
is_decidable(replace(_, Old, New, Tree, _)) :-
    ground(Old-New-Tree).
is_decidable(at(_, _, _)).
is_decidable(put(_, Path, _, _)) :-
    ground(Path).
% These two only help a backward search to an await.
is_decidable(substitute(_, _, _, _)).
is_decidable(kindred(_, _)).

is_enough_for(counts, _, _).
is_enough_for(separates, _, Result) :-
    Result == 1.
is_enough_for(unifies, Arguments, Result) :-
    \+ ( member(Argument, Arguments), subsumes_term(text(_), Argument) ),
    (   Result == 1
    ->  true
    ;   Arguments = [First|Others],
        \+ maplist(unified(First), Others)
    ).
is_enough_for(renames, [Left, Right], Result) :-
    (   Result == 1
    ->  true
    ;   cannot_be_alike(Left, Right)
    ).
% An unknown that can hold no name is left alone. So is any value, where there is no binder to capture it.
is_enough_for(substitutes, [Names, Values, Tree], _) :-
    ground(Names),
    holds_no_unknown_name(Tree),
    (   \+ has_binder(Tree)
    ->  ( \+ is_list(Names) ; is_list(Values) )
    ;   nonvar(Values),
        holds_no_unknown_name(Values)
    ),
    !.

holds_no_unknown_name(Tree) :-
    term_variables(Tree, Unknowns),
    maplist(holds_no_name, Unknowns).

has_binder(Tree) :-
    compound(Tree),
    (   binder(Tree, _)
    ;   arg(_, Tree, Child),
        has_binder(Child)
    ),
    !.

%!  decide(+Task) is nondet.
%
%   True when the decidable Task holds. It may post others.

decide(same(_, Left, Right)) :-
    unified_alike(Left, Right).
decide(differ(Left, Right)) :-
    Left \== Right.
decide(unlike(Left, Right)) :-
    Left \== Right,
    \+ ( ground(Left-Right), alike(Left, Right) ).
decide(arithmetic(Name, Arguments, Result)) :-
    arithmetic(Name, Arguments, Result).
decide(await(Name, Arguments, Result)) :-
    (   \+ ground(Arguments),
        'builtin way'(Name, Way),
        memberchk(Way, [separates, unifies, renames])
    ->  (   Result == 1
        ->  made_true(Way, Arguments)
        ;   Result = 0
        )
    ;   builtin_value(Name, Arguments, Found)
    ->  unified(Result, Found)
    ).
decide(replace(Name, Old, New, Tree, Result)) :-
    decide(await(Name, [Old, New, Tree], Result)).
decide(at(Tree, Path, Subtree)) :-
    subtree_at(Tree, Path, Subtree).
decide(put(Tree, Path, New, Filled)) :-
    plugged_at(Path, Tree, New, Found),
    unified(Filled, Found).
decide(substitute(_, _, _, _)).
decide(kindred(_, _)).

made_true(unifies, [First|Others]) :-
    maplist(unified(First), Others).
made_true(renames, [Left, Right]) :-
    unified_alike(Left, Right).
made_true(separates, Trees) :-
    (   Trees = [First|Others]
    ->  maplist(post_unlike(First), Others),
        made_true(separates, Others)
    ;   true
    ).
