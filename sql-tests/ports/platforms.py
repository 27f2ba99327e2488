"""The platforms under test, and how to run SQL on each."""

import atexit
import functools
import os
import subprocess
from unittest import mock

import support

PORTS = support.BUILD / "ports"
PLATFORMS = os.environ.get("PLATFORMS", "").split()
RUNNABLE = [platform for platform in PLATFORMS if not platform.startswith("macos")]


def binary(platform):
    suffix = {"windows": "dll", "macos": "dylib"}.get(platform.split("-")[0], "so")
    return PORTS / platform / f"algt.{suffix}"


def for_each(platforms, only=""):
    """A class decorator. It makes a test for each platform of each method `on_...`."""
    def add_tests(case):
        for name in [name for name in vars(case) if name.startswith("on_")]:
            for platform in filter(lambda platform: only in platform, platforms):
                setattr(case, f"test_{name[3:]}_{platform.replace('-', '_')}",
                        lambda self, name=name, platform=platform: getattr(self, name)(platform))
        return case
    return add_tests


def quietly(*words):
    """Wine's services inherit what they are started with, and would hold a pipe open."""
    subprocess.run(words, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                   stderr=subprocess.DEVNULL, timeout=support.TIMEOUT, check=True)


@functools.cache
def start_wine():
    """One server for all the tests, in a Windows of its own, with no prompts and no debugger."""
    os.environ.update(WINEPREFIX=str(PORTS / "wine"), WINEDEBUG="-all",
                      WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe,winedbg.exe=")
    (PORTS / "wine").mkdir(exist_ok=True)
    subprocess.run(["wineserver", "--kill"])  # one that an interrupted run left
    quietly("wineserver", "--persistent=600")
    atexit.register(subprocess.run, ["wineserver", "--kill"])
    quietly("wine", "wineboot")


def program(platform, name):
    if platform.startswith("windows"):
        start_wine()
    return PORTS / platform / name


def run_shell(platform, script, database=":memory:", shell="sqlite3"):
    with mock.patch.multiple(support, SQLITE3=str(program(platform, shell)),
                             EXTENSION=binary(platform)):
        return support.run_shell(script, database)


def outputs(run, statements):
    """What each statement prints, by statement. Those after a crash are missing."""
    mark = "--8<--\n"
    printed = run("".join(f".print {mark}{sql};\n" for sql in statements))
    before, *sections = printed.split(mark)
    assert not before, before
    return dict(zip(statements, sections))


def output_of(*words):
    return subprocess.run(words, text=True, stdout=subprocess.PIPE, check=True).stdout
