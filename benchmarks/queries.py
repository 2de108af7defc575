"""Time relations run backwards, and check each answer by running it forwards."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks import HERE
from benchmarks.measure import Command, Run, run, timed
from benchmarks.product import EXIT_LIMIT, Product, json_lines, same_term
from benchmarks.report import Target, print_targets, progress


@dataclass(frozen=True)
class Query:
    spec: str
    name: str
    arguments: tuple[str, ...]
    """The inputs, then the one output."""
    is_function: bool = False
    answers: int = 1
    max_seconds: float = 1

    def __str__(self) -> str:
        wanted = "first answer" if self.answers == 1 else f"{self.answers} answers"
        return f"{Path(self.spec).name}: {self.name} `{'`, `'.join(self.arguments)}`, {wanted}"


def _relation_queries(spec: str) -> list[Query]:
    return [
        Query(spec, "::", ("?e", "Int -> Bool")),
        Query(spec, "::", (r"(\x : ?T . x + 1)", "?U")),
        Query(spec, "⊢", ("?env", "If b Then n Else 0", "Int")),
        Query(spec, "→", ("?a + 1", "42")),
        Query(spec, "→*", (r"(\x:Int. x + ?n) 40", "42")),
    ]


def _inversion(spec: str) -> Query:
    return Query(spec, "dom", ("?T", "Int"), is_function=True)


def _inhabitants(spec: Path, type_: str) -> Query:
    return Query(str(spec), "::", ("?e", type_), answers=50, max_seconds=2)


def all_queries(stfl: Path | None, lists: Path | None) -> list[Query]:
    """The queries on the project's own specs, then on those that are given."""
    queries = [
        *_relation_queries("stfl.language"),
        _inversion(str(HERE / "specs" / "lambda.language")),
        _inhabitants(HERE / "specs" / "pairs.language", "[[Num -> [Num * Num]] -> [Num -> Num]]"),
    ]
    if stfl:
        queries += [*_relation_queries(str(stfl)), _inversion(str(stfl))]
    if lists:
        queries.append(_inhabitants(lists, "[[Int -> List] -> [Int -> Int]]"))
    return queries


def _holds_forwards(product: Product, query: Query, arguments: Sequence[str], limit: float) -> bool:
    *inputs, output = arguments
    if query.is_function:
        call = run(product.json_command("apply", query.spec, query.name, *inputs), limit)
        return call.exit_code == 0 and same_term(json_lines(call, 0)[0]["output"], output)
    proof = run(
        product.json_command("prove", query.spec, *inputs, f"--relation={query.name}", "--no-proof"), limit
    )
    return proof.exit_code == 0 and same_term(json_lines(proof, 0)[0]["outputs"][0], output)


def time_query(product: Product, query: Query, limit: float, repeats: int) -> Target:
    progress(f"{query} on {product.name}")
    checked: set[tuple[str, ...]] = set()

    def finished(result: Run) -> bool:
        if result.exit_code == EXIT_LIMIT:
            return False
        answers = [tuple(answer["arguments"]) for answer in json_lines(result, 0)]
        if len(set(answers)) != len(answers):
            raise result.complaint("an answer came twice")
        for answer in set(answers) - checked:
            if not _holds_forwards(product, query, answer, limit):
                raise result.complaint(f"the answer {answer} does not hold forwards")
        checked.update(answers)
        # A search that a limit cuts short still exits with 0 once it has an answer.
        return len(answers) >= query.answers

    def command_for(answers: int) -> Command:
        subject = f"--function={query.name}" if query.is_function else f"--relation={query.name}"
        options = (subject, "-n", answers, f"--timeout={limit:g}")
        return product.json_command("query", query.spec, *query.arguments, *options)

    # Fills the cache of compiled specs, for which the first answer is enough.
    run(command_for(1), limit)
    (timing,) = timed([(command_for(query.answers), finished)], limit, repeats)
    return Target(str(query), product.name, timing.seconds if timing else None, query.max_seconds, " s")


def report(products: Sequence[Product], queries: Sequence[Query], limit: float, repeats: int) -> list[Target]:
    targets = [time_query(product, query, limit, repeats) for product in products for query in queries]
    print_targets("Query targets", targets)
    return targets
