:- module(algt_agenda,
          [ premise/2,                  % +Judgement, -Proof
            computed/2,                 % +Call, ?Result
            builtin/3,                  % +Name, +Arguments, ?Result
            focus/3,                    % ?Tree, ?Path, ?Subtree
            plug/4,                     % ?Tree, ?Path, ?New, ?Filled
            same/2,                     % ?Tree, ?Tree
            posting/3,                  % :Goal, +Agenda0, -Agenda
            next_task/4,                % +Agenda, -Urgency, -Task, -Rest
            urgency/2,                  % +Task, -Urgency
            perform/2,                  % +Task, ?Choice
            ran_forwards/1,             % +Request
            use_facts/2,                % +Relations, +Facts
            set_patience/1,             % +Inferences
            note/1,                     % +Event
            noted/1,                    % +Event
            forget/1                    % +Event
          ]).
:- use_module(library(apply), [maplist/2, maplist/3, maplist/4]).
:- use_module(library(lists), [append/3, member/2, nth1/4]).
:- use_module(algt_spec).
:- use_module(algt_forms).
:- use_module(algt_builtins).
:- use_module(algt_binders).
:- use_module(algt_arithmetic).
:- set_prolog_flag(optimise, true).

/** <module> The goals of a backward search, taken in the order in which they prune best

A clause does not run its premises: it posts them as *tasks* on an agenda. The search takes the
most urgent task first:

  | 0 | ready: it has at most one outcome, as when its inputs are ground and it runs forwards |
  | 1 | a function or builtin of which the deciding arguments are known |
  | 2 | such a premise |
  | 3 | arithmetic on unknowns, which becomes a constraint |
  | 4 | a premise that must guess its input |
  | 5 | a function or builtin that must |
  | 6 | a check that waits until its trees are ground |

The tasks allow all that the spec does and somewhat more: any subtree may be a context's hole,
and divergence goes unseen. So a solution is a candidate, to be confirmed forwards.
*/

:- meta_predicate
    posting(0, +, -).

%!  premise(+Judgement, -Proof) is semidet.
%
%   Posts Judgement. Proof becomes proof(Rule, Judgement, Premises) or forwards(Judgement).

premise(Judgement, Proof) :-
    spec(relation(Judgement, _, Inputs, Forms, _, _, _)),
    maplist(is_a, Forms, Inputs),
    post(prove(Judgement, Proof)).

%!  computed(+Call, ?Result) is det.
%
%   Posts that a function's Call gives Result.

computed(Call, Result) :-
    post(value(Call, Result)).

%!  builtin(+Name, +Arguments:list, ?Result) is semidet.
%
%   Posts that the builtin Name gives Result.

builtin(Name, Arguments, Result) :-
    (   is_arithmetic(Name)
    ->  maplist(is_a('Number'), [Result|Arguments]),
        post(arithmetic(Name, Arguments, Result))
    ;   Name == subs,
        Arguments = [Old, New, Tree],
        \+ subsumes_term(text(_), Old)
    ->  post(replace(subs, Old, New, Tree, Result))
    ;   Name == substitute
    ->  Arguments = [Old, New, Tree],
        post(replace(substitute, Old, New, Tree, Result)),
        post(await(Name, Arguments, Result))
    ;   Name \== error,
        post(await(Name, Arguments, Result))
    ).

%!  focus(?Tree, ?Path:list, ?Subtree) is det.
%
%   Posts that Subtree is a proper subtree of Tree, at Path.

focus(Tree, [Index|Path], Subtree) :-
    post(at(Tree, [Index|Path], Subtree)).

%!  plug(?Tree, ?Path:list, ?New, ?Filled) is det.
%
%   Posts that Filled is Tree with New at Path.

plug(Tree, Path, New, Filled) :-
    post(put(Tree, Path, New, Filled)).

%!  same(?Left, ?Right) is det.
%
%   Posts that the trees differ at most in the names that they bind.

same(Left, Right) :-
    post(same(Left, Right)).

