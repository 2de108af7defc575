:- module(algt_standalone,
          [ holds/2,                    % +Symbol, ?Arguments
            proof/3,                    % +Symbol, ?Arguments, -Proof
            premise/2,                  % +Judgement, -Proof
            computed/2,                 % +Call, ?Result
            builtin/3,                  % +Name, +Arguments, ?Result
            focus/3,                    % ?Tree, ?Path, ?Subtree
            plug/4,                     % ?Tree, ?Path, ?New, ?Filled
            same/2,                     % ?Tree, ?Tree
            some/2,                     % +Mask, ?Tree
            applied/3,                  % +Name, ?Arguments, ?Result
            differ/2,                   % ?Tree, ?Tree
            unlike/2,                   % ?Tree, ?Tree
            helped/1,                   % +Call
            helped_in_order/1,          % +Call
            refuted/2,                  % +Owner, +Call
            'is contested'/1,           % +Goal
            'keeps hole'/2,             % !First, +Path
            with_tables/1,              % +Goal
            going/1,                    % ?Direction
            'goal candidates'/2,        % +Goal, -Candidates
            'helper holds'/1,           % +Call
            'call value'/2              % +Call, -Value
          ]).
:- use_module(library(apply), [convlist/3, foldl/4, foldl/5, maplist/2, maplist/3]).
:- use_module(library(error), [domain_error/2, existence_error/2, must_be/2]).
:- use_module(library(lists), [append/3, member/2]).
:- use_module('../core/algt_spec', except(['goal candidates'/2, 'call value'/2, 'helper holds'/1, with_tables/1])).
:- use_module(['../core/algt_binders', '../core/algt_candidates', '../core/algt_frames', '../core/algt_proofs']).
:- use_module(['../forward/algt_forward', '../forward/algt_instances', '../forward/algt_memo']).
:- use_module(['../forward/algt_handover', '../forward/algt_replies', '../forward/algt_results']).
:- use_module(['../backward/algt_arithmetic', '../backward/algt_forms', '../backward/algt_query']).
:- use_module(['../backward/algt_evidence', '../backward/algt_renaming', '../backward/algt_tasks']).
:- use_module(algt_unparse).

/** <module> One set of clauses, run in both directions

The goals in the clauses of rules and functions depend on where the search is going. Going
`forwards` all inputs are ground, and each goal runs at once. Going `backwards` it is put on an
agenda. A goal that is called from `outside` starts a search of the kind that its arguments need.
*/

%!  holds(+Symbol:atom, ?Arguments:list) is nondet.
%
%   True when the relation Symbol holds for Arguments. With its inputs ground it gives each result
%   once, the lightest first, and none if the goal is divergent. What is unknown in a result stays a variable.
%   Otherwise small answers come first.

holds(Symbol, Arguments) :-
    answer(Symbol, Arguments, none, _).

%!  proof(+Symbol:atom, ?Arguments:list, -Proof) is nondet.
%
%   As holds/2. Proof is the lightest one, as proof(RuleName, Judgement, Premises). Each premise is
%   such a proof, or side(Trees) for a side condition.

proof(Symbol, Arguments, Proof) :-
    answer(Symbol, Arguments, all, Found),
    named_proof(Found, Named),
    Proof = Named.

answer(Symbol, Arguments, Nodes, Proof) :-
    must_be(atom, Symbol),
    (   judgement(Symbol, Judgement, Forms)
    ->  true
    ;   existence_error(relation, Symbol)
    ),
    (   Judgement =.. [_|Arguments]
    ->  true
    ;   domain_error(Forms, Arguments)
    ),
    goal_outputs(Judgement, Goal, Outputs),
    Goal =.. [goal, Symbol|Inputs],
    (   ground(Inputs)
    ->  (   'many results'(Symbol, _)
        ->  each_result(Nodes, Goal, Found, Proof)
        ;   earned(( proved(Goal, Result), proved_to(Nodes, Result, Found, Proof) ))
        ),
        agree(Outputs, Found)
    ;   enumerated(relation(Symbol, Inputs, Outputs), Forms, Arguments, Nodes, Proof)
    ).

