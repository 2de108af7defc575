:- module(algt_forward,
          [ searching/1,                % :Goal
            doubts/1,                   % -Doubts
            'needs guess'/1,            % +Unknown
            within/3,                   % +Inferences, :Goal, -Status
            proved/2,                   % +Goal, -Proof
            settled/2,                  % +Candidates, -Proof
            candidates_reply/3,         % +Candidates, +Nodes, -Reply
            proof_reply/3               % +Nodes, +Proof, -Reply
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates']).
:- use_module(algt_memo).

/** <module> Proving goals forwards

The compiled clauses give the candidates for a goal(Symbol, Input...), and the value of a
call(Function, Argument...). This module takes their results, and readies proofs to be sent.
*/

:- meta_predicate
    searching(0),
    within(+, 0, -).

%!  searching(:Goal) is semidet.
%
%   Calls Goal as one search, with its own memo and its own doubts.

searching(Goal) :-
    with_memo(( nb_setval(algt_doubts, []),
                Goal
              )).

%!  doubts(-Doubts:list) is det.
%
%   Doubts has what the last search took as failed, though it may have a derivation, the latest first:
%   clash(Reply) for each of the first divergent premises, and guess(Unknown) for each variable that was
%   needed while nothing bound it.

doubts(Doubts) :-
    nb_getval(algt_doubts, Doubts).

%!  'needs guess'(+Unknown) is failure.
%
%   Fails a rule, and notes why. Unknown is unknown(Owner, Name, Line).

'needs guess'(Unknown) :-
    count_guess,
    doubted(guess(Unknown)).

doubted(Doubt) :-
    doubts(Doubts),
    \+ memberchk(Doubt, Doubts),
    nb_setval(algt_doubts, [Doubt|Doubts]),
    fail.

%!  within(+Inferences, :Goal, -Status) is det.
%
%   Calls Goal as one search. Status is `true`, `false`, or `limit` if it runs away.

within(Inferences, Goal, Status) :-
    (   catch(call_with_inference_limit(searching(Goal), Inferences, Result),
              error(resource_error(_), _),
              Result = inference_limit_exceeded)
    ->  (   Result == inference_limit_exceeded
        ->  Status = limit
        ;   Status = true
        )
    ;   Status = false
    ).

%!  proved(+Goal, -Proof) is nondet.
%
%   True when Proof proves a result of Goal, within a search.

proved(Goal, Proof) :-
    'goal candidates'(Goal, Candidates),
    settled(Candidates, Proof).

%!  settled(+Candidates, -Proof) is nondet.
%
%   True when Proof proves a result of a premise with these Candidates. A divergent one fails, and is noted.

settled(Candidates, Proof) :-
    goal_verdict(Candidates, Verdict),
    (   Verdict = results(Proofs)
    ->  member(Proof, Proofs)
    ;   doubts(Doubts),
        findall(x, member(clash(_), Doubts), Clashes),
        \+ Clashes = [_, _, _|_],
        candidates_reply(Candidates, 1, Clash),
        doubted(clash(Clash))
    ).

%!  candidates_reply(+Candidates, +Nodes, -Reply:list) is det.
%
%   Reply has a result(Proof) for each result, or for a divergent goal a rival(Proof, Group) for each of
%   its rivals/2. Each proof is cut to Nodes nodes.

candidates_reply(Candidates, Nodes, Reply) :-
    (   goal_verdict(Candidates, results(Proofs))
    ->  maplist(result_reply(Nodes), Proofs, Reply)
    ;   rivals(Candidates, Rivals),
        maplist(rival_reply(Nodes), Rivals, Reply)
    ).

result_reply(Nodes, Proof, result(Reply)) :-
    proof_reply(Nodes, Proof, Reply).

rival_reply(Nodes, Group-Proof, rival(Reply, Group)) :-
    proof_reply(Nodes, Proof, Reply).

%!  proof_reply(+Nodes, +Proof, -Reply) is det.
%
%   Reply is Proof with `cut` for the premises that go beyond about Nodes nodes, or whole for `all`.

proof_reply(all, Proof, Proof) :-
    !,
    completed(Proof, _).
proof_reply(_, side(Values), side(Values)) :-
    !.
proof_reply(Nodes, Proof, Reply) :-
    with_premises(Proof, Premises, Reply),
    (   Nodes =< 1,
        \+ proof_premises(Proof, [])
    ->  Premises = cut
    ;   premises(Proof, Known),
        proof_weight(Proof, Weight),
        length(Known, Count),
        Spare is Nodes - 1,
        premise_replies(Known, Count, Weight - 1, Spare, Premises)
    ).

% If not all fit, each premise gets an even share of the nodes, and passes on what it leaves.
premise_replies([], _, _, _, []).
premise_replies([Premise|Premises], Count, Total, Spare, [Reply|Replies]) :-
    proof_weight(Premise, Weight),
    Later is Total - Weight,
    Share is min(Weight, max(Spare // Count, Spare - Later)),
    proof_reply(Share, Premise, Reply),
    Fewer is Count - 1,
    Left is Spare - Share,
    premise_replies(Premises, Fewer, Later, Left, Replies).

premises(Proof, Premises) :-
    (   proof_premises(Proof, again(_))
    ->  proof_goal(Proof, Goal),
        afresh('goal candidates'(Goal, Candidates)),
        proofs_of(Candidates, Proofs),
        once(( member(Fresh, Proofs), is_same_instance(Proof, Fresh) )),
        proof_premises(Fresh, Premises)
    ;   proof_premises(Proof, Premises)
    ).

is_same_instance(Proof, Other) :-
    proof_summary(Proof, Summary),
    proof_summary(Other, Summary).

% Fills each again(_) in place. Equal goals share their premises, as a proof may be exponentially heavy.
completed(Proof, Done) :-
    (   proof_premises(Proof, Premises)
    ->  (   Premises = again(Filled)
        ->  proof_goal(Proof, Goal),
            proof_summary(Proof, Summary),
            variant_sha1(Summary-Goal, Key),
            known_premises(Done, Key, Known),
            (   var(Known)
            ->  premises(Proof, Known),
                all_completed(Known, Done)
            ;   true
            ),
            Filled = Known
        ;   all_completed(Premises, Done)
        )
    ;   true
    ).

all_completed([], _).
all_completed([Proof|Proofs], Done) :-
    completed(Proof, Done),
    all_completed(Proofs, Done).

% A search tree that grows by binding its open leaves.
known_premises(node(Here, Premises, Before, After), Key, Known) :-
    (   Here = Key
    ->  Known = Premises
    ;   Key @< Here
    ->  known_premises(Before, Key, Known)
    ;   known_premises(After, Key, Known)
    ).
