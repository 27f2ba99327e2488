"""What rat_check knows of our functions is true, and it passes the manual's right examples."""

import re
import sqlite3
import unittest
from itertools import product

from contracts.test_docs import PAGES, added_by_loading, examples, read, run_examples
from support import connect

# Their results are BLOBs, but no numbers.
OTHER_BLOBS = {"algt_pack", "algt_to_bytes", "rat_to_bytes"}

ARGUMENTS = ["3", "7", "'a'", "'1,5'", "'T'", "x'B0'", "'3'", "2"]


class Functions(unittest.TestCase):
    def setUp(self):
        self.db = connect()
        self.addCleanup(self.db.close)

    def working_call(self, name, count):
        """A call that gives a value, and the type of that."""
        for arguments in product(ARGUMENTS, repeat=count):
            call = f"(SELECT {name}({', '.join(arguments)}) FROM (VALUES (1), (2)))"
            try:
                (result,), = self.db.execute(f"SELECT typeof({call})")
            except sqlite3.Error:
                continue
            if result != "null":
                return call, result
        return None

    def is_reported(self, sql):
        return bool(self.db.execute("SELECT * FROM rat_check(?)", [sql]).fetchall())

    def test_the_kind_of_every_result(self):
        least = {}
        for name, count in sorted(added_by_loading("SELECT name, narg FROM pragma_function_list")):
            least.setdefault(name, 2 if count < 0 else count)
        self.assertGreater(len(least), 90)
        del least["rat_check"], least["rat_guard"]  # no number suits them
        for name, count in least.items():
            call, result = self.working_call(name, count) or self.fail(f"no arguments suit {name}")
            self.assertEqual(
                [self.is_reported(f"SELECT {call} > {other}") for other in ["0", "rat(0)"]],
                [result == "blob" and name not in OTHER_BLOBS, result != "blob"],
                f"{call} is {result}: say so in ext/check/known_functions.c")


class Manual(unittest.TestCase):
    """An example that is meant to be misread says so, with a remark that has "wrong" in it."""

    maxDiff = None

    def test_only_the_wrong_examples_are_reported(self):
        checked = 0
        for page in PAGES:
            script, wrong = "", set()
            for step in re.split(r"(?m)^(?=\.print line)", examples(read(page))[0]):
                mark, _, sql = step.partition("\n")
                if sql and not sql.startswith("."):
                    checked += 1
                    quoted = sql.replace("'", "''")
                    script += f"SELECT DISTINCT 'found at {mark[7:]}' FROM rat_check('{quoted}');\n"
                    if re.search(r"(?is)/\*(?:(?!\*/).)*\bwrong\b", sql):
                        wrong.add(mark[7:])
                script += step
            with self.subTest(page.name):
                found = re.findall(r"found at (line \d+:)", run_examples(read(page), script))
                self.assertEqual(set(found), wrong)
        self.assertGreater(checked, 300)