% A search in which a test still waits for an unknown has not shown that there is no other result.
earned(Goal) :-
    (   searching(Goal)
    ->  true
    ;   doubts(Doubts),
        memberchk(waits(_, _), Doubts),
        throw(error(needs_guess, _))
    ).

each_result(Nodes, Goal, Outputs, Proof) :-
    in_search(( want_nodes(Nodes),
                next_results(Goal, Results, Ending),
                doubts(Doubts),
                (   member(Result, Results),
                    forwards(proved_to(Nodes, Result, Outputs, Proof))
                ;   Ending == end,
                    memberchk(waits(_, _), Doubts),
                    throw(error(needs_guess, _))
                ;   nb_setval(algt_doubts, Doubts),
                    fail
                )
              )).

proved_to(Nodes, Result, Outputs, Proof) :-
    proof_outputs(Result, Outputs),
    (   Nodes == none
    ->  true
    ;   proof_reply(Nodes, Result, Proof)
    ).

goal_judgement(Goal, Outputs, Judgement) :-
    Goal =.. [goal, Symbol|Inputs],
    once(relation(Judgement, Symbol, Inputs, _, Outputs, _, _)).

named_proof(Proof, Named) :-
    (   Proof = side(_-Trees)
    ->  Named = side(Trees)
    ;   Proof = side(_)
    ->  Named = Proof
    ;   Named = proof(Name, Judgement, Premises),
        proof_rule(Proof, Rule),
        once(rule_number(Name, Rule)),
        proof_goal(Proof, Goal),
        proof_outputs(Proof, Outputs),
        goal_judgement(Goal, Outputs, Judgement),
        proof_premises(Proof, Found),
        (   is_list(Found)
        ->  Filled = Found
        ;   arg(1, Found, Filled)
        ),
        maplist(translated(named_proof), Filled, Premises)
    ).

% A tree that the language has no way to write is no answer.
enumerated(Subject, Forms, Arguments, Nodes, Proof) :-
    foldl(tree_holes, Forms, Arguments, Holes, []),
    while_going(backwards, query(given([], Subject), Holes, one, Nodes, Answer)),
    Answer = found(_, Proof),
    maplist(parses_back, Forms, Arguments),
    resumable.

tree_holes(Form, Tree, Holes0, Holes) :-
    (   ground(Tree)
    ->  Holes0 = Holes
    ;   nonvar(Tree),
        layout(Tree, _, _, Parts)
    ->  foldl(part_holes, Parts, Holes0, Holes)
    ;   Holes0 = [Tree-Form|Holes]
    ).

part_holes(Part, Holes0, Holes) :-
    (   Part = Child:Form
    ->  tree_holes(Form, Child, Holes0, Holes)
    ;   Holes0 = Holes
    ).

% The caller may run another search before it asks this one for more.
resumable :-
    findall(Key-Value,
            ( nb_current(Key, Value),
              sub_atom(Key, 0, _, _, algt_),
              Key \== algt_direction,
              ( integer(Value) ; Key == algt_gaps )
            ),
            Saved),
    (   true
    ;   forall(member(Key-Value, Saved), nb_setval(Key, Value)),
        fail
    ).

%!  going(?Direction) is semidet.
%
%   True when the search is going `forwards` or `backwards`, or Direction is `outside`.

going(Direction) :-
    (   nb_current(algt_direction, Current),
        Current \== []
    ->  Direction = Current
    ;   Direction = outside
    ).

while_going(Direction, Goal) :-
    going(Before),
    b_setval(algt_direction, Direction),
    call(Goal),
    b_setval(algt_direction, Before).

%!  with_tables(+Goal) is nondet.
%
%   Calls a predicate of the search by tables, in which the clauses post their goals.

