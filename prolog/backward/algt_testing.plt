:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../core/algt_spec').

% The input says what the premises do, and then what each of two alternatives does.
toy:'property premises'(0, [Premises, First, Second], [First, Second], []) :-
    algt_testing:behaves(Premises).
:- dynamic toy:'property branches'/1, toy:'property steps'/4.
toy:'property alternatives'(0, 2).
toy:'property alternative'(0, Alternative, Known) :-
    lists:nth0(Alternative, Known, Way),
    algt_testing:behaves(Way).

behaves(yes).
behaves(endless) :-
    behaves(endless).

verdict(Inputs, Verdict) :-
    use_spec(toy),
    given_trials(check(0, 1000, 0), [Inputs], batch([trial(_, Verdict, _)], some)).

:- begin_tests(testing).

test(verdicts, [ forall(member(Inputs-Expected,
                               [ [no, no, no]-unmet,
                                 [endless, no, no]-runaway,
                                 [yes, no, yes]-holds,
                                 [yes, endless, yes]-holds,
                                 [yes, endless, no]-undecided,
                                 [yes, no, endless]-undecided,
                                 [yes, no, no]-refuted([yes, no, no])
                               ])),
                 true(Verdict == Expected)
               ]) :-
    once(verdict(Inputs, Verdict)).
test(a_bit_for_each_success, Used == 0b101) :-
    algt_trials:used([3, 2, 5, 0, 1, 1], Used).

:- end_tests(testing).
