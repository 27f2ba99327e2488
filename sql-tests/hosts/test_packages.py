"""Every way of installing the extension runs the main job."""

import shutil
import sys
from pathlib import Path

from support import BUILD, EXTENSION, SQLITE3
from workspace import EXPORTS, HERE, VERSION, WorkspaceTest, built_wheel, documented

MAIN_JOB = (HERE / "shell" / "main_job.sql").read_text()
MAIN_JOB_OUTPUT = (HERE / "shell" / "main_job.expected").read_text()
STRICT = "-Wall -Wextra -Wconversion -Werror"
QUICK = {"CFLAGS": "-O0"}

PYTHON_SHELL = """
import sqlite3, sys, sqlite_algt
db = sqlite3.connect(":memory:")
sqlite_algt.load(db)
for statement in sys.stdin.read().split(";"):
    for row in db.execute(statement):
        print(*row, sep="|")
"""


def files_under(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


class Packages(WorkspaceTest):
    def check_loadable(self, path):
        output = self.command(SQLITE3, "-bail", "-init", "/dev/null", "-cmd", f".load '{path}'",
                              stdin=MAIN_JOB)
        self.assertEqual(output, MAIN_JOB_OUTPUT)

    def check_linked(self, *flags):
        self.command("cc", HERE / "linked_shell.c", *flags, "-lgmp", "-lsqlite3", "-o", "linked")
        self.assertEqual(self.command("./linked", MAIN_JOB), MAIN_JOB_OUTPUT)

    def check_python(self, python):
        self.assertEqual(self.command(python, "-c", PYTHON_SHELL, stdin=MAIN_JOB), MAIN_JOB_OUTPUT)

    def unpack_tarball(self):
        self.command("tar", "xzf", BUILD / f"sqlite-algt-{VERSION}.tar.gz")
        return self.folder / f"sqlite-algt-{VERSION}"

    def git_url(self):
        """A repository of the sources as they are now, whether committed or not.

        It holds every file of the tarball, so a clone builds whatever the tarball does.
        """
        source = self.unpack_tarball()
        shipped = files_under(source)
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org",
               "-c", "commit.gpgsign=false"]
        self.command(*git, "init")
        self.command(*git, "add", ".")
        self.command(*git, "commit", "-m", "Add the sources")
        self.assertEqual(sorted(self.command(*git, "ls-files").splitlines()), shipped)
        return source.as_uri()

    def test_install_and_uninstall(self):
        stage = self.folder / "staging area"
        place = [f"DESTDIR={stage}", "PREFIX=/opt/algt"]
        prefix = stage / "opt/algt"
        self.make_here("install", *place)
        self.assertEqual(files_under(stage), ["opt/algt/include/algt.h", "opt/algt/lib/algt.so",
                                              "opt/algt/lib/libalgt.a"])
        self.check_loadable(prefix / "lib/algt")
        self.check_linked(f"-I{prefix}/include", f"-L{prefix}/lib", "-lalgt")
        (prefix / "lib/other.so").touch()
        self.make_here("uninstall", *place)
        self.assertEqual(files_under(stage), ["opt/algt/lib/other.so"])

    def test_tarball(self):
        source = self.unpack_tarball()
        shipped = files_under(source)
        self.assertEqual([name for name in shipped if "cache" in Path(name).parent.name], [])
        self.command("make", "-C", source, "-j2", "dist", "install", f"PREFIX={self.folder}",
                     **QUICK)
        repacked = self.command("tar", "tzf", source / f"build/{source.name}.tar.gz").splitlines()
        self.assertEqual(sorted(name for name in repacked if not name.endswith("/")),
                         [f"{source.name}/{name}" for name in shipped])
        shutil.rmtree(source)
        self.check_loadable("lib/algt")

    def test_single_file(self):
        for name in ("algt.c", "algt.h"):
            shutil.copy(BUILD / name, self.folder)
        (commands,) = [block for block in documented("install.md", "sh") if "algt.c" in block]
        # The second command compiles the same code again, so it goes without optimization.
        commands = commands.replace("-O2 -DSQLITE_CORE", "-DSQLITE_CORE")
        self.command("sh", "-ec", commands.replace("cc ", f"cc {STRICT} "))
        self.check_loadable("./algt")
        self.check_linked("-I.", "algt.o")
        self.assertEqual(self.command("nm", "-Dj", "--defined-only", "algt.so").split(), EXPORTS)

    def test_wheel(self):
        self.check_python(self.pip_install(built_wheel()))

    def test_wheel_for_another_platform(self):
        (self.folder / "algt.dll").write_text("binary")
        (self.folder / "terms/gmp").mkdir(parents=True)
        (self.folder / "terms/gmp/COPYING").write_text("licence")
        here = self.folder
        self.make_here("CC=false", "wheel", "--eval", "wheel: ; $(call BUILD_WHEEL,"
                       f"{here}/algt.dll,{here},win32.win_amd64,{here}/terms)")
        shutil.unpack_archive(here / f"sqlite_algt-{VERSION}-py3-none-win32.win_amd64.whl", here,
                              "zip")
        info = here / f"sqlite_algt-{VERSION}.dist-info"
        self.assertEqual((info / "licenses/gmp/COPYING").read_text(), "licence")
        self.assertIn("py3-none-win32\nTag: py3-none-win_amd64\n", (info / "WHEEL").read_text())
        path = self.command(sys.executable, "-c",
                            "from sqlite_algt import *; print(loadable_path())")
        self.assertEqual(Path(path.strip()).read_text(), "binary")

    def test_pip_from_the_released_folder(self):
        self.test_pip_from_a_folder("ext/dist")

    def test_pip_from_a_folder(self, place="ext/python"):
        """Compiling is left to the next test."""
        source = self.unpack_tarball()
        shipped = files_under(source)
        python = self.pip_install(source / place, ALGT_EXTENSION=str(EXTENSION))
        self.assertEqual([name for name in files_under(source) if "pycache" not in name], shipped)
        shutil.rmtree(source)
        self.check_python(python)

    def test_pip_from_git(self):
        self.check_python(self.pip_install(f"git+{self.git_url()}#subdirectory=ext/dist", **QUICK))
