"""The benchmark's output, in Markdown."""

import platform
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from measure import Row, Shell
from targets import Figures, Target

COLUMNS = ("Row", "Work", "Measured", "Ratio", "Target", "Verdict")
VERDICTS = {True: "met", False: "MISSED", None: ""}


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


def heading(shell: Shell) -> Iterator[str]:
    sqlite, gmp = shell.run(["SELECT sqlite_version(), gmp_version();"]).strip().split("|")
    yield f"{cpu_model()}; SQLite {sqlite}; GMP {gmp}."
    yield "Times are CPU time per row or call, the best of several interleaved runs."
    yield ""
    yield table_line(*COLUMNS)
    yield table_line(*("---" for _ in COLUMNS))


def bound(target: Target) -> str:
    if target.at_least is not None:
        return f"at least {target.at_least:,g}"
    if target.at_most is not None:
        return f"at most {target.at_most:,g}"
    return "none"


def result_lines(row: Row, figures: Figures) -> Iterator[str]:
    """One line for each target; the first also names the row and gives its figures."""
    measured = [f"{c.label}: {duration(figures[c.label])}" for c in row.contenders]
    measured += [f"{g.label}: {number(figures[g.label])} {g.unit}" for g in row.gauges]
    lead = (row.name, row.work, "; ".join(measured))
    for target in row.targets:
        value = target.measure(figures)
        ratio = target.wording.format(number(value))
        yield table_line(*lead, ratio, bound(target), VERDICTS[target.is_met(value)])
        lead = ("", "", "")


def failure_line(row: Row) -> str:
    return table_line(row.name, row.work, "", "", "", "FAILED")
