:- begin_tests(algt_limits).
:- use_module(library(lists), [member/2]).

test(the_first_solution_is_the_only_one, all(Found == [a-true])) :-
    limited(member(Item, [a, b]), 100, Ending),
    Found = Item-Ending.

test(a_failure_is_no_limit, fail) :-
    limited(fail, 100, _).

test(an_endless_goal_meets_the_limit, Ending == limit) :-
    limited(collecting, 100, Ending).

test(an_exception_passes, throws(stop)) :-
    limited(throw(stop), 100, _).

test(no_answer_is_lost_wherever_the_limit_strikes,
     [ forall(member(Goal, [collecting, nesting(10), nesting(30), nesting(1000), failing, throwing])),
       true(Outcomes == [[before, limit, after]])
     ]) :-
    findall(Answers, ( between(1, 200, Inferences), around_a_limit(Goal, Inferences, Answers) ), All),
    sort(All, Outcomes).

around_a_limit(Goal, Inferences, Answers) :-
    findall(Answer, ( Answer = before ; limited(Goal, Inferences, Answer) ; Answer = after ), Answers).

collecting :-
    findall(Item, member(Item, [1, 2]), [1, 2]),
    collecting.

nesting(Inferences) :-
    findall(Item, ( member(Item, [1, 2]), limited(collecting, Inferences, _) ), [1, 2]),
    nesting(Inferences).

failing :-
    findall(Item, ( member(Item, [1, 2]), \+ limited(findall(x, true, []), 1000, true) ), _),
    failing.

throwing :-
    findall(Item, ( member(Item, [1, 2]), catch(limited(findall(x, throw(stop), _), 1000, _), stop, true) ), _),
    throwing.

:- end_tests(algt_limits).
