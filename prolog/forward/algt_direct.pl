:- module(algt_direct,
          [ prove_directly/2,           % +Goal, -Answer
            'lease ended'/8,            % :Closure, +Level, +Weight0, +Depth0, -Outputs, -Weight, -Depth, -Rule
            'lighter of'/3,             % +Found, +Found, -Found
            'lightest of'/2             % +Founds, -Found
          ]).
:- use_module(library(apply), [foldl/4]).
:- use_module(library(terms), []).
:- use_module(['../core/algt_spec', '../core/algt_candidates', '../core/algt_keys']).
:- set_prolog_flag(optimise, true).

/** <module> The runtime of the direct clauses, which give a result without its proof

They are for the usual search, in which no goal is divergent or needs itself. At one that does they give up, and
the forward clauses start again. compiler/backends/accounts.py describes their arguments. What a rule has found
is found(Weight, Rule, Depth, Outputs).

Goals are memoised by sampling, as in algt_memo. Counting each goal would take longer than most rules do, so a
goal gets a *lease* instead: a weight up to which the proof may grow unwatched. Only then is the clock read, which
counts inferences. Lookups that miss come further and further apart, so a long run needs little room.
*/

:- meta_predicate 'lease ended'(:, +, +, +, -, -, -, -).

% A search of fewer inferences than this makes no lookup at all.
tuning(first_unwatched, 500).
% A lookup costs as much as this many inferences, and two more for each cell of its goal.
tuning(lookup_price, 300).
% Stretches vary by up to this much, so that they do not keep step with a loop of the program.
tuning(jitter, 128).
% After so many misses, the stretches are twice as long as at first.
tuning(patience, 16).

%!  prove_directly(+Goal, -Answer) is det.
%
%   Answer is that of prove/4 for one node, or `unsure`.

prove_directly(Goal, Answer) :-
    statistics(inferences, Now),
    tuning(first_unwatched, First),
    Due is Now + First,
    trie_new(Trie),
    Memo = memo(Due, Trie, 0, 0, 0),
    b_setval(algt_direct, Memo),
    call_cleanup(catch(direct_outcome(Goal, Answer), unsure, Answer = unsure), forget_entries(Memo)).

direct_outcome(Goal, outcome(Reply, [], [])) :-
    (   'direct goal'(Goal, Rule, Weight-Depth, Outputs)
    ->  Bare =.. [bare, Rule, Weight, Depth|Outputs],
        Reply = [Bare]
    ;   Reply = []
    ).

%!  'lighter of'(+First, +Second, -Found) is det.
%!  'lightest of'(+Founds:list, -Found) is semidet.
%
%   Found is the lightest, the one by the earliest rule, and else the first. All must have the same result.

'lighter of'(First, Second, Found) :-
    First = found(Weight, Rule, _, Outputs),
    Second = found(OtherWeight, OtherRule, _, Others),
    (   \+ same_outputs(Outputs, Others)
    ->  throw(unsure)
    ;   Weight-Rule @=< OtherWeight-OtherRule
    ->  Found = First
    ;   Found = Second
    ).

'lightest of'([First|Others], Found) :-
    foldl(lighter_than_so_far, Others, First, Found).

lighter_than_so_far(Next, SoFar, Found) :-
    'lighter of'(SoFar, Next, Found).

% The fields of the memo.
field(due, 1).                          % the inferences at which the next goal is looked up
field(trie, 2).
field(cells, 3).                        % stored in the trie
field(savings, 4).                      % inferences that hits have saved, less those spent
field(misses, 5).                       % lookups that no hit has paid for

field_value(Name, Memo, Value) :-
    field(Name, Index),
    arg(Index, Memo, Value).

set_field(Name, Memo, Value) :-
    field(Name, Index),
    nb_setarg(Index, Memo, Value).

add_to_field(Name, Memo, Amount, Sum) :-
    field_value(Name, Memo, Before),
    Sum is Before + Amount,
    set_field(Name, Memo, Sum).

%!  'lease ended'(:Closure, +Level, +Weight0, +Depth0, -Outputs:list, -Weight, -Depth, -Rule) is semidet.
%
%   Proves a goal with a new lease, and looks it up first if that is due. Closure is its predicate with its inputs.

'lease ended'(Closure, Level, Weight0, Depth0, Outputs, Weight, Depth, Rule) :-
    b_getval(algt_direct, Memo),
    arg(1, Memo, Due),
    statistics(inferences, Now),
    (   Now < Due
    ->  Lease is Weight0 + (Due - Now) // 8 + 1,
        leased(Closure, Level, Lease, Weight0, Depth0, Outputs, Weight, Depth, Rule)
    ;   remembered(Memo, Closure, found(Own, Rule, Height, Outputs)),
        Weight is Weight0 + Own,
        Depth is max(Depth0, Level + Height - 1)
    ).

leased(Module:Goal, Level, Lease, Weight0, Depth0, Outputs, Weight, Depth, Rule) :-
    Module:'direct call'(Goal, Level, Lease, Weight0, Depth0, Outputs, Weight, Depth, Rule).

remembered(Memo, Module:Goal, Found) :-
    terms:term_size(Goal, Size),
    tuning(lookup_price, Base),
    Price is Base + 2 * Size,
    field_value(trie, Memo, Trie),
    term_number(Trie, Goal, Key),
    (   trie_lookup(Trie, entry(Key), Entry)
    ->  hit(Entry, Memo, Price, Known)
    ;   missed(Memo, Price, Key),
        trie_insert(Trie, entry(Key), open),
        stored_cells(Memo, Size),
        worked_out(Memo, Module:Goal, Trie, Key, Known)
    ),
    Found = Known.

hit(open, _, _, _) :-
    throw(unsure).
hit(final(Known, Cost), Memo, Price, Known) :-
    add_to_field(savings, Memo, Cost, _),
    (   Cost > Price
    ->  field_value(misses, Memo, Misses),
        Fewer is Misses // 2,
        set_field(misses, Memo, Fewer)
    ;   true
    ).

missed(Memo, Price, Key) :-
    field_value(savings, Memo, Savings),
    (   Savings >= Price
    ->  add_to_field(savings, Memo, -Price, _)
    ;   add_to_field(misses, Memo, 1, Misses),
        tuning(patience, Patience),
        tuning(jitter, Jitter),
        statistics(inferences, Now),
        Due is Now + Price * (Patience + Misses) // Patience + Key mod Jitter,
        set_field(due, Memo, Due)
    ).

worked_out(Memo, Closure, Trie, Key, Known) :-
    statistics(inferences, Before),
    (   leased(Closure, 1, 1, 0, 0, Outputs, Weight, Depth, Rule)
    ->  Known = found(Weight, Rule, Depth, Outputs)
    ;   Known = failed
    ),
    statistics(inferences, After),
    Cost is After - Before,
    terms:term_size(Known, Size),
    stored_cells(Memo, Size),
    (   field_value(trie, Memo, Trie)
    ->  trie_delete(Trie, entry(Key), _),
        trie_insert(Trie, entry(Key), final(Known, Cost))
    ;   true
    ).

% The trie lies outside the stacks. It starts anew once it has a quarter of their limit.
stored_cells(Memo, Size) :-
    add_to_field(cells, Memo, Size + 30, Cells),
    current_prolog_flag(stack_limit, Limit),
    (   Cells * 32 > Limit
    ->  forget_entries(Memo),
        trie_new(Trie),
        set_field(trie, Memo, Trie),
        set_field(cells, Memo, 0)
    ;   true
    ).

forget_entries(Memo) :-
    field_value(trie, Memo, Trie),
    trie_destroy(Trie).
