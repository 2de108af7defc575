:- module(algt_solving,
          [ tabled_verdict/2,           % +Goal, -Verdict
            tabled_candidates/2,        % +Goal, -Candidates
            tabled_results/3,           % +Goal, -Proofs, -Ending
            tabled_value/2,             % +Call, -Value
            tabled_extent/3,            % :Post, @Given, -Extent
            tabled_solutions/5,         % :Post, ?Template, +Window, -Solutions, -Ending
            tabled_instances/2,         % +Goal, -Instances
            tabled_ways/2,              % :Post, -Waiting
            failing_task/2,             % +Waiting, -Reply
            tabled_premise/2,           % +Goal, -Outcome
            tabled_use/5                % +Answer, ?Goal, -Outputs, -Proof, -Waiting
          ]).
:- use_module(library(apply), [convlist/3, maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module(['../core/algt_spec', '../core/algt_candidates', '../core/algt_proofs']).
:- use_module(['../forward/algt_forward', '../forward/algt_handover', '../forward/algt_replies']).
:- use_module(['../backward/algt_tasks', algt_answers, algt_calls, algt_premises, algt_roots, algt_running]).
:- use_module(algt_unknowns).
:- reexport(algt_store, [stored_premises/3]).

/** <module> What the other searches ask of the search by tables

They call these through with_tables/1, within a search. A conditional answer is no result; it is noted as a doubt.
*/

:- meta_predicate
    tabled_extent(0, +, -),
    tabled_solutions(0, ?, +, -, -),
    tabled_ways(0, -).

%!  tabled_verdict(+Goal, -Verdict) is det.
%
%   Verdict is on the ground Goal. Its proofs may have unknowns.

tabled_verdict(Goal, Verdict) :-
    settled_answers(Goal, Answers, Rivals),
    (   Rivals == []
    ->  most_general(Answers, General),
        convlist(result_proof(Goal), General, Proofs),
        Verdict = results(Proofs)
    ;   Verdict = divergent(Rivals)
    ).

result_proof(Goal, Answer, Proof) :-
    (   open_test(Answer, Held)
    ->  doubt_waiting(Held),
        fail
    ;   answer_proof(Answer, Goal, Proof)
    ).

% Notes that a task of a rule still waits, unless one is noted.
doubt_waiting(held(Rule, Task)) :-
    (   doubts(Doubts),
        memberchk(waits(_, _), Doubts)
    ->  true
    ;   task_reply(Task, Reply),
        with_names(Reply, Named),
        doubt(waits(Rule, Named))
    ).

% What Python needs to put a task into words.
task_reply(Task, Reply) :-
    (   Task = stuck(Inner)
    ->  task_reply(Inner, Reply)
    ;   Task = value(Call, _)
    ->  once(function(Call, Name, Arguments, _)),
        Reply = call(Name, Arguments)
    ;   ( Task = help(Call) ; Task = refute(_, Call) )
    ->  functor(Call, Name, _),
        Reply = helper(Name)
    ;   ( Task = differ(Left, Right) ; Task = unlike(Left, Right) )
    ->  Reply = differ(Left, Right)
    ;   Task = same(_, Left, Right)
    ->  Reply = same(Left, Right)
    ;   ( Task = arithmetic(Name, _, _) ; Task = await(Name, _, _) ; Task = replace(Name, _, _, _, _) )
    ->  Reply = builtin(Name)
    ;   Reply = other
    ).

%!  tabled_candidates(+Goal, -Candidates) is semidet.
%
%   As 'by tables'/2. Only a rule that takes the first hole of a context can lead back to an open goal. As always
%   in ALGT's notation, that fails.

tabled_candidates(Goal, Candidates) :-
    term_key(Goal, Key),
    (   \+ 'paper notation',
        is_open(Key)
    ->  set_search_field(has_cut, true),
        fail
    ;   all_answers(Goal, Answers),
        maplist(ground_proof(Goal), Answers, Proofs),
        candidates_of(Proofs, Candidates)
    ).

ground_proof(Goal, Answer, Proof) :-
    (   is_plain_answer(Answer)
    ->  answer_proof(Answer, Goal, Proof)
    ;   throw(needs_tables(unknowns))
    ).

%!  tabled_results(+Goal, -Proofs:list, -Ending) is multi.
%
%   As next_results/3. With unknowns, results are held back for longer, as a more general one may follow.

tabled_results(Goal, Proofs, Ending) :-
    (   may_have_unknowns(Goal)
    ->  long_search(Long),
        Window is 2 * Long
    ;   Window = 20_000
    ),
    next_answers(Goal, Window, Answers, Ending),
    convlist(result_proof(Goal), Answers, Proofs).

%!  tabled_value(+Call, -Value) is semidet.
%
%   True when the ground call(Function, Argument...) gives Value, which may have unknowns.

tabled_value(Request, Value) :-
    Request =.. [call, Name|Arguments],
    once(function(Call, Name, Arguments, _)),
    searched_truth(value(Call, Value), Truth),
    (   Truth == waits
    ->  doubt_waiting(held([], value(Call, Value))),
        fail
    ;   Truth == true
    ).

%!  tabled_extent(:Post, @Given, -Extent) is det.
%
%   Extent is `always`, `never` or `maybe`, as for some_solution/3. If nothing Given is unknown, then `maybe` is
%   for a test that still waits, and that is noted.

tabled_extent(Post, Given, Extent) :-
    some_solution(Post, Given, Found),
    (   Found = maybe(Answers)
    ->  Extent = maybe,
        forall(( member(Answer, Answers), open_test(Answer, Held) ), doubt_waiting(Held))
    ;   Extent = Found
    ).

%!  tabled_solutions(:Post, ?Template, +Window, -Solutions:list, -Ending) is multi.
%
%   As next_answers/4. Each solution is an instance of Template, paired with the tasks that still wait.

tabled_solutions(Post, Template, Window, Solutions, Ending) :-
    next_answers(tasks(Post, Template), Window, Answers, Ending),
    maplist(answer_solution, Answers, Solutions).

answer_solution(answer(_-[Template], Waiting, _), Template-Waiting).

%!  tabled_instances(+Goal, -Instances:list(pair)) is det.
%
%   Instances has a Goal-Outputs for each most general answer of a Goal with unknowns, with its conditions or not.

tabled_instances(Goal, Instances) :-
    all_answers(Goal, Answers),
    most_general(Answers, General),
    term_variables(Goal, Unknowns),
    findall(Goal-Outputs, member(answer(Unknowns-Outputs, _, _), General), Instances).

%!  tabled_ways(:Post, -Waiting:list) is nondet.
%
%   Runs the tasks that Post posts, depth first and as far as they go.

tabled_ways(Post, Waiting) :-
    posting(Post, [], Tasks),
    finished(Tasks, [], Waiting).

%!  failing_task(+Waiting:list, -Reply) is semidet.
%
%   True when the tasks that have waited cannot all hold. Reply is woken(Rule, Task) for the one to blame.

failing_task(Waiting, woken(Rule, Reply)) :-
    \+ finished(Waiting, [], _),
    (   member(Task, Waiting),
        \+ finished([Task], [], _)
    ->  true
    ;   Waiting = [Task|_]
    ),
    (   Task = held(Rule, _)
    ->  true
    ;   Rule = []
    ),
    bare_task(Task, Bare),
    task_reply(Bare, Reply).

%!  tabled_premise(+Goal, -Outcome) is det.
%!  tabled_use(+Answer, ?Goal, -Outputs:list, -Proof, -Waiting:list) is semidet.
%
%   Outcome is divergent(Rivals), or else answers(Answers). The second fills the unknowns of Goal by one of those.

tabled_premise(Goal, Outcome) :-
    settled_answers(Goal, Answers, Rivals),
    (   Answers == [],
        Rivals \== []
    ->  Outcome = divergent(Rivals)
    ;   most_general(Answers, General),
        Outcome = answers(General)
    ).

tabled_use(Answer, Goal, Outputs, Proof, Waiting) :-
    term_variables(Goal, Unknowns),
    used_answer(Answer, demand(_, Goal, Unknowns, Outputs, Proof), Waiting, _).
