:- module(algt_backward,
          [ solutions/5,                % +Holes, :Post, +Search, :Confirm, -Event
            level_solution/3            % +Holes, :Post, +Level
          ]).
:- use_module(library(apply), [convlist/3, include/3, maplist/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(solution_sequences), [call_nth/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_names']).
:- use_module([algt_agenda, algt_arithmetic, algt_evidence, algt_forms, algt_leaves, algt_notes]).
:- use_module([algt_steps, algt_tasks]).
:- set_prolog_flag(optimise, true).

/** <module> A fair search for the trees that fill holes

The search deepens by levels. A level bounds the size of the holes' trees, the *idle* choices
(those that leave that size as it was), the steps, and the length of each forward run. So each
level ends, and small answers come first. The levels end when no bound has cut a branch; the record of
algt_notes then tells what else was left out.

A search is search(Leaves, Open, Known). Open holds what must become ground, beside the trees that rules
guess; all else follows from those. Known holds the names that a fresh one must avoid. Leaves is `one` if
one representative stands for a free number or name, or `all`.
*/

:- meta_predicate
    solutions(+, 0, +, 0, -),
    level_solution(+, 0, +).

%!  solutions(+Holes:list(pair), :Post, +Search, :Confirm, -Event) is nondet.
%
%   Holes is a list of Tree-Form, Tree-only(Form) to narrow one, or Tree-any(Form) for one that takes
%   whatever it is given. Post posts the tasks. Event is `found` for each different filling that Confirm
%   accepts, `level` after each level that was cut, and at last `end`.

solutions(Holes, Post, Search, Confirm, Event) :-
    pairs_keys(Holes, Trees),
    trie_new(Seen),
    tabulate_finite_relations,
    start_record,
    levels(1, 0, Level, Nodes),
    (   forget(bound),
        forget(size),
        level_candidate(candidate(Holes, Post, Search, is_seen(Seen, Trees)-Confirm), Level, Nodes),
        answer_key(Trees, Key),
        trie_insert(Seen, Key),
        Event = found
    ;   noted(bound)
    ->  Event = level
    ;   !,
        Event = end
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
    start_record,
    (   Relations \== [],
        least_facts(Relations, [])
    ->  true
    ;   use_facts([], [], [])
    ).

least_facts(Relations, Known) :-
    use_facts(Relations, Known, []),
    findall(Judgement-Proof, new_fact(Known, Judgement, Proof), Found),
    \+ noted(bound),
    (   Found == []
    ->  forget(representative),
        gaps(Gaps),
        use_facts(Relations, Known, Gaps)
    ;   sort(1, @<, Found, New),
        append(Known, New, More),
        least_facts(Relations, More)
    ).

new_fact(Known, Judgement, Proof) :-
    keyword_relation(Judgement, Holes),
    Proof = proof(Rule, Judgement, Premises),
    IsKnown = ( ground(Judgement), memberchk(Judgement-_, Known) ),
    level_bounds(6, 5, Bounds),
    candidate(Holes, rule_for(Judgement, Rule, Premises), search(one, Judgement, Proof),
              IsKnown-evident(premise, Proof), Bounds),
    \+ IsKnown.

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
%   Enumerates the candidates of one level, some more than once, and notes what it leaves out.

level_solution(Holes, Post, Level) :-
    pairs_keys(Holes, Trees),
    Nodes is Level - 1,
    level_bounds(Level, Nodes, Bounds),
    candidate(Holes, Post, search(one, Trees, Trees), fail-true, Bounds).

% IsAnswered tells that the holes have been given these trees before, so another derivation adds nothing.
candidate(Holes, Post, search(Mode, Open, Known), IsAnswered-Confirm, Bounds) :-
    maplist(hole_form, Holes),
    pairs_keys(Holes, Listed),
    sort(Listed, Trees),
    growth(Trees, Unknown, 0, _),
    posting(Post, [], Agenda),
    spent(0, Unknown-Bounds, Left),
    searched(Agenda, Open-IsAnswered, Left, Waiting, Spare),
    unknown_parts(Open, Waiting, Leaves),
    Accept = ( accepted(Waiting), ( IsAnswered ; Confirm ) ),
    labelled(Mode, Trees, Leaves, filling(Known-Waiting, Waiting, Accept, Spare)).

hole_form(Tree-Form) :-
    (   Form = any(_)
    ->  true
    ;   Form = only(Narrowed)
    ->  is_a(Narrowed, Tree)
    ;   integer(Form)
    ->  in_mask(Form, Tree)
    ;   well_formed(Form, Tree)
    ).

% Works until only waiting tasks are left, and all that must become ground is known but for its leaves.
searched(Agenda0, Wanted, Left0, Waiting, Spare) :-
    Wanted = Open-IsAnswered,
    Left0 = Unknown-Bounds,
    \+ ( Unknown == [], IsAnswered ),
    (   next_task(Agenda0, Urgency, Task, Rest)
    ->  (   is_choice(Urgency, Task)
        ->  Cost = 1
        ;   Cost = 0
        ),
        posting(perform(Task, _), Rest, Agenda),
        spent(Cost, Left0, Left),
        searched(Agenda, Wanted, Left, Waiting, Spare)
    ;   unknown_parts(Open, Agenda0, Parts),
        member(Tree, Parts),
        ( \+ is_known(Tree) ; is_listed(Tree) )
    ->  shaping(Tree, Unknown, Cost),
        spent(Cost, Left0, Left),
        searched(Agenda0, Wanted, Left, Waiting, Spare)
    ;   Waiting = Agenda0,
        arg(1, Bounds, Spare)
    ).

unknown_parts(Open, Waiting, Parts) :-
    convlist(guessed_tree, Waiting, Guessed),
    maplist(with_forms, Guessed),
    open_parts(Open-Guessed, Parts, []).

guessed_tree(guess(Tree), Tree).

% The size bounds the trees of the holes, and nothing but the idle choices bounds a guessed one.
shaping(Tree, Unknown, Cost) :-
    (   nonvar(Tree)
    ->  Cost = 0,
        functor(Tree, Functor, 1),
        made_up_token(Functor, Tree)
    ;   (   member(Part, Unknown),
            Part == Tree
        ->  Cost = 0
        ;   Cost = 1
        ),
        shaped(Tree)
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

% Fills the open leaves: first with the plainest values that are accepted. Other values come at later
% levels, for numbers that arithmetic ties, or for `all` leaves.
labelled(Mode, Trees, Leaves, Filling) :-
    Filling = filling(Known, _, _, Spare),
    (   ground(Trees)
    ->  first_filling(Leaves, Filling)
    ;   (   Mode == all
        ->  Varied = Leaves,
            Ranks = Spare
        ;   include(is_constrained, Leaves, Varied),
            Ranks is Spare - 6
        ),
        (   Varied == Leaves
        ->  Noting = true
        ;   Noting = note(representative)
        ),
        (   true
        ;   Varied \== [],
            each_value(Varied, Known, Ranks)
        ),
        first_filling(Leaves, Filling),
        call(Noting)
    ).

% A bound name may be any, but reads best as it is spelled in the tree that this one is alike to.
first_filling(Leaves, filling(Known, Waiting, Accept, Spare)) :-
    (   Leaves \== [],
        memberchk(like(_, _), Waiting),
        maplist(spelled_alike, Waiting),
        lowest_values(Leaves, Known),
        call(Accept)
    ->  true
    ;   plainest(Leaves, Known, Accept, Spare)
    ).

spelled_alike(Task) :-
    ignore(Task = like(Name, Name)).

% All that a derivation needs is ground by now, so each of its checks runs. What may still wait is about
% the names that an output's hole binds.
accepted(Agenda0) :-
    (   next_task(Agenda0, 0, Task, Rest)
    ->  once(posting(perform(Task, _), Rest, Agenda)),
        accepted(Agenda)
    ;   member(Task, Agenda0),
        Task \= like(_, _),
        Task \= differ(_, _)
    ->  note(unchecked),
        fail
    ;   true
    ).
