"""A user's project, with our tarball and SQLite's package in it, and a shell on each host."""

import base64
import csv
import json
import re
import shutil
import subprocess
import tarfile
import tempfile
import threading
from pathlib import Path

from support import BUILD, ROOT, TIMEOUT
from workspace import VERSION

HERE = Path(__file__).resolve().parent
MODULES = BUILD / "wasm/tests/node_modules"
PACKAGE = BUILD / "npm" / f"sqlite-algt-{VERSION}.tgz"


def make_project(folder):
    shutil.copytree(HERE, folder, dirs_exist_ok=True)
    (folder / "node_modules").mkdir()
    for package in MODULES.iterdir():
        (folder / "node_modules" / package.name).symlink_to(package)
    with tarfile.open(PACKAGE) as archive:
        archive.extractall(folder)
    (folder / "package").rename(folder / "node_modules/sqlite-algt")


def import_as_sql(command, cwd):
    """A CSV file makes a table. Any other has a cell on each line, for a table that is there."""
    is_csv, name, table = command.groups()
    lines = Path(cwd, name).read_text(encoding="utf-8").splitlines()
    rows = [", ".join("'" + cell.replace("'", "''") + "'" for cell in row)
            for row in (csv.reader(lines) if is_csv else zip(lines))]
    create = f"CREATE TABLE {table}({rows.pop(0)});" if is_csv else ""
    return f"{create} INSERT INTO {table} VALUES ({'), ('.join(rows)});"


class Host:
    """One of those in host.mjs."""

    def __init__(self, name):
        self.folder = tempfile.TemporaryDirectory()
        make_project(Path(self.folder.name))
        self.process = subprocess.Popen(["node", "host.mjs", name], cwd=self.folder.name, text=True,
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert self.process.stdout.readline() == "ready\n", f"{name} did not start"

    def close(self):
        self.process.communicate(timeout=TIMEOUT)
        self.folder.cleanup()

    def run_shell(self, script, database=None, cwd=ROOT, load=True):
        """As support.run_shell, but the extension is always loaded."""
        request = {"script": re.sub(r"(?m)^\.import (--csv )?(\S+) (\S+)$",
                                    lambda command: import_as_sql(command, cwd), script)}
        if database:
            database.touch()
            request["database"] = base64.b64encode(database.read_bytes()).decode()
        watchdog = threading.Timer(TIMEOUT, self.process.terminate)
        watchdog.start()
        try:
            print(json.dumps(request), file=self.process.stdin, flush=True)
            answer = json.loads(self.process.stdout.readline())
        finally:
            watchdog.cancel()
        assert "error" not in answer, answer["error"]
        if database:
            database.write_bytes(base64.b64decode(answer["database"]))
        return answer["output"]
