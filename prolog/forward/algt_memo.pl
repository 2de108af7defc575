:- module(algt_memo,
          [ with_memo/1,                % :Goal
            pass_first_goals/0,
            unwatched/0,
            watched/3,                  % :Closure, +Goal, -Result
            afresh/1,                   % :Goal
            loops_cut/1                 % ?Count
          ]).
:- use_module(library(terms), []).
:- use_module(['../core/algt_proofs', '../core/algt_candidates', '../core/algt_keys', '../core/algt_spec']).
:- use_module(algt_handover).
:- set_prolog_flag(optimise, true).

/** <module> Repeated goals: memoising, and goals that need themselves

Looking a goal up costs time in its size, so most goals go by *unwatched*. After a lookup that
misses, as many goals go by as that lookup cost; a hit pays for further lookups with the work
that it saved. Where goals never repeat, lookups thus take a small, fixed share of the time.
Where they do, each unwatched stretch ends in a new entry, so the search is polynomial in the
number of distinct goals.

A goal that needs itself would run forever, so it is sure to be looked up while it is open.
If its relation has a table group, that is handed over (see algt_handover). Otherwise the search
starts again in *exact* mode, in which such a goal fails on that branch. A search that ends without
either has met no such goal.

Exact mode watches every goal up to some *width* in cells, and still samples the wider ones, such as the
rest of a long program. If one of those turns out to lie on a cycle, it starts again with a greater width.

The entry of a goal is one of:

  | open(Depth)              | being proved, at that depth |
  | final(Summary, Cost)     | holds everywhere |
  | looped(Summary, Touched) | loops were cut, but only at this goal or below it |

A goal whose result depended on an open goal above it lies on a cycle, and that result is not kept.
Each such goal is given a number, so that a set of them is an integer with a bit for each. Touched is
the set of those that went into a result. The result holds only while none of them is open, since an
open one would now fail where it then had a proof.
*/

:- meta_predicate
    with_memo(0),
    watched(2, +, -),
    afresh(0).

% A search of fewer goals than this makes no lookup at all.
tuning(first_unwatched, 50).
% A lookup costs as much as this many goals, and one more for every two cells of its goal.
tuning(lookup_price, 60).
% Stretches vary by up to this many goals, so that they do not keep step with a loop of the program.
tuning(jitter, 16).
% The cells that the trie takes for an entry, beside those of its goal.
tuning(entry_cells, 60).
% Beyond this width, every goal is watched.
tuning(widest, 100_000).

%!  with_memo(:Goal) is semidet.
%
%   True when Goal succeeds with an empty memo, in exact mode if it needs that. It may be called inside
%   another such search.

with_memo(Goal) :-
    with_memo(sampling, 0, Goal).

with_memo(Mode, Width, Goal) :-
    catch(in_mode(Mode, Width, Goal), needs_width(Wider), with_memo(exact, Wider, Goal)).

in_mode(Mode, Width, Goal) :-
    (   nb_current(algt_memo, Outer)
    ->  b_getval(algt_path, Path)
    ;   Outer-Path = []-[]
    ),
    b_setval(algt_path, path(0, 0, 0)),
    setup_call_cleanup(trie_new(Trie), in_trie(Mode, Width, Trie, Goal), forget_trie(Trie)),
    b_setval(algt_memo, Outer),
    b_setval(algt_path, Path).

in_trie(Mode, Width, Trie, Goal) :-
    b_setval(algt_memo, memo(Mode, Trie, 0, 0, 0, 0, 0, false, 0, 0, Width)),
    pass_first_goals,
    call(Goal),
    !.

%!  pass_first_goals is det.
%
%   Lets as many goals go by as at the start of a search.

pass_first_goals :-
    tuning(first_unwatched, First),
    let_pass(First).

% The search around this one has lost its count.
forget_trie(Trie) :-
    trie_destroy(Trie),
    nb_setval(algt_unwatched, 0).

% Each goal may have to be asked for its width, or whether its group is handed over. Then watched/3 counts them.
let_pass(Count) :-
    (   ( has_handed_over ; memo_field(mode, exact) )
    ->  nb_setval(algt_unwatched, 0),
        set_memo_field(passing, Count)
    ;   nb_setval(algt_unwatched, Count)
    ).

field(mode, 1).
field(trie, 2).
field(savings, 3).                      % inferences that hits have saved, less those spent
field(cells, 4).                        % stored in the trie
field(bits, 5).                         % numbers given to goals on cycles
field(cuts, 6).                         % how often a loop has decided a result
field(highest, 7).                      % the least depth at which a loop was cut
field(afresh, 8).                       % whether the next entry is to be ignored
field(touched, 9).                      % by the goal that is being proved, so far
field(passing, 10).                     % goals that watched/3 is to let pass
field(width, 11).                       % up to which goals are always watched, or `all`

