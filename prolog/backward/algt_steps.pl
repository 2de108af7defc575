:- module(algt_steps,
          [ perform/2,                  % +Task, ?Choice
            use_facts/3,                % +Relations, +Facts, +Gaps
            see_past_divergence/1       % +Truth
          ]).
:- use_module(library(apply), [maplist/2]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders']).
:- use_module([algt_agenda, algt_arithmetic, algt_evidence, algt_forms, algt_notes, algt_renaming]).
:- use_module([algt_replacement, algt_tasks]).
:- set_prolog_flag(optimise, true).

/** <module> Performing the tasks of a backward search, a step at a time
*/

%!  perform(+Task, ?Choice) is nondet.
%
%   Takes one step of Task, and posts what remains. Choice is the rule, clause or result that it uses.

perform(prove(Judgement, Proof), Rule) :-
    (   is_ready(prove(Judgement, Proof))
    ->  goal_outputs(Judgement, Goal, Outputs),
        forward_outcome(Goal, Outcome, Doubts),
        (   sees_past(Outcome, Doubts)
        ->  by_rule_for(Judgement, Rule, Proof)
        ;   settled_outputs(premise, Outcome, Doubts, Outputs),
            Proof = forwards(Judgement)
        )
    ;   relation(Judgement, Symbol, Inputs, _, Outputs, _, Direction),
        ground(Inputs),
        ( Direction == forwards ; 'paper notation' ),
        Goal =.. [goal, Symbol|Inputs],
        tabled_outcome(Goal, Outcome, Doubts),
        \+ sees_past(Outcome, Doubts)
    ->  findall(Found, settled_outputs(premise, Outcome, Doubts, Found), Results),
        lists:nth1(Rule, Results, Outputs),
        maplist(guessed_if_unknown, Outputs),
        Proof = forwards(Judgement)
    ;   nb_current(algt_facts, facts(Relations, Facts, Gaps)),
        functor(Judgement, Relation, _),
        memberchk(Relation, Relations)
    ->  maplist(note, Gaps),
        member(Judgement-Proof, Facts)
    ;   by_rule_for(Judgement, Rule, Proof)
    ).
perform(value(Call, Result), Number) :-
    (   ground(Call)
    ->  forward_value(Call, Result),
        guessed_if_unknown(Result)
    ;   clause_for(Call, Number, Result),
        (   \+ \+ has_rival(Call, Number)
        ->  post(first_clause(Call, Number, Result))
        ;   true
        )
    ).
perform(help(Call), Number) :-
    (   helper(Call, Inputs, _, Kind),
        Kind \== stepwise,
        ground(Inputs)
    ->  forward_solutions(Call, Solutions),
        lists:nth1(Number, Solutions, Call)
    ;   helper_for(Call, Number)
    ).
% Whole is the list of Cell, whose first element stands for a run. End is the empty list.
perform(joined(Cell, End, Whole), _) :-
    Cell =.. [Functor, Run, Rest],
    (   Run-Whole = End-Rest
    ;   Run =.. [Functor, Element, Later],
        Whole =.. [Functor, Element, Others],
        Next =.. [Functor, Later, Rest],
        post(joined(Next, End, Others))
    ).
perform(refute(_, Call), _) :-
    forward_negation(Call).
perform(unlike(Left, Right), _) :-
    Left \== Right,
    \+ alike(Left, Right).
perform(first_clause(Call, Number, Result), _) :-
    \+ is_covered(Call, Number),
    forward_value(Call, Result).
perform(at(Tree, Path, Subtree), Index-Ends) :-
    Path = [Index|Rest],
    frame(Tree, Index, Child, _, _),
    (   Ends = here,
        Rest = [],
        Subtree = Child
    ;   Ends = below,
        \+ is_leaf(Child),
        post_focus(Child, Rest, Subtree)
    ).
perform(put(Tree, Path, New, Filled), Index) :-
    (   Path == []
    ->  Filled = New
    ;   Path = [Index|Rest],
        frame(Tree, Index, Child, Inner, Filled),
        post_plug(Child, Rest, New, Inner)
    ).
perform(arithmetic(Name, Arguments, Result), _) :-
    arithmetic(Name, Arguments, Result).
perform(same(Pairs, Left, Right), _) :-
    made_alike(Pairs, Left, Right).
perform(names(Pairs, Left, Right), Choice) :-
    names_step(Pairs, Left, Right, Choice).
perform(like(_, _), _).
perform(guess(_), _).
perform(kindred(Model, Name), _) :-
    shaped_like(Model, Name),
    post_like(Name, Model).
perform(differ(Left, Right), _) :-
    Left \== Right.
perform(await(Name, Arguments, Result), _) :-
    (   ground(Arguments)
    ->  builtin_value(Name, Arguments, Found),
        Result = Found
    ;   Arguments = [First|Others],
        (   'builtin way'(Name, renames)
        ->  maplist(post_same(First), Others)
        ;   maplist(=(First), Others)
        )
    ).
perform(replace(Name, Old, New, Tree, Result), Choice) :-
    (   ground(Old-New-Tree)
    ->  perform(await(Name, [Old, New, Tree], Result), _)
    ;   replacement_step(Name, Old, New, Tree, Result, Choice)
    ).
perform(substitute(Put, Pairs, Tree, Result), Choice) :-
    substitution_step(Put, Pairs, Tree, Result, Choice).

sees_past(Outcome, Doubts) :-
    nb_current(algt_past_divergence, true),
    once(( Outcome = divergent(_) ; Outcome == none, Doubts \== [] )).

guessed_if_unknown(Tree) :-
    (   ground(Tree)
    ->  true
    ;   post(guess(Tree))
    ).

by_rule_for(Judgement, Rule, proof(Rule, Judgement, Premises)) :-
    rule_for(Judgement, Rule, Premises).

% An earlier clause may give the result instead, or an earlier match; or a premise may be divergent.
has_rival(Call, Number) :-
    function(Call, Name, _, _),
    'searching clause'(Name, Number).
has_rival(Call, Number) :-
    Before is Number - 1,
    between(1, Before, Earlier),
    clause_for(Call, Earlier, _).

%!  use_facts(+Relations:list(atom), +Facts:list(pair), +Gaps:list) is det.
%
%   On this branch, the judgements with those functors hold only by the Judgement-Proof Facts. Whatever
%   uses them inherits the Gaps of the search that found them.

use_facts(Relations, Facts, Gaps) :-
    b_setval(algt_facts, facts(Relations, Facts, Gaps)).

%!  see_past_divergence(+Truth) is det.
%
%   If Truth is `true`, then on this branch a premise that fails through divergence goes by each of its
%   rules. That is for a caller that wants to be shown such inputs, and checks each forwards.

see_past_divergence(Truth) :-
    b_setval(algt_past_divergence, Truth).
