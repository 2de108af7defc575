:- use_module('../core/algt_spec').
:- use_module(algt_forms).

% e ::= a "+" e | a, with a ::= Number | "T"
sums:form_masks(e, 7, 7).
sums:form_masks(a, 3, 3).
sums:form_masks(sum, 4, 4).
sums:constructor(a_t, 2, []).
sums:constructor(e_plus(Left, Right), 4, [Left-3, Right-7]).

:- begin_tests(forms, [setup(use_spec(sums))]).

test(forms_intersect, fail) :-
    is_a(a, Tree),
    is_a(sum, Tree).
test(the_only_constructor_is_taken) :-
    is_a(sum, Tree),
    subsumes_term(e_plus(_, _), Tree).
test(a_form_check_allows_regrouping) :-
    is_a(e, Tree),
    Tree = e_plus(e_plus(1, 2), 3).
test(a_hole_is_never_regrouped, fail) :-
    well_formed(e, Tree),
    Tree = e_plus(e_plus(1, 2), 3).
test(a_hole_is_finite, fail) :-
    well_formed(e, Tree),
    Tree = e_plus(1, Tree).
test(unknown_trees_count_as_one, Size == 5) :-
    tree_size(e_plus(_, e_plus(a_t, 2)), 0, Size).

:- end_tests(forms).
