"""How commands report a term that does not parse."""

from __future__ import annotations

from argparse import Namespace

from ..render import records
from ..render.explanations import Explanation
from ..support.errors import TermError
from .console import Exit, say, show_record


def refuse_term(refusal: TermError, options: Namespace, record: records.Record) -> int:
    """Report a term that does not parse, so that the lines after it can go on."""
    say(str(refusal))
    if options.format == "json":
        first = refusal.diagnostics[0]
        explanation = records.plain_record(Explanation("unparsable", first.message, place=first.span))
        show_record({**record, "status": "unparsable", "explanation": explanation})
    return Exit.BAD_INPUT
