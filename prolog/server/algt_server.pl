:- module(algt_server,
          [ serve/2,                    % +Request, -Reply
            serve_standard_streams/0,
            preload/0
          ]).
:- autoload('../core/algt_spec', [use_spec/1]).
:- use_module([algt_loader, algt_wire]).

/** <module> The entry point of both carriers

A request is the text of one term; a reply is a message of algt_wire. Each search is a *job*
with a thread of its own, so it has its own memory limit, can be stopped at any time, and can
wait between answers while other jobs run.
*/

:- dynamic
    job/3,                              % Id, Thread, Queue
    runtime_folder/1.

:- prolog_load_context(directory, Own),
   file_directory_name(Own, Folder),
   assertz(runtime_folder(Folder)).

%!  preload is det.
%
%   Loads the modules that most specs need, for a caller that is still busy starting.

preload :-
    preload_until(fail).

preload_until(IsAsked) :-
    forall(( list_member(Name, ['core/algt_candidates', 'forward/algt_requests', 'core/algt_substitution',
                                'forward/algt_direct']),
             \+ call(IsAsked)
           ),
           loading(load_runtime(algt_preloaded, [Name]))).

%!  serve_standard_streams is det.
%
%   Answers requests until the input ends. Each is a line `Number Length` and that many
%   characters; each reply is a line that starts with `#Number`.

serve_standard_streams :-
    set_stream(user_input, encoding(utf8)),
    set_stream(user_output, buffer(full)),
    prompt(_, ''),
    preload_until(wait_for_input([user_input], [_], 0.000001)),
    repeat,
    read_string(user_input, " ", "", Separator, Number),
    (   Separator == -1
    ->  !
    ;   read_string(user_input, "\n", "", _, Digits),
        number_string(Length, Digits),
        read_string(user_input, Length, Request),
        serve(Request, Reply),
        format(user_output, '~n#~w ~w~n', [Number, Reply]),
        flush_output(user_output),
        fail
    ).

%!  serve(+Request:text, -Reply:string) is det.
%
%   True when Reply answers the term at the start of Request. For `load`, clauses follow it.

serve(Request, Reply) :-
    catch(setup_call_cleanup(open_string(Request, In), served(In, Reply), close(In)),
          Error,
          refusal_message(Error, Reply)).

% No job's limit holds here, so what is lacking is the system's.
refusal_message(error(resource_error(Resource), _), Message) :-
    !,
    term_message(lacks(Resource), Message).
refusal_message(error(representation_error(max_procedure_arity), _), Message) :-
    !,
    current_prolog_flag(max_procedure_arity, Most),
    term_message(too_wide(Most), Message).
refusal_message(Error, Message) :-
    fault_message(Error, Message).

served(In, Reply) :-
    read_data(In, Term),
    (   answer(Term, In, Reply)
    ->  true
    ;   throw(unanswered)
    ).

read_data(In, Term) :-
    read_term(In, Term, [module(algt_server), double_quotes(string)]).

answer(version, _, Reply) :-
    current_prolog_flag(version, Version),
    term_message(Version, Reply).
answer(load(Module, Runtime, Tables), In, Reply) :-
    loading(load(Module, Runtime, Tables, In)),
    term_message(loaded, Reply).
answer(start(Id, Module, Memory, Equations, Goal), _, Reply) :-
    solve_equations(Equations),
    message_queue_create(Queue),
    thread_send_message(Queue, goal(Goal)),
    thread_create(work(Queue, Module), Thread, [stack_limit(Memory), detached(true)]),
    assertz(job(Id, Thread, Queue)),
    wait(Id, Reply).
answer(next(Id), _, Reply) :-
    job(Id, Thread, _),
    catch(thread_send_message(Thread, next), error(existence_error(_, _), _), true),
    wait(Id, Reply).
answer(wait(Id), _, Reply) :-
    wait(Id, Reply).
answer(locate(Id, Frames), _, Reply) :-
    job(Id, Thread, Queue),
    catch(thread_signal(Thread, report_position(Queue, Frames)), _, true),
    wait(Id, Reply).
answer(stop(Id), _, Reply) :-
    (   retract(job(Id, Thread, Queue)),
        catch(thread_signal(Thread, throw(stopped)), _, fail),
        \+ thread_get_message(Queue, reply(ended, _), [timeout(0.3)])
    ->  term_message(busy, Reply)
    ;   term_message(stopped, Reply)
    ).

solve_equations([]).
solve_equations([Term = Term|Equations]) :-
    solve_equations(Equations).

%!  load(+Module, +Runtime:list(atom), +Tables:list, +In) is det.
%
%   Adds the clauses on In to Module, which sees the Runtime modules, given by their paths under prolog/.
%   They are asserted, never consulted, so no directive can run. Tables names the predicates that may
%   have no clause.

load(Module, Runtime, Tables, In) :-
    set_module(Module:base(system)),
    load_runtime(Module, Runtime),
    forall(list_member(Name-Arity, Tables), dynamic(Module:Name/Arity)),
    current_prolog_flag(optimise, Before),
    setup_call_cleanup(set_prolog_flag(optimise, true),
                       findall(Predicate, asserted(In, Module, Predicate), Predicates),
                       set_prolog_flag(optimise, Before)),
    sort(Predicates, Distinct),
    compile_predicates(Distinct).

load_runtime(Module, Runtime) :-
    runtime_folder(Folder),
    forall(list_member(Name, Runtime),
           ( atomic_list_concat([Folder, /, Name], File),
             load_files(Module:File, [if(not_loaded), must_be_module(true), silent(true)])
           )).

