"""Small languages that stress one part of the engine each."""

from pathlib import Path

BENCHMARK_SPECS = Path(__file__).parents[2] / "benchmarks" / "specs"
IMP = (BENCHMARK_SPECS / "imp.language").read_text(encoding="utf-8")
LAMBDA = (BENCHMARK_SPECS / "lambda.language").read_text(encoding="utf-8")


def spec(syntax, relations="", rules=(), functions=""):
    """A rule is `premises / conclusion`, and is named R1, R2 and so on."""
    halves = (rule.split(" / ") if " / " in rule else ("", rule) for rule in rules)
    written = "\n".join(f" {above}\n----- [R{n}]\n {below}\n" for n, (above, below) in enumerate(halves, 1))
    sections = {"Syntax": syntax, "Functions": functions, "Relations": relations, "Rules": written}
    return "".join(f" {title}\n=====\n\n{text}\n\n" for title, text in sections.items() if text)


TREES = 't ::= "(" t "," t ")" | "S" t | leaf\nleaf ::= "A" | "B" | Number'

# Shortest paths in a graph with cycles, where a failure holds only under the goals above it.
PATHS = spec(
    'graph ::= edge graph | "."\nedge ::= Number ">" Number',
    "(~) : graph (in), Number (in), Number (in)",
    [
        "g ~ a, a",
        'g ~ b, c / g[a ">" b] ~ a, c',
        'g ~ a, b / g[b ">" c] ~ a, c',
        "g ~ !mod(!plus(a, 1), 3), c\tg ~ a, !mod(c, 2) / g ~ a, c",
    ],
)

# Each premise is proved twice, so a proof is exponentially heavy.
TWICE = spec(
    TREES,
    "(=>) : t (in), Number (out)",
    [
        "(x:leaf) => 1",
        'x => m\tx => n / "S" x => !plus(m, n)',
        'x => m\ty => n\tx => m / "(" x "," y ")" => !plus(m, n)',
        'y => n\tx => m / "(" x "," y ")" => !plus(m, n)',
    ],
)

UNTYPED = spec(
    'x ::= Identifier\nlam ::= "(" "\\\\" x "." e ")"\natom ::= lam | x | ParO e ParC\ne ::= e atom | atom',
    "(→) : e (in), e (out)\n(→*) : e (in), e (out)",
    [
        'v:lam / ("(" "\\\\" x "." b ")") v → !subs:e(x, v, b)',
        "f → g / f a → g a",
        "v:lam / v →* v",
        "a → b\tb →* c / a →* c",
    ],
)

BUILTINS = spec(
    TREES,
    functions="""
value : t -> Number
value((n:Number)) = n
value("S" ("S" x)) = !neg(value(x))
value("S" x) = !mul(value(x), 99999999999, value(x))
value("(" x "," x ")") = !equal(x, "A")
value("(" x "," ("S" y) ")") = !mod(value(x), value(y))
value("(" x "," y ")") = !div(value(x), !min(value(y), 1, 1), 2)
value("A") = !error("no value")
value(x) = 7

leaves : t -> StringUnesc
leaves(x) = !group(x, "!", !subs:t("A", 0, x))

swap : t -> t
swap(c["(" x "," y ")"]) = c["(" y "," value(x) ")"]
swap("(" x "," swap(x) ")") = x
""",
)
