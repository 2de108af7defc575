:- module(algt_spaces,
          [ explore/3                   % +Goal, +Machine, -Answer
          ]).
:- use_module(['../core/algt_spec', '../core/algt_binders', '../core/algt_candidates', '../core/algt_keys']).
:- use_module(['../core/algt_proofs', algt_bursts, algt_forward, algt_handover, algt_memo, algt_replies]).
:- set_prolog_flag(optimise, true).

/** <module> All the states that a relation can reach, breadth first

A state is a goal. States that differ only in bound names are one, and have one number. Each way to write one is a
*spelling*, and the rules and labels of a step are its *kind*. All three are numbered from 0 as they are met, so
each is sent once.

This is for the usual states. At one with a divergent goal, or that needs tables, search/spaces.py goes on by itself.
*/

%!  explore(+Goal, +Machine, -Answer) is multi.
%
%   Answer is batch(Rows, News, Ending) for the next states. Each row has a spelling and a kind for each step of
%   its state. News has a state(Number, Input...) for each new spelling, and each new kind(Rules, Labels). Ending is
%   `more`, `end` or `unsure`.
%
%   Machine is machine(Step, Symbols). Step is step(Goal, out(Output...), Next, Labels), with variables that show where
%   each output goes. The rules of a kind are those of these Symbols.

explore(Goal, Machine, Answer) :-
    setup_call_cleanup(trie_new(Trie),
                       in_search(explored_from(Goal, Machine, space(Trie, 0, 0, 0, 0), Answer)),
                       trie_destroy(Trie)).

explored_from(Goal, Machine, Space, Answer) :-
    (   arg(1, Goal, Symbol),
        is_tabled(Symbol)
    ->  Answer = batch([], [], unsure)
    ;   spelling_number(Space, Goal, _, Queue-Tail, _-_),
        first_burst(Burst),
        batches(Queue, Tail, Burst, Machine, Space, Answer)
    ).

batches(Queue0, Tail0, Burst, Machine, Space, Answer) :-
    (   in_burst(Burst, expanded(Queue0, Tail0, Machine-Space, Rows, News, Queue-Tail)),
        doubts([])
    ->  (   Queue == Tail
        ->  Answer = batch(Rows, News, end)
        ;   Answer = batch(Rows, News, more)
        ;   next_burst(Burst, Longer),
            batches(Queue, Tail, Longer, Machine, Space, Answer)
        )
    ;   Answer = batch([], [], unsure)
    ).

expanded([Goal|Queue], Tail0, Machine-Space, [Row|Rows], News0, Left, Deadline) :-
    pass_first_goals,
    (   'goal candidates'(Goal, Candidates)
    ->  goal_verdict(Candidates, results(Proofs))
    ;   Proofs = []
    ),
    steps_row(Proofs, Goal, Machine, Space, Row, Tail0-Tail, News0-News),
    (   nonvar(Queue),
        is_before(Deadline)
    ->  expanded(Queue, Tail, Machine-Space, Rows, News, Left, Deadline)
    ;   Rows-News-Left = []-[]-(Queue-Tail)
    ).

steps_row([], _, _, _, [], Tail-Tail, News-News).
steps_row([Proof|Proofs], Goal, Machine, Space, [Spelling, Kind|Row], Tail0-Tail, News0-News) :-
    Machine = machine(Step, Symbols),
    proof_rank(Proof, rank(_, _, Outputs)),
    copy_term(Step, step(Goal, Outputs, Next, Labels)),
    spelling_number(Space, Next, Spelling, Tail0-Tail1, News0-News1),
    working_rules([Proof], Symbols, Rules, []),
    numbered_term(Space, kinds, kind(Rules, Labels), Kind, Age),
    (   Age == new
    ->  News1 = [kind(Rules, Labels)|News2]
    ;   News1 = News2
    ),
    steps_row(Proofs, Goal, Machine, Space, Row, Tail1-Tail, News2-News).

spelling_number(Space, Goal, Spelling, Tail0-Tail, News0-News) :-
    numbered_term(Space, spellings, Goal, Spelling, Age),
    (   Age == old
    ->  Tail0-News0 = Tail-News
    ;   (   binder(_, _)
        ->  nameless(Goal, Nameless),
            numbered_term(Space, states, state(Nameless), Number, StateAge)
        ;   Number-StateAge = Spelling-new
        ),
        Goal =.. [goal, _|Inputs],
        State =.. [state, Number|Inputs],
        News0 = [State|News],
        (   StateAge == new
        ->  Tail0 = [Goal|Tail]
        ;   Tail0 = Tail
        )
    ).

counter(spellings, 3).
counter(states, 4).
counter(kinds, 5).

% Age is `new` or `old`.
numbered_term(Space, Sort, Term, Number, Age) :-
    Space = space(Trie, Cells0, _, _, _),
    term_slot(Trie, Term, Slot, Known),
    (   Known \== none
    ->  Number-Age = Known-old
    ;   counter(Sort, Counter),
        arg(Counter, Space, Number),
        Count is Number + 1,
        nb_setarg(Counter, Space, Count),
        fill_slot(Trie, Slot, Term, Number),
        held_cells(Term, Cells0, Cells),
        nb_setarg(2, Space, Cells),
        Age = new
    ).

% The rules of a step and of the steps inside it, without those of typing premises and the like.
working_rules([], _, Rules, Rules).
working_rules([Proof|Proofs], Symbols, Rules0, Rules) :-
    (   proof_goal(Proof, Goal),
        arg(1, Goal, Symbol),
        memberchk(Symbol, Symbols)
    ->  proof_rule(Proof, Rule),
        Rules0 = [Rule|Below],
        known_premises(Proof, Premises),
        working_rules(Premises, Symbols, Below, Rules1)
    ;   Rules1 = Rules0
    ),
    working_rules(Proofs, Symbols, Rules1, Rules).
