:- module(algt_random,
          [ start_drawing/1,            % +Seed
            random_solution/3           % +Holes, :Post, +Size
          ]).
:- use_module(library(apply), [foldl/4, include/3, maplist/2, maplist/3]).
:- use_module(library(lists), [append/3, member/2, nth0/3, nth0/4]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(library(terms), [term_size/2]).
:- use_module(['../core/algt_spec', '../core/algt_names']).
:- use_module([algt_agenda, algt_arithmetic, algt_evidence, algt_forms, algt_steps, algt_tasks]).
:- set_prolog_flag(optimise, true).

/** <module> Random derivations

The agenda holds job(Task, Fuel, Parent). A task shares its fuel at random among those that it
posts, and Parent is the rule or clause that posted it. The weight of a choice has three factors:

  - With fuel, choices that post more tasks are favoured; without, those that post fewer.
  - A choice that has seldom been made under this parent is favoured.
  - Each derivation has its own likes and dislikes, so that some use one rule many times.

Names come from a small pool, so that they shadow each other, and now and then from the spec's own text.
*/

:- meta_predicate
    random_solution(+, 0, +).

%!  start_drawing(+Seed) is det.
%
%   Makes the derivations that follow in this thread depend on Seed alone.

start_drawing(Seed) :-
    set_random(seed(Seed)),
    trie_new(Uses),
    nb_setval(algt_uses, Uses).

%!  random_solution(+Holes:list(pair), :Post, +Size) is semidet.
%
%   Fills the Tree-Mask Holes from one random derivation of about Size steps. Gives up soon.

random_solution(Holes, Post, Size) :-
    set_patience(100000),
    maplist(hole_mask, Holes),
    pairs_keys(Holes, Trees),
    term_size(Post, Given),
    Steps is 66 + 20 * Size + 3 * Given,
    Taste is random(1 << 20),
    posting(Post, [], Tasks),
    maplist(first_job(Size), Tasks, Jobs),
    catch(derived(Jobs, draw(Steps, Taste, Trees, Size)), out_of_steps, fail),
    !.

hole_mask(Tree-Mask) :-
    in_mask(Mask, Tree).

first_job(Fuel, Task, job(Task, Fuel, start)).

% Once the inputs are ground, the forward check decides sooner than the jobs that are left.
derived(Jobs0, Draw) :-
    take_step(Draw),
    Draw = draw(_, _, Trees, Size),
    (   ground(Trees)
    ->  \+ ( member(job(Task, _, _), Jobs0),
             Task = first_clause(_, _, _),
             urgency(Task, 0),
             \+ posting(perform(Task, _), [], _)
           )
    ;   next_job(Jobs0, Rank, Job, Rest)
    ->  worked(Rank, Job, Draw, Rest, Jobs),
        derived(Jobs, Draw)
    ;   acyclic_term(Trees),
        open_parts(Trees, Parts, []),
        foldl(tree_size, Trees, 0, Reached),
        length(Parts, Count),
        Spare is max(2, (Size - Reached) // Count),
        all_filled(Parts, Spare, Draw, Jobs0)
    ).

take_step(Draw) :-
    arg(1, Draw, Left),
    (   Left > 0
    ->  Fewer is Left - 1,
        nb_setarg(1, Draw, Fewer)
    ;   throw(out_of_steps)
    ).

next_job(Jobs, Rank, Job, Rest) :-
    first_ranked(Jobs, 0, 7-0, Rank-Index),
    Rank < 7,
    once(nth0(Index, Jobs, Job, Rest)).

first_ranked([], _, Best, Best).
first_ranked([job(Task, _, _)|Jobs], Index, Least-Where, Best) :-
    urgency(Task, Urgency),
    rank(Urgency, Task, Rank),
    Next is Index + 1,
    (   Rank =:= 0
    ->  Best = 0-Index
    ;   Rank < Least
    ->  first_ranked(Jobs, Next, Rank-Index, Best)
    ;   first_ranked(Jobs, Next, Least-Where, Best)
    ).

% A call with a known result may well fail, which is best seen at once. A list gets its length, and a
% context its hole, before a premise has to meet it. Numbers are chosen last.
rank(0, _, 0).
rank(1, _, 1).
rank(2, _, 2).
rank(3, _, 6).
rank(4, _, 4).
rank(5, Task, Rank) :-
    (   Task = value(_, Result),
        is_known(Result)
    ->  Rank = 3
    ;   Task = help(Call),
        ( 'flat function'(Call) ; helper(Call, _, _, choice) )
    ->  Rank = 3
    ;   Rank = 5
    ).
rank(6, _, 7).

worked(Rank, job(Task, Fuel, Parent), Draw, Rest, Jobs) :-
    (   Rank =:= 0
    ->  Choice = Parent
    ;   Task = arithmetic(_, Arguments, Result)
    ->  Choice = Parent,
        (   var(Result),
            \+ is_constrained(Result)
        ->  include(var, Arguments, Unknowns),
            maplist(filled(0, Draw), Unknowns)
        ;   true
        )
    ;   ( Rank =< 2 ; Fuel > -8 )
    ->  findall(Cost-Way, way_cost(Task, Way, Cost), Options),
        task_kind(Task, Kind),
        picked(Options, Kind, Fuel, Parent, Draw, Chosen),
        Choice = Kind-Chosen
    ),
    posting(perform(Task, Chosen), [], Tasks),
    growth(Tasks, 0, Heirs),
    (   Rank =< 2,
        Fuel =< 0
    ->  Left = Fuel
    ;   Left is Fuel - 1
    ),
    shared(Tasks, Heirs, Left, Choice, Rest, Jobs).

% A loop over a list grows only while it makes that list up.
way_cost(help(Call), Way, Cost) :-
    'flat function'(Call),
    !,
    (   urgency(help(Call), 5)
    ->  posting(perform(help(Call), Way), [], Posted),
        functor(Call, Name, Arity),
        functor(Again, Name, Arity),
        (   memberchk(help(Again), Posted)
        ->  Cost = 1
        ;   Cost = 0
        )
    ;   posting(perform(help(Call), Way), [], _),
        Cost = 0
    ).
% A rule whose premises have an unknown that its conclusion lacks may lead away from any end,
% as when a pair is got from a larger pair.
way_cost(Task, Way, Cost) :-
    posting(perform(Task, Way), [], Posted),
    growth(Posted, 0, Growth),
    (   Growth > 0,
        Task = prove(Conclusion, _),
        term_variables(Conclusion, Known),
        member(prove(Premise, _), Posted),
        term_variables(Known-Premise, All),
        All \== Known
    ->  Cost is Growth + 3
    ;   Cost = Growth
    ).

task_kind(Task, Kind) :-
    (   ( Task = value(Call, _) ; Task = help(Call) )
    ->  functor(Call, Kind, _)
    ;   functor(Task, Kind, _)
    ).

growth([], Growth, Growth).
growth([Task|Tasks], Growth0, Growth) :-
    (   grows(Task)
    ->  Growth1 is Growth0 + 1
    ;   Growth1 = Growth0
    ),
    growth(Tasks, Growth1, Growth).

grows(prove(_, _)).
grows(at(_, _, _)).
grows(replace(_, _, _, _, _)).
grows(substitute(_, _, _, _)).
grows(help(Call)) :-
    \+ 'flat function'(Call).
grows(value(Call, _)) :-
    \+ 'flat function'(Call).

shared([], _, _, _, Jobs, Jobs).
shared([Task|Tasks], Heirs0, Fuel0, Parent, Rest, [job(Task, Share, Parent)|Jobs]) :-
    (   grows(Task)
    ->  share(Heirs0, Fuel0, Share, Fuel),
        Heirs is Heirs0 - 1
    ;   Task = help(_)
    ->  Share is min(Fuel0, 3),
        Fuel-Heirs = Fuel0-Heirs0
    ;   Share-Fuel-Heirs = 0-Fuel0-Heirs0
    ),
    shared(Tasks, Heirs, Fuel, Parent, Rest, Jobs).

% A debt is not shared: each heir has all of it, so it measures the depth beyond the fuel.
share(Heirs, Fuel, Share, Left) :-
    (   Heirs > 1,
        Fuel > 0
    ->  Share is random(2 * Fuel // Heirs + 1),
        Left is Fuel - Share
    ;   Share = Fuel,
        Left = Fuel
    ).

% Enumerates the Cost-Choice Options in a random order that respects their weights.
picked([_-Only], _, _, _, _, Choice) :-
    !,
    Choice = Only.
picked(Options, Kind, Fuel, Parent, Draw, Choice) :-
    nb_getval(algt_uses, Uses),
    arg(2, Draw, Taste),
    maplist(drawn(Kind, Fuel, Parent, Uses, Taste), Options, Keyed),
    keysort(Keyed, Sorted),
    member(_-Choice, Sorted),
    uses(Uses, Parent-Kind-Choice, Count),
    More is Count + 1,
    trie_update(Uses, Parent-Kind-Choice, More).

drawn(Kind, Fuel, Parent, Uses, Taste, Cost-Choice, Key-Choice) :-
    (   Fuel =< 0
    ->  Fit is 0.003 ** min(Cost, 12)
    ;   Cost =:= 0
    ->  Fit is 1 / (1 + Fuel)
    ;   Fit = 1
    ),
    uses(Uses, Parent-Kind-Choice, Count),
    term_hash(taste(Taste, Kind, Choice), Hash),
    (   var(Hash)
    ->  Liking = 1
    ;   Liking is 3 ** (Hash mod 3)
    ),
    Key is -log(random_float) * sqrt(3 + Count) / (Fit * Liking).

uses(Uses, Pair, Count) :-
    (   trie_lookup(Uses, Pair, Known)
    ->  Count = Known
    ;   Count = 0
    ).

% The checks that wait run after each part, so that a bad name is taken back at once.
all_filled([], _, Draw, Jobs) :-
    derived(Jobs, Draw).
all_filled([Part|Parts], Spare, Draw, Jobs) :-
    Fuel is random(Spare + 1),
    filled(Fuel, Draw, Part),
    (   next_job(Jobs, _, _, _)
    ->  derived(Jobs, Draw)
    ;   all_filled(Parts, Spare, Draw, Jobs)
    ).

filled(Fuel, Draw, Part) :-
    (   ground(Part)
    ->  true
    ;   take_step(Draw),
        open_filled(Fuel, Draw, Part)
    ).

open_filled(Fuel, Draw, Part) :-
    (   nonvar(Part),
        is_leaf(Part)
    ->  random_token(Part)
    ;   nonvar(Part)
    ->  Part =.. [_|Children],
        length(Children, Heirs),
        Left is Fuel - 1,
        children_filled(Children, Heirs, Left, Draw)
    ;   is_constrained(Part)
    ->  Least is random(4),
        (   number_rank(Part, 12, Rank),
            Rank \== beyond,
            Rank >= Least
        ;   number_rank(Part, Least, Rank),
            Rank \== beyond
        )
    ;   is_known(Part)
    ->  random_number(Number),
        member(Part, [Number, 0, 1])
    ;   Fuel > -12,
        findall(Arity-Shape, shape_arity(Part, Shape, Arity), Options),
        picked(Options, shape, Fuel, grammar, Draw, Chosen),
        (   Chosen = Functor/Count
        ->  functor(Part, Functor, Count)
        ;   is_a('Number', Part)
        ),
        filled(Fuel, Draw, Part)
    ).

children_filled([], _, _, _).
children_filled([Child|Children], Heirs, Fuel, Draw) :-
    share(Heirs, Fuel, Share, Left),
    filled(Share, Draw, Child),
    Fewer is Heirs - 1,
    children_filled(Children, Fewer, Left, Draw).

random_token(Token) :-
    functor(Token, Functor, 1),
    findall(Token, 'written token'(Token), Written),
    (   samples(Functor, _, keywords)
    ->  findall(Made, made_up_token(Functor, Made), Pool),
        any_index(Pool, Index)
    ;   findall(Made, limit(8, made_up_token(Functor, Made)), Usual),
        (   Written \== [],
            random(4) =:= 0
        ->  append(Written, Usual, Pool),
            any_index(Written, Index)
        ;   Pool = Usual,
            Index is min(random(3), random(4))
        )
    ),
    (   nth0(Index, Pool, First, Others)
    ->  member(Token, [First|Others])
    ;   member(Token, Pool)
    ).

any_index(Items, Index) :-
    length(Items, Count),
    Index is random(max(1, Count)).

% Mostly small, as those meet each other; also negative, large, and next to a number in the spec.
random_number(Number) :-
    Kind is random(10),
    (   Kind < 6
    ->  Number is random(4)
    ;   Kind < 7
    ->  Number is -1 - random(3)
    ;   Kind < 9,
        'written numbers'(Written),
        length(Written, Count),
        Count > 0
    ->  Index is random(Count),
        nth0(Index, Written, Near),
        Number is Near + random(3) - 1
    ;   Number is random(1 << (3 + random(8)))
    ).

shape_arity(Tree, Shape, Arity) :-
    shaped(Tree),
    (   var(Tree)
    ->  Shape-Arity = number-0
    ;   functor(Tree, Functor, Count),
        Shape = Functor/Count,
        (   is_leaf(Tree)
        ->  Arity = 0
        ;   Arity = Count
        )
    ).
