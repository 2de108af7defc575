:- module(driver,
          [ drive/1                     % :Interpreter
          ]).

/** <module> Input and output of the hand-written interpreters

Programs arrive as Prolog terms, so the floor pays for no parser but Prolog's own.
*/

:- meta_predicate
    drive(3).

%!  drive(:Interpreter) is semidet.
%
%   Calls Interpreter with the term on standard input, an answer and a proof, and prints the answer.
%   It runs in a thread, to have a C stack on which read_term/3 can read a deep program.

drive(Interpreter) :-
    prompt(_, ''),
    thread_create(interpret(Interpreter), Thread, [c_stack(1_000_000_000)]),
    thread_join(Thread, true).

%!  interpret(+Interpreter) is semidet.
%
%   The work of drive/1. Printing the last rule of the proof keeps all of it alive until the end.

interpret(Interpreter) :-
    read_term(user_input, Program, []),
    call(Interpreter, Program, Answer, Proof),
    functor(Proof, Rule, _),
    format("~w~n~w~n", [Answer, Rule]).
