:- use_module('../core/algt_spec').
:- use_module(algt_unparse).

% e ::= Number "+" e | Number
sums:form_masks('Number', 1, 1).
sums:form_masks(e, 3, 3).
sums:constructor(e_plus(Left, Right), 2, [Left-1, Right-3]).
sums:layout(e_plus(Left, Right), e, '::=', [Left:'Number', "+", Right:e]).
sums:'hugs next'("\x27E8\").
sums:'hugs previous'("\x27E9\").
:- dynamic
    sums:token_form/2, sums:brackets/3, sums:verbatim_via/2, sums:literal/1, sums:recurs_left/1,
    sums:continues_with/2, sums:groups_left/1.

:- begin_tests(unparse, [setup(use_spec(sums))]).

test(plain, Text == "1 + 2 + 3") :-
    unparse(e_plus(1, e_plus(2, 3)), Text).

test(regrouped, Text == "\x27E8\1 + 2\x27E9\ + 3") :-
    unparse(e_plus(e_plus(1, 2), 3), Text).

test(marked_brackets_are_not_the_languages_own, fail) :-
    parses_back(e, e_plus(e_plus(1, 2), 3)).

:- end_tests(unparse).
