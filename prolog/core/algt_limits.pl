:- module(algt_limits,
          [ limited/3,                  % :Goal, +Inferences, -Ending
            bounded/2                   % :Goal, +Inferences
          ]).

/** <module> Running a goal for at most so many inferences

Use this in place of call_with_inference_limit/3. That may strike a findall/3 just as it opens or closes its bag of
answers, and the bag then stays open. A findall/3 further out would take it for its own, and lose its answers.
*/

:- meta_predicate
    limited(0, +, -),
    bounded(0, +).

%!  limited(:Goal, +Inferences, -Ending) is semidet.
%
%   Ending is `true` for the first solution of Goal, or `limit` if the Inferences are spent before that.

limited(Goal, Inferences, Ending) :-
    statistics(inferences, Now),
    setup_call_cleanup(open_marked_bag(mark(Now)),
                       once(call_with_inference_limit(Goal, Inferences, Result)),
                       close_bags_down_to(mark(Now))),
    (   Result == inference_limit_exceeded
    ->  Ending = limit
    ;   Ending = true
    ).

%!  bounded(:Goal, +Inferences) is semidet.
%
%   True when Goal succeeds within that many Inferences, and within the memory.

bounded(Goal, Inferences) :-
    catch(limited(Goal, Inferences, true), error(resource_error(_), _), fail).

open_marked_bag(Mark) :-
    '$new_findall_bag',
    \+ '$add_findall_bag'(Mark).

close_bags_down_to(Mark) :-
    '$collect_findall_bag'(Answers, []),
    '$destroy_findall_bag',
    (   Answers == [Mark]
    ->  true
    ;   close_bags_down_to(Mark)
    ).
