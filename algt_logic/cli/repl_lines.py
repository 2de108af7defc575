"""From a line typed in the REPL to a command line. Terms need no quotes there, and keep their backslashes."""

from __future__ import annotations

import re
from argparse import ArgumentParser
from typing import NamedTuple

from .suggestions import option_actions, positional_actions

REPL_COMMANDS = ("prove", "query", "trace", "apply", "parse", "test", "check", "export")
OWN_COMMANDS = ("help", "list", "reload", "quit")
SEPARATOR = ";;"
_WORD = re.compile(r"\S+")
_VALUE = re.compile(r"""\s*(?:"([^"]*)"(?!\S)|'([^']*)'(?!\S)|(\S+))""")


class Line(NamedTuple):
    options: list[str]
    positionals: list[str]


def split_command(line: str) -> tuple[str, str]:
    """The command and the rest. A line without a command is for `prove`."""
    word, *rest = line.split(maxsplit=1) or [""]
    return (word, "".join(rest)) if word in REPL_COMMANDS + OWN_COMMANDS else ("prove", line)


def split_arguments(parser: ArgumentParser, text: str) -> Line:
    """A word that names an option is one, up to a word `--`. The other text holds the terms."""
    known, options, terms, position = option_actions(parser), [], "", 0
    while word := _WORD.search(text, position):
        name = word[0].partition("=")[0] if word[0].startswith("--") else word[0]
        if word[0] == "--":
            position = word.end()
            break
        if name not in known:
            terms += text[position : word.end()]
            position = word.end()
            continue
        options.append(word[0])
        position = word.end()
        if name == word[0] and known[name].nargs != 0 and (value := _VALUE.match(text, position)):
            # Joined by `=`, a value may start with a dash.
            options[-1] = f"{known[name].option_strings[-1]}={value[value.lastindex or 0]}"
            position = value.end()
    terms, names = (terms + text[position:]).strip(), []
    if terms and any(action.dest == "function" for action in positional_actions(parser)):
        function, *rest = terms.split(maxsplit=1)
        terms, names = "".join(rest), [function]
    parts = re.split(rf"(?<!\S){SEPARATOR}(?!\S)", terms) if terms else []
    return Line(options, [*names, *(part.strip() for part in parts)])
