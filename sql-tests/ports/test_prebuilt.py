"""The archives, wheels and npm packages. Every install is offline, and from our own files."""

import json
import re
import shutil
import sys
import tarfile
import zipfile

from platforms import PLATFORMS, PORTS, binary, for_each
from support import BUILD, EXTENSION, SQLITE3
from test_packages import MAIN_JOB, MAIN_JOB_OUTPUT, PYTHON_SHELL
from workspace import HERE, VERSION, WorkspaceTest

BINARIES = BUILD / "binaries"
TOOLS = PORTS / "tools/bin"

# How pip and npm describe a machine of each platform.
MACHINES = {
    "linux-x86_64": ("manylinux_2_17_x86_64", "linux", "x64", "glibc"),
    "linux-aarch64": ("manylinux_2_17_aarch64", "linux", "arm64", "glibc"),
    "linux-musl-x86_64": ("musllinux_1_2_x86_64", "linux", "x64", "musl"),
    "windows-x86_64": ("win_amd64", "win32", "x64", "none"),
    "macos-aarch64": ("macosx_14_0_arm64", "darwin", "arm64", "none"),
}


def npm_file(platform=None):
    return BINARIES / "-".join(filter(None, ["sqlite-algt", platform, f"{VERSION}.tgz"]))


class Prebuilt(WorkspaceTest):
    def unpack_archive(self, platform):
        name = f"sqlite-algt-{VERSION}-{platform}"
        suffix = "zip" if platform.startswith("windows") else "tar.gz"
        shutil.unpack_archive(BINARIES / f"{name}.{suffix}", self.folder)
        return self.folder / name

    def pip_install_into(self, folder, *options, **variables):
        self.command(TOOLS / "python", "-m", "pip", "--isolated", "install", "--no-index",
                     "--find-links", BINARIES, "--only-binary=:all:", "--target", folder, *options,
                     f"sqlite-algt=={VERSION}", **variables)

    def npm_install(self, *options, **variables):
        self.command("npm", "install", "--offline", "--no-audit", "--cache", "empty", *options,
                     **variables)


@for_each(PLATFORMS)
class Contents(Prebuilt):
    def check_contents(self, platform, folder, licenses):
        self.assertTrue((folder / binary(platform).name).read_bytes() ==
                        binary(platform).read_bytes())
        for name, text in {"NOTICE": "GNU Multiple Precision",
                           "COPYING.LESSERv3": "GNU LESSER GENERAL PUBLIC LICENSE",
                           "LICENSE.unicode": "Unicode, Inc.",
                           "COPYINGv3": "GNU GENERAL PUBLIC LICENSE"}.items():
            self.assertIn(text, (licenses / name).read_text())
        with tarfile.open(licenses / "relink.tar.gz") as sources:
            for name in ("algt.c", "gmp.tar.xz", "Makefile"):
                self.assertTrue(sources.extractfile(f"relink/{name}").read() ==
                                (PORTS / name).read_bytes(), name)

    def on_archive(self, platform):
        folder = self.unpack_archive(platform)
        self.check_contents(platform, folder, folder / "licenses")

    def on_pip_picks_its_wheel(self, platform):
        self.pip_install_into("site", "--platform", MACHINES[platform][0])
        self.check_contents(platform, self.folder / "site/sqlite_algt",
                            self.folder / f"site/sqlite_algt-{VERSION}.dist-info/licenses")

    def on_npm_picks_its_package(self, platform):
        files = {f"sqlite-algt-{each}": f"file:{npm_file(each)}" for each in PLATFORMS}
        (self.folder / "package.json").write_text(json.dumps({"optionalDependencies": files}))
        _, system, cpu, libc = MACHINES[platform]
        self.npm_install(f"--os={system}", f"--cpu={cpu}", f"--libc={libc}")
        (folder,) = self.folder.glob("node_modules/sqlite-algt-*")
        self.check_contents(platform, folder, folder / "licenses")
        with tarfile.open(npm_file()) as package:
            wanted = json.load(package.extractfile("package/package.json"))["optionalDependencies"]
        manifest = json.loads((folder / "package.json").read_text())
        self.assertEqual(wanted[manifest["name"]], manifest["version"])

    def test_the_npm_package_has_the_plug_in_for_webassembly(self):
        with tarfile.open(npm_file()) as package:
            for name in "algt.wasm", "index.mjs", "licenses/relink.tar.gz":
                self.assertTrue(package.extractfile(f"package/build/wasm/{name}").read() ==
                                (PORTS.parent / "wasm/package" / name).read_bytes(), name)

    def test_checksums(self):
        checked = self.command("sh", "-c", 'cd "$0" && sha256sum --check SHA256SUMS', BINARIES)
        self.assertCountEqual(checked.splitlines(),
                              [f"{path.name}: OK" for path in BINARIES.glob(f"*{VERSION}*")])


