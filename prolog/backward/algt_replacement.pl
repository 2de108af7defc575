:- module(algt_replacement,
          [ replacement_step/6,         % +Name, ?Old, ?New, ?Tree, ?Result, ?Choice
            substitution_step/5         % +Put, +Pairs, ?Tree, ?Result, ?Choice
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2, nth1/3]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_scopes', '../core/algt_substitution']).
:- use_module([algt_forms, algt_renaming, algt_tasks]).
:- set_prolog_flag(optimise, true).

/** <module> Replacing and substituting in trees that are not known yet

Each step posts what remains. Its Choice is `here` if the tree itself is replaced, and else `below`.
*/

%!  replacement_step(+Name, ?Old, ?New, ?Tree, ?Result, ?Choice) is nondet.
%
%   Takes one step towards a Result that is Tree with New for Old, as the builtin Name gives it.

replacement_step(_, Old, New, Old, New, here).
replacement_step(Name, Old, New, Tree, Result, below) :-
    post_differ(Tree, Old),
    kept_top(Tree, Result),
    (   is_leaf(Tree)
    ->  Result = Tree
    ;   shaped_like(Tree, Result),
        Tree =.. [_|Children],
        Result =.. [_|Results],
        maplist(post_replacement(Name, Old, New), Children, Results)
    ).

post_replacement(Name, Old, New, Tree, Result) :-
    post(replace(Name, Old, New, Tree, Result)).

% A tree that is not replaced has the constructor of its result.
kept_top(Tree, Result) :-
    (   is_known(Tree)
    ->  true
    ;   compound(Result)
    ->  functor(Result, Functor, Arity),
        functor(Tree, Functor, Arity)
    ;   is_known(Result)
    ->  Tree = Result
    ;   shaped(Tree)
    ).

%!  substitution_step(+Put, +Pairs, ?Tree, ?Result, ?Choice) is nondet.
%
%   Takes one step towards a Result that is Tree with New for each free Old, where Put is Old-New. Pairs
%   are the names bound above, as in algt_renaming. A binder that may have to be renamed gets an unknown
%   name in Result, so this allows more than the builtin, which is awaited as well.
%
%   Pairs is within(Outer, Binder, BinderResult) if Tree is a hole on which the view of that Binder depends.
%   Then the step only gives the hole a constructor, and goes on with the binder.

substitution_step(Put, Pairs, Tree, Result, Choice) :-
    (   Pairs = within(Outer, Binder, BinderResult)
    ->  Put = Old-_,
        hole_top(Choice, Old, Tree, Result),
        substituted_in(Put, Outer, Binder, BinderResult)
    ;   tree_step(Choice, Put, Pairs, Tree, Result)
    ).

% A hole that is replaced has another constructor than its result. If that is unknown, each one is tried.
hole_top(here, Old, Hole, Result) :-
    var(Hole),
    is_known(Result),
    \+ ( compound(Old), shaped_like(Old, Result) ),
    Hole = Old.
hole_top(below, _, Hole, Result) :-
    kept_top(Hole, Result).

tree_step(here, Old-New, Pairs, Old, New) :-
    (   ground(New)
    ->  free_names(New, Uses),
        sort(Uses, Frees)
    ;   Frees = []
    ),
    maplist(lets_in(Old, Frees), Pairs).
tree_step(below, Put, Pairs, Tree, Result) :-
    kept_top(Tree, Result),
    (   compound(Tree),
        name_kind(Tree)
    ->  Put = Old-_,
        shaped_like(Tree, Result),
        kept_name(Pairs, Old, Tree, Result)
    ;   substituted_in(Put, Pairs, Tree, Result)
    ).

lets_in(Old, Frees, Bound-Renamed) :-
    post_differ(Old, Bound),
    maplist(post_differ(Renamed), Frees).

% A use that is not replaced is bound, or is another name than Old.
kept_name(Pairs, Old, Name, Result) :-
    (   renames_nothing(Pairs)
    ->  Result = Name,
        (   post_differ(Name, Old)
        ;   Name = Old,
            member(Old-_, Pairs)
        )
    ;   Pairs = [Pair|Outer],
        (   Pair = Name-Result
        ;   post_unbound_by(Name-Result, Pair),
            kept_name(Outer, Old, Name, Result)
        )
    ).

% Goes down as far as there is no choice.
substituted_in(Put, Pairs, Tree, Result) :-
    Put = Old-New,
    (   is_untouched(Old, Pairs, Tree)
    ->  Result = Tree
    ;   renames_nothing(Pairs),
        ground(Put-Tree),
        \+ memberchk(Old-_, Pairs)
    ->  substitute(Old, New, Tree, Found),
        Result = Found
    ;   compound(Tree),
        \+ name_kind(Tree)
    ->  shaped_like(Tree, Result),
        settled_view(Tree, View),
        substituted_view(Put, Pairs, View, Tree, Result)
    ;   post(substitute(Put, Pairs, Tree, Result))
    ).

substituted_view(Put, Pairs, View, Tree, Result) :-
    View = view(Children, Roles, _, _),
    (   memberchk(unknown(_), Roles)
    ->  viewed_like(View, Result, Results),
        once(nth1(Index, Roles, unknown(_))),
        maplist(nth1(Index), [Children, Results], [Hole, HoleResult]),
        post(substitute(Put, within(Pairs, Tree, Result), Hole, HoleResult))
    ;   paired_children(Pairs, renamed_if_needed(Put), substituted_in(Put), View, Tree, Result)
    ).

is_untouched(Old, Pairs, Tree) :-
    (   holds_no_name(Tree)
    ->  true
    ;   renames_nothing(Pairs),
        (   member(Bound-_, Pairs),
            Bound == Old
        ;   ground(Old-Tree),
            is_free(Old, Tree, 0)
        )
    ->  true
    ).

renamed_if_needed(Old-New, Bound, Renamed) :-
    (   (   Bound == Old
        ;   holds_no_name(New)
        ;   compound(New),
            name_kind(New),
            New \= Bound
        ;   ground(New),
            free_names(New, Frees),
            \+ memberchk(Bound, Frees)
        )
    ->  Renamed = Bound
    ;   post_like(Renamed, Bound)
    ).
