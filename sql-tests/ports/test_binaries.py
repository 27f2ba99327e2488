"""Each binary needs only its system's C library, and offers only the names that it must."""

import re
import unittest

from platforms import PLATFORMS, PORTS, binary, for_each, output_of
from workspace import EXPORTS

SYSTEM_LIBRARIES = {"linux": r"lib(c|m|pthread)\.so[.\d]*|ld-linux.*|libc\.musl-.*",
                    "windows": r"KERNEL32\.dll|api-ms-win-crt-.*",
                    "macos": r"/usr/lib/libSystem\.B\.dylib|@rpath/algt\.dylib"}

# Zig's Mach-O linker takes no export list, and exports these two names for the file's own header.
LINKER_MARKS = {"_mh_dylib_header", "__dso_handle"}


def exports(path):
    if path.suffix == ".dll":
        return re.findall(r"Name: (.*)", output_of("llvm-readobj", "--coff-exports", path))
    if path.suffix == ".dylib":
        trie = output_of("llvm-objdump", "-m", "--exports-trie", path)
        return [name for name in re.findall(r"0x\w+ +_(\S+)", trie) if name not in LINKER_MARKS]
    return output_of("llvm-nm", "--dynamic", "--defined-only", "-j", path).split()


@for_each(PLATFORMS)
class Binaries(unittest.TestCase):
    def on_exports(self, platform):
        self.assertEqual(sorted(exports(binary(platform))), EXPORTS)

    def on_libraries(self, platform):
        report = output_of("llvm-readobj", "--needed-libs", binary(platform))
        libraries = re.findall(r"(?m)^  (\S+)$", report)
        self.assertTrue(libraries, report)
        for library in libraries:
            self.assertRegex(library, f"^({SYSTEM_LIBRARIES[platform.split('-')[0]]})$")

    def on_gmp_has_its_assembly(self, platform):
        self.assertTrue(list((PORTS / platform).glob("gmp/mpn/*addmul_1.asm")))


@for_each(PLATFORMS, only="macos")
class MachO(unittest.TestCase):
    def on_signed_and_for_macos_11(self, platform):
        """Apple's ARM processors run nothing that is unsigned."""
        headers = output_of("llvm-objdump", "-m", "--private-headers", binary(platform))
        for pattern in ("ARM64", "LC_CODE_SIGNATURE", r"minos 11\.0"):
            self.assertRegex(headers, pattern)
