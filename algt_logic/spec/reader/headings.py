"""Tells from the look of a line in which section it belongs, for a file that has lost a heading."""

from __future__ import annotations

import re

from ...support.strings import STRING
from .tokens import NAME

RULE_BAR = re.compile(r"(?:[-─—–]{2,}(?=[\s\w]|$)|[-─—–]+(?=\s*\[))\s*(?:\[\s*(?!\s)(?P<name>.*)\]$)?")
_COMMAND = r"(?i:delete|rename|copy)\s*"
_LOOKS = {
    "Syntax": rf"{NAME}\s*(?:::=|~~=|//=)",
    "Functions": rf"{NAME}\s*: ?{NAME} ?(?:->|→)",
    "Relations": rf"\([^)]+\)\s*:\s*{NAME}\s*\(\s*(?i:in|out)\s*\)|{_COMMAND}\([^)]+\)(?:$|\s+(?i:to|as)\b)",
    "Rules": rf"[-─—–]{{2,}}\s*\[|{_COMMAND}\[",
    "Syntax Style": rf"{NAME}(?:\.\w+)*\s*(?:->|→)\s*{STRING}$",
    "Binders": rf'(?:{STRING}|[^"=|])*\sbinds\s+{NAME}',
}
_ALSO_PREMISES = ("Syntax Style", "Binders")
_KINDS = {
    "Comment": "Comments",
    "Style": "Syntax Style",
    "Binder": "Binders",
    "Function": "Functions",
    "Relation": "Relations",
}


def kind_of(heading: str) -> str:
    """The section of a spec that is written like this section of a spec or of a changes file."""
    others = "Syntax" if "Syntax" in heading else "Rules"
    return next((kind for word, kind in _KINDS.items() if word in heading), others)


def kind_by_look(line: str, present: str | None) -> str | None:
    """The kind of section that `line` starts an item of, if its look tells."""
    kinds = (kind for kind, look in _LOOKS.items() if re.match(look, line))
    return next((kind for kind in kinds if present != "Rules" or kind not in _ALSO_PREMISES), None)
