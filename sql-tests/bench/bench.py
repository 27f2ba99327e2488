#!/usr/bin/env python3
"""Measures the extension beside its peers in the sqlite3 shell ($SQLITE3), as Markdown tables.

Each module NAME_rows.py beside this file has a function NAME_rows() that yields rows.
An error or a disagreement between answers fails the run. A missed target does not.
"""

import argparse
import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import report
from measure import Row, RowFailed, Shell, measure, measuring_lines

BUILD = Path(__file__).resolve().parents[2] / "build"
LIBRARIES = ("gmp_binding.so", "model_binding.so", "support.so")

Topics = Mapping[str, Sequence[Row]]
"""The rows of each module, by the first line of its docstring."""


def argument_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("words", nargs="*", metavar="WORD", help="run only the rows whose name contains a word")
    add("--list", action="store_true", help="name the rows instead of running them")
    add("--sql", action="store_true", help="print one row's script, less its checks, to profile")
    add("--rounds", type=int, help="how often to time each contender (default: by row)")
    add("--extension", type=Path, default=BUILD / "algt.so", help="default: build/algt.so")
    add("--libraries", type=Path, default=BUILD / "bench", help="the peers; default: build/bench")
    return parser


def all_topics() -> Topics:
    topics = {}
    for path in sorted(Path(__file__).parent.glob("*_rows.py")):
        module = import_module(path.stem)
        topics[(module.__doc__ or path.stem).splitlines()[0]] = list(getattr(module, path.stem)())
    return topics


def run(shell: Shell, topics: Topics, chosen: Sequence[Row]) -> bool:
    """Prints each row as it ends, and then how the targets fared. Returns whether none failed."""
    print(report.machine(shell), flush=True)
    results = []
    for title, rows in topics.items():
        names = {row.name for row in rows}
        rows = [row for row in chosen if row.name in names]
        if rows:
            print(*report.heading(title), sep="\n", flush=True)
        for row in rows:
            try:
                results.append((row, measure(shell, row)))
                print(report.result_line(*results[-1]), flush=True)
            except RowFailed as failure:
                print(report.failure_line(row), flush=True)
                print(f"{row.name}: {failure}", file=sys.stderr)
    print(*report.verdicts(results), sep="\n")
    return len(results) == len(chosen)


def main() -> int:
    parser = argument_parser()
    options = parser.parse_args()
    topics = all_topics()
    rows = [row for topic in topics.values() for row in topic]
    for word in options.words:
        if not any(word in row.name for row in rows):
            parser.error(f"no row's name contains {word!r}; --list names them")
    if options.words:
        rows = [row for row in rows if any(word in row.name for word in options.words)]
    if options.rounds is not None:
        if options.rounds < 1:
            parser.error("--rounds must be at least 1")
        rows = [replace(row, rounds=options.rounds) for row in rows]

    extensions = [options.extension, *(options.libraries / name for name in LIBRARIES)]
    shell = Shell(os.environ.get("SQLITE3") or "sqlite3", [path.absolute() for path in extensions])
    if options.list:
        for row in rows:
            print(f"{row.name:28}{row.work}")
        return 0
    if options.sql:
        if len(rows) != 1:
            parser.error(f"--sql needs one row, not {', '.join(row.name for row in rows)}")
        print(shell.script(measuring_lines(rows[0])), end="")
        return 0
    try:
        return 0 if run(shell, topics, rows) else 1
    except RowFailed as failure:
        print(f"cannot start: {failure}", file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
