:- module(algt_random,
          [ random_solution/3           % +Holes, :Post, +Size
          ]).
:- use_module(library(apply), [foldl/4, maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2, pairs_values/2]).
:- use_module(library(random), [random_member/2, random_permutation/2]).
:- use_module(library(solution_sequences), [limit/2]).
:- use_module(algt_forms).
:- use_module(algt_agenda).
:- use_module(algt_arithmetic).
:- use_module(algt_names).

/** <module> Random derivations

Below the wanted size, choices that post more tasks are favoured, and above it those that post
fewer. Names come from a small pool, so that they shadow each other.
*/

:- meta_predicate
    random_solution(+, 0, +).

%!  random_solution(+Holes:list(pair), :Post, +Size) is semidet.
%
%   Fills the Tree-Form Holes from one random derivation of about Size nodes. Gives up soon.

random_solution(Holes, Post, Size) :-
    set_patience(100000),
    maplist(hole_form, Holes),
    pairs_keys(Holes, Trees),
    posting(Post, [], Agenda),
    Steps is 60 + 25 * Size,
    catch(once(derived(Agenda, Trees, Size, steps(Steps))), out_of_steps, fail).

hole_form(Tree-Form) :-
    well_formed(Form, Tree).

derived(Agenda0, Trees, Size, Steps) :-
    take_step(Steps),
    (   next_task(Agenda0, Urgency, Task, Rest)
    ->  (   Urgency =:= 0
        ->  true
        ;   findall(Count-Choice, ( posting(perform(Task, Choice), [], Posted), length(Posted, Count) ), Options),
            picked(Options, Trees, Size, Chosen)
        ),
        posting(perform(Task, Chosen), Rest, Agenda),
        derived(Agenda, Trees, Size, Steps)
    ;   open_parts(Trees, [Part|_], [])
    ->  filled(Part, Trees, Size),
        derived(Agenda0, Trees, Size, Steps)
    ;   true
    ).

take_step(Steps) :-
    arg(1, Steps, Left),
    (   Left > 0
    ->  Fewer is Left - 1,
        nb_setarg(1, Steps, Fewer)
    ;   throw(out_of_steps)
    ).

picked(Options, Trees, Size, Choice) :-
    acyclic_term(Trees),
    foldl(tree_size, Trees, 0, Reached),
    Bias is max(-3, (Size - Reached) / Size * 2 - 0.5),
    maplist(drawn(Bias), Options, Keyed),
    keysort(Keyed, Sorted),
    pairs_values(Sorted, Choices),
    member(Choice, Choices).

drawn(Bias, Growth-Choice, Key-Choice) :-
    Key is -log(random_float) / (1 + Growth) ** Bias.

filled(Part, Trees, Size) :-
    (   nonvar(Part)
    ->  functor(Part, Functor, 1),
        findall(Token, limit(3, made_up_token(Functor, Token)), Pool),
        random_permutation(Pool, Shuffled),
        (   member(Part, Shuffled)
        ;   limit(12, made_up_token(Functor, Part))
        )
    ;   is_constrained(Part)
    ->  number_rank(Part, 8, Rank),
        Rank \== beyond
    ;   is_known(Part)
    ->  random_member(Number, [0, 1, 1, 2, 3, 7]),
        member(Part, [Number, 0, 1, 2])
    ;   findall(Arity-Shape, shape_arity(Part, Shape, Arity), Options),
        picked(Options, Trees, Size, Chosen),
        (   Chosen == number
        ->  is_a('Number', Part)
        ;   Part = Chosen
        )
    ).

shape_arity(Tree, Shape, Arity) :-
    shaped(Tree),
    (   var(Tree)
    ->  Shape-Arity = number-0
    ;   functor(Tree, Functor, Count),
        functor(Shape, Functor, Count),
        (   is_leaf(Tree)
        ->  Arity = 0
        ;   Arity = Count
        )
    ).
