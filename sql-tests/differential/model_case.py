"""The base of the tests that hold the extension to a Python model."""

import os
import random
import sqlite3
import unittest

from support import connect

# Set SEED to try other values than the usual ones.
SEED = os.environ.get("SEED", "1")


def brief(value):
    text = f"x'{value.hex()}'" if isinstance(value, bytes) else repr(value)
    return text if len(text) <= 300 else f"{text[:200]}...({len(text)} characters)"


def described(name, arguments):
    return f"{name}({', '.join(map(brief, arguments))})"


class ModelCase(unittest.TestCase):
    def setUp(self):
        self.random = random.Random(f"{SEED} {self.id()}")
        self.connection = connect()
        self.addCleanup(self.connection.close)

    def outcome(self, name, *arguments):
        """What an SQL function returns, or the error that it raises."""
        query = f"SELECT {name}({', '.join('?' * len(arguments))})"
        try:
            return self.connection.execute(query, arguments).fetchone()[0]
        except sqlite3.Error as error:
            return error

    def call(self, name, *arguments):
        result = self.outcome(name, *arguments)
        if isinstance(result, sqlite3.Error):
            self.fail(f"{described(name, arguments)} failed: {result}")
        return result

    def assert_gives(self, expected, name, *arguments):
        result = self.outcome(name, *arguments)
        if type(result) is not type(expected) or result != expected:
            self.fail(f"{described(name, arguments)} gave {brief(result)}, not {brief(expected)}")

    def assert_refuses(self, cause, name, *arguments):
        """The error names the function, and has `cause` in it."""
        result = self.outcome(name, *arguments)
        if not (isinstance(result, sqlite3.Error) and str(result).startswith(f"{name}: ")
                and cause in str(result)):
            self.fail(f"{described(name, arguments)} gave {brief(result)}, not an error: {cause}")
