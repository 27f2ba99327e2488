"""The shell scripts, the manual's examples and the core's property tests, on each platform."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from platforms import RUNNABLE, binary, for_each, program
from support import ROOT


@for_each(RUNNABLE)
class Suites(unittest.TestCase):
    def run_suite(self, platform, *arguments):
        with tempfile.TemporaryDirectory() as build:
            for name in {"algt.so", binary(platform).name}:
                Path(build, name).symlink_to(binary(platform))
            shell = program(platform, "sqlite3")
            done = subprocess.run([sys.executable, "-B", ROOT / "sql-tests/run.py", *arguments],
                                  env={**os.environ, "BUILD": build, "SQLITE3": str(shell)},
                                  text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, done.stdout)

    def on_shell_scripts(self, platform):
        self.run_suite(platform, ".sql")

    def on_examples(self, platform):
        self.run_suite(platform, "test_examples_in_")

    def on_properties(self, platform):
        self.run_suite(platform, "--program", program(platform, "core_tests"), "core_tests ")
