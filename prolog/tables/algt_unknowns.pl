:- module(algt_unknowns,
          [ frozen_term/2,              % @Term, -Frozen
            thawed_term/2,              % +Frozen, -Term
            term_key/2,                 % @Term, -Key
            unknowns_now/2,             % @Term, -Snapshot
            is_untouched/1,             % +Snapshot
            unified/2,                  % ?Left, ?Right
            unified_alike/2,            % ?Left, ?Right
            can_be_unified_alike/2,     % @Left, @Right
            cannot_be_alike/2           % @Left, @Right
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_scopes']).
:- use_module(['../backward/algt_forms', '../backward/algt_renaming', '../backward/algt_tasks']).
:- set_prolog_flag(optimise, true).

/** <module> Trees with unknowns: storing them, and making them equal

An unknown is a variable with a form, as in algt_forms. Its form is deep, so the parts that it gets have forms too.
*/

%!  frozen_term(@Term, -Frozen) is det.
%!  thawed_term(+Frozen, -Term) is det.
%
%   Frozen is a copy of Term without attributes, which a trie can hold, and the masks of its unknowns.

frozen_term(Term, Plain-Masks) :-
    term_variables(Term, Unknowns),
    (   Unknowns == []
    ->  Plain-Masks = Term-[]
    ;   maplist(unknown_mask, Unknowns, Masks),
        copy_term_nat(Term, Plain)
    ).

thawed_term(Term-Masks, Term) :-
    (   Masks == []
    ->  true
    ;   term_variables(Term, Unknowns),
        maplist(with_mask, Unknowns, Masks)
    ).

with_mask(Unknown, Mask) :-
    (   Mask == none
    ->  true
    ;   in_mask(Mask, Unknown)
    ).

%!  term_key(@Term, -Key) is det.
%
%   Key is the same for terms that differ only in what their unknowns are called.

term_key(Term, Key) :-
    frozen_term(Term, Frozen),
    variant_sha1(Frozen, Key).

%!  unknowns_now(@Term, -Snapshot) is det.
%!  is_untouched(+Snapshot) is semidet.
%
%   The second is true when no unknown that Term had then has been filled, narrowed or made equal to another.

unknowns_now(Term, Unknowns-Masks) :-
    term_variables(Term, Unknowns),
    maplist(unknown_mask, Unknowns, Masks).

is_untouched(Unknowns-Masks) :-
    term_variables(Unknowns, Left),
    Left == Unknowns,
    maplist(unknown_mask, Unknowns, Masks).

%!  unified(?Left, ?Right) is semidet.
%
%   Unifies with the occurs check. That is made afterwards, as most of a tree meets no unknown.

unified(Tree, Tree) :-
    acyclic_term(Tree).

%!  unified_alike(?Left, ?Right) is nondet.
%
%   Makes the trees alike, and posts the pairs of binders for which that must wait. An unknown gets the
%   spelling of the other side, since results are compared up to renaming.

unified_alike(Left, Right) :-
    (   ( \+ compound(Left) ; \+ compound(Right) ; is_leaf(Left) )
    ->  unified(Left, Right)
    ;   ground(Left-Right)
    ->  alike(Left, Right)
    ;   compound_name_arity(Left, Functor, Arity),
        compound_name_arity(Right, Functor, Arity),
        (   binder(Left, _)
        ->  binders_alike(Left, Right)
        ;   Left =.. [_|Lefts],
            Right =.. [_|Rights],
            maplist(unified_alike, Lefts, Rights)
        )
    ).

% A bound name that is unknown may as well be the other one. Any other name might do too, so that case waits.
binders_alike(Left, Right) :-
    maplist(settled_view, [Left, Right], [View, Other]),
    maplist(arg(3), [View, Other], [Names, Others]),
    (   member(view(_, Roles, _, _), [View, Other]),
        memberchk(unknown(_), Roles)
    ->  post(same([], Left, Right))
    ;   Names == Others
    ->  children_alike(View, Left, Right)
    ;   \+ ground(Names-Others)
    ->  \+ cannot_be_alike(Left, Right),
        (   Names = Others,
            children_alike(View, Left, Right)
        ;   post(same(once_ground, Left, Right))
        )
    ;   ground(Right)
    ->  renamed_like(View, Left, Right)
    ;   ground(Left)
    ->  renamed_like(Other, Right, Left)
    ;   \+ cannot_be_alike(Left, Right),
        post(same([], Left, Right))
    ).

children_alike(View, Left, Right) :-
    viewed_like(View, Left, Lefts),
    viewed_like(View, Right, Rights),
    maplist(unified_alike, Lefts, Rights).

% Renamed is the ground Model, with the bound names of Open. The tasks that agree/2 posts are its own.
renamed_like(View, Open, Model) :-
    View = view(Children, Roles, _, _),
    shaped_like(Open, Renamed),
    viewed_like(View, Renamed, Parts),
    maplist(same_if_bound, Roles, Children, Parts),
    b_getval(algt_posted, Later),
    agree([Renamed], [Model]),
    b_setval(algt_posted, Later),
    children_alike(View, Open, Renamed).

same_if_bound(Role, Child, Part) :-
    (   Role == binds
    ->  Part = Child
    ;   true
    ).

%!  can_be_unified_alike(@Left, @Right) is semidet.
%
%   True when unified_alike/2 gets further with the trees.

can_be_unified_alike(Left, Right) :-
    \+ ( posting(unified_alike(Left, Right), [], [same([], SameLeft, SameRight)]),
         SameLeft-SameRight == Left-Right
       ).

%!  cannot_be_alike(@Left, @Right) is semidet.
%
%   True when the trees differ in more than bound names, whatever their unknowns are.

cannot_be_alike(Left, Right) :-
    \+ posting(made_alike([], Left, Right), [], _).
