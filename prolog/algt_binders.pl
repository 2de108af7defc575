:- module(algt_binders,
          [ alike/2,                    % +Tree, +Tree
            alpha_equal/3,              % +Tree, +Tree, -Truth
            nameless/2,                 % +Tree, -Nameless
            is_free/3,                  % +Name, +Tree, -Truth
            free_names_list/3,          % +Tree, +ListShape, -List
            fresh_name/2,               % +ModelAndTrees, -Name
            substitute/4,               % +Name, +Value, +Tree, -Result
            child_roles/2               % +Tree, -Roles
          ]).
:- use_module(library(apply), [foldl/4, maplist/3, maplist/4]).
:- use_module(library(lists), [list_to_set/2, member/2, nth1/3, reverse/2]).
:- use_module(algt_spec).
:- use_module(algt_names).

/** <module> Scope: the builtins that know what binds a name

The spec's table binder(Tree, Bindings) has a binds(NameIndex, ScopeIndices) for each name that
a choice binds; name_kind(Name) tells which tokens are names. Where one node binds the same name
twice, the later binding wins.
*/

%!  child_roles(+Tree, -Roles:list) is det.
%
%   Roles has, for each child, `binds` if it is a bound name, and else under(Indices): the
%   indices of the names bound in it, the innermost first.

child_roles(Tree, Roles) :-
    (   spec(binder(Tree, Bindings))
    ->  reverse(Bindings, Innermost)
    ;   Innermost = []
    ),
    functor(Tree, _, Arity),
    findall(Role, ( between(1, Arity, Index), child_role(Innermost, Index, Role) ), Roles).

child_role(Bindings, Index, Role) :-
    (   memberchk(binds(Index, _), Bindings)
    ->  Role = binds
    ;   findall(Name, ( member(binds(Name, Scopes), Bindings), memberchk(Index, Scopes) ), Names),
        Role = under(Names)
    ).

bound_in(Tree, Index, Names, [Name|Names]) :-
    arg(Index, Tree, Name).

% The names in scope in a child, the innermost first.
child_scope(Tree, Indices, Outer, Scope) :-
    reverse(Indices, Outermost),
    foldl(bound_in(Tree), Outermost, Outer, Scope).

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
%   Nameless is Tree with bound(Distance) for each use of a bound name, and `binds` where it is bound.

nameless(Tree, Nameless) :-
    nameless_child(Tree, [], under([]), Tree, Nameless).

nameless_child(_, _, binds, _, binds) :-
    !.
nameless_child(Parent, Outer, under(Indices), Tree, Nameless) :-
    child_scope(Parent, Indices, Outer, Scope),
    (   \+ compound(Tree)
    ->  Nameless = Tree
    ;   spec(name_kind(Tree)),
        nth1(Distance, Scope, Tree)
    ->  Nameless = bound(Distance)
    ;   Tree =.. [Functor|Children],
        child_roles(Tree, Roles),
        functor(Tree, Functor, Arity),
        functor(Nameless, Functor, Arity),
        Nameless =.. [Functor|Results],
        maplist(nameless_child(Tree, Scope), Roles, Children, Results)
    ).

%!  free_name(+Tree, ?Name) is nondet.
%
%   True for each use of a Name that nothing in Tree binds, left to right.

free_name(Tree, Name) :-
    compound(Tree),
    (   spec(name_kind(Tree))
    ->  Name = Tree
    ;   child_roles(Tree, Roles),
        nth1(Index, Roles, under(Indices)),
        arg(Index, Tree, Child),
        free_name(Child, Name),
        \+ ( member(Binding, Indices), arg(Binding, Tree, Name) )
    ).

%!  is_free(+Name, +Tree, -Truth) is det.
%
%   Truth is 1 if Name is free in Tree, and else 0.

is_free(Name, Tree, Truth) :-
    (   free_name(Tree, Name)
    ->  Truth = 1
    ;   Truth = 0
    ).

%!  free_names_list(+Tree, +ListShape, -List) is det.
%
%   List is a tree of the user's own list form, described by list(Cons, Empty, Kinds). It holds
%   the free names of those Kinds, each once, in the order of their first use.

free_names_list(Tree, list(Cons, Empty, Kinds), List) :-
    findall(Name, ( free_name(Tree, Name), functor(Name, Kind, _), memberchk(Kind, Kinds) ), Uses),
    list_to_set(Uses, Names),
    reverse(Names, Backwards),
    foldl(prepended(Cons), Backwards, Empty, List).

prepended(Cons, Name, Rest, List) :-
    List =.. [Cons, Name, Rest].

%!  fresh_name(+ModelAndTrees:list, -Name) is semidet.
%
%   Name resembles the first item, and occurs nowhere in the others. Fails if no name is left.

fresh_name([Model|Trees], Name) :-
    spec(name_kind(Model)),
    token_like(Model, Candidate),
    \+ occurs_in(Trees, Candidate),
    !,
    Name = Candidate.

occurs_in(Tree, Name) :-
    (   Tree == Name
    ->  true
    ;   compound(Tree),
        arg(_, Tree, Child),
        occurs_in(Child, Name)
    ).

%!  substitute(+Name, +Value, +Tree, -Result) is semidet.
%
%   Result is Tree with Value for each free use of Name. A binder that would capture a free name
%   of Value is renamed first.

substitute(Name, Value, Tree, Result) :-
    findall(Free, free_name(Value, Free), Uses),
    sort(Uses, Frees),
    substituted(put(Name, Value, Frees), Tree, Result).

substituted(Put, Tree, Result) :-
    Put = put(Name, Value, _),
    (   Tree == Name
    ->  Result = Value
    ;   \+ compound(Tree)
    ->  Result = Tree
    ;   spec(binder(Tree, Bindings))
    ->  child_roles(Tree, Roles),
        foldl(without_capture(Put, Roles), Bindings, Tree, Safe),
        Safe =.. [Functor|Children],
        maplist(substituted_child(Put, Safe), Roles, Children, Results),
        Result =.. [Functor|Results]
    ;   Tree =.. [Functor|Children],
        maplist(substituted(Put), Children, Results),
        Result =.. [Functor|Results]
    ).

substituted_child(Put, Parent, Role, Child, Result) :-
    Put = put(Name, _, _),
    (   Role = under(Indices),
        \+ binding_index(Parent, Indices, Name, _)
    ->  substituted(Put, Child, Result)
    ;   Result = Child
    ).

% Index is the innermost of the bindings at Indices that binds Name.
binding_index(Tree, Indices, Name, Index) :-
    member(Index, Indices),
    arg(Index, Tree, Name),
    !.

without_capture(put(Name, _, Frees), Roles, binds(Index, Scopes), Tree, Safe) :-
    arg(Index, Tree, Bound),
    (   memberchk(Bound, Frees),
        member(Scope, Scopes),
        nth1(Scope, Roles, under(Indices)),
        \+ binding_index(Tree, Indices, Name, _),
        arg(Scope, Tree, Body),
        free_name(Body, Name)
    ->  fresh_name([Bound, Name, Frees, Tree], Fresh),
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
