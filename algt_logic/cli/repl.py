"""The `repl` command."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import suppress
from functools import partial

from ..engine.sessions import current_session
from ..search.workbench import Workbench, spellings
from ..spec.loading import read_sources
from ..spec.printing import parameters_source
from ..support.display import printable
from ..support.errors import AlgtError, EngineError, PlacedError, UsageError
from ..support.source import Source
from ..support.wording import did_you_mean
from . import options as shared
from .commands import command_module, command_parser
from .console import Exit, complain, say, show, standard_input
from .main import exit_code
from .repl_lines import REPL_COMMANDS, split_arguments, split_command

EXAMPLES = ("stfl.language",)

_HELP = """\
TERM                          prove each one-input relation
prove -r REL TERM ;; TERM     prove one relation
query -r REL ARG ;; ARG       fill the ?holes
trace TERM                    take steps until none is left
apply FUNCTION TERM ;; TERM   call a function
parse TERM                    show the parse tree
test, check, export           as on the command line
list                          the spec's relations, functions, forms and properties
reload                        read the spec again; this also happens whenever it has changed
help COMMAND                  the options of a command
quit                          or Ctrl-D

Terms take no quotes, and ;; separates them. Tab completes. Ctrl-C stops a search."""


def configure(parser: ArgumentParser) -> None:
    shared.add_spec(parser)


def run(options: Namespace) -> int:
    """On a terminal the exit code is 0; for lines from a pipe it is the highest of theirs."""
    repl = Repl(options)
    with suppress(EngineError):
        current_session()  # Prolog starts while the user types
    if not sys.stdin.isatty():
        with standard_input() as lines:
            return repl.read(line.decode("utf-8", "replace") for line in lines)
    from .repl_prompt import typed_lines

    show(printable(f"{repl.bench.spec.title or options.spec}: type a term, or help"))
    repl.read(typed_lines(lambda: repl.bench))
    return Exit.OK


class Repl:
    def __init__(self, options: Namespace) -> None:
        self.bench = shared.open_spec(options)
        self._options = options
        self._last_read: tuple[Source, ...] | None = self.bench.sources

    def read(self, lines: Iterable[str]) -> int:
        highest = 0
        for line in filter(None, map(str.strip, lines)):
            if line == "quit":
                break
            highest = max(highest, exit_code(partial(self._carry_out, line)))
        return highest

    def _carry_out(self, line: str) -> int:
        command, rest = split_command(line)
        if rest and command in ("list", "reload", "quit"):
            # A term of the language may start with such a word.
            command, rest = "prove", line
        is_loaded = self._reload(always=command == "reload")
        if command == "reload":
            return Exit.OK if is_loaded else Exit.BAD_INPUT
        if command == "list":
            show("\n".join(map(printable, _contents(self.bench))))
        elif command == "help" and not rest:
            show(_HELP)
        elif command != "help":
            return self._run(command, rest)
        elif rest in REPL_COMMANDS:
            return self._run(rest, "--help")
        else:
            raise UsageError(f"there is no help on {rest}{did_you_mean(rest, REPL_COMMANDS)}")
        return Exit.OK

    def _run(self, command: str, text: str) -> int:
        parser = command_parser(command)
        line = split_arguments(parser, text)
        try:
            options = parser.parse_line([*line.options, "--", self._options.spec, *line.positionals])
        except SystemExit:
            return Exit.OK
        if options.changes:
            raise UsageError("changes are applied at the start: algt-logic repl SPEC -c FILE")
        options.changes, options.bench = self._options.changes, self.bench
        code: int = command_module(command).run(options)
        return code

    def _reload(self, always: bool) -> bool:
        """Whether the spec in use is the one in the files. A broken version is reported in full only once."""
        sources, previous = None, self._last_read
        try:
            sources = read_sources(self._options.spec, self._options.changes)
            if always or sources != previous:
                self.bench = Workbench(sources)
                say(f"reloaded {self._options.spec}")
        except AlgtError as problem:
            if always or sources != previous:
                (say if isinstance(problem, PlacedError) else complain)(str(problem))
        self._last_read = sources
        if sources != self.bench.sources:
            say(f"warning: {self._options.spec} does not load, so its last good version stays in use")
        return sources == self.bench.sources


def _contents(bench: Workbench) -> list[str]:
    spec, lines = bench.spec, []
    for relation in spec.relations.values():
        signature = parameters_source(relation.parameters)
        lines.append(f"({relation.symbol}) : {signature}   {'   '.join(spellings(relation)[1:])}".rstrip())
    lines += [f"{f.name} : {' -> '.join(f.declared_forms)}" for f in spec.functions.values()]
    lines.append(f"forms: {', '.join(spec.grammar.named_forms) or 'none'}")
    return [*lines, f"properties: {', '.join(stated.name for stated in spec.properties) or 'none'}"]