asserted(In, Module, Module:Name/Arity) :-
    repeat,
    read_data(In, Clause),
    (   Clause == end_of_file
    ->  !,
        fail
    ;   assertz(Module:Clause),
        (   Clause = (Head :- _)
        ->  functor(Head, Name, Arity)
        ;   functor(Clause, Name, Arity)
        )
    ).

% member/2, without the milliseconds that loading its library adds to every start.
list_member(Item, [Item|_]).
list_member(Item, [_|Items]) :-
    list_member(Item, Items).

%!  wait(+Id, -Reply) is det.
%
%   Reply is the job's next message, or `waiting` if there is none for a moment.

wait(Id, Reply) :-
    job(Id, Thread, Queue),
    Message = reply(State, Reply),
    (   thread_get_message(Queue, Message, [timeout(0.05)])
    ->  true
    ;   is_thread(Thread)
    ->  term_message(waiting, Reply)
    ;   thread_get_message(Queue, Message, [timeout(0)])
    ->  true
    ;   State = ended,
        fault_message('a search ended without a reply', Reply)
    ),
    (   State == ended
    ->  retractall(job(Id, _, _))
    ;   true
    ).

%!  work(+Queue, +Module) is det.
%
%   Takes a Goal from Queue. Posts `answer(A)` for each solution of call(Goal, A), waiting for `next`
%   in between, and then `done`, `memory(Predicates)` or `fault(Text)`. The last solution is `last(A)`.
%   `paradox([Owner|Predicates])` says that a goal depends on itself through Owner's `not` or `where`.
%   `tables` says that the search by tables must be loaded first.
%   `again` says that autoloading or report_position/2 met one of the job's own limits.
%   With ahead(Goal), it looks for a few more answers than it is asked for, and so may end unasked.
%   The goal is no argument, since one that is too large would end the thread before it could say so.

work(Queue, Module) :-
    catch(answers(Queue, Module), Error, true),
    (   var(Error)
    ->  true
    ;   error_message(Error, Message),
        thread_send_message(Queue, reply(ended, Message))
    ).

answers(Queue, Module) :-
    load_aside,
    use_spec(Module),
    keep_room,
    thread_get_message(Queue, goal(Asked)),
    (   Asked = ahead(Goal)
    ->  thread_self(Own),
        forall(between(1, 6, _), thread_send_message(Own, next))
    ;   Goal = Asked
    ),
    (   call_cleanup(call(Module:Goal, Answer), IsLast = true),
        (   IsLast == true
        ->  term_message(last(Answer), Message)
        ;   term_message(answer(Answer), More),
            thread_send_message(Queue, reply(running, More)),
            thread_get_message(next),
            fail
        )
    ->  true
    ;   term_message(done, Message)
    ),
    thread_send_message(Queue, reply(ended, Message)).

% Free cells make garbage collection rare, but they count against the limit.
keep_room :-
    current_prolog_flag(stack_limit, Bytes),
    Cells is min(262144, Bytes // 64),
    set_prolog_stack(global, min_free(Cells)).

error_message(stopped, Message) :-
    !,
    term_message(done, Message).
error_message(error(resource_error(_), Context), Message) :-
    !,
    findall(Name, overflow_predicate(Context, Name), Names),
    term_message(memory(Names), Message).
error_message(error(needs_itself(Owner), inside(Predicates)), Message) :-
    !,
    term_message(paradox([Owner|Predicates]), Message).
error_message(error(lacks_tables, _), Message) :-
    !,
    term_message(tables, Message).
error_message(Error, Message) :-
    (   Error = error(existence_error(procedure, Indicator), _)
    ->  autoloaded(Indicator)
    ;   Error == inference_limit_exceeded
    ),
    !,
    term_message(again, Message).
error_message(Error, Message) :-
    fault_message(Error, Message).

overflow_predicate(Context, Name) :-
    subsumes_term(inside(_), Context),
    Context = inside(Name).
overflow_predicate(Context, Name) :-
    is_dict(Context),
    list_member(Key, [stack, cycle, non_terminating]),
    get_dict(Key, Context, Frames),
    list_member(frame(_, _:Goal, _), Frames),
    functor(Goal, Name, _).

fault_message(Error, Message) :-
    format(string(Text), '~W', [Error, [max_depth(8)]]),
    term_message(fault(Text), Message).

%!  report_position(+Queue, +Frames) is det.
%
%   Posts `position(Predicates)`, for so many innermost Frames of this thread, and the rules that its tables are
%   in. That counts towards a limit on inferences, and can trip it where nothing catches that.

report_position(Queue, Frames) :-
    prolog_current_frame(Frame),
    frame_predicates(Frame, Frames, Predicates),
    (   nb_current(algt_rules, [_|_])
    ->  algt_fixpoint:rules_above(Rules)
    ;   Rules = []
    ),
    lists:append(Predicates, Rules, Names),
    term_message(position(Names), Message),
    thread_send_message(Queue, reply(running, Message)).

frame_predicates(Frame, Count, Names) :-
    (   Count > 0,
        prolog_frame_attribute(Frame, parent, Parent)
    ->  prolog_frame_attribute(Parent, predicate_indicator, Indicator),
        strip_module(Indicator, _, Name/_),
        Names = [Name|Outer],
        Remaining is Count - 1,
        frame_predicates(Parent, Remaining, Outer)
    ;   Names = []
    ).
