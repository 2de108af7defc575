"""Who runs a workload: algt-logic, or one of its peers."""

import re
import shutil
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from benchmarks import HERE, racket
from benchmarks.measure import Command, Run
from benchmarks.product import EXIT_LIMIT, Product
from benchmarks.programs import PROLOG, RACKET, SOURCE
from benchmarks.workloads import Workload


class Contestant(Protocol):
    @property
    def name(self) -> str: ...

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        """Do what must not be timed, and give the command that must."""

    def answer(self, workload: Workload, run: Run) -> str | None:
        """The answer that a run gave, or None if it gave up at a limit of its own."""

    def expected(self, workload: Workload, size: int) -> str: ...


@dataclass(frozen=True)
class Prover:
    product: Product
    specs: Mapping[str, Path]
    """Files to take in place of a workload's language."""

    @property
    def name(self) -> str:
        return self.product.name

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        own, (command, *options) = HERE / "specs" / f"{workload.language}.language", workload.command
        spec = self.specs.get(workload.language) or (own if own.exists() else workload.language)
        options += [f"--relation={workload.relation}", f"--timeout={limit:g}", "--file", "-"]
        return self.product.command(command, spec, *options, stdin=workload.program(size, SOURCE))

    def answer(self, workload: Workload, run: Run) -> str | None:
        return None if run.exit_code == EXIT_LIMIT else workload.read(run)

    def expected(self, workload: Workload, size: int) -> str:
        return workload.answer(size)


class Peer:
    """`key` is its name in `--peers`, and among the peers of a workload."""

    key: str
    name: str
    tools: tuple[str, ...] = ()

    def is_available(self) -> bool:
        return all(map(shutil.which, self.tools))

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        raise NotImplementedError

    def answer(self, workload: Workload, run: Run) -> str:
        if run.exit_code != 0:
            raise run.complaint("crashed")
        return self._read(run)

    def expected(self, workload: Workload, size: int) -> str:
        return (workload.peer_answer or workload.answer)(size)

    def _read(self, run: Run) -> str:
        return run.stdout.partition("\n")[0]


class Floor(Peer):
    key, name, tools = "floor", "Prolog floor", ("swipl",)

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        stem, *job = workload.peers[self.key]
        # -O compiles arithmetic; the stack limit is the memory that algt-logic gets by default.
        swipl = ("swipl", "-f", "none", "-O", "--stack-limit=2g")
        return Command(
            (*swipl, str(HERE / "floor" / f"{stem}.pl"), *job), workload.program(size, PROLOG) + ".\n"
        )


class Redex(Peer):
    key, name, tools = "redex", "Redex", ("racket", "raco")

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        stem, job = workload.peers[self.key]
        racket.compile_model(model := racket.MODELS / f"{stem}.rkt")
        return racket.command(model, job, stdin=workload.program(size, RACKET))


class Maude(Peer):
    """It goes through all the states, and prints only the one that has no step."""

    key, name, tools = "maude", "Maude", ("maude",)

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        (stem,) = workload.peers[self.key]
        search = f"search {workload.program(size, SOURCE)} =>! Last:State .\nquit\n"
        return Command(
            ("maude", "-no-banner", "-no-wrap", "-batch", str(HERE / "maude" / f"{stem}.maude")), search
        )

    def _read(self, run: Run) -> str:
        found = re.search(r"No more solutions\.\s+states: (\d+)\s+rewrites: (\d+)", run.stdout)
        if found is None:
            raise run.complaint("the search did not end")
        return f"{found[1]}, {found[2]}"


class Lark(Peer):
    """It only parses the program."""

    key, name = "lark", "Lark's LALR"

    def prepare(self, workload: Workload, size: int, limit: float) -> Command:
        (stem,) = workload.peers[self.key]
        return Command((sys.executable, str(HERE / f"{stem}.py")), workload.program(size, SOURCE))


PEERS = {peer.key: peer for peer in (Floor(), Redex(), Maude(), Lark())}
