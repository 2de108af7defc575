:- module(algt_binders,
          [ alike/2,                    % +Tree, +Tree
            alpha_equal/3,              % +Tree, +Tree, -Truth
            nameless/2,                 % +Tree, -Nameless
            is_free/3,                  % +Name, +Tree, -Truth
            free_names/2,               % +Tree, -Names
            free_names_list/3,          % +Tree, +ListShape, -List
            fresh_name/2,               % +ModelAndTrees, -Name
            unused_name/2,              % +ModelAndTrees, -Name
            substitute/4,               % +Name, +Value, +Tree, -Result
            child_roles/2               % +Tree, -Roles
          ]).
:- use_module(library(apply), [foldl/4, maplist/4]).
:- use_module(library(lists), [append/3, list_to_set/2, member/2, nth1/3, reverse/2]).
:- use_module([algt_spec, algt_names]).

/** <module> Scope: the builtins that know what binds a name

The spec's table binder(Tree, Bindings) has a binds(NameIndex, ScopeIndices) for each name that
a choice binds; name_kind(Name) tells which tokens are names. Where one node binds the same name
twice, the later binding wins.

A scope is a list of the names that are bound at some place, the innermost first.
*/

%!  child_roles(+Tree, -Roles:list) is det.
%
%   Roles has, for each child, `binds` if it is a bound name, and else under(Indices): the
%   indices of the names bound in it, the innermost first.

child_roles(Tree, Roles) :-
    (   binder(Tree, Bindings)
    ->  true
    ;   Bindings = []
    ),
    functor(Tree, _, Arity),
    roles_up_to(Arity, Bindings, [], Roles).

roles_up_to(Index, Bindings, Later, Roles) :-
    (   Index =:= 0
    ->  Roles = Later
    ;   child_role(Bindings, Index, [], Role),
        Previous is Index - 1,
        roles_up_to(Previous, Bindings, [Role|Later], Roles)
    ).

child_role([], _, Indices, under(Indices)).
child_role([binds(Name, Scopes)|Bindings], Index, Outer, Role) :-
    (   Name =:= Index
    ->  Role = binds
    ;   memberchk(Index, Scopes)
    ->  child_role(Bindings, Index, [Name|Outer], Role)
    ;   child_role(Bindings, Index, Outer, Role)
    ).

child_scope([], _, Scope, Scope).
child_scope([Index|Indices], Parent, Outer, [Name|Scope]) :-
    arg(Index, Parent, Name),
    child_scope(Indices, Parent, Outer, Scope).

% Index is the innermost of the bindings at Indices that binds Name.
binding_index(Tree, Indices, Name, Index) :-
    member(Index, Indices),
    arg(Index, Tree, Name),
    !.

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
%   Nameless is Tree with '$bound'(Distance) for each use of a bound name, and `binds` where
%   it is bound.

nameless(Tree, Nameless) :-
    nameless_in([], Tree, Nameless).

nameless_in(Scope, Tree, Nameless) :-
    (   \+ compound(Tree)
    ->  Nameless = Tree
    ;   name_kind(Tree)
    ->  (   nth1(Distance, Scope, Tree)
        ->  Nameless = '$bound'(Distance)
        ;   Nameless = Tree
        )
    ;   functor(Tree, Functor, Arity),
        functor(Nameless, Functor, Arity),
        Tree =.. [_|Children],
        Nameless =.. [_|Results],
        child_roles(Tree, Roles),
        maplist(nameless_child(Tree, Scope), Roles, Children, Results)
    ).

nameless_child(Parent, Outer, Role, Child, Nameless) :-
    (   Role = under(Indices)
    ->  child_scope(Indices, Parent, Outer, Scope),
        nameless_in(Scope, Child, Nameless)
    ;   Nameless = binds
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
    ->  (   memberchk(Tree, Scope)
        ->  Names0 = Names
        ;   Names0 = [Tree|Names]
        )
    ;   compound_name_arguments(Tree, _, Children),
        child_roles(Tree, Roles),
        free_names_below(Roles, Children, Tree, Scope, Names0, Names)
    ).

