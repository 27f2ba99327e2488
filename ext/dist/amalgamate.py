"""Prints the C sources as one file: amalgamate.py VERSION SOURCE..."""

from __future__ import annotations

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LOCAL_INCLUDE = re.compile(r'^#include "(.+)".*\n', re.MULTILINE)
SYSTEM_INCLUDE = re.compile(r"^#include <.+>.*\n", re.MULTILINE)

BANNER = """\
/* sqlite-algt {version}: exact numbers of any size for SQLite. Generated; do not edit.
**
** To load:     cc -O2 -fPIC -shared algt.c -lgmp -o algt.so
** To link in:  cc -O2 -DSQLITE_CORE -c algt.c, and see algt.h
*/
"""


def expand(path: Path, seen: set[Path]) -> str:
    """The file with each of our headers in the place of its first #include."""
    path = path.resolve()
    if path in seen:
        return ""
    seen.add(path)

    def header(match: re.Match[str]) -> str:
        folders = (path.parent, ROOT / "core", ROOT / "ext")
        return expand(next(filter(Path.exists, (folder / match[1] for folder in folders))), seen)

    body = LOCAL_INCLUDE.sub(header, path.read_text(encoding="utf-8"))
    return f"\n/* ======== {path.parent.name}/{path.name} ======== */\n{body}"


def amalgamate(version: str, sources: list[Path]) -> str:
    seen: set[Path] = set()
    code = "".join(expand(source, seen) for source in sources)
    # The system's headers go first, so that only our own names are hidden.
    return "".join([BANNER.format(version=version),
                    *sorted(set(SYSTEM_INCLUDE.findall(code))),
                    "\n#pragma GCC visibility push(hidden)\n",
                    SYSTEM_INCLUDE.sub("", code),
                    "\n#pragma GCC visibility pop\n"])


if __name__ == "__main__":
    sys.stdout.buffer.write(amalgamate(sys.argv[1], [Path(s) for s in sys.argv[2:]]).encode())
