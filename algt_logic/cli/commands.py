"""The table of commands, and the parsing of a command line."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import NoReturn

from .._version import __version__
from ..engine.sessions import current_session
from ..support.errors import UsageError
from ..support.wording import did_you_mean
from .console import Exit, columns, show

COMMANDS = {
    "prove": "prove a relation, and show the derivation or why there is none",
    "query": "run a relation or function in any direction, with ?holes in its arguments",
    "trace": "apply a one-step relation until it stops",
    "test": "search for counterexamples to the spec's properties",
    "check": "find the mistakes in a spec",
    "parse": "show the parse tree of a term",
    "apply": "call a function",
    "export": "write the spec as Prolog, LaTeX or a .language file",
    "specs": "list the bundled specs, or copy one to start from",
    "repl": "do all this interactively",
    "completion": "print a script that completes commands in your shell",
}
_OPTION = re.compile(r"--[a-z][a-z-]*(=.*)?|-[a-z]\S*", re.DOTALL)
_LITERAL = "\0"
"""Marks a word that argparse is to take as it is. Its own handling of `--` differs between versions."""


class ArgumentParser(argparse.ArgumentParser):
    def parse_line(self, words: Sequence[str]) -> argparse.Namespace:
        """Options may stand anywhere before the first `--`."""
        end = words.index("--") if "--" in words else len(words)
        return self.parse_intermixed_args([*words[:end], *(_LITERAL + word for word in words[end + 1 :])])

    def error(self, message: str) -> NoReturn:
        unknown = re.match(r"unrecognized arguments: (--?[\w-]+)", message)
        hint = did_you_mean(unknown[1], self._option_string_actions) if unknown else ""
        if unknown and (not hint or not unknown[1].startswith("--")):
            hint = "; put -- before a term that looks like an option"
        raise UsageError(f"{message.replace(_LITERAL, '')}{hint}\nSee {self.prog} --help")

    def print_help(self, file: object = None) -> None:
        show(self.format_help().removesuffix("\n"))

    def _parse_optional(self, arg_string: str) -> object:  # type: ignore[override]
        """Terms and symbols such as `-1 + 2` and `->*` are not options."""
        return super()._parse_optional(arg_string) if _OPTION.fullmatch(arg_string) else None

    def _get_values(self, action: argparse.Action, arg_strings: list[str]) -> object:
        if action.option_strings and any(word.startswith(_LITERAL) for word in arg_strings):
            raise argparse.ArgumentError(action, "expected one argument")
        return super()._get_values(
            action, [_LITERAL + word if word == "--" else word for word in arg_strings]
        )

    def _get_value(self, action: argparse.Action, arg_string: str) -> object:
        return super()._get_value(action, arg_string.removeprefix(_LITERAL))


def command_module(name: str) -> ModuleType:
    return import_module(f".{name}", __package__)


def command_parser(name: str) -> ArgumentParser:
    module = command_module(name)
    parser = ArgumentParser(
        prog=f"algt-logic {name}",
        description=COMMANDS[name][0].upper() + COMMANDS[name][1:] + ".",
        epilog="examples:\n" + "\n".join(f"  algt-logic {name} {example}" for example in module.EXAMPLES),
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=min(columns(), 100)),
        allow_abbrev=False,
    )
    module.configure(parser)
    return parser


def dispatch(arguments: Sequence[str]) -> int:
    name, *rest = arguments or [""]
    if name == "--" and rest:
        name, rest = rest[0], ["--", *rest[1:]]
    if name in ("-h", "--help", "help"):
        if not rest or rest[0] not in COMMANDS:
            show(_overview())
            return Exit.OK
        name, rest = rest[0], ["--help"]
    if name in ("--version", "-V"):
        show(f"algt-logic {__version__}")
        session = current_session()
        show(f"SWI-Prolog {session.version()}, carrier: {session.carrier.name}")
        return Exit.OK
    if name not in COMMANDS:
        wrong = f"there is no command {name}{did_you_mean(name, COMMANDS)}" if name else "expected a command"
        raise UsageError(f"{wrong}\n\n{_overview()}")
    parser = command_parser(name)
    try:
        options = parser.parse_line(rest)
    except SystemExit:
        return Exit.OK
    code: int = command_module(name).run(options)
    return code


def _overview() -> str:
    commands = "\n".join(f"  {name:<12}{job}" for name, job in COMMANDS.items())
    return (
        f"usage: algt-logic COMMAND SPEC ...\n\n{commands}\n\n"
        "SPEC is a .language file, or the name of a bundled one. For example:\n"
        '  algt-logic prove stfl.language "(\\x:Int. x+1) 41"\n\n'
        "algt-logic COMMAND --help shows a command's options and examples; --version, the engine in use."
    )