post(Task) :-
    b_getval(algt_posted, [Task|Later]),
    b_setval(algt_posted, Later).

%!  posting(:Goal, +Agenda0, -Agenda) is nondet.
%
%   Agenda is the tasks that Goal posts, and then Agenda0. No tree has become infinite.

posting(Goal, Agenda0, Agenda) :-
    b_setval(algt_posted, Agenda),
    call(Goal),
    b_getval(algt_posted, Agenda0),
    acyclic_term(Goal-Agenda).

%!  next_task(+Agenda, -Urgency, -Task, -Rest) is semidet.
%
%   Task is the first of the most urgent. Fails if all tasks wait, or none is left.

next_task(Agenda, Urgency, Task, Rest) :-
    most_urgent(Agenda, 1, 6-0, Urgency-Index),
    Urgency < 6,
    once(nth1(Index, Agenda, Task, Rest)).

most_urgent([], _, Best, Best).
most_urgent([Task|Tasks], Index, Least-Where, Best) :-
    urgency(Task, Urgency),
    Next is Index + 1,
    (   Urgency =:= 0
    ->  Best = 0-Index
    ;   Urgency < Least
    ->  most_urgent(Tasks, Next, Urgency-Index, Best)
    ;   most_urgent(Tasks, Next, Least-Where, Best)
    ).

%!  urgency(+Task, -Urgency) is det.
%
%   True when Task has that Urgency now.

urgency(Task, Urgency) :-
    (   is_ready(Task)
    ->  Urgency = 0
    ;   task_kind(Task, Kind),
        (   is_driven(Task)
        ->  Kind = Urgency-_
        ;   Kind = _-Urgency
        )
    ).

% The urgency of a task that is driven, and of one that is not.
task_kind(prove(_, _), 2-4).
task_kind(value(_, _), 1-5).
task_kind(replace(_, _, _, _, _), 1-5).
task_kind(at(_, _, _), 1-4).
task_kind(put(_, _, _, _), 1-6).
task_kind(arithmetic(_, _, _), 3-3).
task_kind(same(_, _), 6-6).
task_kind(differ(_, _), 6-6).
task_kind(await(_, _, _), 6-6).
task_kind(first_clause(_, _, _), 6-6).

is_ready(prove(Judgement, _)) :-
    spec(relation(Judgement, _, Inputs, _, _, _, forwards)),
    ground(Inputs).
is_ready(value(Call, _)) :-
    ground(Call).
is_ready(replace(_, Old, New, Tree, _)) :-
    ground(Old-New-Tree).
is_ready(put(_, Path, _, _)) :-
    Path == [].
is_ready(arithmetic(Name, Arguments, Result)) :-
    is_solvable(Name, Arguments, Result).
is_ready(same(Left, Right)) :-
    \+ binds_other_names(Left, Right).
is_ready(differ(Left, Right)) :-
    ?=(Left, Right).
is_ready(await(Name, Arguments, Result)) :-
    (   ground(Arguments)
    ->  true
    ;   Result == 1,
        memberchk(Name, [equal, alphaEqual]),
        \+ ( member(Argument, Arguments), subsumes_term(text(_), Argument) )
    ).
is_ready(first_clause(Call, Number, _)) :-
    (   ground(Call)
    ->  true
    ;   is_covered(Call, Number)
    ).

is_driven(prove(Judgement, _)) :-
    spec(relation(Judgement, _, _, _, _, Keys, _)),
    maplist(is_known, Keys).
is_driven(value(Call, _)) :-
    spec(function(Call, _, _, Keys)),
    maplist(is_known, Keys).
is_driven(replace(_, _, _, Tree, Result)) :-
    ( is_known(Tree) ; is_known(Result) ).
is_driven(at(Tree, _, _)) :-
    is_known(Tree).
is_driven(put(Tree, Path, _, Filled)) :-
    nonvar(Path),
    (   Path = [Index|_],
        nonvar(Index)
    ;   var(Tree),
        is_known(Filled)
    ).

