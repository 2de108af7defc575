"""The command line of the benchmarks."""

import argparse
import shlex
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from benchmarks import HERE, BenchmarkError, faults, product, queries, racket
from benchmarks.contestants import PEERS, Prover
from benchmarks.hunters import GENERATORS, ProductHunter, RedexHunter
from benchmarks.mutants import load_mutants
from benchmarks.product import CARRIERS, Product
from benchmarks.report import Target, print_machine, progress
from benchmarks.speed import REDEX_SECONDS, STARTUP, SpeedBenchmark, Stopwatch
from benchmarks.workloads import WORKLOADS

_SECONDS = 600
_SPECS = HERE / "specs"
_DESCRIPTION = """Time algt-logic, whole process, beside PLT Redex, Maude, Lark and hand-written Prolog.
Every answer is checked. Tables go to standard output. Exits with 1 on a wrong answer or a crash, but not for
a missed target unless --strict is given. Without a subcommand, runs speed."""


def _list_of(choices: Sequence[str]) -> Callable[[str], list[str]]:
    def names(text: str) -> list[str]:
        chosen = list(dict.fromkeys(text.split(",")))
        for name in chosen:
            if name not in choices:
                raise argparse.ArgumentTypeError(f"'{name}' is not one of {', '.join(choices)}")
        return chosen

    return names


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)


def _size(text: str) -> tuple[str, int]:
    name, _, size = text.partition("=")
    if name not in WORKLOADS:
        raise argparse.ArgumentTypeError(f"expected WORKLOAD=N, with one of {', '.join(WORKLOADS)}")
    return name, _positive(size)


def _file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"no such file: {text}")
    return Path(text).resolve()


def _add_list(parser: argparse.ArgumentParser, flag: str, choices: Sequence[str], default: str) -> None:
    help_text = f"any of {','.join(choices)} (default: {default})"
    parser.add_argument(flag, type=_list_of(choices), metavar="A,B", help=help_text)


def _add_common(parser: argparse.ArgumentParser, peers: Sequence[str]) -> None:
    _add_list(parser, "--peers", peers, "all that are installed")
    parser.add_argument("--quick", action="store_true", help="small sizes and single runs, to try things out")
    parser.add_argument("--strict", action="store_true", help="exit with 1 if a target is missed")
    parser.add_argument(
        "--command",
        type=shlex.split,
        default=product.INSTALLED_COMMAND,
        help="how to start algt-logic, such as ./run (default: the one installed with this Python)",
    )


def _add_timing(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--repeats", type=_positive, metavar="N", help="runs to take the median of (default: 5)")
    add(
        "--timeout",
        type=_positive,
        default=_SECONDS,
        metavar="SECONDS",
        help="per run (default: %(default)s)",
    )


def _add_speed(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, (*CARRIERS, *PEERS))
    _add_timing(parser)
    _add_list(parser, "--workloads", (STARTUP, *WORKLOADS), "all")
    add = parser.add_argument
    add("--stfl", type=_file, default=_SPECS / "lambda.language", help="the spec for sum, lets and typing")
    add(
        "--while",
        type=_file,
        default=_SPECS / "imp.language",
        dest="imp",
        metavar="WHILE",
        help="the spec for loop and endless",
    )
    for flag, whose in (("--size", "a workload's size"), ("--redex-size", "its size for Redex")):
        add(flag, type=_size, action="append", default=[], metavar="WORKLOAD=N", help=f"{whose}; repeatable")
    add(
        "--largest-redex",
        action="store_true",
        help="find the largest sum and loop that Redex finishes in two minutes, from --redex-size up; slow",
    )
    parser.set_defaults(benchmark=_speed)


def _add_queries(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, CARRIERS)
    _add_timing(parser)
    parser.add_argument("--stfl", type=_file, help="another STFL, with a function dom, to query as well")
    parser.add_argument(
        "--lists", type=_file, help="a calculus with Int and List, to find 50 terms of a type in"
    )
    parser.add_argument("--only", default="", metavar="TEXT", help="only the queries whose row has this text")
    parser.set_defaults(benchmark=_queries)


def _add_faults(parser: argparse.ArgumentParser) -> None:
    _add_common(parser, (*CARRIERS, "redex"))
    _add_list(parser, "--generators", GENERATORS, "all of Redex's")
    add = parser.add_argument
    add("--spec", type=_file, default=_SPECS / "pairs.language", help="a sound spec with properties")
    add("--mutants", type=_file, help="its faults, as JSON (default: beside the spec, with the suffix .json)")
    add("--model", type=_file, help="its Redex model (default: the one of its name in benchmarks/redex)")
    add("--only", default="", metavar="TEXT", help="only the faults whose name has this text")
    add("--seeds", type=_positive, metavar="N", help=f"searches per fault (default: {faults.SEEDS})")
    add("--time", type=_positive, metavar="SECONDS", help=f"per search (default: {faults.SECONDS})")
    parser.set_defaults(benchmark=_faults)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=_DESCRIPTION)
    commands = parser.add_subparsers(required=True)
    _add_speed(commands.add_parser("speed", help="proof search and start-up"))
    _add_queries(commands.add_parser("queries", help="relations run backwards"))
    _add_faults(commands.add_parser("faults", help="counterexamples to planted faults"))
    return parser


