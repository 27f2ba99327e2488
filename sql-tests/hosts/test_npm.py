"""The npm package, installed in each way that the manual gives. npm/ holds the scripts."""

import json
import os
import shutil
import tarfile

from support import BUILD, EXTENSION, ROOT
from workspace import HERE, VERSION, WorkspaceTest, documented

PACKAGE = f"sqlite-algt-{VERSION}.tgz"
VECTORS = ROOT / "sql-tests/fixtures/codec-vectors.json"
TOOLS = BUILD / "node-tools/node_modules"
DRIVERS = [BUILD / "hosts/node/node_modules/better-sqlite3",
           BUILD / "node-drivers/node_modules/libsql"]
NEWER_NODE = BUILD / "node-drivers/node_modules/newer-node/bin/node"
BINARIES = {"linux-x86_64": "algt.so", "linux-aarch64": "algt.so", "linux-musl-x86_64": "algt.so",
            "windows-x86_64": "algt.dll", "macos-aarch64": "algt.dylib"}


class Npm(WorkspaceTest):
    def install(self, *words, **variables):
        """Offline, with an empty cache: our names on the public registry are not ours."""
        shutil.copytree(HERE / "npm", self.folder, dirs_exist_ok=True)
        (self.folder / "package.json").write_text("{}")
        self.command("npm", "install", "--offline", "--cache", "cache", "--no-audit", *words,
                     **variables)
        self.link(*DRIVERS)

    def link(self, *packages):
        for package in packages:
            (self.folder / "node_modules" / package.name).symlink_to(package)

    def check_main_job(self, driver, node="node"):
        job = HERE / "shell/main_job.sql"
        self.assertEqual(self.command(node, "shell.js", driver, stdin=job.read_text()),
                         job.with_suffix(".expected").read_text())

    def stand_in(self, platform):
        """A platform's package that holds this machine's binary."""
        manifest = self.folder / "manifest.json"
        manifest.write_text(json.dumps({"name": f"sqlite-algt-{platform}", "version": VERSION}))
        with tarfile.open(self.folder / f"{platform}.tgz", "w:gz", compresslevel=1) as archive:
            archive.add(manifest, "package/package.json")
            archive.add(EXTENSION, f"package/{BINARIES[platform]}")
        return f"./{platform}.tgz"

    def test_built_file(self):
        self.install(BUILD / "npm" / PACKAGE)
        # Drizzle is copied, so that it finds its driver here.
        shutil.copytree(BUILD / "node-drivers/node_modules/drizzle-orm",
                        self.folder / "node_modules/drizzle-orm")
        self.check_main_job("node:sqlite", NEWER_NODE)
        for node, *arguments in [("node", "driver_test.js", "better-sqlite3", "libsql"),
                                 ("node", "driver_test.js", "libsql", "better-sqlite3"),
                                 (NEWER_NODE, "driver_test.js", "node:sqlite", "libsql"),
                                 ("node", "guard_test.js", "better-sqlite3"),
                                 ("node", "guard_test.js", "libsql"),
                                 (NEWER_NODE, "guard_test.js", "node:sqlite"),
                                 ("node", "codec_test.js", VECTORS)]:
            with self.subTest(arguments):
                self.command(node, *arguments)

        examples = documented("javascript.md", "js") + documented("../ext/node/README.md", "js")
        for example in examples:
            with self.subTest(example):
                self.command("node", "--input-type=module", stdin=example)

        with self.subTest("types"):
            self.link(TOOLS / "@types")
            shutil.copy(self.folder / "typed.mts", self.folder / "typed.cts")
            self.command(TOOLS / ".bin/tsc", "--strict", "--noEmit", "--skipLibCheck", "--module",
                         "node20", "--types", "node", "typed.mts", "typed.cts")

    def test_folder(self):
        # A copy of the checkout, as installing writes there. It is given what is already built.
        checkout = self.folder / "checkout"
        shutil.copytree(ROOT, checkout, ignore=shutil.ignore_patterns("build", ".git"))
        shutil.copytree(BUILD / "objects", checkout / "build/objects", copy_function=shutil.copy)
        self.install(checkout / "ext/node")
        self.check_main_job("libsql")

    def test_platform_packages(self):
        self.command("node", ROOT / "ext/node/pack.js", ".")
        self.install(f"./{PACKAGE}", *map(self.stand_in, set(BINARIES) - {"linux-aarch64"}))
        manifest = json.loads((self.folder / "node_modules/sqlite-algt/package.json").read_text())
        self.assertEqual(manifest["optionalDependencies"],
                         {f"sqlite-algt-{platform}": VERSION for platform in BINARIES})
        self.command("node", "platform_test.js")
        if (os.uname().sysname, os.uname().machine) == ("Linux", "x86_64"):
            self.assertEqual(self.command("node", "shell.js", "better-sqlite3",
                                          stdin="SELECT rat_text('0.5')"), "1/2\n")
