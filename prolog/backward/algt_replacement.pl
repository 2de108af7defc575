:- module(algt_replacement,
          [ replacement_step/6          % +How, ?Old, ?New, ?Tree, ?Result, ?Choice
          ]).
:- use_module(['../core/algt_spec', '../core/algt_binders']).
:- use_module([algt_forms, algt_tasks]).
:- set_prolog_flag(optimise, true).

:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2]).

/** <module> Replacing and substituting in trees that are not known yet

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
