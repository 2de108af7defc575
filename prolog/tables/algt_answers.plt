:- use_module(['../core/algt_spec', '../backward/algt_forms']).

:- dynamic pairs:binder/2.

pairs:constructor(left, 2, []).
pairs:constructor(right, 4, []).
pairs:constructor(pair(A, B), 8, [A-14, B-14]).

giving(Output, Waiting, answer([]-[Output], Waiting, step(0, 1, 1, []))).

:- begin_tests(algt_answers, [setup(use_spec(pairs))]).

test(an_instance_gives_way_to_a_later_answer, Kept == [General]) :-
    giving(pair(left, left), [], Instance),
    giving(pair(A, A), [], General),
    most_general([Instance, General], Kept).

test(a_narrower_form_does_not_cover_a_wider_one) :-
    in_mask(6, Keyword),
    in_mask(14, Any),
    giving(Keyword, [], Narrow),
    giving(Any, [], Wide),
    subsumes_answer(Wide, Narrow),
    \+ subsumes_answer(Narrow, Wide).

test(a_condition_must_be_shared) :-
    giving(A, [held(r, differ(A, left))], Conditional),
    giving(pair(_, _), [], Outright),
    \+ subsumes_answer(Conditional, Outright).

test(tests_that_nothing_can_decide_become_one, Waiting = [held(r, stuck(_)), held(r, differ(A, _))]) :-
    left_waiting([A], r, [differ(A, B), differ(B, C), differ(C, left)], Waiting).

:- end_tests(algt_answers).
