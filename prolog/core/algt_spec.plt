:- begin_tests(algt_spec).

test(goals_run_in_the_module_in_use, Colours == [red, blue]) :-
    assertz(first:colour(red)),
    assertz(second:colour(blue)),
    findall(Colour, ( member(Module, [first, second]), use_spec(Module), spec(colour(Colour)) ), Colours).

test(each_thread_has_its_own, Colour == green) :-
    assertz(third:colour(green)),
    use_spec(third),
    thread_create(use_spec(first), Thread),
    thread_join(Thread),
    spec(colour(Colour)).

:- end_tests(algt_spec).