def _uses(options: argparse.Namespace, peer: str) -> bool:
    """A peer that is asked for by name must be there; any other is left out with a note."""
    if options.peers and peer not in options.peers:
        return False
    available = PEERS[peer].is_available() if peer in PEERS else product.is_available(peer)
    if not available and options.peers:
        raise BenchmarkError(f"{peer} is not installed")
    if not available:
        progress(f"leaving out {peer}, which is not installed")
    return available


def _products(options: argparse.Namespace) -> list[Product]:
    products = [Product(carrier, tuple(options.command)) for carrier in CARRIERS if _uses(options, carrier)]
    if not products and not options.peers:
        raise BenchmarkError("algt-logic has no carrier here; install SWI-Prolog")
    return products


def _repeats(options: argparse.Namespace) -> int:
    return options.repeats or (1 if options.quick else 5)


def _speed(options: argparse.Namespace) -> list[Target]:
    if options.largest_redex and options.timeout < REDEX_SECONDS:
        raise BenchmarkError(f"--largest-redex needs a --timeout of at least {REDEX_SECONDS}")
    sizes = {name: each.quick_size if options.quick else each.size for name, each in WORKLOADS.items()}
    sizes |= dict(options.size)
    smaller = {name: each.redex_size for name, each in WORKLOADS.items() if each.redex_size}
    specs = {"lambda": options.stfl, "imp": options.imp}
    benchmark = SpeedBenchmark(
        provers=[Prover(each, specs) for each in _products(options)],
        peers=[peer for key, peer in PEERS.items() if _uses(options, key)],
        sizes=sizes,
        redex_sizes=sizes | ({} if options.quick else smaller) | dict(options.redex_size),
        find_redex_sizes=options.largest_redex,
        watch=Stopwatch(options.timeout, _repeats(options)),
    )
    return benchmark.report(options.workloads or (STARTUP, *WORKLOADS))


def _queries(options: argparse.Namespace) -> list[Target]:
    chosen = [each for each in queries.all_queries(options.stfl, options.lists) if options.only in str(each)]
    if not chosen:
        raise BenchmarkError(f"no query has '{options.only}' in its row")
    return queries.report(_products(options), chosen, options.timeout, _repeats(options))


def _faults(options: argparse.Namespace) -> list[Target]:
    mutants = load_mutants(options.spec, options.mutants or options.spec.with_suffix(".json"))
    chosen = [mutant for mutant in mutants if options.only in mutant.fault]
    if not chosen:
        raise BenchmarkError(f"no fault has '{options.only}' in its name")
    generators = (options.generators or GENERATORS) if _uses(options, "redex") else ()
    benchmark = faults.FaultBenchmark(
        spec=options.spec,
        mutants=chosen,
        hunters=[ProductHunter(each) for each in _products(options)],
        generators=[RedexHunter(name) for name in generators],
        model=options.model or racket.MODELS / f"{options.spec.stem}.rkt",
        seeds=options.seeds or (1 if options.quick else faults.SEEDS),
        seconds=options.time or (2 if options.quick else faults.SECONDS),
    )
    return benchmark.report()


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help")):
        words.insert(0, "speed")
    options = _parser().parse_args(words)
    try:
        print_machine()
        targets: list[Target] = options.benchmark(options)
    except BenchmarkError as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return int(options.strict and any(target.is_missed for target in targets))
