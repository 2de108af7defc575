:- module(algt_query,
          [ query/5,                    % +Asked, +Holes, +Leaves, +Nodes, -Answer
            derivable/3                 % :Post, +Proofs, -Status
          ]).
:- use_module(library(apply), [foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(occurs), []).
:- use_module(library(lists), [member/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_proofs', '../core/algt_scopes']).
:- use_module(['../forward/algt_forward', '../forward/algt_replies']).
:- use_module([algt_backward, algt_evidence, algt_forms, algt_notes, algt_renaming, algt_tasks]).

/** <module> Queries: what they post, how their candidates are confirmed, and their proofs
*/

:- meta_predicate
    derivable(0, +, -).

%!  query(+Asked, +Holes:list(pair), +Leaves, +Nodes, -Answer) is nondet.
%
%   Asked is given(Tasks, Subject), where the Tasks say more of the Holes.
%   Subject is relation(Symbol, Inputs, Outputs) or function(Name, Arguments, Result). Answer is
%   found(Trees, Proof) for each filling of the Holes, and at last end(Gaps). The proof is cut
%   to Nodes nodes, or is `none`. As the search may be stopped, so_far(Gaps) tells of a divergence early.

query(given(Tasks, Subject), Holes, Leaves, Nodes, Answer) :-
    pairs_keys(Holes, Trees),
    subject_trees(Subject, Inputs, Wanted),
    foldl(binding_holes, Wanted, Names, []),
    maplist(ranging(Inputs-Names), Holes, Ranged),
    maplist(found_output(Inputs-Wanted-Tasks), Wanted, Outputs),
    plan(Subject, Outputs, Post, Confirm, Found, Evidence),
    solutions(Ranged,
              ( maplist(post, Tasks), Post, maplist(post_agreement, Wanted, Outputs) ),
              search(Leaves, Inputs-Names, Tasks-Subject),
              ( Confirm, agree(Wanted, Found) ),
              Event),
    gaps(Gaps),
    (   Event == end
    ->  Answer = end(Gaps)
    ;   memberchk(divergent(_, _), Gaps),
        Answer = so_far(Gaps)
    ;   Event == found,
        shown_proof(Nodes, Evidence, Proof),
        Answer = found(Trees, Proof)
    ).

subject_trees(relation(_, Inputs, Outputs), Inputs, Outputs).
subject_trees(function(_, Arguments, Result), Arguments, [Result]).

% The holes that stand where a name is bound. In an output, nothing else decides on them.
binding_holes(Tree, Holes0, Holes) :-
    (   compound(Tree),
        \+ ground(Tree)
    ->  tree_view(Tree, view(Children, Roles, _, _)),
        foldl(binding_hole, Roles, Children, Holes0, Holes)
    ;   Holes0 = Holes
    ).

binding_hole(binds, Name, [Name|Holes], Holes).
binding_hole(unknown(_), Names, [Names|Holes], Holes).
binding_hole(under(_), Child, Holes0, Holes) :-
    binding_holes(Child, Holes0, Holes).

% An output may be a regrouped tree, so a hole that only takes a part of one is not held to the grammar.
ranging(Open, Tree-Form, Tree-Range) :-
    (   var(Tree),
        atom(Form),
        occurs:free_of_var(Tree, Open)
    ->  Range = any(Form)
    ;   Range = Form
    ).

% A hole that is a whole output, and stands nowhere else, may as well be spelled as it is found.
found_output(Arguments, Wanted, Output) :-
    (   var(Wanted),
        occurs:occurrences_of_var(Wanted, Arguments, 1)
    ->  Output = Wanted
    ;   true
    ).

% Confirm gives the outputs that were really Found.
plan(function(Name, Arguments, _), [Result], post_computed(Call, Result), forward_value(Call, Value),
     [Value], none) :-
    once(function(Call, Name, Arguments, _)).
plan(relation(Symbol, Inputs, _), Outputs, Post, Confirm, Found, Evidence) :-
    once(relation(Judgement, Symbol, Inputs, Forms, Outputs, _, Direction)),
    goal_outputs(Judgement, Goal, _),
    (   Direction == forwards,
        \+ 'table group'(Symbol, _, long)
    ->  Post = ( maplist(is_a, Forms, Inputs), first_step(Judgement, Goal, Outputs) ),
        Confirm = forward_outputs(goal, Goal, Found),
        Evidence = forwards(Judgement)
    ;   Post = ( \+ is_divergent(Goal, Outputs), post_goal(Judgement, Evidence, Check) ),
        Confirm = ( evident(goal, Evidence), Check ),
        Found = Outputs
    ).

first_step(Judgement, Goal, Outputs) :-
    (   ground(Goal)
    ->  forward_outputs(goal, Goal, Outputs)
    ;   rule_for(Judgement, _, _)
    ).

% Going backwards by cyclic rules has no end. So where tables can list the most general answers, those are filled.
post_goal(Judgement, Evidence, Check) :-
    once(relation(Judgement, Symbol, Inputs, Forms, Outputs, _, _)),
    maplist(is_a, Forms, Inputs),
    goal_outputs(Judgement, Goal, _),
    (   'paper notation',
        \+ ground(Goal),
        ( Outputs == [] ; 'many results'(Symbol, _) ),
        \+ ( 'table group'(Symbol, _, When), memberchk(When, [loops, narrowly]) ),
        general_instances(Goal, Instances)
    ->  member(Goal-Outputs, Instances),
        maplist(post_some(-1), Outputs),
        Evidence = forwards(Judgement),
        Check = is_result(Goal, Outputs)
    ;   post_premise(Judgement, Evidence),
        Check = true
    ).

is_result(Goal, Outputs) :-
    forward_outputs(goal, Goal, Found),
    agree(Found, Outputs),
    !.

is_divergent(Goal, Outputs) :-
    Outputs \== [],
    ground(Goal),
    arg(1, Goal, Symbol),
    \+ 'many results'(Symbol, _),
    (   'paper notation'
    ->  tabled_outcome(Goal, Outcome, _)
    ;   forward_outcome(Goal, Outcome, _)
    ),
    Outcome = divergent(Reply),
    note(divergent(goal, Reply)).

%!  derivable(:Post, +Proofs:list, -Status) is det.
%
%   Searches for the Proofs of what Post posts. Status is `true`, `false`, or `unknown` if something was
%   left out. It may not end.

derivable(Post, Proofs, Status) :-
    solutions([], Post, search(one, [], Post), maplist(evident(premise), Proofs), Event),
    Event \== level,
    !,
    gaps(Gaps),
    (   Event == found
    ->  Status = true
    ;   forall(member(Gap, Gaps), Gap = divergent(_, _))
    ->  Status = false
    ;   Status = unknown
    ).

shown_proof(Nodes, Evidence, Proof) :-
    (   ( Nodes == none ; Evidence == none )
    ->  Proof = none
    ;   searching(( weighed(Evidence, Weighed),
                    named_reply(Nodes, Weighed, Proof)
                  ))
    ).

% The forward engine's form of a derivation, with weights and depths.
weighed(side(Values), side(Values)).
weighed(each(Found), each(Proofs)) :-
    maplist(weighed, Found, Proofs).
weighed(forwards(Judgement), Proof) :-
    goal_outputs(Judgement, Goal, Outputs),
    proved(Goal, Proof),
    proof_outputs(Proof, Found),
    ( \+ ground(Outputs) ; agree(Found, Outputs) ).
weighed(proof(Name, Judgement, Found), Proof) :-
    rule_number(Name, Rule),
    goal_outputs(Judgement, Goal, Outputs),
    maplist(weighed, Found, Premises),
    new_proof(Rule, Goal, Outputs, Premises, Proof).
