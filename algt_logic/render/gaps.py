"""What a search has left out, in words."""

from __future__ import annotations

from ..search.derivations import Divergence, Question
from ..search.gaps import Gap, Left
from ..search.runner import Limit, Unknown, Waiting
from ..support.wording import one_of
from .limits import limit_text, waiting_text
from .notation import Notation

_LONGEST_TERM = 200


def gap_text(gap: Gap, notation: Notation) -> str:
    match gap:
        case Gap(_, Limit() as limit):
            return limit_text(limit._replace(rules=()), notation)
        case Gap(kind, Divergence() as divergence):
            first = divergence.candidates[0]
            assert first.relation
            short = notation.cut_at(_LONGEST_TERM)
            goal = short.question(Question(first.relation, first.inputs))
            ways = ", but ".join(f"{short.conclusion(n)} by {n.rule.name}" for n in divergence.pair if n.rule)
            return f"the {'goal' if kind is Left.DIVERGENT_GOAL else 'premise'} `{goal}` is divergent: {ways}"
        case Gap(_, Waiting() as waiting):
            return f"{waiting_text(waiting, notation)} waits for an unknown that nothing fills"
        case Gap(_, Unknown(owner, name, line)):
            rule = next(
                (rule for rule in notation.spec.rules if rule.name == owner and name in ("", *rule.unbound)),
                None,
            )
            name, line = (one_of(rule.unbound, "and"), rule.span.line) if rule else (name, line)
            return f"{owner} (line {line}) cannot run forwards, as nothing binds {name}"
        case Gap(Left.TOKENS, form):
            return f"only some tokens of form {form} were tried"
        case Gap(Left.UNWRITABLE, text):
            return f"`{text}` was left out, as no text parses to that tree"
        case Gap(Left.LEAVES):
            return "one number or name stands for many (--all-leaves lists them)"
        case _:
            return "a candidate was left out, as it could not be checked"


def gap_rules(gap: Gap) -> list[str]:
    """The names of the rules that are to blame."""
    if isinstance(gap.about, Divergence):
        return [node.rule.name for node in gap.about.candidates if node.rule]
    return [gap.about.owner] if isinstance(gap.about, Unknown | Waiting) and gap.about.owner else []
