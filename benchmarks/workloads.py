"""The programs to time, written once and printed in each contestant's notation."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Notation:
    """A format string per construct, whose fields are the construct's parts."""

    num: str
    var: str
    true: str
    group: str
    add: str
    sub: str
    lam: str
    app: str
    choice: str
    assign: str
    seq: str
    loop: str


SOURCE = Notation(
    num="{}",
    var="{}",
    true="True",
    group="({})",
    add="{} + {}",
    sub="{} - {}",
    lam="(\\{}:Int. {})",
    app="{} {}",
    choice="If {} Then {} Else {}",
    assign="{} := {}",
    seq="{} ; {}",
    loop="While {} {{ {} }}",
)
PROLOG = Notation(
    num="num({})",
    var="var({})",
    true="bool(true)",
    group="{}",
    add="add({},{})",
    sub="sub({},{})",
    lam="lam({},'Int',{})",
    app="app({},{})",
    choice="if({},{},{})",
    assign="assign({},{})",
    seq="seq({},{})",
    loop="while({},{})",
)
RACKET = Notation(
    num="{}",
    var="{}",
    true="#t",
    group="{}",
    add="(add {} {})",
    sub="(sub {} {})",
    lam="(lam {} Int {})",
    app="(app {} {})",
    choice="(if {} {} {})",
    assign="(assign {} {})",
    seq="(seq {} {})",
    loop="(while {} {})",
)

_HOLE = "\0"


def _nest(layers: list[str], innermost: str) -> str:
    """Put each layer in the hole of the one before, in linear time."""
    halves = [layer.split(_HOLE) for layer in layers]
    return "".join([*(before for before, _ in halves), innermost, *(after for _, after in reversed(halves))])


def _sum(size: int, n: Notation) -> str:
    return _nest([n.add.format(n.num.format(i), _HOLE) for i in range(1, size)], n.num.format(size))


def _lets(size: int, n: Notation) -> str:
    one = n.num.format(1)
    lets = [
        n.app.format(n.lam.format(f"x{i}", n.add.format(n.var.format(f"x{i}"), _HOLE)), one)
        for i in range(size)
    ]
    return _nest([n.add.format(n.num.format(0), _HOLE), *lets], one)


def _typing(size: int, n: Notation) -> str:
    def summand(i: int) -> str:
        # No two are equal, or a memo table would type one and be done.
        increment = n.lam.format("x", n.add.format(n.var.format("x"), n.num.format(i)))
        call = n.app.format(increment, n.num.format(1))
        return n.group.format(n.choice.format(n.true, call, n.num.format(0)))

    return _nest([n.add.format(summand(i), _HOLE) for i in range(size)], n.num.format(0))


def _loop(size: int, n: Notation) -> str:
    count, total = n.var.format("n"), n.var.format("s")
    body = n.seq.format(
        n.assign.format("s", n.add.format(total, count)),
        n.assign.format("n", n.sub.format(count, n.num.format(1))),
    )
    return n.seq.format(n.assign.format("n", n.num.format(size)), n.loop.format(count, body))


def _triangle(size: int) -> int:
    return size * (size + 1) // 2


@dataclass(frozen=True)
class Workload:
    name: str
    language: str
    """The stem of its spec, its Redex model and its Prolog floor."""
    relation: str
    job: str
    """What the model and the floor are asked to do, where they can do more than one thing."""
    program: Callable[[int, Notation], str]
    answer: Callable[[int], str]
    size: int
    """The size at which the targets are stated."""
    redex_size: int
    """A size that Redex finishes in seconds."""
    quick_size: int


WORKLOADS = {
    workload.name: workload
    for workload in (
        Workload("sum", "lambda", "→*", "evaluate", _sum, lambda n: str(_triangle(n)), 1_000, 200, 30),
        Workload(
            "loop", "imp", "⇒", "run", _loop, lambda n: f"n ↦ 0, s ↦ {_triangle(n)}, ∅", 100_000, 1_000, 100
        ),
        Workload("lets", "lambda", "→*", "evaluate", _lets, lambda n: str(n + 1), 100, 100, 10),
        Workload("typing", "lambda", "::", "type", _typing, lambda _: "Int", 5_000, 200, 20),
    )
}
