:- begin_tests(algt_wire).

test(children_come_first, Message == "[[[0,97],[2,102]],[0,-1,-7,1]]") :-
    term_message(f(a, -7), Message).

test(lists_have_a_length, Message == "[[],[-6,-2,0,-2,2]]") :-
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

test(full_stacks_do_no_harm, Messages == [Expected]) :-
    scattered(Term),
    term_message(Term, Expected),
    in_new_thread(trail_room, Room),
    findall(Message,
            ( between(0, 80, Left),
              Used is Room - Left,
              in_new_thread(message_after_trailing(Used), Message)
            ),
            All),
    sort(All, Messages).

wrapped(_, Inner, s(Inner)).

% The garbage between the parts makes a collection move each of them by another distance.
scattered(batch([First, p(Goal)], end)) :-
    Goal = goal(a, b),
    numlist(1, 20, _),
    First = p(Goal),
    numlist(1, 20, _).

in_new_thread(Goal, Result) :-
    thread_create((call(Goal, Found), throw(found(Found))), Thread),
    thread_join(Thread, exception(found(Result))).

trail_room(Room) :-
    crowded(_, Cells),
    collections_and_shifts(Before),
    trail_until_changed(1, Cells, Before, Room),
    !.

trail_until_changed(Index, Cells, Before, Room) :-
    arg(Index, Cells, x),
    (   \+ collections_and_shifts(Before)
    ->  Room = Index
    ;   Next is Index + 1,
        trail_until_changed(Next, Cells, Before, Room)
    ).

collections_and_shifts(Collections-Shifts) :-
    statistics(collections, Collections),
    statistics(trail_shifts, Shifts).

message_after_trailing(Count, Message) :-
    crowded(Term, Cells),
    trail(Count, Cells),
    term_message(Term, Message),
    !.

% The choice point makes each binding of a cell go on the trail.
crowded(Term, Cells) :-
    set_prolog_stack(global, min_free(262144)),
    garbage_collect,
    functor(Cells, cells, 20000),
    numlist(1, 6000, _),
    scattered(Term),
    numlist(1, 6000, _),
    between(1, 2, _).

trail(0, _) :-
    !.
trail(Index, Cells) :-
    arg(Index, Cells, x),
    Next is Index - 1,
    trail(Next, Cells).

:- end_tests(algt_wire).
