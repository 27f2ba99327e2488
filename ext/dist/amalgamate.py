"""Prints the C sources as one file: amalgamate.py VERSION SOURCE..."""

from __future__ import annotations

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LOCAL_INCLUDE = re.compile(r'^#include "(.+)".*\n', re.MULTILINE)
SYSTEM_INCLUDES = re.compile(r"(?:^#include <.+>.*\n)+", re.MULTILINE)
FEATURE_MACRO = re.compile(r"^#define (_\w+_SOURCE)\b.*\n", re.MULTILINE)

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


def with_visibility(kind: str, code: str) -> str:
    return f"#pragma GCC visibility push({kind})\n{code}#pragma GCC visibility pop\n"


def amalgamate(version: str, sources: list[Path]) -> str:
    seen: set[Path] = set()
    code = "".join(expand(source, seen) for source in sources)
    # A feature macro works only ahead of every system header.
    features = {f"#ifndef {macro[1]}\n{macro[0]}#endif\n" for macro in FEATURE_MACRO.finditer(code)}
    code = FEATURE_MACRO.sub("", code)
    # Only our own names are hidden. The system's headers stay in place, since some are under #if.
    code = SYSTEM_INCLUDES.sub(lambda lines: with_visibility("default", lines[0]), code)
    return "".join([BANNER.format(version=version), *sorted(features),
                    with_visibility("hidden", code)])


if __name__ == "__main__":
    sys.stdout.buffer.write(amalgamate(sys.argv[1], [Path(s) for s in sys.argv[2:]]).encode())
