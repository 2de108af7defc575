:- begin_tests(algt_server, [setup(load_examples)]).

load_examples :-
    replies("load(examples, [], []). coin(heads). coin(tails). spin(X) :- spin(X).", loaded).

% True when Expected is the first reply that does not say that the job is still running.
replies(Request, Expected) :-
    serve(Request, Reply),
    (   term_string([Symbols, _], Reply),
        member([_|Codes], Symbols),
        memberchk(Codes, [`waiting`, `position`])
    ->  replies("wait(1).", Expected)
    ;   term_message(Expected, Reply)
    ).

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

test(a_directive_is_not_run, fail) :-
    serve("load(other, [], []). :- nb_setval(has_run, true).", _),
    nb_current(has_run, _).

test(a_bad_request_is_a_fault, forall(member(Request, ["nonsense.", "version(", "next(99)."]))) :-
    serve(Request, Reply),
    mentions(Reply, fault).

:- end_tests(algt_server).
