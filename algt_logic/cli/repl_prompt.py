"""The REPL's prompt: editing, history and completion."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.output import ColorDepth

from ..search.workbench import ASCII_SPELLINGS, Workbench, spellings
from .commands import command_parser
from .console import uses_colour
from .repl_lines import OWN_COMMANDS, REPL_COMMANDS, split_command
from .suggestions import option_actions, sort_words, values


def typed_lines(current: Callable[[], Workbench]) -> Iterator[str]:
    """Until Ctrl-D. Ctrl-C drops the line that is being typed."""
    session: PromptSession[str] = PromptSession(
        "> ",
        history=_history(),
        completer=LineCompleter(current),
        complete_while_typing=False,
        color_depth=None if uses_colour() else ColorDepth.MONOCHROME,
    )
    with suppress(EOFError):
        while True:
            with suppress(KeyboardInterrupt):
                yield session.prompt()


class LineCompleter(Completer):
    def __init__(self, current: Callable[[], Workbench]) -> None:
        self._current = current

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        bench, line = self._current(), document.text_before_cursor
        *before, word = re.split(r"\s+", line.lstrip())
        command, rest = split_command(line)
        if not before or command in OWN_COMMANDS:
            yield from _starting(word, [*REPL_COMMANDS, *OWN_COMMANDS])
            yield from () if before else _in_term(bench, word)
            return
        parser = command_parser(command)
        action, _ = sort_words(parser, ["SPEC", *rest.split()[: -1 if word else None], word])[-1]
        if action and action.dest == "relation":
            for relation in bench.spec.relations.values():
                if relation.symbol.isprintable() and any(s.startswith(word) for s in spellings(relation)):
                    yield Completion(relation.symbol, -len(word), display_meta=relation.pronunciation or "")
        elif action and action.nargs != "*":
            yield from _starting(word, values(action, bench))
        else:
            if word.startswith("-"):
                yield from _starting(word, list(option_actions(parser)))
            yield from _in_term(bench, word)


def _starting(prefix: str, words: list[str]) -> Iterator[Completion]:
    return (Completion(word, -len(prefix)) for word in words if word.startswith(prefix))


def _in_term(bench: Workbench, word: str) -> Iterator[Completion]:
    """Forms in a hole, keywords from their start, and symbols from their ASCII spelling."""
    if hole := re.search(r"\?\{[^:{}]*:(\w*)$", word):
        yield from _starting(hole[1], list(bench.spec.grammar.named_forms))
        return
    keywords = sorted(keyword for keyword in bench.spec.grammar.keywords if keyword.isprintable())
    for keyword in keywords:
        for spelling in [] if keyword.isascii() else _ascii_spellings(keyword):
            if word.endswith(spelling):
                yield Completion(keyword, -len(spelling))
                break
    if start := re.search(r"\w+$", word):
        yield from _starting(start[0], keywords)


def _ascii_spellings(keyword: str) -> list[str]:
    """`->` for →, and `\\lambda` or `\\` for λ."""
    spelled = ["".join(ASCII_SPELLINGS.get(character, character) for character in keyword)]
    if len(keyword) == 1:
        # Unicode spells it LAMDA.
        name = unicodedata.name(keyword, "").rpartition("LETTER ")[2].lower().replace("lamda", "lambda")
        spelled += ["\\" + name.replace(" ", ""), "\\"]
    return [spelling for spelling in spelled if spelling.isascii()]


def _history() -> History:
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    path = os.path.join(state, "algt-logic", "history")
    try:
        os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
        with open(path, "a+b"):
            return FileHistory(path)
    except OSError:
        return InMemoryHistory()
