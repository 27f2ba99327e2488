"""A test case that works as a user would: in an empty folder, outside the checkout."""

import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support import BUILD, ROOT, TIMEOUT

HERE = Path(__file__).resolve().parent
VERSION = re.search(r'SQLITE_ALGT_VERSION "(.+)"', (ROOT / "ext/algt.h").read_text())[1]
VENV_PYTHON = BUILD / "hosts/venv/bin/python"
EXPORTS = ["algt_blob_of_text", "algt_decimal_of_blob", "sqlite3_algt_init"]

# The make that runs the tests must not steer those that the tests run.
INHERITED = re.compile(r"MAKE.*|MFLAGS|BUILD|PREFIX|DESTDIR|GIT_.*|PYTHONPATH")


def built_wheel():
    (wheel,) = BUILD.glob(f"sqlite_algt-{VERSION}-*.whl")
    return wheel


def documented(page, language):
    """The code blocks of one language on a page of the manual."""
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", text)


class WorkspaceTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()

    def command(self, *words, stdin="", **variables):
        """Runs a command that must succeed, and returns its output."""
        environment = {name: value for name, value in os.environ.items()
                       if not INHERITED.fullmatch(name)}
        done = subprocess.run([str(word) for word in words], input=stdin, cwd=self.folder,
                              env={**environment, **variables}, text=True, capture_output=True,
                              timeout=TIMEOUT)
        self.assertEqual(done.returncode, 0, f"{words}\n{done.stdout}{done.stderr}")
        return done.stdout

    def make_here(self, *words):
        """Runs make in the checkout, on what it has already built."""
        self.command("make", "-C", ROOT, f"BUILD={os.environ.get('BUILD', 'build')}", *words)

    def pip_install(self, requirement, **variables):
        """Installs into a new virtual environment, and returns its Python."""
        self.command(sys.executable, "-m", "venv", "--without-pip", "venv")
        python = self.folder / "venv/bin/python"
        self.command(VENV_PYTHON, "-m", "pip", "--python", python, "install", requirement,
                     **variables)
        return python