with_tables(Goal) :-
    Goal =.. [Name|Arguments],          % So no check looks for it in a module that never needs it, and lacks it.
    Call =.. [Name|Arguments],
    while_going(backwards, Call).

%!  premise(+Judgement, -Proof) is nondet.
%
%   True when Proof proves Judgement.

premise(Judgement, Proof) :-
    going(Direction),
    (   Direction == forwards
    ->  goal_outputs(Judgement, Goal, Outputs),
        candidates(Goal, Candidates),
        settled(Candidates, Proof),
        proof_outputs(Proof, Outputs)
    ;   Direction == backwards
    ->  post_premise(Judgement, Proof)
    ;   once(judgement(Symbol, Judgement, _)),
        Judgement =.. [_|Arguments],
        proof(Symbol, Arguments, Proof)
    ).

%!  'goal candidates'(+Goal, -Candidates) is semidet.
%
%   Candidates has the proof of Goal by each rule that gives one.

'goal candidates'(Goal, Candidates) :-
    while_going(forwards, candidates(Goal, Candidates)).

candidates(Goal, Candidates) :-
    (   arg(1, Goal, Symbol),
        'table group'(Symbol, _, always)
    ->  'by tables'(Goal, Candidates)
    ;   unwatched
    ->  by_each_rule(Goal, Candidates)
    ;   watched(by_each_rule, Goal, Candidates)
    ).

by_each_rule(Goal, Candidates) :-
    Goal =.. [goal, Symbol|Inputs],
    once(relation(_, Symbol, _, Forms, _, _, _)),
    maplist(is_a, Forms, Inputs),
    rule_names(Symbol, Names),
    convlist(rule_candidates(Goal), Names, Proofs),
    candidates_of(Proofs, Candidates).

% A rule that may have several instances is listed as each(Name).
rule_candidates(Goal, Listed, Candidates) :-
    (   Listed = each(Name)
    ->  each_instance(rule_proof(Name, Goal), Goal, Candidates)
    ;   once(rule_proof(Listed, Goal, Goal, Candidates))
    ).

rule_proof(Name, Asked, Goal, Proof) :-
    goal_judgement(Asked, Outputs, Judgement),
    rule_for(Judgement, Name, Premises),
    rule_number(Name, Rule),
    new_proof(Rule, Goal, Outputs, Premises, Proof).

%!  computed(+Call, ?Result) is nondet.
%
%   True when Result is what the first clause that succeeds gives for a function's Call.

computed(Call, Result) :-
    going(Direction),
    (   Direction == forwards
    ->  first_result(Call, Result)
    ;   Direction == backwards
    ->  post_computed(Call, Result)
    ;   ground(Call)
    ->  once(function(Call, Name, Arguments, _)),
        Request =.. [call, Name|Arguments],
        earned(call_value(Request, Found)),
        agree([Result], [Found])
    ;   once(function(Call, Name, Arguments, _)),
        signature(Call, Forms, _),
        append(Arguments, [Result], Trees),
        enumerated(function(Name, Arguments, Result), Forms, Trees, none, _)
    ).

%!  'call value'(+Call, -Value) is semidet.
%
%   True when the function of call(Name, Argument...) gives Value.

'call value'(Request, Value) :-
    Request =.. [call, Name|Arguments],
    once(function(Call, Name, Arguments, _)),
    while_going(forwards, first_result(Call, Value)).

first_result(Call, Result) :-
    signature(Call, _, Count),
    between(1, Count, Number),
    clause_for(Call, Number, Found),
    !,
    Result = Found.

%!  builtin(+Name, +Arguments:list, ?Result) is semidet.
%
%   True when the builtin !Name gives Result.

builtin(Name, Arguments, Result) :-
    (   going(backwards)
    ->  post_builtin(Name, Arguments, Result)
    ;   is_arithmetic(Name)
    ->  maplist(integer, Arguments),
        arithmetic(Name, Arguments, Result)
    ;   builtin_value(Name, Arguments, Found)
    ->  Result = Found
    ).