@for_each(PLATFORMS, only="linux")
class Audit(Prebuilt):
    def on_auditwheel_agrees_with_the_tag(self, platform):
        tag = MACHINES[platform][0]
        (wheel,) = BINARIES.glob(f"*-{VERSION}-*{tag}*.whl")
        self.assertIn("sqlite_algt/algt.so", zipfile.ZipFile(wheel).namelist())
        report = " ".join(self.command(TOOLS / "auditwheel", "show", wheel).split())
        oldest = re.search(r'consistent with the following platform tag: "(.+?)"', report)[1]
        libc, major, minor, cpu = tag.split("_", 3)
        self.assertIn(oldest, [f"{libc}_{major}_{older}_{cpu}" for older in range(int(minor) + 1)])


@for_each(PLATFORMS, only="linux-x86_64")
class BareMachine(Prebuilt):
    """No compiler is on the PATH, and whatever asks for GMP gets a broken one."""

    def setUp(self):
        super().setUp()
        bare = self.folder / "bare"
        bare.mkdir()
        (bare / "libgmp.so.10").write_text("broken")
        for name in ("node", "npm", "sh", SQLITE3):
            (bare / name.split("/")[-1]).symlink_to(shutil.which(name))
        self.bare = {"PATH": str(bare), "LD_LIBRARY_PATH": str(bare)}

    def check_main_job(self, *words, **variables):
        self.assertEqual(self.command(*words, stdin=MAIN_JOB, **self.bare, **variables),
                         MAIN_JOB_OUTPUT)

    def check_shell(self, path):
        self.check_main_job(SQLITE3, "-bail", "-init", "/dev/null", "-cmd", f".load '{path}'")

    def test_the_ordinary_build_fails_here(self):
        with self.assertRaisesRegex(AssertionError, "libgmp|algt.so"):
            self.check_shell(EXTENSION)

    def on_archive(self, platform):
        self.check_shell(self.unpack_archive(platform) / "algt")

    def on_wheel(self, platform):
        self.pip_install_into("site", **self.bare)
        self.check_main_job(sys.executable, "-c", PYTHON_SHELL, PYTHONPATH="site")

    def on_npm(self, platform):
        self.npm_install("--prefix", ".", npm_file(), npm_file(platform), **self.bare)
        for name in ("shell.js", "open.js"):
            shutil.copy(HERE / "npm" / name, self.folder)
        self.check_main_job("node", "shell.js", "libsql",
                            NODE_PATH=str(BUILD / "node-drivers/node_modules"))


@for_each(PLATFORMS, only="linux-x86_64")
class Relinking(Prebuilt):
    def on_the_notice_makes_the_same_binary(self, platform):
        """GMP is taken from the cache, where the same makefile built it."""
        licenses = self.unpack_archive(platform) / "licenses"
        cache = licenses / "relink" / platform
        cache.mkdir(parents=True)
        (cache / "gmp").symlink_to(PORTS / platform / "gmp")
        shutil.copy2(PORTS / platform / "gmp.options", cache)
        commands = re.findall(r"(?m)^    (.*)", (licenses / "NOTICE").read_text())
        script = "\n".join(['cd "$0"', *commands]).replace("cc -O2", "cc -O0")
        self.command("sh", "-ec", script, licenses)
        self.assertTrue((cache / "algt.so").read_bytes() == binary(platform).read_bytes())
        self.assertEqual(self.command(SQLITE3, "-cmd", f".load '{licenses}/relink/algt'",
                                      stdin="SELECT rat_text('2/4');"), "1/2\n")