is_covered(Call, Number) :-
    spec(function(Call, Name, Arguments, _)),
    copy_term_nat(Arguments, Plain),
    spec(covers(Name, Earlier, Patterns)),
    Earlier < Number,
    subsumes_term(Patterns, Plain).

% Two open trees that bind different names cannot be compared part by part.
binds_other_names(Left, Right) :-
    nonvar(Left),
    nonvar(Right),
    \+ ground(Left),
    \+ ground(Right),
    spec(binder(Left, Bindings)),
    spec(binder(Right, Bindings)),
    member(binds(Index, _), Bindings),
    arg(Index, Left, LeftName),
    arg(Index, Right, RightName),
    LeftName \= RightName.

%!  perform(+Task, ?Choice) is nondet.
%
%   Takes one step of Task, and posts what remains. Choice is the rule or clause that it uses.

perform(prove(Judgement, Proof), Rule) :-
    (   is_ready(prove(Judgement, Proof))
    ->  spec(relation(Judgement, Symbol, Inputs, _, Outputs, _, _)),
        ran_forwards(relation(Symbol, Inputs, Found)),
        maplist(agree, Outputs, Found),
        Proof = forwards(Judgement)
    ;   nb_current(algt_facts, facts(Relations, Facts)),
        functor(Judgement, Relation, _),
        memberchk(Relation, Relations)
    ->  member(Judgement-Proof, Facts)
    ;   Proof = proof(Rule, Judgement, Premises),
        spec(rule_for(Judgement, Rule, Premises))
    ).
