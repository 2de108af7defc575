:- module(algt_spec,
          [ use_spec/1,                 % +Module
            spec/1                      % +Goal
          ]).

/** <module> The spec that this thread works on

Each spec is compiled into a module of its own. The runtime reaches it through spec/1.
*/

%!  use_spec(+Module) is det.
%
%   Makes Module the spec of this thread.

use_spec(Module) :-
    nb_setval(algt_spec, Module).

%!  spec(+Goal) is nondet.
%
%   True when Goal holds in the spec's module.

spec(Goal) :-
    nb_getval(algt_spec, Module),
    call(Module:Goal).
