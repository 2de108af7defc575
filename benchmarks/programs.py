"""The programs to time, each written once and printed in a contestant's notation."""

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


def right_sum(size: int, n: Notation) -> str:
    return _nest([n.add.format(n.num.format(i), _HOLE) for i in range(1, size)], n.num.format(size))


def lets(size: int, n: Notation) -> str:
    one = n.num.format(1)
    lets = [
        n.app.format(n.lam.format(f"x{i}", n.add.format(n.var.format(f"x{i}"), _HOLE)), one)
        for i in range(size)
    ]
    return _nest([n.add.format(n.num.format(0), _HOLE), *lets], one)


def typing(size: int, n: Notation) -> str:
    def summand(i: int) -> str:
        # No two are equal, or a memo table would type one and be done.
        increment = n.lam.format("x", n.add.format(n.var.format("x"), n.num.format(i)))
        call = n.app.format(increment, n.num.format(1))
        return n.group.format(n.choice.format(n.true, call, n.num.format(0)))

    return _nest([n.add.format(summand(i), _HOLE) for i in range(size)], n.num.format(0))


def loop(size: int, n: Notation) -> str:
    count, total = n.var.format("n"), n.var.format("s")
    body = n.seq.format(
        n.assign.format("s", n.add.format(total, count)),
        n.assign.format("n", n.sub.format(count, n.num.format(1))),
    )
    return n.seq.format(n.assign.format("n", n.num.format(size)), n.loop.format(count, body))


def left_sum(size: int, n: Notation) -> str:
    return _nest([n.add.format(_HOLE, n.num.format(i)) for i in range(size, 1, -1)], n.num.format(1))


def endless(size: int, n: Notation) -> str:
    assignments = [n.assign.format("x", n.num.format(i)) for i in range(size)]
    spin = n.loop.format(n.num.format(1), n.assign.format("x", n.num.format(1)))
    return _nest([n.seq.format(assignment, _HOLE) for assignment in assignments], spin)


def counters(size: int, _: Notation) -> str:
    return f"< {size}, {size}, {size}, {size} >"


def capture(size: int, _: Notation) -> str:
    return "(\\x. " + "\\y. " * size + "x) y"


def assignments(size: int, _: Notation) -> str:
    return " ;\n".join(f"x{i % 10} := x{(i + 1) % 10} + {i} * 2 - y" for i in range(size))


def list_sum(size: int, n: Notation) -> str:
    if n is PROLOG:
        build = "if(equal(var(n),num(0)),nil,cons(var(n),app(var(build),sub(var(n),num(1)))))"
        add_up = "match(var(l),num(0),h,t,add(var(h),app(var(sum),var(t))))"
        return f"rec(build,n,{build},rec(sum,l,{add_up},app(var(sum),app(var(build),num({size})))))"
    return (
        "let rec build(n : int) : int list = if n = 0 then [int] else n :: build (n - 1) in "
        "let rec sum(l : int list) : int = match l with [] => 0 | h :: t => h + sum t in "
        f"sum (build {size})"
    )
