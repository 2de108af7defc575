:- use_module('../forward/algt_handover').

:- begin_tests(algt_store).

test(what_fills_an_answer_fills_its_premises, Premises == [side([filled])]) :-
    in_search(( store_premises([Unknown], [each([side([Unknown])])], stored(_, Number, _)),
                stored_premises(Number, [filled], Premises)
              )).

test(nothing_is_kept_once_a_loop_is_cut, fail) :-
    in_search(( set_search_field(has_cut, true),
                store_answers(key, []),
                stored_answers(key, _)
              )).

:- end_tests(algt_store).
