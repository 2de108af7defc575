"""What may come next on a command line, for the shells and the REPL."""

from __future__ import annotations

from argparse import Action, ArgumentParser
from collections.abc import Sequence

from ..search.workbench import Workbench, spellings


def option_actions(parser: ArgumentParser) -> dict[str, Action]:
    return parser._option_string_actions


def positional_actions(parser: ArgumentParser) -> list[Action]:
    return parser._get_positional_actions()


def sort_words(parser: ArgumentParser, words: Sequence[str]) -> list[tuple[Action | None, str]]:
    """The words that are not the names of options, each with the argument that it is for."""
    options, positionals = option_actions(parser), positional_actions(parser)
    sorted_words: list[tuple[Action | None, str]] = []
    waiting: Action | None = None
    for number, word in enumerate(words, 1):
        if waiting:
            sorted_words.append((waiting, word))
            waiting = None
        elif word in options and number < len(words):
            waiting = None if options[word].nargs == 0 else options[word]
        else:
            sorted_words.append((positionals[0] if positionals else None, word))
            positionals = positionals[1:] if positionals and positionals[0].nargs != "*" else positionals
    return sorted_words


def values(action: Action, bench: Workbench | None) -> list[str]:
    """The words that an argument takes, where they can be listed."""
    if action.choices or bench is None:
        return list(action.choices or ())
    spec = bench.spec
    names = {
        "relation": [name for relation in spec.relations.values() for name in spellings(relation)],
        "function": list(spec.functions),
        "form": list(spec.grammar.named_forms),
        "property": [stated.name for stated in spec.properties],
    }
    return [name for name in names.get(action.dest, []) if name.isprintable()]
