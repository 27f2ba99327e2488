"""`make deps`, against stand-ins for the package managers."""

import shutil

from support import ROOT
from workspace import WorkspaceTest

LOG = 'echo "${0##*/} $*" >> "$LOG"'


class Deps(WorkspaceTest):
    def setUp(self):
        super().setUp()
        self.bin, self.log = self.folder / "bin", self.folder / "log"
        self.bin.mkdir()
        self.log.touch()
        for name in ("sh", "env", "grep"):
            (self.bin / name).symlink_to(shutil.which(name))

    def stand_ins(self, scripts):
        for name, script in scripts.items():
            (self.bin / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.bin / name).chmod(0o755)

    def run_deps(self, *packages):
        """Returns what it printed, ending on its exit status."""
        return self.command("sh", "-c", 'sh "$0" "$@" 2>&1; echo "status $?"',
                            ROOT / "ext/dist/deps.sh", *packages,
                            PATH=str(self.bin), LOG=str(self.log), CC="cc")

    def test_nothing_missing(self):
        self.stand_ins({"cc": "", "apt-get": LOG, "dpkg-query": "echo installed"})
        self.assertEqual(self.run_deps(), "status 0\n")
        self.assertEqual(self.log.read_text(), "")

    def test_apt_installs_only_what_is_missing(self):
        self.stand_ins({"apt-get": LOG, "id": "echo 1000", "sudo": 'printf "sudo " >> "$LOG"; "$@"',
                        "dpkg-query": 'case $4 in gcc|libgmp-dev) ;; *) echo installed; esac'})
        self.assertEqual(self.run_deps(), "Installing gcc libgmp-dev\nstatus 0\n")
        self.assertEqual(self.log.read_text(), "sudo apt-get update\n"
                         "sudo apt-get install -y --no-install-recommends gcc libgmp-dev\n")

    def test_apt_installs_the_packages_that_it_is_given(self):
        self.stand_ins({"apt-get": LOG, "id": "echo 0",
                        "dpkg-query": '[ "$4" != m4 ] || echo installed'})
        self.assertEqual(self.run_deps("m4", "wine"), "Installing wine\nstatus 0\n")
        self.assertEqual(self.log.read_text(),
                         "apt-get update\napt-get install -y --no-install-recommends wine\n")

    def test_without_apt_it_names_the_packages_that_it_is_given(self):
        self.stand_ins({"uname": "echo Darwin", "brew": LOG})
        self.assertRegex(self.run_deps("m4", "wine"), "needs Debian.*: m4 wine\nstatus 1")
        self.assertEqual(self.log.read_text(), "")

    def test_homebrew_installs_only_what_is_missing(self):
        self.stand_ins({"cc": "", "uname": "echo Darwin",
                        "brew": f'if [ "$1" = list ]; then [ "$3" != gmp ]; else {LOG}; fi'})
        self.assertEqual(self.run_deps(), "status 0\n")
        self.assertEqual(self.log.read_text(), "brew install gmp\n")

    def test_elsewhere_it_says_what_to_install(self):
        self.stand_ins({"uname": "echo FreeBSD"})
        self.assertRegex(self.run_deps(), "Install GCC or Clang, GMP and SQLite.*\nstatus 1")

    def test_compiling_waits_for_it(self):
        self.stand_ins({"apt-get": f"sleep 0.3; {LOG}", "id": "echo 0", "dpkg-query": "",
                        "compiler": LOG})
        self.command("sh", "-c", 'PATH="$0:$PATH" exec "$@"', self.bin, "make", "-C", ROOT, "-j4",
                     f"BUILD={self.folder}/build", "CC=compiler", "deps", "all", LOG=str(self.log))
        programs = [line.split()[0] for line in self.log.read_text().splitlines()]
        self.assertEqual(programs[:3], ["apt-get", "apt-get", "compiler"])
