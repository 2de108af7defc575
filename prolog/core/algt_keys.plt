:- begin_tests(algt_keys).

test(terms_with_one_hash_have_their_own_slots, Count == 20000) :-
    trie_new(Trie),
    findall(Hash-Slot, ( between(1, 20000, N), term_hash(f(N), Hash), term_number(Trie, f(N), Slot) ), Pairs),
    sort(1, @<, Pairs, Hashes),
    assertion(( length(Hashes, Distinct), Distinct < 20000 )),
    sort(2, @<, Pairs, Slots),
    length(Slots, Count),
    findall(Slot, ( between(1, 20000, N), term_number(Trie, f(N), Slot) ), Again),
    pairs_values(Pairs, Again).

test(a_slot_keeps_its_value, Before-After == none-7) :-
    trie_new(Trie),
    term_slot(Trie, f(a), Slot, Before),
    fill_slot(Trie, Slot, f(a), 7),
    term_slot(Trie, f(a), Slot, After).

test(shared_parts_count_twice_for_a_width_that_always_holds) :-
    numlist(1, 10, Half),
    \+ is_wider_than(40, Half-Half),
    \+ is_always_within(40, Half-Half),
    is_always_within(63, Half-Half).

test(an_open_table_keeps_its_entries, Found == [1, 2]) :-
    open_entry(Table, v("x"), 1),
    open_entry(Table, v("y"), 2),
    maplist(open_entry(Table), [v("x"), v("y")], Found).

:- end_tests(algt_keys).
