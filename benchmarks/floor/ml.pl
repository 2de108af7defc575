:- module(ml, []).

/** <module> The floor for the list workload

The big-step rules of specs/ml.language, as far as the workload needs them. It builds no proof, never tries a
second rule, and substitutes without looking for a capture, as its values are closed.

A term is num(N), bool(B), nil, var(X), cons(H, T), add(A, B), sub(A, B), equal(A, B), if(C, A, B), app(F, A),
fun(X, Body), rec(F, X, Body, Rest) or match(List, Empty, H, T, More).
*/

:- use_module(driver).

:- initialization(main, main).

%!  main is semidet.
%
%   Evaluates the term on standard input to a number.

main :-
    drive(term_answer_proof).

term_answer_proof(Term, Number, none) :-
    evaluates(Term, num(Number)).

%!  evaluates(+Term, -Value) is semidet.
%
%   True when Term has that Value.

evaluates(num(N), num(N)).
evaluates(bool(B), bool(B)).
evaluates(nil, nil).
evaluates(fun(X, Body), fun(X, Body)).
evaluates(cons(H, T), cons(V, W)) :-
    evaluates(H, V),
    evaluates(T, W).
evaluates(add(A, B), num(Sum)) :-
    evaluates(A, num(M)),
    evaluates(B, num(N)),
    Sum is M + N.
evaluates(sub(A, B), num(Difference)) :-
    evaluates(A, num(M)),
    evaluates(B, num(N)),
    Difference is M - N.
evaluates(equal(A, B), bool(Truth)) :-
    evaluates(A, num(M)),
    evaluates(B, num(N)),
    (   M =:= N
    ->  Truth = true
    ;   Truth = false
    ).
evaluates(if(C, A, B), Value) :-
    evaluates(C, bool(Truth)),
    (   Truth == true
    ->  evaluates(A, Value)
    ;   evaluates(B, Value)
    ).
evaluates(app(F, A), Value) :-
    evaluates(F, fun(X, Body)),
    evaluates(A, Argument),
    substituted(Body, X, Argument, Next),
    evaluates(Next, Value).
evaluates(rec(F, X, Body, Rest), Value) :-
    atom_concat(X, '''', Y),
    substituted(Body, X, var(Y), Renamed),
    substituted(Rest, F, fun(Y, rec(F, X, Body, Renamed)), Next),
    evaluates(Next, Value).
evaluates(match(List, Empty, H, T, More), Value) :-
    evaluates(List, Found),
    (   Found = cons(V, W)
    ->  substituted(More, T, W, WithTail),
        substituted(WithTail, H, V, Next)
    ;   Next = Empty
    ),
    evaluates(Next, Value).

%!  substituted(+Term, +Name, +Value, -Result) is det.
%
%   True when Result is Term with Value for each free Name.

substituted(num(N), _, _, num(N)).
substituted(bool(B), _, _, bool(B)).
substituted(nil, _, _, nil).
substituted(var(Y), X, V, Result) :-
    (   X == Y
    ->  Result = V
    ;   Result = var(Y)
    ).
substituted(cons(A, B), X, V, cons(A1, B1)) :-
    substituted(A, X, V, A1),
    substituted(B, X, V, B1).
substituted(add(A, B), X, V, add(A1, B1)) :-
    substituted(A, X, V, A1),
    substituted(B, X, V, B1).
substituted(sub(A, B), X, V, sub(A1, B1)) :-
    substituted(A, X, V, A1),
    substituted(B, X, V, B1).
substituted(equal(A, B), X, V, equal(A1, B1)) :-
    substituted(A, X, V, A1),
    substituted(B, X, V, B1).
substituted(app(A, B), X, V, app(A1, B1)) :-
    substituted(A, X, V, A1),
    substituted(B, X, V, B1).
substituted(if(C, A, B), X, V, if(C1, A1, B1)) :-
    substituted(C, X, V, C1),
    substituted(A, X, V, A1),
    substituted(B, X, V, B1).
substituted(fun(Y, Body), X, V, fun(Y, Body1)) :-
    substituted_under([Y], Body, X, V, Body1).
substituted(rec(F, Y, Body, Rest), X, V, rec(F, Y, Body1, Rest1)) :-
    substituted_under([F, Y], Body, X, V, Body1),
    substituted_under([F], Rest, X, V, Rest1).
substituted(match(List, Empty, H, T, More), X, V, match(List1, Empty1, H, T, More1)) :-
    substituted(List, X, V, List1),
    substituted(Empty, X, V, Empty1),
    substituted_under([H, T], More, X, V, More1).

substituted_under(Bound, Term, X, V, Result) :-
    (   memberchk(X, Bound)
    ->  Result = Term
    ;   substituted(Term, X, V, Result)
    ).
