:- dynamic bare:'builtin formula'/6, bare:'builtin way'/2.

:- begin_tests(tasks, [setup(use_spec(bare))]).

test(tasks_are_posted_in_order, Agenda == [same([], a, b), value(f, r), earlier]) :-
    posting(( post_same(a, b), post_computed(f, r) ), [earlier], Agenda).
test(an_error_has_no_result, fail) :-
    posting(post_builtin(error, [], _), [], _).

:- end_tests(tasks).
