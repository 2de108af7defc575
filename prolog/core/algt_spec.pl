:- module(algt_spec,
          [ use_spec/1,                 % +Module
            spec/1,                     % +Goal
            with_tables/1,              % +Goal
            % Trees and tokens
            binder/2, name_kind/1, 'names mapped'/3, written/2, samples/3, keyword/1,
            % Forwards
            'goal candidates'/2, 'call value'/2, 'plug tree'/4, 'well formed'/1, 'rules of'/2, 'clauses of'/2,
            'helper holds'/1, 'paper notation'/0, 'many results'/2, 'table group'/3, 'count use'/2,
            'explained once failed'/1, 'direct goal'/4, 'closure move'/3, 'closure rest'/4,
            % Backwards
            relation/7, rule_for/3, rule_number/2, keyword_relation/2, function/4, clause_for/3, covers/3,
            form_masks/3, constructor/3, frame/5, 'builtin formula'/6, 'builtin way'/2, builtin_value/3,
            'name masks'/2, 'searching clause'/2, 'written token'/1, helper/4, helper_for/2,
            'asks relations'/1, 'helper role'/2,
            % Properties
            'property holes'/2, 'property computes'/2, 'property posts'/3, 'property premises'/4,
            'property alternative'/3, 'property alternatives'/2, 'property reaches'/5,
            'property tasks'/4, 'property prefix'/5, 'property steps'/4,
            'property claims'/4, 'flat function'/1, 'written numbers'/1,
            % Exported modules
            syntax/4, left_recursion/4, seed_alias/4, growth_group/2, form_operator/2, token_form/2, literal/1,
            mentions/2, uses_names/0, layout/4, brackets/3, verbatim_via/2, recurs_left/1, groups_left/1,
            continues_with/2, 'hugs next'/1, 'hugs previous'/1, judgement/3, rule_names/2, signature/3,
            % Exported modules with lists, levels or comments
            'next operator'/6, 'loosest level'/2, 'infix keyword'/2, 'list shape'/5, 'list tree'/3,
            'inner list'/3, 'comment marks'/2, 'has loops'/0, 'only in brackets'/1, 'operator at'/4,
            'may follow'/5, 'special gap'/3
          ]).

/** <module> What the runtime asks of the spec that this thread works on

Each spec is compiled into a module of its own, and the predicates above pass their calls on to it.
So the runtime calls them by name, and runs unchanged in an exported module, where it stands beside
the spec. compiler/backends/table_notes.py describes the tables among them.
*/

%!  use_spec(+Module) is det.
%
%   Makes Module the spec of this thread.

use_spec(Module) :-
    nb_setval(algt_spec, Module).

%!  spec(+Goal) is nondet.
%
%   True when Goal holds in the spec's module. This is for the predicates that the compiler names.

spec(Goal) :-
    nb_getval(algt_spec, Module),
    call(Module:Goal).

%!  with_tables(+Goal) is nondet.
%
%   Calls a predicate of the search by tables. Few specs need that, so it is loaded only when this error says
%   so, and the job starts again.

with_tables(Goal) :-
    nb_getval(algt_spec, Module),
    (   current_predicate(Module:'has tables'/1)
    ->  Module:'has tables'(Goal)
    ;   throw(error(lacks_tables, _))
    ).

term_expansion(pass_on_the_other_exports, Clauses) :-
    module_property(algt_spec, exports(Exports)),
    Listed =.. [exports|Exports],
    findall((Head :- nb_getval(algt_spec, Module), Module:Head),
            ( arg(_, Listed, Name/Arity),
              \+ memberchk(Name, [use_spec, spec, with_tables]),
              functor(Head, Name, Arity)
            ),
            Clauses).

pass_on_the_other_exports.
