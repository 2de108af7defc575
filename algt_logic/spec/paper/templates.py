"""Checks the text of `Written as`, in either notation."""

from __future__ import annotations

from ...support.errors import Diagnostic, error
from ...support.strings import quote
from ...support.wording import counted
from .. import syntax, typed


def template_error(relation: syntax.Relation) -> Diagnostic | None:
    if relation.written_as is None:
        return None
    (text, span), symbol, count = relation.written_as, relation.symbol.text, len(relation.parameters)
    example = quote("_".join(typed.judgement_gaps(symbol, count)) if count > 1 else f"_ {symbol}")
    if text.count("_") != count:
        message = f"{symbol} takes {counted(count, 'argument')}, but this has {text.count('_')} _"
        return error("arity", f"{message}; write one for each, as in {example}", span)
    if not text.replace("_", "").strip():
        return error("syntax", f"expected a sign by which to know the judgement, as in {example}", span)
    if "\n" in text or "\t" in text or '"' in text:
        return error("syntax", "the signs of a judgement cannot have a line break, a tab or a quote", span)
    return None
