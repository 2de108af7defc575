"""How commands report a term that does not parse."""

from __future__ import annotations

from argparse import Namespace

from ..render import records
from ..support.errors import TermError
from .console import Exit, say, show_record


def refuse_term(refusal: TermError, options: Namespace, record: records.Record) -> int:
    """Report a term that does not parse, so that the lines after it can go on."""
    say(str(refusal))
    if options.format == "json":
        from ..search.explain.outcomes import of_term_error

        explanation = records.explanation_record(of_term_error(refusal))
        show_record({**record, "status": "unparsable", "explanation": explanation})
    return Exit.BAD_INPUT
