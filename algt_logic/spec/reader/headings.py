"""Tells from the look of a line in which section it belongs, for a file that has lost a heading."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...support.strings import STRING
from .tokens import NAME

RULE_BAR = re.compile(r"(?:[-─—–]{2,}(?=[\s\w]|$)|[-─—–]+(?=\s*\[))\s*(?:\[\s*(?!\s)(?P<name>.*)\]$)?")
_COMMAND = r"(?i:delete|rename|copy)\s*"
_MODE = r"\(\s*(?i:in|out|many)\s*\)"
_LOOKS = {
    "Syntax": rf"{NAME}\s*(?:::=|~~=|//=)",
    "Functions": rf"{NAME}\s*: ?{NAME} ?(?:->|→)",
    "Relations": rf"\([^)]+\)\s*:\s*{NAME}\s*{_MODE}|{_COMMAND}\([^)]+\)(?:$|\s+(?i:to|as)\b)",
    "Rules": rf"[-─—–]{{2,}}\s*\[|{_COMMAND}\[",
    "Syntax Style": rf"{NAME}(?:\.\w+)*\s*(?:->|→)\s*{STRING}$",
    "Binders": rf'(?:{STRING}|[^"=|])*\sbinds\s+{NAME}|[^"]*\s\sbinds\s+{NAME}',
    "Display": rf"(?:{STRING}|!?{NAME})\s+as\s+{STRING}$",
}
_ALSO_PREMISES = ("Syntax Style", "Binders", "Display")
# One such line may be a slip in another section, so these count only for a whole paragraph.
_PARAGRAPH_LOOKS = {
    "Metavariables": rf"(?:{NAME}(?: *, *{NAME})* *: *{NAME}(?: *::=.*)?(?:\n\|.*)*\n){{2,}}",
    "Comments": r'(?:"[^\w"]+"(?: +"[^\w"]+")?\n)+',
}
_KINDS = {
    "Comment": "Comments",
    "Metavariable": "Metavariables",
    "Display": "Display",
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


def kind_of_paragraph(lines: Sequence[str], present: str | None) -> str | None:
    """The kind of section that all of `lines` are in, if they tell together."""
    if present == "Rules" and any(map(RULE_BAR.match, lines)):
        return present  # A premise may look like anything.
    text = "".join(f"{line}\n" for line in lines) if present != "Functions" else ""
    return next((kind for kind, look in _PARAGRAPH_LOOKS.items() if re.fullmatch(look, text)), None)
