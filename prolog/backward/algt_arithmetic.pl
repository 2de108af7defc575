:- module(algt_arithmetic,
          [ is_arithmetic/1,            % +Name
            is_solvable/3,              % +Name, @Arguments, @Result
            arithmetic/3,               % +Name, ?Arguments, ?Result
            is_constrained/1,           % @Number
            number_rank/3               % ?Number, +Most, -Rank
          ]).
:- use_module(library(apply), [foldl/4, include/3]).
:- autoload(library(clpfd), ['#='/2, '#>='/2, '#=<'/2, fd_inf/2, fd_sup/2]).
:- use_module('../core/algt_spec').

/** <module> The arithmetic builtins on unknown numbers

CLP(FD) takes a moment to load, so sums with one unknown are solved without it.
*/

%!  is_arithmetic(+Name) is semidet.
%
%   True when the builtin Name computes with numbers.

is_arithmetic(Name) :-
    'builtin formula'(Name, _, _, _, _, _).

%!  is_solvable(+Name, @Arguments, @Result) is semidet.
%
%   True when the call has at most one solution, which needs no constraint.

is_solvable(Name, Arguments, Result) :-
    (   ground(Arguments)
    ->  true
    ;   'builtin formula'(Name, _, _, _, _, linear),
        integer(Result),
        include(var, Arguments, [_])
    ).

%!  arithmetic(+Name, ?Arguments:list, ?Result) is semidet.
%
%   True when the builtin Name gives Result; a constraint, if that is not decided yet.

arithmetic(Name, Arguments, Result) :-
    expression(Name, Arguments, Expression),
    (   ground(Expression)
    ->  catch(Value is Expression, error(evaluation_error(_), _), fail),
        Result = Value
    ;   is_solvable(Name, Arguments, Result)
    ->  value_at(Expression, 0, Offset),
        value_at(Expression, 1, Next),
        Solution is (Result - Offset) * (Next - Offset),
        term_variables(Expression, [Solution])
    ;   '#='(Result, Expression)
    ).

value_at(Expression, Number, Value) :-
    copy_term_nat(Expression, Copy),
    term_variables(Copy, [Number]),
    Value is Copy.

expression(Name, [First|Rest], Expression) :-
    'builtin formula'(Name, First, Others, Operator-Unit, Expression, _),
    (   Rest = [Second|Later]
    ->  foldl(joined(Operator), Later, Second, Others)
    ;   Others = Unit
    ).

joined(Operator, Right, Left, Expression) :-
    Expression =.. [Operator, Left, Right].

%!  is_constrained(@Number) is semidet.
%
%   True when arithmetic ties the unknown Number to others.

is_constrained(Number) :-
    get_attr(Number, clpfd, _).

%!  number_rank(?Number, +Most, -Rank) is nondet.
%
%   Enumerates the values left for Number from 0 outwards. Rank counts those before it, and
%   negative ones start later. Where Rank would pass Most, it is `beyond` and Number stays unknown.

number_rank(Number, Most, Rank) :-
    (   outwards(Number, 1, 0, 0, Most, Rank)
    ;   outwards(Number, -1, -1, 6, Most, Rank)
    ).

outwards(Number, Sign, From, Rank0, Most, Rank) :-
    nearest(Number, Sign, From, Value),
    (   Rank0 > Most
    ->  Rank = beyond
    ;   Number = Value,
        Rank = Rank0
    ;   Next is Value + Sign,
        Rank1 is Rank0 + 1,
        outwards(Number, Sign, Next, Rank1, Most, Rank)
    ).

nearest(Number, Sign, From, Value) :-
    (   integer(Number)
    ->  (Number - From) * Sign >= 0,
        Value = Number
    ;   \+ is_constrained(Number)
    ->  Value = From
    ;   Sign > 0
    ->  '#>='(Number, From),
        fd_inf(Number, Value)
    ;   '#=<'(Number, From),
        fd_sup(Number, Value)
    ).
