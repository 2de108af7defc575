:- module(algt_loader,
          [ load_aside/0,
            autoloaded/1,               % +Indicator
            loading/1                   % :Goal
          ]).

/** <module> Loading code for a job, out of reach of the job's limits

Loading that is cut short leaves a library half there, or marked as loaded when it is not, for the
rest of the process. A job may be stopped, or run out of memory or inferences, at any point. So
whatever it loads or autoloads is loaded by another thread, and the job only waits.

A limit can still strike in the few calls before that thread starts. Prolog then takes the predicate
for undefined, and does not try again by itself; autoloaded/1 mends that.
*/

:- meta_predicate loading(0).
:- thread_local loads_aside/0.
:- multifile
    user:exception/3,
    user:prolog_load_file/2.

%!  load_aside is det.
%
%   From now on, other threads load what this one needs.

load_aside :-
    assertz(loads_aside).

%!  loading(:Goal) is semidet.
%
%   Calls Goal while no other thread loads.

loading(Goal) :-
    with_mutex(algt_load, Goal).

%!  autoloaded(+Indicator) is semidet.
%
%   True when the predicate is defined, once it has been autoloaded if need be.

autoloaded(Indicator) :-
    strip_module(user:Indicator, Module, Name/Arity),
    functor(Head, Name, Arity),
    aside(predicate_property(Module:Head, defined)).

user:exception(undefined_predicate, Indicator, Action) :-
    loads_aside,
    (   sig_atomic(autoloaded(Indicator))
    ->  Action = retry
    ;   Action = error
    ).

user:prolog_load_file(File, Options) :-
    loads_aside,
    aside(load_files(File, Options)).

%!  aside(+Goal) is semidet.
%
%   True when Goal succeeds in a new thread, which goes on even if this one is stopped.

aside(Goal) :-
    message_queue_create(Queue),
    thread_create(post_ending(Goal, Queue), _, [stack_limit(1_000_000_000), detached(true)]),
    thread_get_message(Queue, Ending),
    call(Ending).

% The ending is a goal that succeeds, fails or throws as Goal did.
post_ending(Goal, Queue) :-
    (   catch(( loading(Goal), Ending = true ), Error, Ending = throw(Error))
    ->  thread_send_message(Queue, Ending)
    ;   thread_send_message(Queue, fail)
    ).
