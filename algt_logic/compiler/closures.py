"""Which relations are closures, such as the `→*` of a `→` with many results, and which only use one.

Their results need no table for each goal: prolog/forward/algt_closures.pl finds them by one search for the
lightest paths. So each rule is cut in two at one premise, and makes one kind of *move*:

    ends     it has no such premise
    again    the premise is its own goal, as in  a →* b, b → c  over  a →* c
    onward   the premise is its last step and gives its outputs, as in  a → b, b →* c  over  a →* c
    asks     the premise is on a closure, and its own relation does not recurse
"""

from __future__ import annotations

from typing import Literal, NamedTuple

from .prolog import Term, Var, variables
from .steps import Do, Lowered
from .structure import Structure


class Move(NamedTuple):
    """`cut` is the index of that premise among the conditions.

    A transitivity goes `again`. Its proofs can all be regrouped to the left at the same weight, so its second
    premise needs only the rules that end. A rule that ends `is_only` if no other goal or rule can give its
    result.
    """

    kind: Literal["ends", "again", "onward", "asks"]
    cut: int = 0
    is_transitive: bool = False
    is_only: bool = False


_ENDS = Move("ends")


def closure_moves(structure: Structure) -> dict[str, dict[int, Move]]:
    """For each such relation, the move of each rule."""
    spec = structure.spec
    plain = [
        symbol
        for symbol, relation in spec.relations.items()
        if not relation.keeps_order
        and not structure.has_step(Do.FOCUS, (Do.PROVE, symbol))
        and (structure.runs_forwards(symbol) or not spec.is_paper)
    ]
    closures = {symbol: moves for symbol in plain if (moves := _recursing(structure, symbol))}
    users: dict[str, dict[int, Move]] = {}
    for symbol in (symbol for symbol in plain if not structure.cycle(Do.PROVE, symbol)):
        moves = {rule: _asking(structure.rules[rule], {*closures}) for rule in structure.rules_of[symbol]}
        users |= {symbol: moves} if any(move != _ENDS for move in moves.values()) else {}
    return closures | users


def _recursing(structure: Structure, symbol: str) -> dict[int, Move] | None:
    if not structure.spec.relations[symbol].many or structure.cycle(Do.PROVE, symbol) != {(Do.PROVE, symbol)}:
        return None
    moves: dict[int, Move] = {}
    for rule in structure.rules_of[symbol]:
        if (move := _own_move(structure.rules[rule], symbol)) is None:
            return None
        moves[rule] = move
    ending = [rule for rule, move in moves.items() if move == _ENDS]
    going_on = {rule: move for rule, move in moves.items() if move != _ENDS}
    if len({(move.kind, move.is_transitive) for move in going_on.values()}) != 1:
        return None
    if len(ending) == 1 and _tells_its_goal(structure, structure.rules[ending[0]], going_on):
        moves[ending[0]] = _ENDS._replace(is_only=True)
    return moves


def _tells_its_goal(structure: Structure, ending: Lowered, going_on: dict[int, Move]) -> bool:
    """Whether the outputs of a rule hold all of its goal that the moves `onward` may change."""
    changing: list[Term] = []
    for rule, move in going_on.items():
        lowered = structure.rules[rule]
        inputs = zip(ending.inputs, lowered.inputs, lowered.conditions[move.cut].inputs, strict=True)
        changing += [own for own, before, after in inputs if before != after]
    is_onward = all(move.kind == "onward" for move in going_on.values())
    return is_onward and not ending.has_choice and {*variables(changing)} <= {*variables(ending.outputs)}


def _own_move(rule: Lowered, symbol: str) -> Move | None:
    own = [index for index, step in enumerate(rule.conditions) if step[:2] == (Do.PROVE, symbol)]
    if not own:
        return _ENDS
    first, last = rule.conditions[own[0]], rule.conditions[own[-1]]
    is_passed_on = own[-1] == len(rule.steps) - 1 and last.outputs[:-1] == rule.outputs
    if len(own) == 1 and first.inputs == rule.inputs:
        return Move("again", own[0])
    if len(own) == 1:
        return Move("onward", own[0]) if is_passed_on else None
    replaced = [new for old, new in zip(rule.inputs, last.inputs, strict=True) if old != new]
    is_transitive = (
        len(rule.steps) == 2
        and is_passed_on
        and first.inputs == rule.inputs
        and all(isinstance(term, Var) for term in rule.inputs)
        and tuple(replaced) == first.outputs[:-1]
    )
    return Move("again", 0, True) if is_transitive else None


def _asking(rule: Lowered, closures: set[str]) -> Move:
    asked = (n for n, step in enumerate(rule.conditions) if step.do is Do.PROVE and step.subject in closures)
    return next((Move("asks", index) for index in asked), _ENDS)
