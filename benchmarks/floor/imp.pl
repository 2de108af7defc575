:- module(imp, []).

/** <module> The floor for the loop workload

A direct big-step interpreter. It builds a proof term, and never tries a second rule.

A program is assign(X, E), seq(P, Q) or while(E, P); an expression is num(N), var(X), add(A, B)
or sub(A, B). A memory is a list of Name-Integer pairs, in the order of first assignment.
*/

:- use_module(driver).

:- initialization(main, main).

%!  main is semidet.
%
%   Runs the program on standard input, and prints its last memory as the spec would.

main :-
    set_stream(user_output, encoding(utf8)),
    drive(program_answer_proof).

%!  program_answer_proof(+Program, -Answer:string, -Proof) is det.
%
%   True when Proof shows that Program ends with the memory that prints as Answer.

program_answer_proof(Program, Answer, Proof) :-
    changes(Program, [], Memory, Proof),
    with_output_to(string(Answer), write_memory(Memory)).

%!  write_memory(+Memory) is det.
%
%   Prints Memory in the language's own syntax.

write_memory([]) :-
    write('\u2205').
write_memory([X-N|Memory]) :-
    format("~w \u21A6 ~d, ", [X, N]),
    write_memory(Memory).

%!  changes(+Program, +Before, -After, -Proof) is det.
%
%   True when running Program in the memory Before leaves After.

changes(assign(X, E), M0, M, assignment(X, E, M0, M)) :-
    expression_memory_value(E, M0, N),
    written(M0, X, N, M).
changes(seq(P, Q), M0, M, sequence(P, Q, M0, M, First, Second)) :-
    changes(P, M0, M1, First),
    changes(Q, M1, M, Second).
changes(while(E, P), M0, M, Proof) :-
    expression_memory_value(E, M0, N),
    (   N =:= 0
    ->  M = M0,
        Proof = exit(E, P, M0)
    ;   Proof = repeat(E, P, M0, M, Body, Rest),
        changes(P, M0, M1, Body),
        changes(while(E, P), M1, M, Rest)
    ).

%!  expression_memory_value(+Expression, +Memory, -Value:integer) is det.
%
%   True when Expression has Value in Memory. A variable that was never assigned is 0.

expression_memory_value(num(N), _, N).
expression_memory_value(var(X), Memory, N) :-
    (   memberchk(X-Found, Memory)
    ->  N = Found
    ;   N = 0
    ).
expression_memory_value(add(A, B), Memory, N) :-
    expression_memory_value(A, Memory, Left),
    expression_memory_value(B, Memory, Right),
    N is Left + Right.
expression_memory_value(sub(A, B), Memory, N) :-
    expression_memory_value(A, Memory, Left),
    expression_memory_value(B, Memory, Right),
    N is Left - Right.

%!  written(+Before, +Name, +Value, -After) is det.
%
%   True when After is the memory Before with Value for Name.

written([], X, N, [X-N]).
written([Y-Old|Cells], X, N, After) :-
    (   X == Y
    ->  After = [X-N|Cells]
    ;   After = [Y-Old|Rest],
        written(Cells, X, N, Rest)
    ).
