"""Refuses an include or an import that goes up through the layers of docs/architecture.md."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# Lowest first.
CORE = ["context", "natural", "fraction", "stored", "small", "text", "formula", "cell", "paper",
        "aggregate", "sequence"]
EXT = ["call", "functions", "tables", "check"]
TESTS = ["support", "models", "differential", "contracts"]

INCLUDE = re.compile(r'^\s*#\s*include\s*([<"].+[>"])', re.M)
IMPORT = re.compile(r"^\s*(?:from|import) (\w+)", re.M)


def may_include(layer: str, header: str) -> bool:
    if header.startswith("<"):
        return "sqlite" not in header if layer in CORE else header != "<gmp.h>"
    if header == '"algt.h"':
        return layer in EXT
    layers = CORE + EXT
    return header.strip('"').partition("/")[0] in layers[:layers.index(layer) + 1]


def faults_in_c() -> Iterator[str]:
    sources = list(set(ROOT.glob("core/**/*.[ch]")) - set(ROOT.glob("core/tests/**/*")))
    sources += [path for layer in EXT for path in ROOT.glob(f"ext/{layer}/*.[ch]")]
    for path in sources:
        name, layer = path.relative_to(ROOT), path.parent.name
        if layer not in CORE + EXT:
            yield f"{name}: in no layer"
            continue
        for header in INCLUDE.findall(path.read_text(encoding="utf-8")):
            if not may_include(layer, header):
                yield f"{name}: may not include {header}"
    for layer in CORE:
        if not (ROOT / "core" / layer / f"{layer}.h").exists():
            yield f"core/{layer}: has no {layer}.h"


def faults_in_tests() -> Iterator[str]:
    for place, layer in enumerate(TESTS):
        for path in ROOT.glob(f"sql-tests/{layer}/**/*.py"):
            above = TESTS[place + 1:] + (["sqlite3"] if layer == "models" else [])
            for module in set(IMPORT.findall(path.read_text(encoding="utf-8"))) & set(above):
                yield f"{path.relative_to(ROOT)}: may not import {module}"


if __name__ == "__main__":
    sys.exit("\n".join([*faults_in_c(), *faults_in_tests()]) or None)
