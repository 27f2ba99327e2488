"""The manual's examples for Python, pandas, Datasette, SQLAlchemy and Django."""

import os
import re
import sys
from pathlib import Path

from workspace import WorkspaceTest, documented

SQLITE3, PANDAS = documented("python.md", "python")
(SQLALCHEMY,) = documented("sqlalchemy.md", "python")
*DJANGO_FILES, DJANGO = documented("django.md", "python")


class Manual(WorkspaceTest):
    def python(self, *words, **variables):
        return self.command(sys.executable, *words, **variables)

    def test_readme(self):
        (example,) = documented("../README.md", "python")
        self.python("-c", example)

    def test_sqlite3_pandas_and_datasette(self):
        self.python("-c", SQLITE3 + PANDAS + "assert type(items.price[0]) is Fraction")
        (session,) = documented("python.md", "console")
        commands = "\n".join(re.findall(r"(?m)^\$ (.*)", session))
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        self.assertEqual(self.command("sh", "-ec", commands, PATH=path).split(),
                         re.sub(r"(?m)^\$ .*", "", session).split())

    def test_sqlalchemy_and_pandas(self):
        self.python("-c", SQLALCHEMY + """
import pandas
with engine.connect() as db:
    frame = pandas.DataFrame({"id": [1], "quantity": [2], "price": [Fraction(1, 3)]})
    frame.to_sql("line", db, if_exists="append", index=False, dtype={"price": Rational})
    net = select((Line.quantity * Line.price).label("net"))
    assert list(pandas.read_sql(net, db, coerce_float=False).net) == [Fraction(2, 3)]
""")

    def test_django(self):
        (self.folder / "shop").mkdir()
        for text in DJANGO_FILES:
            (self.folder / text.split()[1]).write_text(text)
        for command in (["migrate", "--run-syncdb"], ["shell", "-c", DJANGO]):
            self.python("-m", "django", *command, "--settings", "settings")