memo_field(Name, Value) :-
    field(Name, Index),
    nb_getval(algt_memo, Memo),
    arg(Index, Memo, Value).

set_memo_field(Name, Value) :-
    field(Name, Index),
    nb_getval(algt_memo, Memo),
    nb_setarg(Index, Memo, Value).

add_to_memo_field(Name, Amount, Sum) :-
    memo_field(Name, Before),
    Sum is Before + Amount,
    set_memo_field(Name, Sum).

%!  unwatched is semidet.
%
%   True when the next goal need not be looked up.

unwatched :-
    nb_getval(algt_unwatched, Count),
    Count > 0,
    Left is Count - 1,
    nb_setval(algt_unwatched, Left).

%!  afresh(:Goal) is semidet.
%
%   Calls Goal, whose first watched goal is worked out even if it has an entry.

afresh(Goal) :-
    nb_setval(algt_unwatched, 0),
    set_memo_field(passing, 0),
    set_memo_field(afresh, true),
    call(Goal).

%!  loops_cut(?Count) is semidet.
%
%   True when Count goals have failed because they needed themselves; `none` outside exact mode.

loops_cut(Count) :-
    nb_getval(algt_memo, memo(Mode, _, _, _, _, Cuts, _, _, _, _, _)),
    (   Mode == exact
    ->  Count = Cuts
    ;   Count = none
    ).

%!  watched(:Closure, +Goal, -Result) is semidet.
%
%   True when call(Closure, Goal, Result) holds, and Goal is not open. A Result from
%   the memo has `again(_)` in place of its premises. A goal that is being explained has an entry
%   of its own, as why(Goal).

watched(Closure, Goal, Result) :-
    (   relation_of_goal(Goal, _),
        goes_by_tables(Goal)
    ->  set_memo_field(afresh, false),
        'by tables'(Goal, Result)
    ;   memo_field(passing, Count),
        Count > 0,
        is_wide(Goal)
    ->  add_to_memo_field(passing, -1, _),
        b_getval(algt_path, path(Depth, Open, Above)),
        b_setval(algt_path, path(Depth, Open, Depth)),
        call(Closure, Goal, Result),
        b_setval(algt_path, path(Depth, Open, Above))
    ;   looked_up(Closure, Goal, Result)
    ).

is_wide(Goal) :-
    memo_field(width, Width),
    Width \== all,
    is_wider_than(Width, Goal).

widen(Cells) :-
    memo_field(width, Width),
    Wider is 4 * max(Width, Cells) + 256,
    (   tuning(widest, Widest),
        Wider > Widest
    ->  throw(needs_width(all))
    ;   throw(needs_width(Wider))
    ).

% A goal on a cycle must be narrow wherever it comes up.
check_narrow(call(_, Goal, _)) :-
    memo_field(width, Width),
    (   ( Width == all ; is_always_within(Width, Goal) )
    ->  true
    ;   widen(0)
    ).

relation_of_goal(Goal, Symbol) :-
    functor(Goal, goal, _),
    arg(1, Goal, Symbol).

looked_up(Closure, Goal, Result) :-
    memo_field(trie, Trie),
    term_number(Trie, Goal, Key),
    (   trie_lookup(Trie, entry(Key), Entry)
    ->  true
    ;   Entry = new
    ),
    (   Entry = open(_),
        ( Goal = why(Needed) ; Needed = Goal ),
        relation_of_goal(Needed, Symbol),
        'table group'(Symbol, _, _)
    ->  terms:term_size(Goal, Cells),
        throw(needs_tables(group(Symbol, Cells)))
    ;   Entry = open(_),
        memo_field(mode, sampling),
        memo_field(afresh, false)
    ->  terms:term_size(Goal, Cells),
        widen(Cells)
    ;   memo_field(afresh, false),
        usable(Entry, Summary)
    ->  Summary \== failed,
        (   Goal = why(Bare)
        ->  summary_result(Summary, Bare, Result)
        ;   summary_result(Summary, Goal, Result)
        )
    ;   set_memo_field(afresh, false),
        memo_field(mode, Mode),
        worked_out(Mode, Entry, call(Closure, Goal, Result), at(Trie, Key), Summary),
        Summary \== failed
    ).

usable(final(Summary, Cost), Summary) :-
    add_to_memo_field(savings, Cost, _).
usable(open(Depth), failed) :-
    meets_itself(Depth).
usable(looped(Summary, Touched), Summary) :-
    b_getval(algt_path, path(_, Open, _)),
    Touched /\ Open =:= 0,
    touch(Touched),
    add_to_memo_field(cuts, 1, _).

