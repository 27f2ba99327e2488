"""Builds the wheel with the standard library alone.

pip uses this as a PEP 517 backend. To pack an extension that is already built:

    wheel_backend.py EXTENSION FOLDER
"""

from __future__ import annotations

import base64
import hashlib
import os
import platform
import re
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PACKAGE = "sqlite_algt"

METADATA = """\
Metadata-Version: 2.1
Name: sqlite-algt
Version: {version}
Summary: Exact numbers of any size for SQLite
Requires-Python: >=3.8
Requires-External: gmp

Call sqlite_algt.load(connection) on a sqlite3 connection. Needs the system's GMP library.
"""

WHEEL = """\
Wheel-Version: 1.0
Generator: sqlite-algt
Root-Is-Purelib: false
Tag: {tag}
"""


def read_version() -> str:
    header = (ROOT / "ext" / "algt.h").read_text(encoding="utf-8")
    return str(re.findall(r'SQLITE_ALGT_VERSION "(.+)"', header)[0])


def platform_tag() -> str:
    """Never manylinux, which rules out the system's GMP, nor universal2: we build for one CPU."""
    if sys.platform == "darwin":
        major, minor = platform.mac_ver()[0].split(".")[:2]
        return f"macosx_{major}_{minor if major == '10' else 0}_{platform.machine()}"
    return re.sub(r"[-.]", "_", sysconfig.get_platform())


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
    return f"{name},sha256={digest.decode()},{len(content)}\n"


def write_wheel(extension: Path, folder: Path) -> str:
    version = read_version()
    tag = f"py3-none-{platform_tag()}"  # SQLite loads the library, so any Python will do
    info = f"{PACKAGE}-{version}.dist-info"
    files = {f"{PACKAGE}/{name}": (HERE / PACKAGE / name).read_bytes()
             for name in ("__init__.py", "py.typed")}
    files[f"{PACKAGE}/algt.so"] = extension.read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = WHEEL.format(tag=tag).encode()
    record = "".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()

    wheel_name = f"{PACKAGE}-{version}-{tag}.whl"
    with zipfile.ZipFile(folder / wheel_name, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name.endswith(".so") else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return wheel_name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    with tempfile.TemporaryDirectory() as build:
        command = ["make", f"-j{os.cpu_count() or 1}", f"BUILD={build}"]
        try:
            subprocess.run(command, cwd=ROOT, check=True)
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{error}\nBuilding sqlite-algt needs GNU make, GCC or Clang, and the headers "
                     "of GMP and SQLite (Debian: make gcc libgmp-dev libsqlite3-dev).")
        return write_wheel(Path(build, "algt.so"), Path(wheel_directory))


class UnsupportedOperation(Exception):
    """PEP 517's way to decline an sdist."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the source package is the tarball that `make dist` builds")


if __name__ == "__main__":
    write_wheel(Path(sys.argv[1]), Path(sys.argv[2]))
