"""Imports point one way, as docs/architecture.md says, and only the command line prints."""

import ast
import re
from importlib.util import resolve_name
from pathlib import Path

import pytest

from algt_logic.spec.builtins import BUILTINS

PACKAGE = Path(__file__).parents[2] / "algt_logic"
ORDER = """
    _version support grammar
    spec.binding spec.typed spec.syntax spec.builtins spec.modes spec.operands spec.paper_source
    spec.printing spec.renaming
    spec.reader spec.typecheck spec.paper spec.reading spec.checking spec.changes spec.loading
    compiler engine search lint render api cli __main__ __init__
""".split()  # noqa: SIM905
MODULES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))


def nodes(module):
    return ast.walk(ast.parse((PACKAGE / module).read_text("utf-8")))


def stage(name):
    """The place in ORDER of a dotted name inside the package. Any other name is one of the package's own."""
    return next((n for n, prefix in enumerate(ORDER) if f"{name}.".startswith(f"{prefix}.")), len(ORDER) - 1)


def imports(module, statements):
    """The dotted names inside the package that `statements` import, when they stand in `module`."""
    folder = ".".join(["algt_logic", *module.parts[:-1]])
    for node in statements:
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = ""
            if isinstance(node, ast.ImportFrom):
                start = resolve_name("." * node.level + (node.module or ""), folder) + "."
            names = [(start + alias.name).partition(".") for alias in node.names]
            yield from (inside for top, _, inside in names if top == "algt_logic")


def later_imports(module, statements):
    own = stage(".".join(module.with_suffix("").parts))
    return [name for name in imports(module, statements) if stage(name) > own]


@pytest.mark.parametrize("module", MODULES, ids=str)
def test_a_module_imports_no_later_stage(module):
    assert later_imports(module, nodes(module)) == []


@pytest.mark.parametrize(
    "statement",
    [
        "from ..render.text import proof_text",
        "from .. import render",
        "from algt_logic.render import text",
        "from algt_logic import load",
        "import algt_logic.render.text",
        "import algt_logic",
    ],
)
def test_each_way_to_import_is_seen(statement):
    assert len(later_imports(Path("search/prover.py"), ast.parse(statement).body)) == 1


def test_every_module_has_its_stage():
    names = [".".join(module.with_suffix("").parts) for module in MODULES]
    assert [name for name in names if ORDER[stage(name)] == "__init__"] == ["__init__", "spec.__init__"]


def test_no_match_on_terms_or_premises_has_a_case_for_all_the_rest():
    """Such a case would hide a new kind from mypy. A match on two terms, or on any node, may have one."""
    open_ended = [
        f"{module}:{node.lineno}"
        for module in MODULES
        for node in nodes(module)
        if isinstance(node, ast.Match) and ast.unparse(node.subject) not in ("(one, other)", "node")
        if re.search(r"\b(syntax|typed)\.[A-Z]", " ".join(ast.unparse(case.pattern) for case in node.cases))
        if any(isinstance(case.pattern, ast.MatchAs) and not case.pattern.pattern for case in node.cases)
    ]
    assert open_ended == []


def test_only_the_records_know_a_builtin_by_name():
    # These names are also Prolog's operators, words for symbols, or the severity of a diagnostic.
    names = BUILTINS.keys() - {"div", "mod", "min", "plus", "less", "error"}
    knowing = {
        str(module)
        for module in MODULES
        for node in nodes(module)
        if isinstance(node, ast.Constant) and node.value in names
    }
    assert knowing == {"spec/builtins.py"}


def test_only_the_command_line_prints():
    printing = {
        module.parts[0]
        for module in MODULES
        for node in nodes(module)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "print"
    }
    assert printing == {"cli"}
