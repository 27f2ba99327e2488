"""Packs a binary for the shell and for npm: pack.py VERSION PLATFORM/BINARY LICENSES FOLDER"""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

NPM_SYSTEMS = {
    "linux-x86_64": {"os": ["linux"], "cpu": ["x64"], "libc": ["glibc"]},
    "linux-aarch64": {"os": ["linux"], "cpu": ["arm64"], "libc": ["glibc"]},
    "linux-musl-x86_64": {"os": ["linux"], "cpu": ["x64"], "libc": ["musl"]},
    "windows-x86_64": {"os": ["win32"], "cpu": ["x64"]},
    "macos-aarch64": {"os": ["darwin"], "cpu": ["arm64"]},
}


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def write_archive(contents: Path, platform: str, folder: Path) -> None:
    if platform.startswith("windows"):
        shutil.make_archive(str(folder / contents.name), "zip", contents.parent, contents.name)
    else:
        with tarfile.open(folder / f"{contents.name}.tar.gz", "w:gz") as archive:
            archive.add(contents, contents.name, filter=without_owner)


def write_npm_package(contents: Path, platform: str, version: str, folder: Path) -> None:
    # There is no "exports", so that sqlite-algt can resolve the binary by its name.
    manifest = {"name": f"sqlite-algt-{platform}",
                "version": version,
                "description": f"The binary that sqlite-algt loads on {platform}",
                "license": "SEE LICENSE IN licenses/NOTICE",
                "preferUnplugged": True,
                **NPM_SYSTEMS[platform]}
    (contents / "package.json").write_text(json.dumps(manifest, indent=2) + "\n")
    subprocess.run(["npm", "pack", "--offline", "--loglevel=error", contents], cwd=folder,
                   stdout=subprocess.DEVNULL, check=True)


def pack(version: str, binary: Path, licenses: Path, folder: Path) -> None:
    platform = binary.parent.name
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        contents = Path(scratch, f"sqlite-algt-{version}-{platform}")
        shutil.copytree(licenses, contents / "licenses")
        shutil.copy(binary, contents)
        write_archive(contents, platform, folder)
        write_npm_package(contents, platform, version, folder)


if __name__ == "__main__":
    pack(sys.argv[1], *map(Path, sys.argv[2:]))
