"""Where the tests find the extension, and how they reach it."""

import os
import re
import sqlite3
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("BUILD", "build")
EXTENSION = BUILD / "algt.so"
SQLITE3 = os.environ.get("SQLITE3", "sqlite3")
TIMEOUT = 300

# Python's own guard against long numbers is not what these tests are about.
if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)


def connect(database=":memory:"):
    """A connection in autocommit mode with the extension loaded."""
    connection = sqlite3.connect(database, isolation_level=None)
    connection.enable_load_extension(True)
    connection.load_extension(str(EXTENSION))
    return connection


def child_environment():
    """Python leaks by design, so leak checks are off for it and on for what it starts."""
    return {**os.environ, "ASAN_OPTIONS": "detect_leaks=1"}


def run_shell(script, database=":memory:", cwd=ROOT, load=True):
    """All that the sqlite3 shell prints for a script, with each error as `Error: message`.

    Shell versions differ in what they put around a message, so that much is removed.
    """
    command = [SQLITE3, "-batch", "-init", os.devnull]
    if load:
        command += ["-cmd", f".load '{EXTENSION}'"]
    done = subprocess.run(command + [str(database)], input=script.encode(), cwd=cwd,
                          env=child_environment(), stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, timeout=TIMEOUT)
    output = done.stdout.decode(errors="backslashreplace")
    if done.returncode not in (0, 1):
        output += f"The shell ended with status {done.returncode}\n"
    return re.sub(r"(?m)^(?:Runtime error|Parse error|Error:) near line \d+: (.*?)(?: \(\d+\))?$",
                  r"Error: \1", output)