free_names_below([], _, _, _, Names, Names).
free_names_below([Role|Roles], [Child|Children], Parent, Outer, Names0, Names) :-
    (   Role = under(Indices)
    ->  child_scope(Indices, Parent, Outer, Scope),
        free_names_in(Scope, Child, Names0, Names1)
    ;   Names1 = Names0
    ),
    free_names_below(Roles, Children, Parent, Outer, Names1, Names).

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
        child_roles(Tree, Roles),
        nth1(Index, Roles, under(Indices)),
        \+ binding_index(Tree, Indices, Name, _),
        arg(Index, Tree, Child),
        occurs_free(Name, Child)
    ->  true
    ).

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

%!  substitute(+Name, +Value, +Tree, -Result) is semidet.
%
%   Result is Tree with Value for each free use of Name, and shares what is unchanged. A binder
%   that would capture a free name of Value is renamed. Fails if no name is left for that, or
%   if Name is no name.

substitute(Name, Value, Tree, Result) :-
    name_kind(Name),
    !,
    substituted(Tree, put(Name, Value, _), Result).

% In put(Name, Value, Frees), the free names of Value are found when a binder first needs them.
substituted(Tree, Put, Result) :-
    (   \+ compound(Tree)
    ->  Result = Tree
    ;   Put = put(Name, Value, _),
        Tree == Name
    ->  Result = Value
    ;   binder(Tree, Bindings)
    ->  substituted_binder(Tree, Bindings, Put, Result)
    ;   compound_name_arguments(Tree, _, Children),
        substituted_each(Children, Put, Results, Changed),
        with_children(Changed, Tree, Results, Result)
    ).

substituted_each([], _, [], _).
substituted_each([Child|Children], Put, [Result|Results], Changed) :-
    substituted(Child, Put, Result),
    note_change(Child, Result, Changed),
    substituted_each(Children, Put, Results, Changed).

note_change(Child, Result, Changed) :-
    (   same_term(Child, Result)
    ->  true
    ;   Changed = true
    ).

with_children(Changed, Tree, Children, Result) :-
    (   Changed == true
    ->  compound_name_arity(Tree, Functor, _),
        compound_name_arguments(Result, Functor, Children)
    ;   Result = Tree
    ).

substituted_binder(Tree, Bindings, Put, Result) :-
    child_roles(Tree, Roles),
    foldl(without_capture(Put, Roles), Bindings, Tree, Safe),
    compound_name_arguments(Safe, _, Children),
    maplist(substituted_child(Put, Safe, Changed), Roles, Children, Results),
    with_children(Changed, Safe, Results, Result).

substituted_child(Put, Parent, Changed, Role, Child, Result) :-
    Put = put(Name, _, _),
    (   Role = under(Indices),
        \+ binding_index(Parent, Indices, Name, _)
    ->  substituted(Child, Put, Result),
        note_change(Child, Result, Changed)
    ;   Result = Child
    ).

without_capture(put(Name, Value, Frees), Roles, binds(Index, Scopes), Tree, Safe) :-
    (   var(Frees)
    ->  free_names(Value, Uses),
        sort(Uses, Frees)
    ;   true
    ),
    arg(Index, Tree, Bound),
    (   memberchk(Bound, Frees),
        member(Scope, Scopes),
        nth1(Scope, Roles, under(Indices)),
        \+ binding_index(Tree, Indices, Name, _),
        arg(Scope, Tree, Body),
        occurs_free(Name, Body)
    ->  fresh_name([Bound, Tree|Frees], Fresh),
        Tree =.. [Functor|Children],
        findall(Position-Role, nth1(Position, Roles, Role), Placed),
        maplist(renamed_child(Tree, Index, Fresh), Placed, Children, Renamed),
        Safe =.. [Functor|Renamed]
    ;   Safe = Tree
    ).

renamed_child(Tree, Index, Fresh, Position-Role, Child, Renamed) :-
    arg(Index, Tree, Bound),
    (   Position == Index
    ->  Renamed = Fresh
    ;   Role = under(Indices),
        binding_index(Tree, Indices, Bound, Innermost),
        Innermost == Index
    ->  substitute(Bound, Fresh, Child, Renamed)
    ;   Renamed = Child
    ).
