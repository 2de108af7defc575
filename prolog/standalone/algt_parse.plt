:- use_module('../core/algt_spec').
:- use_module(algt_parse).

% e ::= e "-" e | Number
minus:form_masks(e, 3, 3).
minus:form_operator(e, '::=').
minus:growth_group(rule(e, free, tree, whole), [rule(e, free, tree, whole)]).
minus:(left_recursion(e, e_minus(Left, Right), S0, S) :-
    algt_parse:phrase_minus(Left, Right, S0, S)).
minus:(syntax(e, Number, S0, S) :-
    algt_parse:form('Number', Number, S0, S)).
:- dynamic minus:token_form/2, minus:seed_alias/4, minus:mentions/2, minus:uses_names/0,
    minus:'comment marks'/2, minus:'list shape'/5, minus:'list tree'/3, minus:'loosest level'/2.

phrase_minus(Left, Right) -->
    form(e, Left),
    terminal("-"),
    seed(e, Right).

:- begin_tests(parse, [setup(use_spec(minus))]).

test(left_recursion_groups_left, Tree == e_minus(e_minus(1, 2), 3)) :-
    parse(e, " 1 - 2-3 ", Tree).

test(second_attempt_takes_newlines_and_negative_numbers, Tree == e_minus(-1, 2)) :-
    parse(e, "-1\n-2", Tree).

test(the_whole_text_must_match, fail) :-
    parse(e, "1 -", _).

test(a_string_ends_at_its_first_bare_quote, End == 6) :-
    lexeme_end('String', "\"a\\\"b\" \"", 0, End).

:- end_tests(parse).
