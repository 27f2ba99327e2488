"""Times two builds on the benchmark's rows: compare.py BASE OTHER LIBRARIES WORD...

Prints the CPU time of OTHER over that of BASE for each row whose name contains a word.
"""

import os
import sys
from dataclasses import replace
from itertools import chain
from pathlib import Path
from statistics import geometric_mean

from bench import LIBRARIES, all_topics
from measure import Row, Shell, measure
from targets import OURS

TURNS = 4


def ratio(base: Shell, other: Shell, row: Row) -> float:
    """The builds take turns, so that a busy spell does not fall on one alone."""
    turns = [[measure(shell, row)[OURS] for shell in (base, other)] for _ in range(TURNS)]
    base_times, other_times = zip(*turns)
    return float(min(other_times) / min(base_times))


def main(base: str, other: str, libraries: str, *words: str) -> None:
    peers = [Path(libraries, name).absolute() for name in LIBRARIES]
    shells = [Shell(os.environ.get("SQLITE3") or "sqlite3", [Path(build).absolute(), *peers])
              for build in (base, other)]
    ratios = []
    for row in chain.from_iterable(all_topics().values()):
        ours = [contender for contender in row.contenders if contender.label == OURS]
        if ours and any(word in row.name for word in words or [""]):
            alone = replace(row, contenders=ours, gauges=(), checks=(), in_python=())
            ratios.append(ratio(shells[0], shells[1], alone))
            print(f"{row.name:32}{ratios[-1]:.2f}", flush=True)
    if not ratios:
        sys.exit("no timed row's name contains one of the words")
    print(f"{'geometric mean':32}{geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
