:- module(algt_replies,
          [ verdict_reply/3,            % +Verdict, +Nodes, -Reply
            bare_reply/2,               % +Proof, -Reply
            named_reply/3,              % +Nodes, +Proof, -Reply
            proof_reply/3,              % +Nodes, +Proof, -Reply
            known_premises/2,           % +Proof, -Premises
            with_names/2                % +Term, -Named
          ]).
:- use_module(library(apply), [foldl/4, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_proofs', '../core/algt_candidates', '../core/algt_keys']).
:- use_module(algt_memo).

/** <module> Readying proofs to be sent

A search keeps only what it needs of a proof. The rest is looked up, or proved once more, as far as it is asked for.
*/

%!  verdict_reply(+Verdict, +Nodes, -Reply:list) is det.
%
%   Reply has a result(Proof) for each result, or for a divergent goal a rival(Proof, Group) for each of
%   its rivals. Each proof is as named_reply/3 gives it.

verdict_reply(results(Proofs), Nodes, Reply) :-
    maplist(result_reply(Nodes), Proofs, Reply).
verdict_reply(divergent(Rivals), Nodes, Reply) :-
    maplist(rival_reply(Nodes), Rivals, Reply).

result_reply(Nodes, Proof, result(Reply)) :-
    named_reply(Nodes, Proof, Reply).

rival_reply(Nodes, Group-Proof, rival(Reply, Group)) :-
    named_reply(Nodes, Proof, Reply).

%!  bare_reply(+Proof, -Reply) is det.
%
%   Reply is bare(Rule, Weight, Depth, Output...), for a caller that knows the goal and wants no premises.

bare_reply(Proof, Reply) :-
    sized_proof(Rule, Weight, Depth, Out, Proof),
    Out =.. [_|Outputs],
    Reply =.. [bare, Rule, Weight, Depth|Outputs].

%!  named_reply(+Nodes, +Proof, -Reply) is det.
%
%   As proof_reply/3, with names for the unknowns. Those of the conclusion come first.

named_reply(Nodes, Proof, Reply) :-
    proof_reply(Nodes, Proof, Whole),
    with_names(Whole, Reply).

%!  with_names(+Term, -Named) is det.
%
%   Named is Term with text("?a"), text("?b") and so on for its unknowns, from left to right.

with_names(Term, Named) :-
    (   ground(Term)
    ->  Named = Term
    ;   copy_term_nat(Term, Named),
        term_variables(Named, Unknowns),
        foldl(numbered_unknown, Unknowns, 0, _)
    ).

numbered_unknown(text(Name), Number, Next) :-
    Letter is 0'a + Number mod 26,
    Round is Number // 26,
    (   Round =:= 0
    ->  format(string(Name), '?~c', [Letter])
    ;   format(string(Name), '?~c~d', [Letter, Round])
    ),
    Next is Number + 1.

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
    ;   known_premises(Proof, Known),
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

%!  known_premises(+Proof, -Premises:list) is det.
%
%   Premises are those of Proof, which are found again if it has not kept them.

known_premises(Proof, Premises) :-
    (   proof_premises(Proof, again(_))
    ->  proof_goal(Proof, Goal),
        afresh('goal candidates'(Goal, Candidates)),
        proofs_of(Candidates, Proofs),
        once(( member(Fresh, Proofs), is_same_instance(Proof, Fresh) )),
        known_premises(Fresh, Premises)
    ;   proof_premises(Proof, stored(_, Number, Unknowns))
    ->  with_tables(stored_premises(Number, Unknowns, Premises))
    ;   proof_premises(Proof, Premises)
    ).

is_same_instance(Proof, Other) :-
    proof_summary(Proof, Summary),
    proof_summary(Other, Summary).

% Fills each again(_) and stored(_, _, _) in place. Equal goals share their premises, as a proof may be
% exponentially heavy.
completed(Proof, Done) :-
    (   proof_premises(Proof, Premises)
    ->  (   is_list(Premises)
        ->  all_completed(Premises, Done)
        ;   shared_premises(Premises, Proof, Done, Known),
            (   var(Known)
            ->  known_premises(Proof, Known),
                all_completed(Known, Done)
            ;   true
            ),
            arg(1, Premises, Known)
        )
    ;   true
    ).

shared_premises(again(_), Proof, Done, Known) :-
    proof_goal(Proof, Goal),
    proof_summary(Proof, Summary),
    variant_sha1(Summary-Goal, Key),
    open_entry(Done, Key, Known).
shared_premises(stored(_, Number, Unknowns), _, Done, Known) :-
    (   ground(Unknowns)
    ->  variant_sha1(Number-Unknowns, Key),
        open_entry(Done, Key, Known)
    ;   true
    ).

all_completed([], _).
all_completed([Proof|Proofs], Done) :-
    completed(Proof, Done),
    all_completed(Proofs, Done).
