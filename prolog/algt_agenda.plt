:- use_module(algt_agenda).

:- begin_tests(agenda).

test(tasks_are_posted_in_order, Agenda == [same(a, b), value(f, r), earlier]) :-
    posting(( same(a, b), computed(f, r) ), [earlier], Agenda).
test(a_ready_task_goes_first, Urgency-Task == 0-differ(a, b)) :-
    next_task([arithmetic(mul, [_, _], _), differ(a, b)], Urgency, Task, _).
test(a_waiting_task_is_not_taken, fail) :-
    next_task([differ(_, b)], _, _, _).
test(an_error_has_no_result, fail) :-
    posting(builtin(error, [], _), [], _).

:- end_tests(agenda).
