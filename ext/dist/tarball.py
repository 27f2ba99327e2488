"""Packs the sources, with or without git: tarball.py FOLDER/NAME.tar.gz"""

from __future__ import annotations

import sys
import tarfile
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parents[2]
CONTENTS = ["Makefile", "README.md", "core", "ext", "sql-tests", "docs",
            ".ci", ".clang-format", ".clang-tidy", ".flake8", ".gitignore"]
GENERATED = {"__pycache__", "build", "node_modules"}


def as_shipped(member: tarfile.TarInfo) -> tarfile.TarInfo | None:
    """Leaves out what tools generate, and the owner and umask of whoever packs."""
    path = PurePosixPath(member.name)
    if path.name in GENERATED or (path.name.startswith(".") and path.name not in CONTENTS):
        return None
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    member.mode = 0o755 if member.mode & 0o100 else 0o644
    return member


def write_tarball(path: Path) -> None:
    folder = path.name[:-len(".tar.gz")]
    with tarfile.open(path, "w:gz") as archive:
        for name in CONTENTS:
            if (ROOT / name).exists():
                archive.add(ROOT / name, f"{folder}/{name}", filter=as_shipped)


if __name__ == "__main__":
    write_tarball(Path(sys.argv[1]))
