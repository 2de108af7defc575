:- begin_tests(algt_server, [setup(load_examples)]).

load_examples :-
    replies("load(examples, [], []). coin(heads). coin(tails). spin(X) :- spin(X).", loaded).

% True when Reply is the first that does not say that the job is still running.
last_reply(Request, Reply) :-
    serve(Request, First),
    (   ( mentions(First, waiting) ; mentions(First, position) )
    ->  last_reply("wait(1).", Reply)
    ;   Reply = First
    ).

replies(Request, Expected) :-
    last_reply(Request, Reply),
    term_message(Expected, Reply).

mentions(Reply, Name) :-
    term_string([Symbols, _], Reply),
    atom_codes(Name, Codes),
    memberchk([_|Codes], Symbols).

test(version) :-
    current_prolog_flag(version, Version),
    replies("version.", Version).

test(answers_come_one_at_a_time) :-
    replies("start(1, examples, 8000000, [], coin).", answer(heads)),
    replies("next(1).", last(tails)).

test(equations_complete_the_goal) :-
    replies("start(1, examples, 8000000, [A = s(z), B = s(A)], =(B)).", last(s(s(z)))).

test(an_endless_job_can_be_stopped) :-
    serve("start(2, examples, 8000000, [], spin).", Reply),
    mentions(Reply, waiting),
    serve("stop(2).", _),
    \+ job(2, _, _).

test(a_goal_that_does_not_fit_is_out_of_memory) :-
    numlist(1, 200000, Numbers),
    format(string(Request), "start(1, examples, 1000000, [], =(~w)).", [Numbers]),
    last_reply(Request, Reply),
    mentions(Reply, memory).

test(a_job_that_dies_is_not_waited_for) :-
    last_reply("start(1, examples, 8000000, [], thread_exit).", Reply),
    mentions(Reply, fault),
    \+ job(1, _, _).

test(a_directive_is_not_run, fail) :-
    serve("load(other, [], []). :- nb_setval(has_run, true).", _),
    nb_current(has_run, _).

test(a_bad_request_is_a_fault, forall(member(Request, ["nonsense.", "version(", "next(99)."]))) :-
    serve(Request, Reply),
    mentions(Reply, fault).

:- end_tests(algt_server).