meets_itself(Depth) :-
    b_getval(algt_path, path(_, _, AboveWide)),
    (   Depth > AboveWide
    ->  add_to_memo_field(cuts, 1, _),
        memo_field(highest, Highest0),
        Highest is min(Highest0, Depth),
        set_memo_field(highest, Highest)
    ;   widen(0)
    ).

touch(Bits) :-
    memo_field(touched, Before),
    After is Before \/ Bits,
    set_memo_field(touched, After).

% Bit is the set that holds just this goal, or the empty set if it has no number.
goal_bit(at(Trie, Key), Bit) :-
    (   trie_lookup(Trie, bit(Key), Index)
    ->  Bit is 1 << Index
    ;   Bit = 0
    ).

give_bit(at(Trie, Key), Call) :-
    (   trie_lookup(Trie, bit(Key), _)
    ->  true
    ;   check_narrow(Call),
        add_to_memo_field(bits, 1, Index),
        trie_insert(Trie, bit(Key), Index)
    ).

worked_out(sampling, _, Call, At, Summary) :-
    opened(At, 0, Call, Summary, Cost),
    set_entry(At, final(Summary, Cost)).
% algt_path is path(Depth, Open, AboveWide): how many watched goals are open, the set of those among them with a
% number, and how many of them lie above the innermost wide goal that went by.
worked_out(exact, Entry, Call, At, Summary) :-
    b_getval(algt_path, path(Above, OuterOpen, AboveWide)),
    Depth is Above + 1,
    goal_bit(At, Bit),
    Open is OuterOpen \/ Bit,
    memo_field(cuts, Cuts),
    memo_field(highest, OuterHighest),
    memo_field(touched, OuterTouched),
    Below is Depth + 1,
    set_memo_field(highest, Below),
    set_memo_field(touched, Bit),
    b_setval(algt_path, path(Depth, Open, AboveWide)),
    opened(At, Depth, Call, Summary, Cost),
    b_setval(algt_path, path(Above, OuterOpen, AboveWide)),
    memo_field(highest, Highest),
    (   memo_field(cuts, Cuts)
    ->  set_entry(At, final(Summary, Cost))
    ;   Highest >= Depth
    ->  ignore(( Highest =:= Depth, check_narrow(Call) )),
        memo_field(touched, Touched),
        add_to_memo_field(cells, msb(Touched + 1) // 64, _),
        set_entry(At, looped(Summary, Touched))
    ;   set_entry(At, Entry),
        give_bit(At, Call),
        goal_bit(At, Given),
        touch(Given)
    ),
    touch(OuterTouched),
    NewHighest is min(Highest, OuterHighest),
    set_memo_field(highest, NewHighest).

opened(At, Depth, Call, Summary, Cost) :-
    charge(Call, Size),
    pay_for_lookup(At, Size),
    set_entry(At, open(Depth)),
    statistics(inferences, Before),
    (   call(Call)
    ->  arg(3, Call, Result),
        result_summary(Result, Summary)
    ;   Summary = failed
    ),
    statistics(inferences, After),
    Cost is After - Before.

pay_for_lookup(at(_, Key), Size) :-
    tuning(lookup_price, Base),
    tuning(jitter, Jitter),
    Price is Base + Size // 2 + Key mod Jitter,
    memo_field(savings, Savings),
    memo_field(width, Width),
    (   ( Width == all ; 0 < Width, Size =< Width )
    ->  true
    ;   Savings >= Price
    ->  add_to_memo_field(savings, -Price, _)
    ;   let_pass(Price)
    ).

set_entry(at(Trie, Key), Entry) :-
    ignore(trie_delete(Trie, entry(Key), _)),
    trie_insert(Trie, entry(Key), Entry).

% The trie lies outside the stacks, so it is held to their limit here.
charge(call(_:Closure, Goal, _), Size) :-
    terms:term_size(Goal, Size),
    tuning(entry_cells, Overhead),
    add_to_memo_field(cells, Size + Overhead, Cells),
    current_prolog_flag(stack_limit, Limit),
    (   Cells * 8 > Limit
    ->  functor(Closure, Name, _),
        throw(error(resource_error(memo), inside(Name)))
    ;   true
    ).

% A result is the candidates of a goal, or its failure as algt_explain gives it.
result_summary(Result, Summary) :-
    (   Result = failure(_, Merit, _)
    ->  Summary = failure(Merit)
    ;   mapped_candidates(proof_summary, Result, Summary)
    ).

summary_result(Summary, Goal, Result) :-
    (   Summary = failure(Merit)
    ->  Result = failure(Goal, Merit, again(_))
    ;   mapped_candidates(summary_proof(Goal), Summary, Result)
    ).
