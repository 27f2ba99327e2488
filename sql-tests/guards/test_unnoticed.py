"""A correct program behaves alike with and without the guard, in every driver."""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import threading
import unittest
import zipfile
from itertools import count
from pathlib import Path

import programs
from support import BUILD, TIMEOUT
from workspace import VERSION, built_wheel

HERE = Path(__file__).resolve().parent
SEED = os.environ.get("SEED", "1")
PROGRAMS = 40 * int(os.environ.get("EFFORT", "1"))
NEWER_NODE = BUILD / "node-drivers/node_modules/newer-node/bin/node"
NODE_PACKAGES = ["hosts/node/node_modules/better-sqlite3", "node-drivers/node_modules/libsql",
                 "wasm/tests/node_modules/@sqlite.org", "wasm/tests/node_modules/older-sqlite"]
FAULTS = {"ALGT_CANCEL": "interrupt", "ALGT_MEMORY": "out of memory"}


def make_project(folder):
    """It has our two packages as they are shipped, the drivers and the runners."""
    shutil.copytree(HERE, folder, dirs_exist_ok=True)
    with zipfile.ZipFile(built_wheel()) as wheel:
        wheel.extractall(folder)
    with tarfile.open(BUILD / f"npm/sqlite-algt-{VERSION}.tgz") as archive:
        archive.extractall(folder / "node_modules")
    (folder / "node_modules/package").rename(folder / "node_modules/sqlite-algt")
    for package in NODE_PACKAGES:
        (folder / "node_modules" / Path(package).name).symlink_to(BUILD / package)


class OnHost:
    maxDiff = None
    variables = {}

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(dir="/dev/shm" if os.access("/dev/shm", os.W_OK)
                                             else None)
        cls.addClassCleanup(folder.cleanup)
        project = tempfile.TemporaryDirectory()
        cls.addClassCleanup(project.cleanup)
        make_project(Path(project.name))
        command = [word.format(project.name) for word in map(str, cls.command)]
        cls.runner = subprocess.Popen(
            command, cwd=folder.name, text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            env={**os.environ, **cls.variables, "LD_PRELOAD": str(BUILD / "guards/faults.so")})
        cls.addClassCleanup(cls.runner.communicate, timeout=TIMEOUT)

    def observe(self, program, guarded, fault=None):
        watchdog = threading.Timer(TIMEOUT, self.runner.kill)
        watchdog.start()
        try:
            print(json.dumps({"program": program, "guarded": guarded, "fault": fault}),
                  file=self.runner.stdin, flush=True)
            answer = self.runner.stdout.readline()
        finally:
            watchdog.cancel()
        self.assertTrue(answer, f"the runner ended, with the fault {fault}")
        answer = json.loads(answer)
        return answer["observed"] if fault is None or answer["has_struck"] else None

    def assert_unnoticed(self, name, program):
        bare, guarded = (self.observe(program, each) for each in (False, True))
        for index, (expected, found) in enumerate(zip(bare, guarded)):
            steps = "\n".join(map(str, program["steps"][:index + 1]))
            error = str(expected["result"]) if index < len(program["steps"]) else ""
            if error.startswith("error: no such") and found["waited"] < expected["waited"]:
                # SQLite loads the schemas again for wrong SQL, unless the guard has just done so.
                found["waited"] = expected["waited"]
            if program["implicit"] and "locked" in error and expected["in transaction"] and (
                    found == {**expected, "in transaction": False}):
                return  # the guard met the lock before the driver began an empty transaction
            self.assertEqual(found, expected, f"in {name}, after:\n{steps}")

    def test_the_guard_is_on(self):
        for name, steps in programs.WRONG_CASES.items():
            with self.subTest(name):
                result = self.observe(programs.program(steps), True)[-2]["result"]
                self.assertIn("+ misreads the stored number", str(result))

    def test_delicate_programs(self):
        for name, program in programs.DELICATE_CASES.items():
            with self.subTest(name):
                self.assert_unnoticed(name, program)

    def test_seeded_programs(self):
        for number in range(PROGRAMS):
            self.assert_unnoticed(f"program {number}", programs.random_program(f"{SEED} {number}"))

    def endings(self, program, guarded, variable):
        """What follows from a fault at each point in turn of the second step from the end."""
        step = len(program["steps"]) - 2
        for point in count(1):
            observed = self.observe(program, guarded, [step, variable, point])
            if observed is None:
                return
            yield point, observed[step:]

    def check_faults(self, variable):
        """A fault may pass unseen, or be an error. Then the statement has done nothing, or has
        rolled the transaction back, or has done what it does for that fault without the guard."""
        def ending(observed):
            if str(observed[0]["result"]).startswith("error"):
                observed[0]["result"] = "error"
            return observed

        errors = 0
        for name, steps in programs.FAULT_CASES.items():
            program = programs.program(steps)
            allowed = [self.observe(program, False)[-3:]]
            for instead in ["SELEC", "ROLLBACK"]:
                other = self.observe(programs.program([*steps[:-2], instead, steps[-1]]), False)
                allowed.append([{**other[-3], "result": "error"}, *other[-2:]])
            allowed += [ending(each) for _, each in self.endings(program, False, variable)]
            for point, observed in self.endings(program, True, variable):
                errors += bool(re.search(FAULTS[variable], str(observed[0]["result"])))
                self.assertTrue(ending(observed) in allowed, f"{name}, at {point}: {observed}")
        self.assertGreater(errors, len(programs.FAULT_CASES))

    def test_a_cancel_at_each_step(self):
        self.check_faults("ALGT_CANCEL")

    def test_a_failure_of_each_allocation(self):
        self.check_faults("ALGT_MEMORY")


class Python(OnHost, unittest.TestCase):
    command = [sys.executable, "-B", "{}/runner.py"]


class PythonOnTheOldest(Python):
    variables = {"LD_LIBRARY_PATH": str(BUILD / "hosts/planners/3.31")}


class PythonOnTheNewest(Python):
    variables = {"LD_LIBRARY_PATH": str(BUILD / "hosts/planners/3.54")}


class BetterSqlite3(OnHost, unittest.TestCase):
    command = ["node", "{}/runner.mjs", "better-sqlite3"]


class Libsql(OnHost, unittest.TestCase):
    command = ["node", "--expose-gc", "{}/runner.mjs", "libsql"]


class NodeSqlite(OnHost, unittest.TestCase):
    command = [NEWER_NODE, "--no-warnings", "{}/runner.mjs", "node:sqlite"]


class Oo1(OnHost, unittest.TestCase):
    command = ["node", "{}/runner.mjs", "oo1"]


class OlderOo1(OnHost, unittest.TestCase):
    command = ["node", "{}/runner.mjs", "older oo1"]
