"""Time proof search and start-up, and compare them with the peers and the targets."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from benchmarks import BenchmarkError
from benchmarks.contestants import Contestant, Peer, Prover, Redex
from benchmarks.measure import Command, Run, Timing, Trial, run, timed
from benchmarks.product import same_term
from benchmarks.report import Target, number, print_table, print_targets, progress
from benchmarks.workloads import WORKLOADS, Workload

STARTUP = "startup"
REDEX_SECONDS = 120
_README_ARGUMENTS = ("prove", "stfl.language", r"(\x:Int. x+1) 41")
_BARE_STARTS = {"python -c ''": (sys.executable, "-c", ""), "swipl -g halt": ("swipl", "-g", "halt")}

_MAX_TIMES_BARE_START = 5
_MAX_TIMES_PEER = {
    "sum": 20,
    "loop": 2,
    "list": 3,
    "states": 15,
    **dict.fromkeys(["closure", "closure-left", "normal-forms"], 5),
    "program": 1.5,
}
_MAX_TIMES_README = {"lets": 10}
_MAX_TIMES_WORKLOAD = {"contexts": ("congruence", 3)}
_MAX_MEGABYTES = {"loop": 1000, **dict.fromkeys(["closure", "closure-left", "normal-forms"], 300)}
_MIN_SPEEDUP_ON_REDEX = {"sum": 50, "loop": 50, "contexts": 100}
# Linear growth is 10×; the rest allows for noise and caches, and is far from a quadratic's 100×.
_MAX_GROWTH = dict.fromkeys(["loop", "typing", "rename", "program", "endless"], 15)
_NOISE_SECONDS = 0.005
_NOISE_MEGABYTES = 1


@dataclass
class Stopwatch:
    """Times each thing once, however many comparisons use it, and checks every answer."""

    limit: float
    repeats: int
    _timings: dict[tuple[str, str, int], Timing | None] = field(default_factory=dict)

    def workload(self, who: Contestant, workload: Workload, size: int) -> Timing | None:
        self.in_turns([(who, workload, size)])
        return self._timings[who.name, workload.name, size]

    def in_turns(self, entries: Iterable[tuple[Contestant, Workload, int]]) -> None:
        trials: dict[tuple[str, str, int], Trial] = {}
        for who, workload, size in entries:
            if (key := (who.name, workload.name, size)) not in self._timings:
                progress(f"{workload.name} {size:,} on {who.name}")
                run(who.prepare(workload, 1, self.limit), self.limit)  # Fills the caches.
                trials[key] = who.prepare(workload, size, self.limit), partial(_finished, who, workload, size)
        self._timings |= zip(trials, timed(list(trials.values()), self.limit, self.repeats), strict=True)

    def start(self, name: str, command: Command, *expected: str) -> Timing | None:
        def finished(result: Run) -> bool:
            if result.exit_code != 0 or not all(text in result.stdout for text in expected):
                raise result.complaint("wrong answer")
            return True

        key = (name, STARTUP, 0)
        if key not in self._timings:
            progress(f"start-up of {name}")
            run(command, self.limit)
            # Short runs are the noisiest, and the cheapest to repeat.
            (self._timings[key],) = timed([(command, finished)], self.limit, 3 * self.repeats)
        return self._timings[key]

    def readme(self, prover: Prover) -> Timing | None:
        return self.start(prover.name, prover.product.command(*_README_ARGUMENTS), "42")


def _finished(who: Contestant, workload: Workload, size: int, result: Run) -> bool:
    answer, expected = who.answer(workload, result), who.expected(workload, size)
    if answer is not None and not same_term(answer, expected):
        raise result.complaint(f"{workload.name} {size} should give {expected[:200]}")
    return answer is not None


def largest_size(finishes: Callable[[int], bool], start: int) -> int:
    """The largest size that finishes, to within a tenth."""
    good, bad = 0, start
    while finishes(bad):
        good, bad = bad, 2 * bad
    while bad > max(good + 1, 1.1 * good):
        middle = max(good + 1, math.isqrt(good * bad)) if good else bad // 2
        good, bad = (middle, bad) if finishes(middle) else (good, middle)
    if good == 0:
        raise BenchmarkError("no size finishes within the time limit")
    return good


def _seconds(timing: Timing | None) -> float | None:
    return timing.seconds if timing else None


def _megabytes(timing: Timing | None) -> float | None:
    return timing.peak_bytes / 1e6 if timing and timing.peak_bytes else None


def _ratio(top: Timing | None, bottom: Timing | None) -> float | None:
    return top.seconds / bottom.seconds if top and bottom else None


def _unless_stated(workload: Workload, size: int) -> str:
    return "" if size == workload.size else f"stated for n = {workload.size:,}"


def _time_cell(timing: Timing | None) -> str:
    return number(timing.seconds, " s") if timing else "hit a limit"


@dataclass(frozen=True)
class SpeedBenchmark:
    provers: Sequence[Prover]
    peers: Sequence[Peer]
    sizes: Mapping[str, int]
    redex_sizes: Mapping[str, int]
    find_redex_sizes: bool
    """Go on from `redex_sizes` to the largest that Redex finishes in two minutes."""
    watch: Stopwatch

    def report(self, names: Sequence[str]) -> list[Target]:
        targets = list(self._startup()) if STARTUP in names else []
        rows: list[tuple[str, ...]] = []
        for workload in (WORKLOADS[name] for name in names if name != STARTUP):
            size = self.sizes[workload.name]
            peers = [peer for peer in self.peers if peer.key in workload.peers]
            self._time(workload, [*self.provers, *(peer for peer in peers if not isinstance(peer, Redex))])
            for prover in self.provers:
                rows.append(self._row(prover, workload, size))
                targets += self._targets(prover, workload, size)
            for peer in peers:
                own_size = self._redex_size(peer, workload) if isinstance(peer, Redex) else size
                rows.append(self._row(peer, workload, own_size))
                targets += self._against(peer, workload, own_size)
        header = ("Workload", "n", "Run by", "Time", "Peak memory", "Time at a tenth", "Growth", "of memory")
        print_table("Workloads, and their growth from a tenth, net of start-up", header, rows)
        print_targets("Speed targets", targets)
        return targets

    def _time(self, workload: Workload, contestants: Sequence[Contestant]) -> None:
        size = self.sizes[workload.name]
        entries = [(who, workload, n) for n in (size, workload.tenth(size), 1) for who in contestants]
        if workload.name in _MAX_TIMES_WORKLOAD:
            other = WORKLOADS[_MAX_TIMES_WORKLOAD[workload.name][0]]
            entries += [(prover, other, size) for prover in self.provers]
        self.watch.in_turns(entries)

    def _startup(self) -> Iterator[Target]:
        bare = {name: self.watch.start(name, Command(arguments)) for name, arguments in _BARE_STARTS.items()}
        readme = {prover.name: self.watch.readme(prover) for prover in self.provers}
        rows = [(name, _time_cell(t), number(_megabytes(t), " MB")) for name, t in (bare | readme).items()]
        print_table("Start-up", ("Command", "Time", "Peak memory"), rows)
        both = Timing(sum(t.seconds for t in bare.values() if t), None) if all(bare.values()) else None
        for name, timing in readme.items():
            yield Target(
                "README command / bare starts", name, _ratio(timing, both), _MAX_TIMES_BARE_START, "×"
            )

    def _row(self, who: Contestant, workload: Workload, size: int) -> tuple[str, ...]:
        full, tenth = (self.watch.workload(who, workload, n) for n in (size, workload.tenth(size)))
        return (
            workload.name,
            f"{size:,}",
            who.name,
            _time_cell(full),
            number(_megabytes(full), " MB"),
            _time_cell(tenth),
            number(self._net_growth(who, workload, size, _seconds, _NOISE_SECONDS), "×"),
            number(self._net_growth(who, workload, size, _megabytes, _NOISE_MEGABYTES), "×"),
        )

    def _net_growth(
        self,
        who: Contestant,
        workload: Workload,
        size: int,
        amount: Callable[[Timing | None], float | None],
        noise: float,
    ) -> float | None:
        """Growth from a tenth of the size, less that at size 1, since start-up would hide a quadratic."""
        full, tenth, start = (
            amount(self.watch.workload(who, workload, n)) for n in (size, workload.tenth(size), 1)
        )
        if not (full and tenth and start) or min(full, tenth) - start < noise:
            return None
        return (full - start) / (tenth - start)

    def _targets(self, prover: Prover, workload: Workload, size: int) -> Iterator[Target]:
        name = workload.name
        timing = self.watch.workload(prover, workload, size)
        caveat = _unless_stated(workload, size)

        def target(what: str, measured: float | None, bound: float, unit: str, doubt: str = "") -> Target:
            return Target(
                f"{name} {size:,} {what}", prover.name, measured, bound, unit, caveat=caveat or doubt
            )

        if name in _MAX_TIMES_WORKLOAD:
            other, bound = _MAX_TIMES_WORKLOAD[name]
            yield target(
                f"/ {other}", _ratio(timing, self.watch.workload(prover, WORKLOADS[other], size)), bound, "×"
            )
        if name in _MAX_TIMES_README:
            readme = self.watch.readme(prover)
            yield target("/ README command", _ratio(timing, readme), _MAX_TIMES_README[name], "×")
        if name in _MAX_MEGABYTES:
            doubt = "no memory figures here" if timing and not timing.peak_bytes else ""
            yield target("peak memory", _megabytes(timing), _MAX_MEGABYTES[name], " MB", doubt)
        if name in _MAX_GROWTH:
            growth = self._net_growth(prover, workload, size, _seconds, _NOISE_SECONDS)
            doubt = "n/10 is lost in start-up" if timing and growth is None else ""
            yield target("net growth from n/10", growth, _MAX_GROWTH[name], "×", doubt)

    def _searches(self, workload: Workload) -> bool:
        return self.find_redex_sizes and workload.name in _MIN_SPEEDUP_ON_REDEX and bool(workload.redex_size)

    def _redex_size(self, redex: Redex, workload: Workload) -> int:
        start = self.redex_sizes[workload.name]
        if not self._searches(workload):
            return start

        def finishes(size: int) -> bool:
            timing = self.watch.workload(redex, workload, size)
            return timing is not None and timing.seconds <= REDEX_SECONDS

        return largest_size(finishes, start)

    def _against(self, peer: Peer, workload: Workload, size: int) -> Iterator[Target]:
        name, theirs, caveat = (
            workload.name,
            self.watch.workload(peer, workload, size),
            _unless_stated(workload, size),
        )
        for prover in self.provers:
            if isinstance(peer, Redex) and name in _MIN_SPEEDUP_ON_REDEX:
                if workload.redex_size:
                    caveat = "" if self._searches(workload) else "needs --largest-redex"
                speedup, least = (
                    _ratio(theirs, self.watch.workload(prover, workload, size)),
                    _MIN_SPEEDUP_ON_REDEX[name],
                )
                yield Target(
                    f"{name} {size:,} speed-up on Redex", prover.name, speedup, least, "×", True, caveat
                )
            elif not isinstance(peer, Redex) and name in _MAX_TIMES_PEER:
                ratio = _ratio(self.watch.workload(prover, workload, size), theirs)
                yield Target(
                    f"{name} {size:,} / {peer.key}",
                    prover.name,
                    ratio,
                    _MAX_TIMES_PEER[name],
                    "×",
                    caveat=caveat,
                )
