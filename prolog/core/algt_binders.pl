:- module(algt_binders,
          [ alike/2,                    % +Tree, +Tree
            alpha_equal/3,              % +Tree, +Tree, -Truth
            nameless/2,                 % +Tree, -Nameless
            is_free/3,                  % +Name, +Tree, -Truth
            free_names/2,               % +Tree, -Names
            free_names_list/3,          % +Tree, +ListShape, -List
            fresh_name/2,               % +ModelAndTrees, -Name
            unused_name/2               % +ModelAndTrees, -Name
          ]).
:- use_module(library(apply), [foldl/4, maplist/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, reverse/2]).
:- use_module([algt_spec, algt_names, algt_scopes]).
:- set_prolog_flag(optimise, true).

/** <module> Scope: the builtins that know what binds a name

They see each binder through its view, as algt_scopes gives it. The spec's table name_kind(Name) tells
which tokens are names. A scope is a list of the frames of the binders above some place, the innermost first.
*/

%!  alike(+Left, +Right) is semidet.
%
%   True when the trees differ at most in the names that they bind.

alike(Left, Right) :-
    (   Left == Right
    ->  true
    ;   nameless(Left, Nameless),
        nameless(Right, Nameless)
    ).

%!  alpha_equal(+Left, +Right, -Truth) is det.
%
%   Truth is 1 if the trees are alike, and else 0.

alpha_equal(Left, Right, Truth) :-
    (   alike(Left, Right)
    ->  Truth = 1
    ;   Truth = 0
    ).

%!  nameless(+Tree, ?Nameless) is semidet.
%
%   Nameless is a key for Tree that has '$bound'(Distance, Index) for each use of a bound name, and `binds`
%   where it is bound.

nameless(Tree, Nameless) :-
    nameless_in([], Tree, Nameless).

nameless_in(Scope, Tree, Nameless) :-
    (   \+ compound(Tree)
    ->  Nameless = Tree
    ;   name_kind(Tree)
    ->  (   binder_in(Scope, Tree, 1, Bound)
        ->  Nameless = Bound
        ;   Nameless = Tree
        )
    ;   binder(Tree, Entries)
    ->  binder_view(Tree, Entries, View),
        View = view(Children, Roles, _, _),
        shaped_as(Tree, Nameless),
        viewed_like(View, Nameless, Results),
        maplist(nameless_child(Scope), Roles, Children, Results)
    ;   shaped_as(Tree, Nameless),
        compound_name_arguments(Tree, _, Children),
        compound_name_arguments(Nameless, _, Results),
        nameless_each(Children, Scope, Results)
    ).

shaped_as(Model, Tree) :-
    functor(Model, Functor, Arity),
    functor(Tree, Functor, Arity).

nameless_each([], _, []).
nameless_each([Child|Children], Scope, [Nameless|Results]) :-
    nameless_in(Scope, Child, Nameless),
    nameless_each(Children, Scope, Results).

nameless_child(Outer, Role, Child, Nameless) :-
    (   Role == binds
    ->  Nameless = binds
    ;   Role = under(Frame),
        Frame \== []
    ->  nameless_in([Frame|Outer], Child, Nameless)
    ;   nameless_in(Outer, Child, Nameless)
    ).

binder_in([Frame|Scope], Name, Distance, Bound) :-
    (   memberchk(Name-Index, Frame)
    ->  Bound = '$bound'(Distance, Index)
    ;   Further is Distance + 1,
        binder_in(Scope, Name, Further, Bound)
    ).

%!  free_names(+Tree, -Names:list) is det.
%
%   Names has each use of a name that nothing in Tree binds, left to right.

free_names(Tree, Names) :-
    free_names_in([], Tree, Names, []).

free_names_in(Scope, Tree, Names0, Names) :-
    (   \+ compound(Tree)
    ->  Names0 = Names
    ;   name_kind(Tree)
    ->  (   binder_in(Scope, Tree, 1, _)
        ->  Names0 = Names
        ;   Names0 = [Tree|Names]
        )
    ;   tree_view(Tree, view(Children, Roles, _, _)),
        free_names_below(Roles, Children, Scope, Names0, Names)
    ).

free_names_below([], _, _, Names, Names).
free_names_below([Role|Roles], [Child|Children], Outer, Names0, Names) :-
    (   Role == under([])
    ->  free_names_in(Outer, Child, Names0, Names1)
    ;   Role = under(Frame)
    ->  free_names_in([Frame|Outer], Child, Names0, Names1)
    ;   Names1 = Names0
    ),
    free_names_below(Roles, Children, Outer, Names1, Names).

%!  is_free(+Name, +Tree, -Truth) is det.
%
%   Truth is 1 if Name is free in Tree, and else 0.

is_free(Name, Tree, Truth) :-
    (   name_kind(Name),
        occurs_free(Name, Tree)
    ->  Truth = 1
    ;   Truth = 0
    ).

occurs_free(Name, Tree) :-
    (   Tree == Name
    ->  true
    ;   compound(Tree),
        (   binder(Tree, Entries)
        ->  binder_view(Tree, Entries, view(Children, Roles, _, _)),
            child_under(Roles, Children, Frame, Child),
            \+ memberchk(Name-_, Frame)
        ;   arg(_, Tree, Child)
        ),
        occurs_free(Name, Child)
    ->  true
    ).

child_under([under(Frame)|_], [Child|_], Frame, Child).
child_under([_|Roles], [_|Children], Frame, Child) :-
    child_under(Roles, Children, Frame, Child).

%!  free_names_list(+Tree, +ListShape, -List) is det.
%
%   List is a tree of the user's own list form, described by list(Cons, Empty, Kinds). It holds
%   the free names of those Kinds, each once, in the order of their first use.

free_names_list(Tree, list(Cons, Empty, Kinds), List) :-
    free_names(Tree, Uses),
    list_to_set(Uses, Names),
    reverse(Names, Backwards),
    foldl(prepended(Cons, Kinds), Backwards, Empty, List).

prepended(Cons, Kinds, Name, Rest, List) :-
    (   functor(Name, Kind, _),
        memberchk(Kind, Kinds)
    ->  List =.. [Cons, Name, Rest]
    ;   List = Rest
    ).

%!  fresh_name(+ModelAndTrees:list, -Name) is semidet.
%!  unused_name(+ModelAndTrees:list, -Name) is semidet.
%
%   Name resembles the first item, and occurs nowhere in the others. Fails if no name is left. The first
%   is for a name that the spec gets to see.

fresh_name([Model|Trees], Name) :-
    (   unused_name([Model|Trees], Found)
    ->  (   Found == Model
        ->  true
        ;   read_spelling(Found)
        ),
        Name = Found
    ;   read_spelling(any),
        fail
    ).

unused_name([Model|Trees], Name) :-
    name_kind(Model),
    functor(Model, Kind, 1),
    setup_call_cleanup(trie_new(Taken),
                       once(( note_tokens(Trees, Kind, Taken),
                              token_like(Model, Candidate),
                              \+ trie_lookup(Taken, Candidate, _)
                            )),
                       trie_destroy(Taken)),
    Name = Candidate.

note_tokens([], _, _).
note_tokens([Tree|Trees], Kind, Taken) :-
    (   \+ compound(Tree)
    ->  Pending = Trees
    ;   compound_name_arity(Tree, Kind, 1)
    ->  ignore(( ground(Tree), trie_insert(Taken, Tree, taken) )),
        Pending = Trees
    ;   compound_name_arguments(Tree, _, Children),
        append(Children, Trees, Pending)
    ),
    note_tokens(Pending, Kind, Taken).
