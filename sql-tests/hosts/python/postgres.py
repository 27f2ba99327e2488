"""A real PostgreSQL, the oracle for decimal columns.

The first call of `new_database` starts Debian's server on a free port of loopback, with its data
in a temporary folder. It stops, and the folder goes, when this process ends.
"""

import atexit
import functools
import itertools
import os
import secrets
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

HOST, USER = "127.0.0.1", "tester"
NUMBERS = itertools.count(1)


def program(name):
    found = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"),
                   key=lambda path: float(path.parts[-3]))
    if not found:
        raise RuntimeError("these tests need PostgreSQL: apt-get install postgresql")
    return found[-1]


def free_port():
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return probe.getsockname()[1]


@functools.cache
def server():
    folder = Path(tempfile.mkdtemp(prefix="algt-postgres-"))
    atexit.register(shutil.rmtree, folder)
    owner = {}
    if os.geteuid() == 0:  # PostgreSQL refuses to run as root
        owner = dict(user="nobody", group="nogroup", extra_groups=[])
        shutil.chown(folder, owner["user"], owner["group"])

    def run(name, *words):
        done = subprocess.run([program(name), "--pgdata=data", *words], cwd=folder, text=True,
                              env={"LC_ALL": "C"}, capture_output=True, timeout=120, **owner)
        if done.returncode:
            log = "".join(path.read_text() for path in folder.glob("log"))
            raise RuntimeError(f"{name} failed:\n{done.stdout}{done.stderr}{log}")

    password, port = secrets.token_hex(), free_port()
    (folder / "password").write_text(password)
    (folder / "password").chmod(0o644)  # the folder keeps others out
    run("initdb", "--no-sync", "--encoding=UTF8", f"--username={USER}", "--pwfile=password",
        "--auth=scram-sha-256")
    run("pg_ctl", "start", "--log=log",
        f"--options=-h {HOST} -p {port} -k '' -c fsync=off -c jit=off -c autovacuum=off")
    atexit.register(run, "pg_ctl", "stop", "--mode=immediate")
    return dict(host=HOST, port=port, user=USER, password=password)


def new_database():
    """An empty database, as psycopg's keywords: host, port, user, password and dbname."""
    import psycopg  # the benchmark starts the server from a Python that lacks it

    name = f"test_{next(NUMBERS)}"
    with psycopg.connect(**server(), dbname="postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return dict(server(), dbname=name)
