:- module(algt_steps,
          [ perform/2,                  % +Task, ?Choice
            ran_forwards/1,             % +Request
            use_facts/2,                % +Relations, +Facts
            set_patience/1              % +Inferences
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_proofs']).
:- use_module('../forward/algt_forward').
:- use_module([algt_agenda, algt_arithmetic, algt_forms, algt_notes, algt_replacement, algt_tasks]).
:- set_prolog_flag(optimise, true).

/** <module> Performing the tasks of a backward search, a step at a time
*/

%!  perform(+Task, ?Choice) is nondet.
%
%   Takes one step of Task, and posts what remains. Choice is the rule or clause that it uses.

perform(prove(Judgement, Proof), Rule) :-
    (   is_ready(prove(Judgement, Proof))
    ->  relation(Judgement, Symbol, Inputs, _, Outputs, _, _),
        ran_forwards(relation(Symbol, Inputs, Found)),
        maplist(post_agreement, Outputs, Found),
        Proof = forwards(Judgement)
    ;   nb_current(algt_facts, facts(Relations, Facts)),
        functor(Judgement, Relation, _),
        memberchk(Relation, Relations)
    ->  member(Judgement-Proof, Facts)
    ;   Proof = proof(Rule, Judgement, Premises),
        rule_for(Judgement, Rule, Premises)
    ).
perform(value(Call, Result), Number) :-
    (   ground(Call)
    ->  function(Call, Name, Arguments, _),
        ran_forwards(function(Name, Arguments, Found)),
        post_agreement(Result, Found)
    ;   clause_for(Call, Number, Result),
        (   \+ \+ earlier_clause_fits(Call, Number)
        ->  post(first_clause(Call, Number, Result))
        ;   true
        )
    ).
perform(first_clause(Call, Number, Result), _) :-
    \+ is_covered(Call, Number),
    perform(value(Call, Result), _).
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
perform(same(Left, Right), _) :-
    (   ground(Left-Right)
    ->  alike(Left, Right)
    ;   ground(Right)
    ->  filled_alike(Left, Right)
    ;   ground(Left)
    ->  filled_alike(Right, Left)
    ;   compound(Left),
        compound(Right),
        \+ is_leaf(Left)
    ->  Left =.. [Functor|LeftChildren],
        Right =.. [Functor|RightChildren],
        maplist(post_same, LeftChildren, RightChildren)
    ;   Left = Right
    ).
perform(differ(Left, Right), _) :-
    Left \== Right.
perform(await(Name, Arguments, Result), _) :-
    (   ground(Arguments)
    ->  builtin_value(Name, Arguments, Found),
        post_agreement(Result, Found)
    ;   Arguments = [First|Others],
        maplist(post_agreement(First), Others)
    ).
perform(replace(Way-Name, Old, New, Tree, Result), Choice) :-
    (   ground(Old-New-Tree)
    ->  perform(await(Name, [Old, New, Tree], Result), _)
    ;   replacement_step(Way-Name, Old, New, Tree, Result, Choice)
    ).

earlier_clause_fits(Call, Number) :-
    Before is Number - 1,
    between(1, Before, Earlier),
    clause_for(Call, Earlier, _).

%!  ran_forwards(+Request) is semidet.
%
%   Request is relation(Symbol, Inputs, Outputs) or function(Name, Arguments, Result). One that
%   outlasts the search's patience fails for now, and `bound` is noted.

ran_forwards(Request) :-
    nb_getval(algt_patience, Inferences),
    run_forwards(Request, Inferences, Status),
    (   Status == limit
    ->  note(bound),
        fail
    ;   Status == true
    ).

run_forwards(relation(Symbol, Inputs, Outputs), Inferences, Status) :-
    Goal =.. [goal, Symbol|Inputs],
    within(Inferences, ( proved(Goal, Proof), proof_outputs(Proof, Outputs) ), Status).
run_forwards(function(Name, Arguments, Result), Inferences, Status) :-
    Call =.. [call, Name|Arguments],
    within(Inferences, 'call value'(Call, Result), Status).

%!  use_facts(+Relations:list(atom), +Facts:list(pair)) is det.
%
%   From now on, the judgements with those functors hold only by the Judgement-Proof Facts.

use_facts(Relations, Facts) :-
    nb_setval(algt_facts, facts(Relations, Facts)).

%!  set_patience(+Inferences) is det.
%
%   Sets how long one forward run may take.

set_patience(Inferences) :-
    nb_setval(algt_patience, Inferences).
