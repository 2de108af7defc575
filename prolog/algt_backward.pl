:- module(algt_backward,
          [ solutions/5,                % +Holes, :Post, +Search, :Confirm, -Event
            level_solution/3            % +Holes, :Post, +Level
          ]).
:- use_module(library(apply), [exclude/3, foldl/4, include/3, maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(algt_spec).
:- use_module(algt_forms).
:- use_module(algt_agenda).
:- use_module(algt_arithmetic).
:- use_module(algt_binders).
:- use_module(algt_names).
:- set_prolog_flag(optimise, true).

/** <module> A fair search for the trees that fill holes

The search deepens by levels. A level bounds the size of the holes' trees, the *idle* choices
(those that leave that size as it was), the steps, and the length of each forward run. So each
level ends, and small answers come first. If no bound cut a branch, there are no more answers.

A search is search(Leaves, Open, Known). Open holds what must become ground; Known holds the
names that a fresh one must avoid. Leaves is `one` if one representative stands for a free
number or name, or `all`.
*/

:- meta_predicate
    solutions(+, 0, +, 0, -),
    level_solution(+, 0, +).

%!  solutions(+Holes:list(pair), :Post, +Search, :Confirm, -Event) is nondet.
%
%   Holes is a list of Tree-Form, or Tree-only(Form) to narrow one. Post posts the tasks.
%   Event is `found` for each different
%   filling that Confirm accepts, and at last end(Extent): `all`, or `shapes` if leaves were free.

solutions(Holes, Post, Search, Confirm, Event) :-
    pairs_keys(Holes, Trees),
    trie_new(Seen),
    forget(representative),
    between(1, inf, Level),
    (   forget(bound),
        candidate(Holes, Post, Search, ( is_seen(Seen, Trees) ; Confirm ), Level),
        answer_key(Trees, Key),
        trie_insert(Seen, Key),
        Event = found
    ;   (   noted(bound)
        ->  Holes == [],
            trie_gen(Seen, _)
        ;   true
        ),
        !,
        (   noted(representative),
            Holes \== []
        ->  Event = end(shapes)
        ;   Event = end(all)
        )
    ).

is_seen(Seen, Trees) :-
    ground(Trees),
    answer_key(Trees, Key),
    trie_lookup(Seen, Key, _).

answer_key(Trees, Key) :-
    (   spec(binder(_, _))
    ->  Answer =.. [answer|Trees],
        nameless(Answer, Plain)
    ;   Plain = Trees
    ),
    variant_sha1(Plain, Key).

%!  level_solution(+Holes:list(pair), :Post, +Level) is nondet.
%
%   Enumerates the candidates of one level, some more than once. Notes `bound` if there may be more.

level_solution(Holes, Post, Level) :-
    pairs_keys(Holes, Trees),
    candidate(Holes, Post, search(one, Trees, Trees), true, Level).

candidate(Holes, Post, Search, Confirm, Level) :-
    Patience is 20000 * Level * Level,
    set_patience(Patience),
    maplist(hole_form, Holes),
    pairs_keys(Holes, Listed),
    sort(Listed, Trees),
    posting(Post, [], Agenda),
    foldl(tree_size, Trees, 0, Size),
    Largest is Size + Level - 1,
    Idle is Level + 1,
    Steps is 100 * Level,
    Bounds = bounds(Trees, Largest),
    arg(2, Search, Open),
    searched(Agenda, Open, Bounds, left(Size, Idle, Steps), Waiting, left(Reached, _, _)),
    Spare is Largest - Reached,
    labelled(Search, ( accepted(Waiting), Confirm ), Spare).

hole_form(Tree-Form) :-
    (   Form = only(Narrowed)
    ->  is_a(Narrowed, Tree)
    ;   well_formed(Form, Tree)
    ).

% Works until only waiting tasks are left, and all in Open but its leaves is known.
searched(Agenda0, Open, Bounds, Left0, Waiting, Left) :-
    (   next_task(Agenda0, Urgency, Task, Rest)
    ->  (   Urgency > 0,
            has_choice(Task)
        ->  Cost = 1
        ;   Cost = 0
        ),
        posting(perform(Task, _), Rest, Agenda),
        spent(Bounds, Cost, Left0, Left1),
        searched(Agenda, Open, Bounds, Left1, Waiting, Left)
    ;   open_parts(Open, Parts, []),
        member(Tree, Parts),
        \+ is_known(Tree)
    ->  shaped(Tree),
        spent(Bounds, 0, Left0, Left1),
        searched(Agenda0, Open, Bounds, Left1, Waiting, Left)
    ;   Waiting = Agenda0,
        Left = Left0
    ).

has_choice(Task) :-
    \+ \+ call_nth(posting(perform(Task, _), [], _), 2).

spent(bounds(Trees, Largest), Cost, left(Size0, Idle0, Steps0), left(Size, Idle, Steps)) :-
    acyclic_term(Trees),
    foldl(tree_size, Trees, 0, Size),
    (   Size > Size0
    ->  Idle = Idle0
    ;   Idle is Idle0 - Cost
    ),
    Steps is Steps0 - 1,
    (   Size =< Largest,
        Idle >= 0,
        Steps >= 0
    ->  true
    ;   note(bound),
        fail
    ).

%!  labelled(+Search, :Accept, +Spare) is nondet.
%
%   Fills the open leaves: first with the plainest values for which Accept holds. Other
%   values come at later levels, for numbers that arithmetic ties, or for `all` leaves.

labelled(search(Mode, Open, Known), Accept, Spare) :-
    open_parts(Open, Leaves, []),
    (   Mode == all
    ->  Varied = Leaves,
        Ranks = Spare
    ;   include(is_constrained, Leaves, Varied),
        Ranks is Spare - 6
    ),
    (   Varied \== Leaves
    ->  note(representative)
    ;   true
    ),
    (   plainest(Leaves, Known, Accept, Spare)
    ;   Varied \== [],
        ranked(Varied, Known, loud, Ranks),
        plainest(Leaves, Known, Accept, Spare)
    ).

plainest(Leaves, Known, Accept, Spare) :-
    exclude(ground, Leaves, Open),
    (   Open == []
    ->  once(Accept)
    ;   between(0, Spare, Ranks),
        ranked(Open, Known, quiet, Ranks),
        call(Accept)
    ->  true
    ;   ranked(Open, Known, loud, 0),
        fail
    ).

accepted(Agenda0) :-
    (   next_task(Agenda0, 0, Task, Rest)
    ->  once(posting(perform(Task, _), Rest, Agenda)),
        accepted(Agenda)
    ;   true
    ).

% Gives the leaves values whose ranks add up to at most Most. If `loud`, notes that there are more.
ranked([], _, _, _).
ranked([Leaf|Leaves], Known, Voice, Most) :-
    (   ground(Leaf)
    ->  Rank = 0
    ;   var(Leaf)
    ->  number_rank(Leaf, Most, Rank)
    ;   token_rank(Leaf, Known, Most, Rank)
    ),
    (   Rank == beyond
    ->  Voice == loud,
        note(bound),
        fail
    ;   Fewer is Most - Rank,
        ranked(Leaves, Known, Voice, Fewer)
    ).

% A fresh token comes first, then those in use, then the others.
token_rank(Leaf, Known, Most, Rank) :-
    functor(Leaf, Functor, 1),
    findall(Token, used_token(Known, Functor, Token), Uses),
    sort(Uses, Used),
    call_nth(( once(( made_up_token(Functor, Value), \+ memberchk(Value, Used) ))
             ; member(Value, Used)
             ; call_nth(( made_up_token(Functor, Value), \+ memberchk(Value, Used) ), Nth),
               Nth > 1
             ),
             Place),
    (   Place - 1 > Most
    ->  !,
        Rank = beyond
    ;   Leaf = Value,
        Rank is Place - 1
    ).

used_token(Term, Functor, Token) :-
    compound(Term),
    (   compound_name_arguments(Term, Functor, [Text])
    ->  string(Text),
        Token = Term
    ;   arg(_, Term, Argument),
        used_token(Argument, Functor, Token)
    ).