perform(value(Call, Result), Number) :-
    (   ground(Call)
    ->  spec(function(Call, Name, Arguments, _)),
        ran_forwards(function(Name, Arguments, Found)),
        agree(Result, Found)
    ;   spec(clause_for(Call, Number, Result)),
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
    spec(frame(Tree, Index, Child, _, _)),
    (   Ends = here,
        Rest = [],
        Subtree = Child
    ;   Ends = below,
        \+ is_leaf(Child),
        focus(Child, Rest, Subtree)
    ).
perform(put(Tree, Path, New, Filled), Index) :-
    (   Path == []
    ->  Filled = New
    ;   Path = [Index|Rest],
        spec(frame(Tree, Index, Child, Inner, Filled)),
        plug(Child, Rest, New, Inner)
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
        maplist(same, LeftChildren, RightChildren)
    ;   Left = Right
    ).
perform(differ(Left, Right), _) :-
    Left \== Right.
perform(await(Name, Arguments, Result), _) :-
    (   ground(Arguments)
    ->  builtin_value(Name, Arguments, Found),
        agree(Result, Found)
    ;   Arguments = [First|Others],
        maplist(agree(First), Others)
    ).
perform(replace(How, Old, New, Tree, Result), Choice) :-
    (   ground(Old-New-Tree)
    ->  perform(await(How, [Old, New, Tree], Result), _)
    ;   How == substitute,
        ground(Old-Tree-Result)
    ->  substituted_open(Old, New, Tree, Result, Open),
        filled_alike(Open, Result)
    ;   Choice = here,
        Tree = Old,
        agree(Result, New)
    ;   Choice = below,
        post(differ(Tree, Old)),
        replace_below(How, Old, New, Tree, Result)
    ).

earlier_clause_fits(Call, Number) :-
    Before is Number - 1,
    between(1, Before, Earlier),
    spec(clause_for(Call, Earlier, _)).

agree(Wanted, Found) :-
    (   spec(binder(_, _))
    ->  same(Wanted, Found)
    ;   Wanted = Found
    ).

builtin_value(subs, [Old, New, Tree], Result) :- subs(Old, New, Tree, Result).
builtin_value(substitute, [Old, New, Tree], Result) :- substitute(Old, New, Tree, Result).
builtin_value(equal, Trees, Truth) :- all_equal(Trees, Truth).
builtin_value(group, Trees, Token) :- grouped(Trees, Token).
builtin_value(fresh, Trees, Name) :- fresh_name(Trees, Name).
builtin_value(isFree, [Name, Tree], Truth) :- is_free(Name, Tree, Truth).
builtin_value(freeVars, [Tree, Shape], List) :- free_names_list(Tree, Shape, List).
builtin_value(alphaEqual, [Left, Right], Truth) :- alpha_equal(Left, Right, Truth).

replace_below(How, Old, New, Tree, Result) :-
    (   is_known(Tree)
    ->  true
    ;   is_leaf(Result)
    ->  Tree = Result
    ;   nonvar(Result)
    ->  functor(Result, Functor, Arity),
        functor(Tree, Functor, Arity)
    ;   shaped(Tree)
    ),
    (   is_leaf(Tree)
    ->  Result = Tree
    ;   Tree =.. [Name|Children],
        (   How == substitute
        ->  child_roles(Tree, Roles),
            aligned(Old-New, Tree, Result, Aligned)
        ;   findall(under([]), member(_, Children), Roles),
            Aligned = Result
        ),
        maplist(replace_child(replace(How, Old, New), Tree), Roles, Children, Results),
        Aligned =.. [Name|Results]
    ).

% Aligned is a known Result, renamed to bind the names that Tree does. It stays unknown where the
% substitution has had to rename one of them.
aligned(Old-New, Tree, Result, Aligned) :-
    (   ground(Result),
        spec(binder(Tree, Bindings))
    ->  functor(Tree, Functor, Arity),
        functor(Result, Functor, Arity),
        functor(Aligned, Functor, Arity),
        maplist(aligned_name(Old-New, Tree, Result, Aligned), Bindings),
        (   filled_alike(Aligned, Result)
        ->  true
        ;   once(( member(binds(Index, _), Bindings),
                   arg(Index, Tree, Bound),
                   ( \+ ground(Bound-New) ; is_free(Bound, New, 1) )
                 ))
        )
    ;   Aligned = Result
    ).

aligned_name(Put, Tree, Result, Aligned, binds(Index, _)) :-
    arg(Index, Tree, Bound),
    arg(Index, Aligned, Bound),
    arg(Index, Result, Given),
    (   \+ ground(Bound),
        \+ fresh_name([Given, Put], Given)
    ->  fresh_name([Given, Put, Tree, Result], Bound)
    ;   true
    ).

% Unknown binders get fresh names, so none captures; the awaited builtin checks the known ones.
replace_child(_, _, binds, Child, Child).
replace_child(replace(How, Old, New), Parent, under(Indices), Child, Result) :-
    maplist(child_at(Parent), Indices, Bound),
    (   append(Inner, [Old|_], Bound),
        same(Result, Child)
    ;   Inner = Bound,
        post(replace(How, Old, New, Child, Result))
    ),
    maplist(post_differ(Old), Inner).

child_at(Tree, Index, Child) :-
    arg(Index, Tree, Child).

post_differ(Left, Right) :-
    post(differ(Left, Right)).

%!  ran_forwards(+Request) is semidet.
%
%   Request is relation(Symbol, Inputs, Outputs) or function(Name, Arguments, Result). One that
%   outlasts the search's patience fails for now, and `bound` is noted.

ran_forwards(Request) :-
    nb_getval(algt_patience, Inferences),
    spec(run_forwards(Request, Inferences, Status)),
    (   Status == limit
    ->  note(bound),
        fail
    ;   Status == true
    ).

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

%!  note(+Event) is det.
%!  noted(+Event) is semidet.
%!  forget(+Event) is det.
%
%   Event is `bound` if a bound has cut a branch, `size` if that was the size of the trees, or
%   `representative` if one leaf stood for many.

note(Event) :-
    event_key(Event, Key),
    nb_setval(Key, true).

noted(Event) :-
    event_key(Event, Key),
    nb_current(Key, true).

forget(Event) :-
    event_key(Event, Key),
    nb_setval(Key, false).

event_key(bound, algt_met_bound).
event_key(size, algt_met_size).
event_key(representative, algt_met_representative).
