"""Proofs as one HTML page. The page holds them as data, and page.js draws the steps that are unfolded."""

from __future__ import annotations

import json
from collections.abc import Sequence
from html import escape
from importlib.resources import files

from ...spec.typed import Rule
from ...support.display import printable
from ..figures import Exhibit, Inference
from ..notation import Notation
from ..patterns import PaperPrinter
from ..runs import COLOURS, merged


def draw(exhibits: Sequence[Exhibit], notation: Notation, fragment: bool) -> str:
    used = {step.rule for exhibit in exhibits for figure in exhibit.figures for step in figure}
    rules = [rule for rule in notation.spec.rules if printable(rule.name) in used]
    data = {
        "exhibits": [
            {"heading": heading, "figures": [list(map(_step, figure)) for figure in figures], "notes": notes}
            for heading, figures, notes in exhibits
        ],
        "rules": [_rule(rule, PaperPrinter(notation.printer)) for rule in rules],
    }
    # Without a `<`, no text can end the script element.
    payload = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    colours = "".join(f".{name} {{ color: #{colour.rgb}; }}\n" for name, colour in COLOURS.items())
    title = escape(printable(notation.spec.title or "Derivation"))
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
{_asset("page.css")}{colours}</style>
</head>
<body>
<main><h1>{title}</h1><noscript>This page needs JavaScript; --format svg does not.</noscript></main>
<aside aria-live="polite">Click a rule's name to see the rule, and ⊕ or ⊖ to unfold or fold premises.</aside>
<script id="data" type="application/json">{payload}</script>
<script>
{_asset("page.js")}</script>
</body>
</html>
"""


def _step(step: Inference) -> list[object]:
    return [merged(step.conclusion), step.rule, step.premises, step.has_failed, step.weight]


def _rule(rule: Rule, paper: PaperPrinter) -> dict[str, object]:
    return {
        "name": printable(rule.name),
        "place": printable(f"{rule.span.source.name}, line {rule.span.line}"),
        "premises": [merged(paper.premise(premise)) for premise in rule.premises],
        "conclusion": merged(paper.premise(rule.conclusion)),
    }


def _asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
