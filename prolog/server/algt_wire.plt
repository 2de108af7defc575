:- begin_tests(algt_wire).

test(children_come_first, Message == "[[[0,97],[2,102]],[0,-1,-7,1]]") :-
    term_message(f(a, -7), Message).

test(lists_have_a_length, Message == "[[],[-1,1,-2,0,-2,2]]") :-
    term_message([1, []], Message).

test(text_is_sent_as_codes, Message == "[[[0,34,10,955]],[0]]") :-
    term_message("\"\n\u03BB", Message).

test(a_large_integer_is_hexadecimal, Digits == "10000000000000000") :-
    Large is 1<<64,
    term_message(Large, Message),
    term_string([[[-1|Codes]], [0]], Message),
    string_codes(Digits, Codes).

test(a_shared_term_is_sent_once, true(Length < 2000)) :-
    numlist(1, 100, Levels),
    foldl([_, Half, pair(Half, Half)]>>true, Levels, leaf, Term),
    term_message(Term, Message),
    string_length(Message, Length).

test(a_deep_term_needs_no_c_stack, true(Length > 200_000)) :-
    numlist(1, 200_000, Levels),
    foldl(wrapped, Levels, leaf, Term),
    term_message(Term, Message),
    string_length(Message, Length).

test(the_term_is_left_as_it_was, Term == f(g(a), g(a))) :-
    Shared = g(a),
    Term = f(Shared, Shared),
    term_message(Term, _).

wrapped(_, Inner, s(Inner)).

:- end_tests(algt_wire).
