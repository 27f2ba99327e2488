"""The manual's examples for Python, pandas and Datasette."""

import os
import re
import sys
from pathlib import Path

from workspace import WorkspaceTest, documented

SQLITE3, PANDAS = documented("python.md", "python")


class Manual(WorkspaceTest):
    def python(self, *words, **variables):
        return self.command(sys.executable, *words, **variables)

    def test_readme(self):
        (example,) = documented("../README.md", "python")
        self.python("-c", example)

    def test_sqlite3_pandas_and_datasette(self):
        self.python("-c", SQLITE3 + PANDAS + "assert type(items.price[0]) is Fraction")
        session = "".join(documented("python.md", "console"))
        commands = "\n".join(re.findall(r"(?m)^\$ (.*)", session))
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.assertEqual(self.command("sh", "-ec", commands, PATH=path).split(),
                         re.sub(r"(?m)^\$ .*", "", session).split())
