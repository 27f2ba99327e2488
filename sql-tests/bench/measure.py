"""What a benchmark row is, and how it is run in the sqlite3 shell."""

import re
import subprocess
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest
from os import devnull
from pathlib import Path

from targets import Figures, Target


class RowFailed(Exception):
    """The shell reported an error, or two answers differ."""


@dataclass(frozen=True)
class Contender:
    """A timed query. Its time is divided by `operations`, so slow peers can be given less work."""

    label: str
    query: str
    operations: int = 1


@dataclass(frozen=True)
class InPython:
    """A peer that is timed in this process."""

    label: str
    work: Callable[[], object]
    operations: int = 1

    def seconds(self) -> float:
        start = time.process_time()
        self.work()
        return (time.process_time() - start) / self.operations


@dataclass(frozen=True)
class Gauge:
    """An untimed query that gives one number."""

    label: str
    query: str
    unit: str


Check = Mapping[str, str]
"""Untimed queries, by label, that must all give the same rows."""


@dataclass(frozen=True)
class Row:
    name: str
    work: str
    setup: Sequence[str]
    targets: Sequence[Target]
    checks: Sequence[Check]
    contenders: Sequence[Contender] = ()
    gauges: Sequence[Gauge] = ()
    rounds: int = 5
    in_python: Sequence[InPython] = ()


@dataclass(frozen=True)
class Shell:
    program: str
    extensions: Sequence[Path]

    def script(self, lines: Sequence[str]) -> str:
        loads = [f".load '{path}'" for path in self.extensions]
        return "\n".join([".bail on", *loads, "PRAGMA temp_store = memory;", *lines, ""])

    def run(self, lines: Sequence[str]) -> str:
        """Runs the lines on a new in-memory database and returns what they print."""
        command = [self.program, "-batch", "-init", devnull, ":memory:"]
        try:
            done = subprocess.run(command, input=self.script(lines), capture_output=True, text=True)
        except OSError as error:
            raise RowFailed(f"cannot run {self.program}: {error.strerror}") from error
        if done.returncode != 0:
            raise RowFailed(done.stderr.strip() or f"the shell ended with status {done.returncode}")
        return done.stdout


SEPARATOR = "--8<--"
TIMER_LINE = re.compile(r"^Run Time: real \S+ user (\S+) sys (\S+)$", re.MULTILINE)


def measuring_lines(row: Row) -> list[str]:
    """The setup, then the contenders in turn, round after round, then the gauges."""
    one_round = [f"{contender.query};" for contender in row.contenders]
    lines = [f"{statement};" for statement in row.setup]
    lines += [".timer on", *one_round * row.rounds, ".timer off"]
    for gauge in row.gauges:
        lines += [f".print {SEPARATOR}", f"{gauge.query};"]
    return lines


def checking_lines(row: Row) -> list[str]:
    lines = []
    for check in row.checks:
        for query in check.values():
            lines += [f".print {SEPARATOR}", f"{query};"]
    return lines


def best_times(row: Row, output: str) -> dict[str, float]:
    """Each contender's least CPU time, in seconds per operation."""
    seconds = [float(user) + float(system) for user, system in TIMER_LINE.findall(output)]
    count = len(row.contenders)
    if len(seconds) != count * row.rounds:
        raise RowFailed(f"expected {count * row.rounds} timings, found {len(seconds)}")
    return {
        contender.label: min(seconds[turn::count]) / contender.operations
        for turn, contender in enumerate(row.contenders)
    }


def require_agreement(answers: Mapping[str, str]) -> None:
    (first_label, first), *others = answers.items()
    if not first.strip():
        raise RowFailed(f"{first_label} gave no answer")
    for label, answer in others:
        if answer == first:
            continue
        pairs = zip_longest(first.split("\n"), answer.split("\n"), fillvalue="(no row)")
        number, (one, other) = next((n, p) for n, p in enumerate(pairs, 1) if p[0] != p[1])
        raise RowFailed(f"answer {number} differs: {first_label} {one:.60}, {label} {other:.60}")


def measure(shell: Shell, row: Row) -> Figures:
    """Runs the row in one process, and returns its figures if the answers agree."""
    output = shell.run(measuring_lines(row) + checking_lines(row))
    sections = iter(output.split(f"{SEPARATOR}\n"))
    figures = best_times(row, next(sections))
    for peer in row.in_python:
        figures[peer.label] = min(peer.seconds() for _ in range(row.rounds))
    for gauge in row.gauges:
        figures[gauge.label] = float(next(sections))
    for check in row.checks:
        require_agreement({label: next(sections) for label in check})
    return figures
