:- use_module('../core/algt_spec').
:- use_module(algt_parse).
:- use_module(algt_unparse).

% e ::= "-" e | Number "+" e | Number
sums:form_masks('Number', 1, 1).
sums:form_masks(e, 7, 7).
sums:form_operator(e, '::=').
sums:constructor(e_minus(Negated), 2, [Negated-7]).
sums:constructor(e_plus(Left, Right), 4, [Left-1, Right-7]).
sums:layout(e_minus(Negated), e-0, '::=', ["-", Negated:e]).
sums:layout(e_plus(Left, Right), e-1, '::=', [Left:'Number', "+", Right:e]).
sums:(syntax(e, Tree, S0, S) :-
    algt_unparse:sum_syntax(Tree, S0, S)).
sums:'hugs next'("\x27E8\").
sums:'hugs previous'("\x27E9\").
:- dynamic
    sums:token_form/2, sums:brackets/3, sums:verbatim_via/2, sums:literal/1, sums:recurs_left/1,
    sums:continues_with/2, sums:groups_left/1, sums:growth_group/2, sums:left_recursion/4,
    sums:mentions/2, sums:uses_names/0, sums:'comment marks'/2, sums:'list shape'/5, sums:'list tree'/3,
    sums:'loosest level'/2, sums:'has loops'/0, sums:'only in brackets'/1, sums:'operator at'/4,
    sums:'special gap'/3.

sum_syntax(e_minus(Negated)) -->
    terminal("-"),
    form(e, Negated).
sum_syntax(e_plus(Left, Right)) -->
    form('Number', Left),
    terminal("+"),
    form(e, Right).
sum_syntax(Number) -->
    form('Number', Number).

:- begin_tests(unparse, [setup(use_spec(sums))]).

test(plain, Text == "1 + 2 + 3") :-
    unparse(e_plus(1, e_plus(2, 3)), Text).

test(regrouped, Text == "\x27E8\1 + 2\x27E9\ + 3") :-
    unparse(e_plus(e_plus(1, 2), 3), Text).

test(marked_brackets_are_not_the_languages_own, fail) :-
    parses_back(e, e_plus(e_plus(1, 2), 3)).

test(a_label_where_no_text_would_do, Text-Tree == "1 + \x27E8\Number: -2\x27E9\"-e_plus(1, -2)) :-
    unparse(e_plus(1, -2), Text),
    parse(e, Text, Tree).

:- end_tests(unparse).
