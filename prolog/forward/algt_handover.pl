:- module(algt_handover,
          [ in_search/1,                % :Goal
            start_brief_search/1,       % +Inferences
            search_field/2,             % +Name, ?Value
            set_search_field/2,         % +Name, +Value
            want_nodes/1,               % +Nodes
            long_search/1,              % -Inferences
            hand_over/1,                % +Symbol
            hand_over_narrow/2,         % +Symbol, +Width
            hand_over_all/0,
            has_handed_over/0,
            is_tabled/1,                % +Symbol
            goes_by_tables/1,           % +Goal
            check_table_width/1,        % +Goal
            'by tables'/2               % +Goal, -Candidates
          ]).
:- use_module(['../core/algt_spec', '../core/algt_keys']).
:- set_prolog_flag(optimise, true).

/** <module> When a forward search hands a goal to the search by tables

The compiled clauses are quick, but they go depth first, on ground trees. Where that will not do, they throw
needs_tables(Reason), and the search starts again:

  | group(Symbol, Cells) | a goal of this relation, of that size, needs itself |
  | group(Symbol, long)  | one has too many results to list in one go |
  | unknowns             | a tree is not known; whoever asked for the goal hands over its group |

From then on, the relations of that 'table group'(Symbol, Group, When) go by tables, and all others as before.
The two searches call each other only for goals of another group.

A table takes time in the size of its goal. So for a small loop in a long program, only the *narrow* goals are
handed over: those up to some width in cells. If the tables then meet a wider one, it may lie on a cycle with
theirs, and they throw `too_wide`.
*/

:- meta_predicate in_search(0).

%!  in_search(:Goal) is nondet.
%
%   Calls Goal as one search, which has no doubts yet and has handed nothing over.

in_search(Goal) :-
    Search = search([], none, 0, true, 1_000_000, false, none),
    b_setval(algt_search, Search),
    nb_setval(algt_doubts, []),
    call_cleanup(Goal, forget_store(Search)).

%!  start_brief_search(+Inferences) is det.
%
%   Starts a search that will be stopped after so many Inferences, and leaves most of them for the tables. Its
%   proofs keep no premises. Such searches are many and small, so the garbage collector sees to their tables.

start_brief_search(Inferences) :-
    Long is min(1_000_000, Inferences // 8 + 1),
    b_setval(algt_search, search([], none, 0, false, Long, false, none)).

search_index(groups, 1).                % those that are handed over, or `all`
search_index(store, 2).                 % the trie of algt_store, once there is one
search_index(cells, 3).                 % held in that
search_index(keeps_premises, 4).
search_index(long, 5).                  % the inferences after which a search for many results is long
search_index(has_cut, 6).               % whether a loop was cut, so that no table can be kept
search_index(narrow, 7).                % the Group-Width of which only narrow goals are handed over, or `none`

forget_store(Search) :-
    search_index(store, Index),
    arg(Index, Search, Store),
    (   Store == none
    ->  true
    ;   trie_destroy(Store)
    ).

%!  search_field(+Name, ?Value) is semidet.
%!  set_search_field(+Name, +Value) is det.
%
%   Read and set a field of the present search. Setting outlives backtracking.

search_field(Name, Value) :-
    search_index(Name, Index),
    nb_current(algt_search, Search),
    arg(Index, Search, Value).

set_search_field(Name, Value) :-
    search_index(Name, Index),
    b_getval(algt_search, Search),
    nb_setarg(Index, Search, Value).

%!  want_nodes(+Nodes) is det.
%
%   Says how much of its proofs the search must be able to give.

want_nodes(Nodes) :-
    (   ( Nodes == 1 ; Nodes == none )
    ->  set_search_field(keeps_premises, false)
    ;   true
    ).

%!  long_search(-Inferences) is det.
%
%   After so many Inferences, the compiled clauses give up on listing many results.

long_search(Inferences) :-
    search_field(long, Inferences).

%!  hand_over(+Symbol) is det.
%!  hand_over_narrow(+Symbol, +Width) is det.
%!  hand_over_all is det.
%
%   From now on the group of that relation, its narrow goals, or each group, goes by tables.

hand_over(Symbol) :-
    once('table group'(Symbol, Group, _)),
    search_field(groups, Groups),
    set_search_field(groups, [Group|Groups]),
    ignore(( search_field(narrow, Group-_), set_search_field(narrow, none) )).

hand_over_narrow(Symbol, Width) :-
    hand_over(Symbol),
    once('table group'(Symbol, Group, _)),
    set_search_field(narrow, Group-Width).

hand_over_all :-
    set_search_field(groups, all).

%!  has_handed_over is semidet.
%!  is_tabled(+Symbol) is semidet.
%
%   True when this search has handed over some group; and when the goals of a relation go by tables.

has_handed_over :-
    nb_current(algt_search, Search),
    arg(1, Search, Groups),
    Groups \== [].

is_tabled(Symbol) :-
    'table group'(Symbol, Group, When),
    (   When == always
    ->  true
    ;   search_field(groups, Groups),
        ( Groups == all ; memberchk(Group, Groups) )
    ),
    !.

%!  goes_by_tables(+Goal) is semidet.
%!  check_table_width(+Goal) is det.
%
%   True when the compiled clauses must leave Goal to the tables. The second is for each Goal that gets a table.

goes_by_tables(Goal) :-
    arg(1, Goal, Symbol),
    is_tabled(Symbol),
    \+ ( narrow_width(Symbol, Width), is_wider_than(Width, Goal) ).

check_table_width(Goal) :-
    (   arg(1, Goal, Symbol),
        narrow_width(Symbol, Width),
        \+ is_always_within(Width, Goal)
    ->  throw(too_wide)
    ;   true
    ).

narrow_width(Symbol, Width) :-
    search_field(narrow, Group-Width),
    once('table group'(Symbol, Group, _)).

%!  'by tables'(+Goal, -Candidates) is semidet.
%
%   Candidates are those of the ground Goal, as the compiled clauses need them: all, and ground.

'by tables'(Goal, Candidates) :-
    with_tables(tabled_candidates(Goal, Candidates)).
