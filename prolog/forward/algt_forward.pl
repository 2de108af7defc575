:- module(algt_forward,
          [ searching/1,                % :Goal
            forwards/1,                 % :Goal
            doubts/1,                   % -Doubts
            doubt/1,                    % +Doubt
            'needs guess'/1,            % +Unknown
            within/3,                   % +Inferences, :Goal, -Status
            verdict/2,                  % +Goal, -Verdict
            forward_verdict/2,          % +Goal, -Verdict
            call_value/2,               % +Call, -Value
            proved/2,                   % +Goal, -Proof
            settled/2,                  % +Candidates, -Proof
            doubt_divergent/1           % +Rivals
          ]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_candidates', '../core/algt_keys', '../core/algt_limits']).
:- use_module([algt_handover, algt_memo, algt_replies]).

/** <module> Proving goals forwards

The compiled clauses give the candidates for a goal(Symbol, Input...), and the value of a
call(Function, Argument...). This module takes their results, or those of the search by tables where a
goal is handed over. A *verdict* is results(Proofs), which may be none, or divergent(Rivals).
*/

:- meta_predicate
    searching(0),
    forwards(0),
    within(+, 0, -).

%!  searching(:Goal) is semidet.
%
%   Calls Goal as one search, with its own memo, tables and doubts.

searching(Goal) :-
    Search = without_doubts(Goal),
    in_search(catch(with_memo(Search), needs_tables(group(Symbol, Cells)), first_handover(Symbol, Cells, Search))).

first_handover(Symbol, Cells, Goal) :-
    (   integer(Cells),
        'table group'(Symbol, _, narrowly),
        Width is 4 * Cells + 256,
        Long is 4 * Width,
        is_wider_than(Long, Goal)
    ->  hand_over_narrow(Symbol, Width),
        catch(forwards(Goal), too_wide, forwards_without(Symbol, Goal))
    ;   forwards_without(Symbol, Goal)
    ).

without_doubts(Goal) :-
    nb_setval(algt_doubts, []),
    call(Goal).

%!  forwards(:Goal) is semidet.
%
%   Calls Goal with an empty memo, and again each time that it hands over a group.

forwards(Goal) :-
    catch(with_memo(Goal),
          needs_tables(group(Symbol, _)),
          forwards_without(Symbol, Goal)).

forwards_without(Symbol, Goal) :-
    hand_over(Symbol),
    forwards(Goal).

%!  doubts(-Doubts:list) is det.
%
%   Doubts has what the last search took as failed, though it may have a derivation, the latest first:
%   clash(Reply) for each of the first divergent premises, guess(Unknown) for each variable that ALGT's
%   notation needed while nothing bound it, and waits(Rule, Task) for a result with a test that still waits.

doubts(Doubts) :-
    nb_getval(algt_doubts, Doubts).

%!  doubt(+Doubt) is det.
%
%   Adds to the doubts.

doubt(Doubt) :-
    doubts(Doubts),
    (   memberchk(Doubt, Doubts)
    ->  true
    ;   nb_setval(algt_doubts, [Doubt|Doubts])
    ).

%!  'needs guess'(+Unknown) is failure.
%
%   Fails a rule, and notes why. Unknown is unknown(Owner, Name, Line). In paper notation, the goal is for
%   the search by tables.

'needs guess'(Unknown) :-
    (   'paper notation'
    ->  throw(needs_tables(unknowns))
    ;   doubt(guess(Unknown)),
        fail
    ).

%!  within(+Inferences, :Goal, -Status) is det.
%
%   Calls Goal as one search, whose proofs keep no premises. Status is `true`, `false`, or `limit` if it runs away.

within(Inferences, Goal, Status) :-
    start_brief_search(Inferences),
    (   catch(limited(forwards(without_doubts(Goal)), Inferences, Ending), error(resource_error(_), _), Ending = limit)
    ->  Status = Ending
    ;   Status = false
    ).

%!  verdict(+Goal, -Verdict) is det.
%!  forward_verdict(+Goal, -Verdict) is det.
%
%   Verdict is on the ground Goal, within a search. The second gives `tabled` if Goal is handed over.

verdict(Goal, Verdict) :-
    forward_verdict(Goal, Found),
    (   Found == tabled
    ->  with_tables(tabled_verdict(Goal, Verdict))
    ;   Verdict = Found
    ).

forward_verdict(Goal, Verdict) :-
    arg(1, Goal, Symbol),
    (   'table group'(Symbol, _, When)
    ->  (   goes_by_tables(Goal)
        ->  Verdict = tabled
        ;   catch(unless_long(When, own_verdict(Goal, Verdict)), needs_tables(unknowns), fail)
        ->  true
        ;   throw(needs_tables(group(Symbol, long)))
        )
    ;   own_verdict(Goal, Verdict)
    ).

unless_long(When, Goal) :-
    (   When == long
    ->  long_search(Inferences),
        bounded(Goal, Inferences)
    ;   call(Goal)
    ).

own_verdict(Goal, Verdict) :-
    (   'goal candidates'(Goal, Candidates)
    ->  candidates_verdict(Candidates, Verdict)
    ;   Verdict = results([])
    ).

%!  call_value(+Call, -Value) is semidet.
%
%   True when the ground call(Function, Argument...) gives Value, within a search.

call_value(Call, Value) :-
    catch('call value'(Call, Value), needs_tables(unknowns), with_tables(tabled_value(Call, Value))).

%!  proved(+Goal, -Proof) is nondet.
%
%   True when Proof proves a result of the ground premise Goal, within a search.

proved(Goal, Proof) :-
    verdict(Goal, Verdict),
    proof_by(Verdict, Proof).

%!  settled(+Candidates, -Proof) is nondet.
%
%   True when Proof proves a result of a premise with these Candidates. A divergent one fails, and is noted.

settled(Candidates, Proof) :-
    candidates_verdict(Candidates, Verdict),
    proof_by(Verdict, Proof).

proof_by(results(Proofs), Proof) :-
    member(Proof, Proofs).
proof_by(divergent(Rivals), _) :-
    doubt_divergent(Rivals),
    fail.

%!  doubt_divergent(+Rivals) is det.
%
%   Notes a divergent premise, unless three are noted.

doubt_divergent(Rivals) :-
    doubts(Doubts),
    (   findall(x, member(clash(_), Doubts), [_, _, _|_])
    ->  true
    ;   verdict_reply(divergent(Rivals), 1, Clash),
        doubt(clash(Clash))
    ).
