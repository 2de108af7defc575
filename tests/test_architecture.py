"""Imports point one way, as docs/architecture.md says, and only the command line prints."""

import ast
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "algt_logic"
STAGES = """
    _version limits graphs strings source display errors files cache
    reader grammar typecheck changes loading compiler engine proving
    explaining querying analysis exporting workbench tracing render testing
    api language cli __main__ __init__
"""
ORDER = STAGES.split()
MODULES = sorted(path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py"))


def nodes(module):
    return ast.walk(ast.parse((PACKAGE / module).read_text("utf-8")))


def imported_stages(module):
    for node in nodes(module):
        if isinstance(node, ast.ImportFrom) and node.level == len(module.parts):
            yield from [node.module.split(".")[0]] if node.module else [name.name for name in node.names]


@pytest.mark.parametrize("module", MODULES, ids=str)
def test_a_module_imports_no_later_stage(module):
    own = ORDER.index(module.parts[0].removesuffix(".py"))
    assert [stage for stage in imported_stages(module) if ORDER.index(stage) > own] == []


def test_only_the_command_line_prints():
    printing = {
        module.parts[0]
        for module in MODULES
        for node in nodes(module)
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id == "print"
    }
    assert printing == {"cli"}
