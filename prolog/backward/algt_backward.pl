:- module(algt_backward,
          [ solutions/5,                % +Holes, :Post, +Search, :Confirm, -Event
            level_solution/3            % +Holes, :Post, +Level
          ]).
:- use_module(library(apply), [exclude/3, include/3, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_names']).
:- use_module([algt_agenda, algt_arithmetic, algt_forms, algt_notes, algt_steps, algt_tasks]).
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
    tabulate_finite_relations,
    forget(representative),
    levels(1, 0, Level, Nodes),
    (   forget(bound),
        forget(size),
        level_candidate(candidate(Holes, Post, Search, ( is_seen(Seen, Trees) ; Confirm )), Level, Nodes),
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

% The size grows only when it has cut a branch, so that a long derivation lets in no large trees.
levels(Level, Nodes, Level, Nodes).
levels(Level0, Nodes0, Level, Nodes) :-
    Level1 is Level0 + 1,
    (   noted(size)
    ->  Nodes1 is Nodes0 + 1
    ;   Nodes1 = Nodes0
    ),
    levels(Level1, Nodes1, Level, Nodes).

% A small answer may need a long derivation, as when a hole lies in a loop. So after each level,
% half as much work again goes to small trees with many more choices.
level_candidate(Candidate, Level, Nodes) :-
    statistics(inferences, Start),
    (   level_bounds(Level, Nodes, Bounds),
        call(Candidate, Bounds)
    ;   noted(bound),
        statistics(inferences, Now),
        Deadline is Now + (Now - Start) // 2,
        Few is max(0, Nodes // 2 - 2),
        Long is 400 * Level,
        catch(call(Candidate, bounds(Few, Long, Long, Deadline)), past_deadline, fail)
    ).

level_bounds(Level, Nodes, bounds(Nodes, Idle, Steps, none)) :-
    Patience is 20000 * Level * Level,
    set_patience(Patience),
    Idle is Level + 1,
    Steps is 100 * Level.

%!  tabulate_finite_relations is det.
%
%   Transitivity has endless derivations, even between a few keywords. So the relations between
%   keywords that cannot run forwards are worked out bottom-up, if no bound gets in the way.

tabulate_finite_relations :-
    findall(Name, ( keyword_relation(Judgement, _), functor(Judgement, Name, _) ), Relations),
    forget(bound),
    (   Relations \== [],
        least_facts(Relations, [])
    ->  true
    ;   use_facts([], [])
    ).

least_facts(Relations, Known) :-
    use_facts(Relations, Known),
    findall(Judgement-Proof, new_fact(Known, Judgement, Proof), Found),
    \+ noted(bound),
    (   Found == []
    ->  true
    ;   sort(1, @<, Found, New),
        append(Known, New, More),
        least_facts(Relations, More)
    ).

new_fact(Known, Judgement, Proof) :-
    keyword_relation(Judgement, Holes),
    Proof = proof(Rule, Judgement, Premises),
    Search = search(one, Proof, Proof),
    level_bounds(6, 5, Bounds),
    candidate(Holes, rule_for(Judgement, Rule, Premises), Search, ground(Proof), Bounds),
    \+ memberchk(Judgement-_, Known).

is_seen(Seen, Trees) :-
    ground(Trees),
    answer_key(Trees, Key),
    trie_lookup(Seen, Key, _).

answer_key(Trees, Key) :-
    (   binder(_, _)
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
    Nodes is Level - 1,
    level_bounds(Level, Nodes, Bounds),
    candidate(Holes, Post, search(one, Trees, Trees), true, Bounds).

candidate(Holes, Post, Search, Confirm, Bounds) :-
    maplist(hole_form, Holes),
    pairs_keys(Holes, Listed),
    sort(Listed, Trees),
    posting(Post, [], Agenda),
    growth(Trees, Unknown, 0, _),
    arg(2, Search, Open),
    searched(Agenda, Open, Unknown-Bounds, Waiting, Spare),
    labelled(Search, ( accepted(Waiting), Confirm ), Spare).

hole_form(Tree-Form) :-
    (   Form = only(Narrowed)
    ->  is_a(Narrowed, Tree)
    ;   integer(Form)
    ->  in_mask(Form, Tree)
    ;   well_formed(Form, Tree)
    ).

% Works until only waiting tasks are left, and all in Open but its leaves is known.
searched(Agenda0, Open, Left0, Waiting, Spare) :-
    (   next_task(Agenda0, Urgency, Task, Rest)
    ->  (   is_choice(Urgency, Task)
        ->  Cost = 1
        ;   Cost = 0
        ),
        posting(perform(Task, _), Rest, Agenda),
        spent(Cost, Left0, Left),
        searched(Agenda, Open, Left, Waiting, Spare)
    ;   open_parts(Open, Parts, []),
        member(Tree, Parts),
        \+ is_known(Tree)
    ->  shaped(Tree),
        spent(0, Left0, Left),
        searched(Agenda0, Open, Left, Waiting, Spare)
    ;   Waiting = Agenda0,
        Left0 = _-bounds(Spare, _, _, _)
    ).

is_choice(Urgency, Task) :-
    (   Urgency > 3
    ->  true
    ;   Urgency > 0,
        Urgency < 3,
        \+ \+ call_nth(posting(perform(Task, _), [], _), 2)
    ).

% Unknown lists the unknown parts of the holes; the bounds tell what is left.
spent(Cost, Unknown0-bounds(Nodes0, Idle0, Steps0, Deadline), Unknown-bounds(Nodes, Idle, Steps, Deadline)) :-
    (   Deadline \== none,
        statistics(inferences, Now),
        Now > Deadline
    ->  throw(past_deadline)
    ;   true
    ),
    growth(Unknown0, Unknown, 0, Growth),
    Nodes is Nodes0 - Growth,
    (   Growth > 0
    ->  Idle = Idle0
    ;   Idle is Idle0 - Cost
    ),
    Steps is Steps0 - 1,
    (   Nodes < 0
    ->  too_large
    ;   Idle >= 0,
        Steps >= 0
    ->  true
    ;   note(bound),
        fail
    ).

too_large :-
    note(bound),
    note(size),
    fail.

% Counts the nodes below Trees. Unknown lists those of them that are unknown, or the Trees that are.
growth([], [], Count, Count).
growth([Tree|Trees], Unknown0, Count0, Count) :-
    (   var(Tree)
    ->  Unknown0 = [Tree|Unknown],
        growth(Trees, Unknown, Count0, Count)
    ;   is_leaf(Tree)
    ->  growth(Trees, Unknown0, Count0, Count)
    ;   compound_name_arguments(Tree, _, Children),
        length(Children, Added),
        Count1 is Count0 + Added,
        append(Children, Trees, Pending),
        growth(Pending, Unknown0, Count1, Count)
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
        too_large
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
