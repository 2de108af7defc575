:- begin_tests(algt_builtins, [setup(use_spec(sums))]).

sums:written(e_plus(Left, Right), [Left, "+", Right]).
sums:written(e_zero, ["Zero"]).

test(equal, Truths == [1, 0]) :-
    all_equal([e_plus(1, 2), e_plus(1, 2)], Same),
    all_equal([1, 1, 2], Different),
    Truths = [Same, Different].

test(text_equals_a_token_or_keyword) :-
    equal_trees(text("x"), identifier("x")),
    equal_trees(e_zero, text("Zero")).

test(text_equals_no_sequence, fail) :-
    equal_trees(text("x"), e_plus(identifier("x"), 1)).

test(group_joins_all_leaves, Token == stringUnesc("1+Zerox!")) :-
    grouped([e_plus(1, e_zero), identifier("x"), text("!")], Token).

test(subs_does_not_enter_what_it_puts_in, Result == e_plus(e_plus(1, 1), 2)) :-
    subs(1, e_plus(1, 1), e_plus(1, 2), Result).

test(subs_by_text, Result == e_plus(0, identifier("y"))) :-
    subs(text("x"), 0, e_plus(identifier("x"), identifier("y")), Result).

test(subs_shares_what_is_unchanged) :-
    Kept = e_plus(2, 3),
    subs(1, 0, e_plus(1, Kept), e_plus(_, Result)),
    same_term(Kept, Result).

:- end_tests(algt_builtins).
