"""The npm package's WebAssembly entry, installed and used as the manual says."""

import gzip
import os
import re
import shutil
import tarfile

from project import HERE, MODULES, PACKAGE
from support import BUILD
from workspace import WorkspaceTest, documented

BUILT = BUILD / "wasm/package"
MAX_GZIPPED = 350_000


class Package(WorkspaceTest):
    def install(self):
        """Offline: our name on the public registry is not ours."""
        shutil.copytree(HERE, self.folder, dirs_exist_ok=True)
        (self.folder / "package.json").write_text("{}")
        self.command("npm", "install", "--offline", "--cache", "cache", "--no-audit", PACKAGE)
        # Vite serves no file from outside the project, so SQLite is copied.
        shutil.copytree(MODULES / "@sqlite.org", self.folder / "node_modules/@sqlite.org")
        for name in "older-sqlite", "too-old-sqlite", "playwright-core", "vite":
            (self.folder / "node_modules" / name).symlink_to(MODULES / name)

    def test_in_node(self):
        self.install()
        for sqlite in "@sqlite.org/sqlite-wasm", "older-sqlite":
            with self.subTest(sqlite):
                self.command("node", "entry_test.mjs", sqlite)

    def test_types(self):
        self.install()
        self.command(BUILD / "node-tools/node_modules/.bin/tsc", "--strict", "--noEmit",
                     "--module", "preserve", "--target", "es2022", "--skipLibCheck", "typed.mts")

    def test_in_a_vite_project(self):
        self.install()
        example, settings = documented("browser.md", "js")
        (self.folder / "app/example.mjs").write_text(example)
        (self.folder / "vite.config.mjs").write_text(settings)
        self.command("node", "browser_test.mjs", *re.findall(r"console.log.*// (.*)", example))

    def test_size(self):
        served = [(BUILT / name).read_bytes() for name in ("algt.wasm", "index.mjs")]
        self.assertLessEqual(sum(len(gzip.compress(file)) for file in served), MAX_GZIPPED)

    def test_relinking_as_the_notice_says(self):
        with tarfile.open(PACKAGE) as archive:
            archive.extractall(self.folder)
        licenses = self.folder / "package/build/wasm/licenses"
        self.assertIn("LESSER GENERAL PUBLIC LICENSE", (licenses / "COPYING.LESSERv3").read_text())
        *unpack, build = re.findall(r"(?m)^    (.*)", (licenses / "NOTICE").read_text())
        # What would take a minute to compile again is handed over, after GMP has been unpacked.
        reuse = [f"cp -R '{BUILD}/wasm/{name}' build/wasm"
                 for name in ("include", "libgmp.a", "compiler_rt.o")]
        self.command("sh", "-ec", "\n".join(['cd "$0"', *unpack, *reuse, build]), licenses,
                     PATH=f"{BUILD}/ports/tools/bin:{os.environ['PATH']}")
        self.assertEqual((licenses / "relink/build/wasm/package/algt.wasm").read_bytes(),
                         (BUILT / "algt.wasm").read_bytes())
