:- module(algt_memo,
          [ with_memo/1,                % :Goal
            unwatched/0,
            watched/3,                  % +Closure, +Goal, -Result
            afresh/1,                   % :Goal
            loops_cut/1                 % ?Count
          ]).
:- use_module(algt_spec).
:- set_prolog_flag(optimise, true).

/** <module> Repeated goals: memoising, and goals that need themselves

Looking a goal up costs time in its size, so most goals go by *unwatched*. After a lookup that
misses, as many goals go by as that lookup cost; a hit pays for further lookups with the work
that it saved. Where goals never repeat, lookups thus take a small, fixed share of the time.
Where they do, each unwatched stretch ends in a new entry, so the search is polynomial in the
number of distinct goals.

A goal that needs itself would run forever, so it is sure to be looked up while it is open.
The search then starts again in *exact* mode, in which every goal is watched and such a goal
fails on that branch. A search that ends without this has met no such goal.

The entry of a goal is one of:

  | open(Depth)              | being proved, at that depth |
  | final(Summary, Cost)     | holds everywhere |
  | looped(Summary, Touched) | loops were cut, but only at this goal or below it |

A goal whose result depended on a goal above it lies on a cycle. That result is not kept, and the
goal gets a bit. Touched has the bits of the goals that went into a result, which holds only while
none of them is open.
*/

:- meta_predicate
    with_memo(0),
    afresh(0).

%!  with_memo(:Goal) is semidet.
%
%   True when Goal succeeds with an empty memo, in exact mode if it needs that.

with_memo(Goal) :-
    catch(in_mode(sampling, Goal), needs_exact_mode, in_mode(exact, Goal)).

in_mode(Mode, Goal) :-
    (   Mode == exact
    ->  nb_setval(algt_unwatched, 0)
    ;   nb_setval(algt_unwatched, 50)
    ),
    b_setval(algt_path, path(0, 0)),
    setup_call_cleanup(trie_new(Trie),
                       ( nb_setval(algt_memo, memo(Mode, Trie, 0, 0, 0, 0, 0, false, 0)),
                         once(Goal)
                       ),
                       trie_destroy(Trie)).

field(mode, 1).
field(trie, 2).
field(savings, 3).                      % in inferences
field(cells, 4).                        % stored in the trie
field(bits, 5).                         % handed out so far
field(cuts, 6).                         % how often a loop has decided a result
field(highest, 7).                      % the least depth at which a loop was cut
field(afresh, 8).
field(touched, 9).                      % by the goal that is being proved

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
    set_memo_field(afresh, true),
    call(Goal).

%!  loops_cut(?Count) is semidet.
%
%   True when Count goals have failed because they needed themselves; `none` outside exact mode.

loops_cut(Count) :-
    nb_getval(algt_memo, memo(Mode, _, _, _, _, Cuts, _, _, _)),
    (   Mode == exact
    ->  Count = Cuts
    ;   Count = none
    ).

%!  watched(+Closure, +Goal, -Result) is semidet.
%
%   True when call(Closure, Goal, Result) holds in the spec, and Goal is not open. A Result from
%   the memo has `again(_)` in place of its premises. A goal that is being explained has an entry
%   of its own, as why(Goal).

watched(Closure, Goal, Result) :-
    term_hash(Goal, Hash),
    memo_field(trie, Trie),
    goal_key(Trie, Goal, Hash, Key),
    (   trie_lookup(Trie, entry(Key), Entry)
    ->  true
    ;   Entry = new
    ),
    (   memo_field(afresh, false),
        usable(Entry, Summary)
    ->  (   Goal = why(Bare)
        ->  summary_result(Summary, Bare, Result)
        ;   summary_result(Summary, Goal, Result)
        )
    ;   set_memo_field(afresh, false),
        memo_field(mode, Mode),
        worked_out(Mode, Entry, call(Closure, Goal, Result), at(Trie, Key), Summary),
        Summary \== failed
    ).

goal_key(Trie, Goal, Candidate, Key) :-
    (   trie_lookup(Trie, Candidate, Other)
    ->  (   Other == Goal
        ->  Key = Candidate
        ;   Next is Candidate + (1<<24),
            goal_key(Trie, Goal, Next, Key)
        )
    ;   Key = Candidate,
        trie_insert(Trie, Key, Goal)
    ).

usable(final(Summary, Cost), Summary) :-
    add_to_memo_field(savings, Cost, _).
