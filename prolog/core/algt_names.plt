:- use_module(library(plunit)).
:- use_module(library(solution_sequences), [limit/2]).

named_spec:samples(name, ["a", "b", "a2"], number).
named_spec:samples(word, ["@a"], repeat).
named_spec:samples(letter, ["p", "q"], none).
named_spec:keyword("k1").

:- begin_tests(algt_names, [setup(use_spec(named_spec))]).

test(samples_come_first_and_once, all(Text == ["a", "b", "a2", "a1", "a3"])) :-
    limit(5, made_up_token(name, name(Text))).

test(a_token_without_digits_repeats_its_end, all(Text == ["@a", "@aa", "@aaa"])) :-
    limit(3, made_up_token(word, word(Text))).

test(some_kinds_run_out, all(Text == ["p", "q"])) :-
    made_up_token(letter, letter(Text)).

test(a_model_gets_another_number, all(Text == ["x09", "x1", "x2"])) :-
    limit(3, token_like(name("x09"), name(Text))).

test(a_keyword_is_skipped, all(Text == ["k", "k2"])) :-
    limit(2, token_like(name("k"), name(Text))).

test(other_kinds_fall_back_on_samples, all(Text == ["z", "p", "q"])) :-
    token_like(letter("z"), letter(Text)).

:- end_tests(algt_names).
