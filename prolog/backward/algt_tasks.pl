:- module(algt_tasks,
          [ post_premise/2,             % +Judgement, -Proof
            post_computed/2,            % +Call, ?Result
            post_builtin/3,             % +Name, +Arguments, ?Result
            post_focus/3,               % ?Tree, ?Path, ?Subtree
            post_plug/4,                % ?Tree, ?Path, ?New, ?Filled
            post_same/2,                % ?Tree, ?Tree
            post_agreement/2,           % ?Wanted, ?Found
            post_differ/2,              % ?Tree, ?Tree
            post_unbound_by/2,          % ?Uses, ?Names
            post_like/2,                % ?Name, ?Model
            post_some/2,                % +Mask, ?Tree
            post_applied/3,             % +Name, ?Arguments, ?Result
            post_unlike/2,              % ?Tree, ?Tree
            post_helped/1,              % +Call
            post_helped_in_order/1,     % +Call
            post_refuted/2,             % +Owner, +Call
            'post_is contested'/1,      % +Goal
            post/1,                     % +Task
            posting/3                   % :Goal, +Agenda0, -Agenda
          ]).
:- use_module(library(apply), [maplist/2, maplist/3]).
:- use_module('../core/algt_spec').
:- use_module([algt_forms, algt_arithmetic]).
:- set_prolog_flag(optimise, true).

/** <module> Posting the tasks of a backward search

A clause that runs backwards does not run its premises: it posts them as *tasks*, for algt_agenda to
order and algt_steps to perform. The tasks allow all that the spec does and somewhat more: any subtree
may be a context's hole, and divergence goes unseen. So a solution must be confirmed forwards.

The record of a builtin that is no arithmetic gives its way to run backwards:

  | awaits      | it waits until its arguments are ground |
  | counts      | the same, but a search by tables needs only their number |
  | separates   | the same, but there the result 1 makes each two of them differ |
  | unifies     | it waits, but the result 1 makes its arguments equal at once |
  | renames     | the same, but it makes them alike |
  | resembles   | it waits, but its result is at once a name of the kind of its first argument |
  | replaces    | a replacement of subtrees, which goes through the tree node by node |
  | substitutes | the same, for the free uses of a name |
*/

:- meta_predicate
    posting(0, +, -).

%!  post_premise(+Judgement, -Proof) is semidet.
%
%   Posts Judgement. Proof becomes proof(Rule, Judgement, Premises) or forwards(Judgement).

post_premise(Judgement, Proof) :-
    relation(Judgement, _, Inputs, Forms, _, _, _),
    maplist(is_a, Forms, Inputs),
    post(prove(Judgement, Proof)).

%!  post_computed(+Call, ?Result) is det.
%
%   Posts that a function's Call gives Result.

post_computed(Call, Result) :-
    post(value(Call, Result)).

%!  post_builtin(+Name, +Arguments:list, ?Result) is semidet.
%
%   Posts that the builtin Name gives Result.

post_builtin(Name, Arguments, Result) :-
    (   is_arithmetic(Name)
    ->  maplist(is_a('Number'), [Result|Arguments]),
        post(arithmetic(Name, Arguments, Result))
    ;   'builtin way'(Name, Way),
        (   Way == replaces,
            Arguments = [Old, New, Tree],
            \+ subsumes_term(text(_), Old)
        ->  post(replace(Name, Old, New, Tree, Result))
        ;   Way == substitutes
        ->  Arguments = [Old, New, Tree],
            post(substitute(Old-New, [], Tree, Result)),
            post(await(Name, Arguments, Result))
        ;   Way == resembles
        ->  Arguments = [Model|_],
            post(kindred(Model, Result)),
            post(await(Name, Arguments, Result))
        ;   post(await(Name, Arguments, Result))
        )
    ).

%!  post_focus(?Tree, ?Path:list, ?Subtree) is det.
%
%   Posts that Subtree is a proper subtree of Tree, at Path.

post_focus(Tree, [Index|Path], Subtree) :-
    post(at(Tree, [Index|Path], Subtree)).

%!  post_plug(?Tree, ?Path:list, ?New, ?Filled) is det.
%
%   Posts that Filled is Tree with New at Path.

post_plug(Tree, Path, New, Filled) :-
    post(put(Tree, Path, New, Filled)).

%!  post_same(?Left, ?Right) is det.
%
%   Posts that the trees differ at most in the names that they bind.

post_same(Left, Right) :-
    post(same([], Left, Right)).

%!  post_agreement(?Wanted, ?Found) is semidet.
%
%   As post_same/2, but in a language without binders the trees are unified at once.

post_agreement(Wanted, Found) :-
    (   binder(_, _)
    ->  post_same(Wanted, Found)
    ;   Wanted = Found
    ).

%!  post_differ(?Left, ?Right) is semidet.
%
%   Posts that the trees are not equal, unless that is decided.

post_differ(Left, Right) :-
    (   ?=(Left, Right)
    ->  Left \== Right
    ;   post(differ(Left, Right))
    ).

%!  post_unbound_by(?Uses:pair, ?Names:pair) is semidet.
%
%   Posts that neither of two Uses is the one of Names on its side.

post_unbound_by(Left-Right, LeftName-RightName) :-
    post_differ(Left, LeftName),
    post_differ(Right, RightName).

%!  post_like(?Name, ?Model) is det.
%
%   Posts a wish, which is no condition: that two bound names be spelled the same.

post_like(Name, Model) :-
    (   ?=(Name, Model)
    ->  true
    ;   post(like(Name, Model))
    ).

%!  post_some(+Mask, ?Tree) is semidet.
%
%   Tree is a variable that nothing in its rule binds. The search fills what is left of it last.

post_some(Mask, Tree) :-
    in_mask_at_top(Mask, Tree),
    post(guess(Tree)).

%!  post_applied(+Name, ?Arguments:list, ?Result) is det.
%
%   As post_builtin/3, for Arguments that have runs, and so may be a list that is not known yet.

post_applied(Name, Arguments, Result) :-
    post(await(Name, Arguments, Result)).

%!  post_unlike(?Left, ?Right) is det.
%
%   Posts that the trees differ in more than the names that they bind.

post_unlike(Left, Right) :-
    post(unlike(Left, Right)).

%!  post_helped(+Call) is det.
%!  post_helped_in_order(+Call) is det.
%
%   Post the Call of a helper. Backwards any hole may come first, as a function's result is confirmed.

post_helped(Call) :-
    post(help(Call)).

post_helped_in_order(Call) :-
    post(help(Call)).

%!  post_refuted(+Owner, +Call) is det.
%
%   Posts that the Call of a helper has no solution, which is decided once it is ground.

post_refuted(Owner, Call) :-
    post(refute(Owner, Call)).

%!  'post_is contested'(+Goal) is det.
%
%   Posts that Goal is divergent. That stands only under a negation, which no backward search enters.

'post_is contested'(Goal) :-
    post(diverges(Goal)).

%!  post(+Task) is det.
%
%   Posts any Task.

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
