:- use_module(algt_agenda).

sums:'builtin formula'(mul, A, B, (*)-1, A * B, other).

:- begin_tests(agenda, [setup(use_spec(sums))]).

test(a_ready_task_goes_first, Urgency-Task == 0-differ(a, b)) :-
    next_task([arithmetic(mul, [_, _], _), differ(a, b)], Urgency, Task, _).
test(a_waiting_task_is_not_taken, fail) :-
    next_task([differ(_, b)], _, _, _).

:- end_tests(agenda).
