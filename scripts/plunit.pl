/** <module> Run one plunit file strictly

Run as `swipl --on-error=status --on-warning=status scripts/plunit.pl -- FILE.plt`,
so that a load error, a warning or a test that leaves a choice point fails the run too.
*/

:- use_module(library(plunit)).
:- use_module(library(main)).

:- initialization(main, main).

%!  main(+Arguments:list(atom)) is det.
%
%   Halts with status 0 when the file in Arguments has tests, and all pass.

main([Tests]) :-
    load_tests(Tests),
    (   current_test(_, _, _, _, _)
    ->  true
    ;   print_message(error, format("~w has no tests", [Tests]))
    ),
    run_tests,
    halt.

%!  load_tests(+Tests:atom) is det.
%
%   Loads Tests into the module beside it, as load_test_files/1 does, but without
%   the tests of that module's imports.

load_tests(Tests) :-
    file_name_extension(Base, plt, Tests),
    (   absolute_file_name(Base, Source, [file_type(prolog), access(read), file_errors(fail)])
    ->  use_module(Source),
        source_file_property(Source, module(Module))
    ;   Module = user
    ),
    load_files(Module:Tests, []).
