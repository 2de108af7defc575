:- module(lambda, []).

/** <module> The floor for the lambda workloads

A direct call-by-value interpreter and type checker. Each builds a proof term, and picks
its rule from the shape of the term, never trying a second.

A term is num(N), bool(B), var(X), lam(X, Type, Body), app(F, A), add(A, B) or if(C, A, B).
A proof is a rule's name, applied to its conclusion's terms and its premises' proofs.
*/

:- use_module(driver).

:- initialization(main, main).

%!  main is semidet.
%
%   Does the job named on the command line, `evaluate` or `type`, to the term on standard input.

main :-
    current_prolog_flag(argv, [Job]),
    drive(job_term_answer_proof(Job)).

%!  job_term_answer_proof(+Job, +Term, -Answer, -Proof) is semidet.
%
%   True when Proof shows that Term has the number or type Answer.

job_term_answer_proof(evaluate, Term, Number, Proof) :-
    evaluates(Term, num(Number), Proof).
job_term_answer_proof(type, Term, Type, Proof) :-
    types(Term, [], Type, Proof).

%!  value(+Term) is semidet.
%
%   True when Term takes no more steps.

value(num(_)).
value(bool(_)).
value(lam(_, _, _)).

%!  evaluates(+Term, -Value, -Proof) is semidet.
%
%   True when small steps lead from Term to Value.

evaluates(Term, Value, Proof) :-
    (   value(Term)
    ->  Value = Term,
        Proof = done(Term)
    ;   Proof = step(Term, Value, First, Rest),
        steps(Term, Next, First),
        evaluates(Next, Value, Rest)
    ).

%!  steps(+Term, -Next, -Proof) is semidet.
%
%   True when Term steps to Next.

steps(add(A, B), Next, Proof) :-
    (   A = num(M)
    ->  (   B = num(N)
        ->  Sum is M + N,
            Next = num(Sum),
            Proof = add(A, B, Next)
        ;   Next = add(A, B1),
            Proof = add_right(B, Next, Premise),
            steps(B, B1, Premise)
        )
    ;   Next = add(A1, B),
        Proof = add_left(A, Next, Premise),
        steps(A, A1, Premise)
    ).
steps(app(F, A), Next, Proof) :-
    (   F = lam(X, _, Body)
    ->  (   value(A)
        ->  Proof = call(F, A, Next),
            substituted(Body, X, A, Next)
        ;   Next = app(F, A1),
            Proof = argument(A, Next, Premise),
            steps(A, A1, Premise)
        )
    ;   Next = app(F1, A),
        Proof = callee(F, Next, Premise),
        steps(F, F1, Premise)
    ).
steps(if(C, A, B), Next, Proof) :-
    (   C == bool(true)
    ->  Next = A,
        Proof = then(A)
    ;   C == bool(false)
    ->  Next = B,
        Proof = else(B)
    ;   Next = if(C1, A, B),
        Proof = condition(C, Next, Premise),
        steps(C, C1, Premise)
    ).

%!  substituted(+Term, +Name, +Value, -Result) is det.
%
%   True when Result is Term with the closed Value for each free Name.

substituted(num(N), _, _, num(N)).
substituted(bool(B), _, _, bool(B)).
substituted(var(Y), X, V, Result) :-
    (   X == Y
    ->  Result = V
    ;   Result = var(Y)
    ).
substituted(lam(Y, Type, Body), X, V, lam(Y, Type, Body1)) :-
    (   X == Y
    ->  Body1 = Body
    ;   substituted(Body, X, V, Body1)
    ).
substituted(app(F, A), X, V, app(F1, A1)) :-
    substituted(F, X, V, F1),
    substituted(A, X, V, A1).
substituted(add(A, B), X, V, add(A1, B1)) :-
    substituted(A, X, V, A1),
    substituted(B, X, V, B1).
substituted(if(C, A, B), X, V, if(C1, A1, B1)) :-
    substituted(C, X, V, C1),
    substituted(A, X, V, A1),
    substituted(B, X, V, B1).

%!  types(+Term, +Scope:list(pair), ?Type, -Proof) is semidet.
%
%   True when Term has Type, given the types of the names in Scope.

types(num(N), _, 'Int', int(N)).
types(bool(B), _, 'Bool', bool(B)).
types(var(X), Scope, Type, name(X, Type)) :-
    memberchk(X-Found, Scope),
    Type = Found.
types(lam(X, From, Body), Scope, (From -> To), function(Body, To, Premise)) :-
    types(Body, [X-From|Scope], To, Premise).
types(app(F, A), Scope, To, application(F, A, To, Callee, Argument)) :-
    types(F, Scope, (From -> To), Callee),
    types(A, Scope, From, Argument).
types(add(A, B), Scope, 'Int', sum(A, B, Left, Right)) :-
    types(A, Scope, 'Int', Left),
    types(B, Scope, 'Int', Right).
types(if(C, A, B), Scope, Type, choice(C, A, B, Type, Condition, Then, Else)) :-
    types(C, Scope, 'Bool', Condition),
    types(A, Scope, Type, Then),
    types(B, Scope, Type, Else).
