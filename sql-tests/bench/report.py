"""The benchmark's output: its results as Markdown tables, and then the targets it missed."""

import platform
import re
import subprocess
from collections.abc import Iterator, Sequence
from pathlib import Path

from measure import Row, Shell
from targets import Figures, Target

COLUMNS = ("Work", "Measured", "Ratio")


def cpu_model() -> str:
    if platform.system() == "Darwin":
        command = ["sysctl", "-n", "machdep.cpu.brand_string"]
        return subprocess.run(command, capture_output=True, text=True).stdout.strip()
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text() if cpuinfo.exists() else ""
    model = re.search(r"^model name\s*: (.*)$", text, re.MULTILINE)
    return model[1] if model else platform.machine()


def number(value: float) -> str:
    """Three significant digits, or the whole part if that is longer; never an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.{1 if value >= 10 else 2}f}"


def duration(seconds: float) -> str:
    for unit, scale in ("s", 1.0), ("ms", 1e-3), ("us", 1e-6):
        if seconds >= scale:
            return f"{number(seconds / scale)} {unit}"
    return f"{number(seconds * 1e9)} ns"


def table_line(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def machine(shell: Shell) -> str:
    sqlite, gmp = shell.run(["SELECT sqlite_version(), gmp_version();"]).strip().split("|")
    return f"{cpu_model()}; SQLite {sqlite}; GMP {gmp}."


def heading(title: str) -> Iterator[str]:
    yield f"\n### {title.rstrip('.')}\n"
    yield table_line(*COLUMNS)
    yield table_line(*("---" for _ in COLUMNS))


def ratio(target: Target, figures: Figures) -> str:
    return target.wording.format(number(target.measure(figures)))


def result_line(row: Row, figures: Figures) -> str:
    measured = [f"{c.label}: {duration(figures[c.label])}" for c in row.contenders]
    measured += [f"{p.label}: {duration(figures[p.label])}" for p in row.in_python]
    measured += [f"{g.label}: {number(figures[g.label])} {g.unit}" for g in row.gauges]
    ratios = [ratio(target, figures) for target in row.targets]
    return table_line(row.work, "; ".join(measured), "; ".join(ratios))


def failure_line(row: Row) -> str:
    return table_line(row.work, "FAILED", "")


def bound(target: Target) -> str:
    if target.at_least is not None:
        return f"at least {target.at_least:,g}"
    return f"at most {target.at_most:,g}"


def verdicts(results: Sequence[tuple[Row, Figures]]) -> Iterator[str]:
    met = 0
    misses = []
    for row, figures in results:
        for target in row.targets:
            verdict = target.is_met(target.measure(figures))
            if verdict:
                met += 1
            elif verdict is not None:
                misses.append(f"MISSED {row.name}: {ratio(target, figures)}, not {bound(target)}")
    yield ""
    yield f"{met} of {met + len(misses)} targets met."
    yield from misses
