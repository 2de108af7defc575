toy:samples(v, ["x", "z", "w"], number).
toy:samples(any, ["a", "b"], none).
toy:samples(bit, ["0", "1"], whole).
toy:keyword("if").
toy:'written token'(v("main")).

% The record after no value of Leaf has met Accept.
refused(Leaf, Accept, Gaps) :-
    start_record,
    \+ plainest([Leaf], known(v("y")), Accept, 5),
    gaps(Gaps).

:- begin_tests(algt_leaves, [setup(use_spec(toy))]).

test(a_fresh_token_comes_before_those_in_use, all(Text == ["x", "y", "main", "z"])) :-
    each_value([v(Text)], known(v("y")), 3).

test(one_fresh_token_stands_for_the_others, Gaps == []) :-
    refused(v(_), fail, Gaps).

test(a_fresh_name_makes_only_its_own_family_special, Gaps-Text == []-"y2") :-
    start_record,
    \+ plainest([v(_)], [], ( read_spelling(v("y1")), fail ), 30),
    gaps(Gaps),
    plainest([v(Text)], known(v("y")), ( read_spelling(v("y2")), Text == "y2" ), 30).

test(but_not_once_a_spelling_is_read, Gaps == [size, bound]) :-
    refused(v(_), ( read_spelling(any), fail ), Gaps).

test(samples_that_run_out_are_noted, [forall(member(Leaf-Expected, [any(_)-[tokens(any)], bit(_)-[]])),
                                      true(Gaps == Expected)]) :-
    refused(Leaf, ( read_spelling(any), fail ), Gaps).

:- end_tests(algt_leaves).
