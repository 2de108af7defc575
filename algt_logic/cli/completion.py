"""The `completion` command. Its scripts hand the words to `--suggest`, so they never go out of date."""

from __future__ import annotations

import os
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from collections.abc import Sequence

from ..search.workbench import Workbench
from ..support.errors import AlgtError, UsageError
from ..support.files import bundled
from .commands import COMMANDS, command_parser
from .console import Exit, show
from .suggestions import option_actions, sort_words, values

EXAMPLES = ("bash", "zsh", "fish")

_SCRIPTS = {
    "bash": r"""# In ~/.bashrc:  source <(algt-logic completion bash)
_algt_logic() {
    local word kind
    COMPREPLY=()
    {
        read -r kind
        while IFS= read -r word; do COMPREPLY+=("$word"); done
    } < <(printf '%s\n' "${COMP_WORDS[@]:1:COMP_CWORD}" | algt-logic completion --suggest 2>/dev/null)
    if [[ $kind == files ]]; then
        while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$2")
    fi
}
complete -o filenames -F _algt_logic algt-logic""",
    "zsh": r"""#compdef algt-logic
# In ~/.zshrc, after compinit:  source <(algt-logic completion zsh)
_algt_logic() {
    local -a lines
    lines=("${(@f)$(print -rl -- "${(@)words[2,CURRENT]}" | algt-logic completion --suggest 2>/dev/null)}")
    compadd -- "${(@)lines[2,-1]}"
    [[ $lines[1] == files ]] && _files
    return 0
}
if [[ $funcstack[1] == _algt-logic ]]; then _algt_logic; else compdef _algt_logic algt-logic; fi""",
    "fish": r"""# In ~/.config/fish/config.fish:  algt-logic completion fish | source
function __algt_logic
    set -l current (commandline -ct)
    set -l words (commandline -opc) "$current"
    set -l lines (printf '%s\n' $words[2..-1] | algt-logic completion --suggest 2>/dev/null)
    string join \n -- $lines[2..-1]
    test "$lines[1]" = files; and __fish_complete_path "$current"
end
complete -c algt-logic -f -a '(__algt_logic)'""",
}
_BUNDLED = {"spec": ".language", "name": ".language", "changes": ".language-changes"}
_PATHS = ("spec", "changes", "file", "output")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("shell", nargs="?", choices=list(_SCRIPTS), help="the script says how to load it")
    parser.add_argument("--suggest", action="store_true", help=SUPPRESS)


def run(options: Namespace) -> int:
    if options.suggest:
        typed = os.fsdecode(sys.stdin.buffer.read()).removesuffix("\n").split("\n")
        words = [word.replace("\\", "").strip("'\"") for word in typed]
        takes_files, found = _suggest(words)
        show("\n".join(["files" if takes_files else "words", *(w for w in found if w.startswith(words[-1]))]))
    elif options.shell:
        show(_SCRIPTS[options.shell])
    else:
        raise UsageError("expected a shell: bash, zsh or fish")
    return Exit.OK


def _suggest(words: Sequence[str]) -> tuple[bool, list[str]]:
    """Whether the last of the words may be a path, and what else it may be."""
    command, *rest = words
    if not rest or command == "help":
        return False, [*COMMANDS, "--help", "--version"]
    if command not in COMMANDS:
        return False, []
    parser = command_parser(command)
    *earlier, (action, current) = sort_words(parser, rest)
    if current.startswith("-") and not (action and action.option_strings):
        return False, [name for name, option in option_actions(parser).items() if option.help != SUPPRESS]
    if action is None:
        return False, []
    if action.dest in _BUNDLED or action.dest in _PATHS:
        return action.dest in _PATHS, bundled(_BUNDLED[action.dest]) if action.dest in _BUNDLED else []
    specs, changes = (
        [os.path.expanduser(word) for owner, word in earlier if owner and owner.dest == dest]
        for dest in ("spec", "changes")
    )
    return False, values(action, _open(specs[0], changes) if specs else None)


def _open(spec: str, changes: Sequence[str]) -> Workbench | None:
    try:
        return Workbench.open(spec, changes)
    except AlgtError:
        return None
