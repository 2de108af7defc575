"""The runtime of an exported module: modules that the engine itself runs, copied whole.

Of a module's directives, up to its first empty line, only the imports of libraries are kept. So these modules
share no predicate name, and call each other without naming a module. A library predicate that is not among
the reserved names is called with its module, since a spec may define one of that name.
"""

from __future__ import annotations

import os
import re

from ...spec.typed import Spec
from ...support.files import shipped
from ..backends.builtin_calls import builtin_modules

_MODULES = """
    standalone/algt_standalone standalone/algt_parse standalone/algt_unparse standalone/algt_repairs
    standalone/algt_loops standalone/algt_bracketing
    forward/algt_forward forward/algt_memo forward/algt_instances forward/algt_handover forward/algt_replies
    forward/algt_results
    backward/algt_query backward/algt_backward backward/algt_tasks backward/algt_agenda backward/algt_steps
    backward/algt_evidence backward/algt_leaves backward/algt_renaming backward/algt_replacement
    backward/algt_arithmetic backward/algt_forms backward/algt_notes
    core/algt_candidates core/algt_proofs core/algt_binders core/algt_scopes core/algt_names core/algt_frames
    core/algt_limits core/algt_keys core/algt_substitution core/algt_capture
"""
_TABLES = """
    tables/algt_solving tables/algt_roots tables/algt_fixpoint tables/algt_tables tables/algt_premises
    tables/algt_running tables/algt_calls tables/algt_tests
    tables/algt_answers tables/algt_unknowns tables/algt_store tables/algt_circles
"""


def runtime_modules(spec: Spec) -> list[str]:
    tables = _TABLES.split() if spec.is_paper or spec.has_many else []
    return list(dict.fromkeys([*_MODULES.split(), *tables, *builtin_modules(spec)]))


def runtime_text(spec: Spec, module: str) -> str:
    """The runtime as a part of `module`."""
    libraries, bodies = set[str](), []
    for name in runtime_modules(spec):
        with open(os.path.join(shipped("prolog"), f"{name}.pl"), encoding="utf-8") as file:
            directives, _, body = file.read().partition("\n\n")
        libraries.update(line for line in directives.splitlines() if "library(" in line)
        bodies.append(body.strip())
    text = "\n\n".join(["\n".join(sorted(libraries)), *bodies])
    # An attribute is named after the module that has its hook, and PlDoc takes one <module> to a file.
    return text.replace("algt_forms", module).replace("/** <module>", "/*")


def clashes(runtime: str, taken: set[str]) -> dict[str, str]:
    """New names for the predicates of `runtime` whose names are `taken`. No spec's name ends in `_`."""
    heads = re.findall(r"^(\w+)(?:\(| :-| -->)", runtime, re.MULTILINE)
    return {name: f"{name}_" for name in heads if name in taken}


def renamed(runtime: str, names: dict[str, str]) -> str:
    return re.sub(r"\w+", lambda word: names.get(word[0], word[0]), runtime) if names else runtime
