scoped:binder(lam(_, _), [binds(1, [2])]).
scoped:name_kind(v(_)).
scoped:samples(v, ["x"], number).
scoped:keyword("if").

:- begin_tests(algt_replacement, [setup(use_spec(scoped))]).

test(a_hole_takes_the_names_around_it, Body == lam(v("x1"), app(v("x"), v("x1")))) :-
    filled_alike(lam(v("x"), Body), lam(v("y"), lam(v("x"), app(v("y"), v("x"))))).

test(a_hole_cannot_escape_its_binder, fail) :-
    filled_alike(lam(v("x"), _), lam(v("y"), v("x"))).

test(an_unknown_value_is_never_captured, Open == lam(v("y1"), app(Value, v("y1")))) :-
    substituted_open(v("x"), Value, lam(v("y"), app(v("x"), v("y"))), [], Open).

:- end_tests(algt_replacement).
