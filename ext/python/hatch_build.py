"""Fills the wheel: the package, and the extension, compiled now or as these variables say.

    ALGT_EXTENSION   a binary that is already built: algt.so, algt.dll or algt.dylib
    ALGT_PLATFORM    its platform tag, such as win_amd64, if it is not for this machine
    ALGT_LICENSES    a folder with the licences of what is linked into it
"""

from __future__ import annotations

import os
import platform
import re
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def native_platform() -> str:
    """Never manylinux, which rules out the system's GMP, nor universal2: we build for one CPU."""
    if sys.platform == "darwin":
        major, minor = platform.mac_ver()[0].split(".")[:2]
        return f"macosx_{major}_{minor if major == '10' else 0}_{platform.machine()}"
    return re.sub(r"[-.]", "_", sysconfig.get_platform())


class ExtensionHook(BuildHookInterface):  # type: ignore[type-arg]  # not generic in Debian's
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if (self.target_name, version) != ("wheel", "standard"):
            sys.exit("sqlite-algt builds only as a plain wheel. Its source package is the tarball "
                     "that `make dist` writes.")
        extension = Path(os.environ.get("ALGT_EXTENSION") or self.compile())
        files = build_data["force_include"]
        source = Path(self.root).parent / "python"
        for path in [*source.glob("sqlite_algt/**/*.py"), source / "sqlite_algt/py.typed"]:
            files[str(path)] = path.relative_to(source).as_posix()
        files[str(extension)] = f"sqlite_algt/algt{extension.suffix}"
        if licences := os.environ.get("ALGT_LICENSES"):
            files[licences] = f"sqlite_algt-{self.metadata.version}.dist-info/licenses"
        build_data["pure_python"] = False
        # SQLite loads the library, so any Python will do.
        build_data["tag"] = f"py3-none-{os.environ.get('ALGT_PLATFORM') or native_platform()}"

    def compile(self) -> Path:
        self.scratch = tempfile.TemporaryDirectory()  # lasts as long as the hook
        command = ["make", f"-j{os.cpu_count() or 1}", f"BUILD={self.scratch.name}"]
        try:
            subprocess.run(command, cwd=Path(self.root).parents[1], check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{error}\nBuilding sqlite-algt needs GNU make, GCC or Clang, and the headers "
                     "of GMP and SQLite (Debian: make gcc libgmp-dev libsqlite3-dev).")
        return Path(self.scratch.name, "algt.so")
