:- autoload(library(clpfd), ['#='/2]).

% True when Goal ends with Status in a thread that is like a job's.
as_job(Goal, Status) :-
    thread_create(( load_aside, Goal ), Thread),
    thread_join(Thread, Status).

doubles(Half, Whole) :-
    '#='(Whole, 2 * Half).

:- begin_tests(algt_loader).

test(autoloading_that_a_limit_cut_short_is_mended, Status == true) :-
    forall(between(1, 50, Inferences),
           as_job(call_with_inference_limit(doubles(_, 6), Inferences, _), _)),
    autoloaded(algt_loader:'#='/2),
    as_job(( doubles(Half, 6), Half == 3 ), Status).

test(the_job_does_not_pay_for_loading, Status == true) :-
    as_job(( call_with_inference_limit(use_module(library(simplex), []), 1000, Result),
             Result \== inference_limit_exceeded,
             current_module(simplex)
           ),
           Status).

test(what_cannot_be_loaded_is_an_error, Status = exception(error(existence_error(procedure, _), _))) :-
    atom_concat(no_such_, predicate, Goal),
    as_job(Goal, Status).

test(an_error_in_loading_reaches_the_job, Status = exception(error(existence_error(source_sink, _), _))) :-
    as_job(use_module(library(no_such_library)), Status).

:- end_tests(algt_loader).