usable(open(Depth), failed) :-
    (   memo_field(mode, exact)
    ->  add_to_memo_field(cuts, 1, _),
        memo_field(highest, Highest0),
        Highest is min(Highest0, Depth),
        set_memo_field(highest, Highest)
    ;   throw(needs_exact_mode)
    ).
usable(looped(Summary, Touched), Summary) :-
    b_getval(algt_path, path(_, Open)),
    Touched /\ Open =:= 0,
    touch(Touched),
    add_to_memo_field(cuts, 1, _).

touch(Bits) :-
    memo_field(touched, Before),
    After is Before \/ Bits,
    set_memo_field(touched, After).

goal_bit(at(Trie, Key), Bit) :-
    (   trie_lookup(Trie, bit(Key), Index)
    ->  Bit is 1 << Index
    ;   Bit = 0
    ).

give_bit(at(Trie, Key)) :-
    (   trie_lookup(Trie, bit(Key), _)
    ->  true
    ;   add_to_memo_field(bits, 1, Index),
        trie_insert(Trie, bit(Key), Index)
    ).

worked_out(sampling, _, Call, At, Summary) :-
    At = at(_, Key),
    charge(Call, Size),
    Price is 60 + Size // 2 + Key mod 16,
    memo_field(savings, Savings),
    (   Savings >= Price
    ->  add_to_memo_field(savings, -Price, _)
    ;   nb_setval(algt_unwatched, Price)
    ),
    statistics(inferences, Before),
    opened(At, 0, Call, Summary),
    statistics(inferences, After),
    Cost is After - Before,
    set_entry(At, final(Summary, Cost)).
worked_out(exact, Entry, Call, At, Summary) :-
    charge(Call, _),
    b_getval(algt_path, path(Above, OuterOpen)),
    Depth is Above + 1,
    goal_bit(At, Bit),
    Open is OuterOpen \/ Bit,
    memo_field(cuts, Cuts),
    memo_field(highest, OuterHighest),
    memo_field(touched, OuterTouched),
    set_memo_field(highest, Depth),
    set_memo_field(touched, Bit),
    b_setval(algt_path, path(Depth, Open)),
    opened(At, Depth, Call, Summary),
    b_setval(algt_path, path(Above, OuterOpen)),
    memo_field(highest, Highest),
    (   memo_field(cuts, Cuts)
    ->  set_entry(At, final(Summary, 0))
    ;   Highest =:= Depth
    ->  memo_field(touched, Touched),
        add_to_memo_field(cells, msb(Touched + 1) // 64, _),
        set_entry(At, looped(Summary, Touched))
    ;   set_entry(At, Entry),
        give_bit(At),
        goal_bit(At, Given),
        touch(Given)
    ),
    touch(OuterTouched),
    NewHighest is min(Highest, OuterHighest),
    set_memo_field(highest, NewHighest).

opened(At, Depth, Call, Summary) :-
    set_entry(At, open(Depth)),
    (   spec(Call)
    ->  arg(3, Call, Result),
        result_summary(Result, Summary)
    ;   Summary = failed
    ).

set_entry(at(Trie, Key), Entry) :-
    ignore(trie_delete(Trie, entry(Key), _)),
    trie_insert(Trie, entry(Key), Entry).

% The trie lies outside the stacks, so it is held to their limit here.
charge(call(Closure, Goal, _), Size) :-
    '$term_size'(Goal, _, Size),
    add_to_memo_field(cells, Size + 60, Cells),
    current_prolog_flag(stack_limit, Limit),
    (   Cells * 8 > Limit
    ->  functor(Closure, Name, _),
        throw(error(resource_error(memo), inside(Name)))
    ;   true
    ).

result_summary(proof(Rule, Weight, Depth, _, Outputs, _), proof(Rule, Weight, Depth, Outputs)).
result_summary(both(First, Second), both(FirstSummary, SecondSummary)) :-
    result_summary(First, FirstSummary),
    result_summary(Second, SecondSummary).
result_summary(failure(_, Merit, _), failure(Merit)).

summary_result(proof(Rule, Weight, Depth, Outputs), Goal, proof(Rule, Weight, Depth, Goal, Outputs, again(_))).
summary_result(both(FirstSummary, SecondSummary), Goal, both(First, Second)) :-
    summary_result(FirstSummary, Goal, First),
    summary_result(SecondSummary, Goal, Second).
summary_result(failure(Merit), Goal, failure(Goal, Merit, again(_))).
