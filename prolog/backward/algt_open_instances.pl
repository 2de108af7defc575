:- module(algt_open_instances,
          [ is_open_property/1,         % +Property
            open_instances/5,           % +Property, +Inputs, +Inferences, -Instances, -Ending
            sample_instances/5,         % +Property, +Inputs, +Known, +Inferences, -Samples
            instance_proofs/4,          % +Property, +Inputs, +Known, -Proofs
            claim_holds/3,              % +Property, +Alternative, +Known
            claim_reaches/5             % +Property, +Alternative, +Known, -Step, -Values
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [append/2, last/2, member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(library(solution_sequences), [distinct/2, limit/2]).
:- use_module(['../core/algt_spec', '../core/algt_names', '../forward/algt_forward', algt_forms]).

/** <module> The instances of a property that may come to unknowns, or to many results

Its premises and alternatives are solved by tables. The spec has clauses that post their tasks:

  | 'property tasks'(Property, Inputs, Known, Proofs)              | those of the premises |
  | 'property claims'(Property, Alternative, Known, Proof)         | those of an alternative |
  | 'property prefix'(Property, Alternative, Known, Step, Values)  | those that it has before that Step |
  | 'property steps'(Property, Alternative, First, Last)           | |
*/

%!  is_open_property(+Property) is semidet.
%
%   True when Property has these clauses.

is_open_property(Property) :-
    'property steps'(Property, 0, _, _),
    !.

%!  open_instances(+Property, +Inputs:list, +Inferences, -Instances:list(pair), -Ending) is det.
%
%   Instances has a Known-Waiting for each instance of the premises, with the tasks that still wait. Ending is
%   `end`, or `more` if the Inferences were too few to find all.

open_instances(Property, Inputs, Inferences, Instances, Ending) :-
    Windows = findall(Found-Last, window(Property, Inputs, Inferences, Found, Last), Batches),
    (   within(Inferences, Windows, true)
    ->  last(Batches, _-Ending),
        pairs_keys(Batches, Lists),
        append(Lists, Instances)
    ;   Instances-Ending = []-more
    ).

% It stops well before the limit, which would take all that it has found.
window(Property, Inputs, Inferences, Found, Ending) :-
    statistics(inferences, Start),
    Window is Inferences // 8,
    with_tables(tabled_solutions('property tasks'(Property, Inputs, Known, _), Known, Window, Found, Ending)),
    statistics(inferences, Now),
    (   Now - Start > 5 * Window
    ->  !
    ;   true
    ).

%!  sample_instances(+Property, +Inputs:list, +Known:list, +Inferences, -Samples:list) is det.
%
%   Samples are a few instances of the premises, with small trees for the unknowns of Known.

sample_instances(Property, Inputs, Known, Inferences, Samples) :-
    findall(Known, limit(12, sample_instance(Property, Inputs, Known, Inferences)), Samples).

sample_instance(Property, Inputs, Known, Inferences) :-
    limit(40, distinct(Plain, ( between(0, 5, Depth),
                                with_small_trees(Depth, Known),
                                copy_term_nat(Known, Plain)
                              ))),
    within(Inferences, sure_solution('property tasks'(Property, Inputs, Known, _), Known), true),
    ground(Known).

with_small_trees(Depth, Term) :-
    open_parts(Term, Parts, []),
    maplist(small_tree(Depth), Parts).

small_tree(Depth, Part) :-
    (   ground(Part)
    ->  true
    ;   \+ is_known(Part)
    ->  shaped(Part),
        small_tree(Depth, Part)
    ;   var(Part)
    ->  member(Part, [0, 1])
    ;   is_leaf(Part)
    ->  functor(Part, Functor, 1),
        limit(2, made_up_token(Functor, Part))
    ;   Depth > 0,
        Below is Depth - 1,
        with_small_trees(Below, Part)
    ).

sure_solution(Post, Template) :-
    with_tables(tabled_solutions(Post, Template, 10_000, Found, _)),
    memberchk(Template-[], Found),
    !.

%!  instance_proofs(+Property, +Inputs:list, +Known:list, -Proofs:list) is semidet.
%
%   Proofs prove the premises of that instance, within a search.

instance_proofs(Property, Inputs, Known, Proofs) :-
    sure_solution('property tasks'(Property, Inputs, Known, Proofs), Proofs).

%!  claim_holds(+Property, +Alternative, +Known:list) is semidet.
%
%   True when the Alternative holds whatever the unknowns of Known are, within a search.

claim_holds(Property, Alternative, Known) :-
    with_tables(tabled_extent('property claims'(Property, Alternative, Known, _), Known, Extent)),
    Extent == always.

%!  claim_reaches(+Property, +Alternative, +Known:list, -Step, -Values:list) is semidet.
%
%   Step is the last that the Alternative gets to, with these Values, within a search.

claim_reaches(Property, Alternative, Known, Step, Values) :-
    'property steps'(Property, Alternative, First, Last),
    between(First, Last, Count),
    Step is First + Last - Count,
    Post = 'property prefix'(Property, Alternative, Known, Step, Values),
    with_tables(tabled_solutions(Post, Values, 10_000, Found, _)),
    Found = [Values-_|_],
    !.