%!  focus(?Tree, ?Path:list, ?Subtree) is nondet.
%
%   True when Subtree is a proper subtree of Tree, at Path: left to right, children first. A name at the
%   place where it binds is none.

focus(Tree, Path, Subtree) :-
    (   going(backwards)
    ->  post_focus(Tree, Path, Subtree)
    ;   subtree_at(Tree, Path, Subtree)
    ).

%!  'keeps hole'(!First, +Path:list) is semidet.
%
%   Going forwards, true when Path is the first that has got here. So a rule takes all the results of its
%   premises, but only in one hole. First starts as first(none).

'keeps hole'(First, Path) :-
    (   going(backwards)
    ->  true
    ;   arg(1, First, none)
    ->  nb_setarg(1, First, Path)
    ;   arg(1, First, Path)
    ).

%!  plug(?Tree, ?Path:list, ?New, ?Filled) is semidet.
%
%   True when Filled is Tree with New at Path.

plug(Tree, Path, New, Filled) :-
    (   going(backwards)
    ->  post_plug(Tree, Path, New, Filled)
    ;   plugged_at(Path, Tree, New, Filled)
    ).

%!  same(?Left, ?Right) is semidet.
%
%   True when the trees differ at most in the names that they bind.

same(Left, Right) :-
    (   going(backwards)
    ->  post_same(Left, Right)
    ;   alike(Left, Right)
    ).

%!  some(+Mask, ?Tree) is semidet.
%
%   Tree is a variable that nothing in its rule binds. A backward search can find it, and one by tables.

some(Mask, Tree) :-
    (   going(backwards)
    ->  post_some(Mask, Tree)
    ;   'needs guess'(Mask)
    ).

%!  applied(+Name, ?Arguments:list, ?Result) is semidet.
%
%   As builtin/3, for Arguments that have runs.

applied(Name, Arguments, Result) :-
    (   going(backwards)
    ->  post_applied(Name, Arguments, Result)
    ;   builtin(Name, Arguments, Result)
    ).

%!  differ(?Left, ?Right) is semidet.
%!  unlike(?Left, ?Right) is semidet.
%
%   True when the trees are not equal; and when they differ in more than the names that they bind.

differ(Left, Right) :-
    (   going(backwards)
    ->  post_differ(Left, Right)
    ;   Left \== Right
    ).

unlike(Left, Right) :-
    (   going(backwards)
    ->  post_unlike(Left, Right)
    ;   \+ alike(Left, Right)
    ).

%!  helped(+Call) is nondet.
%!  helped_in_order(+Call) is nondet.
%
%   True when a clause of a helper makes Call true. The second is for a context in a function.

helped(Call) :-
    (   going(backwards)
    ->  post_helped(Call)
    ;   helper(Call, _, _, test)
    ->  once(helper_for(Call, _))
    ;   helper_for(Call, _)
    ).

helped_in_order(Call) :-
    (   going(backwards)
    ->  post_helped_in_order(Call)
    ;   arg(2, Call, Path),
        in_order(Path, helped(Call))
    ).

%!  'helper holds'(+Call) is nondet.
%
%   As helped/1, going forwards.

'helper holds'(Call) :-
    while_going(forwards, helped(Call)).

%!  refuted(+Owner, +Call) is semidet.
%
%   True when a premise of Owner has no proof. Call is the helper that would prove it.

refuted(Owner, Call) :-
    (   going(backwards)
    ->  post_refuted(Owner, Call)
    ;   \+ helped(Call)
    ).

%!  'is contested'(+Goal) is semidet.
%
%   True when Goal, which has just failed as a premise, is divergent.

'is contested'(Goal) :-
    (   going(backwards)
    ->  'post_is contested'(Goal)
    ;   'is divergent'(Goal)
    ).
