"""Runs the tests and ends on "N passed, N failed".

    run.py [--program PATH]... [--folder PATH] [WORD]...

There are three kinds: each shell/NAME.sql goes through the sqlite3 shell and must print exactly
NAME.expected; test_*.py are unittest modules; and a program lists its tests when run with --list
and runs the one that it is given. Words choose the tests whose names contain them.
"""

import argparse
import subprocess
import sys
import unittest
from pathlib import Path

from support import TIMEOUT, child_environment, run_shell


class NamedTest(unittest.TestCase):
    maxDiff = None

    def __init__(self, name, check):
        super().__init__()
        self.name, self.check = name, check

    def __str__(self):
        return self.name

    def runTest(self):
        self.check(self)


def script_test(path):
    def check(test):
        expected = path.with_suffix(".expected").read_text(encoding="utf-8")
        test.assertEqual(expected, run_shell(path.read_text(encoding="utf-8")))
    return NamedTest(path.name, check)


def run_program(program, argument):
    return subprocess.run([program, argument], env=child_environment(), text=True, timeout=TIMEOUT,
                          errors="backslashreplace", stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)


def program_test(program, name):
    def check(test):
        done = run_program(program, name)
        test.assertEqual(done.returncode, 0, done.stdout)
    return NamedTest(f"{program.name} {name}", check)


def program_tests(program):
    listing = run_program(program, "--list")
    if listing.returncode != 0 or not listing.stdout:
        sys.exit(f"{program} lists no tests: {listing.stdout}")
    return [program_test(program, name) for name in listing.stdout.split()]


def flatten(suite):
    for test in suite:
        yield from flatten(test) if isinstance(test, unittest.TestSuite) else [test]


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--program", type=Path, action="append", default=[])
    parser.add_argument("--folder", type=Path, default=Path(__file__).parent)
    parser.add_argument("words", nargs="*", default=[""])
    options = parser.parse_args()

    tests = [test for program in options.program for test in program_tests(program.resolve())]
    tests += [script_test(path) for path in sorted(options.folder.glob("shell/*.sql"))]
    tests += flatten(unittest.defaultTestLoader.discover(str(options.folder)))
    tests = [test for test in tests if any(word in str(test) for word in options.words)]
    result = unittest.TextTestRunner(sys.stdout).run(unittest.TestSuite(tests))

    failed = len({id(getattr(test, "test_case", test))
                  for test, _ in result.failures + result.errors})
    skipped = f", {len(result.skipped)} skipped" if result.skipped else ""
    print(f"{result.testsRun - failed - len(result.skipped)} passed, {failed} failed{skipped}")
    return 0 if tests and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
