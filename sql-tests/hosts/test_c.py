"""The manual's C example, and what the libraries show to the program around them."""

import re

from support import BUILD, EXTENSION
from workspace import EXPORTS, WorkspaceTest, documented

STATIC_LIBRARY = BUILD / "libalgt.a"


class C(WorkspaceTest):
    def symbols(self, *options):
        return [name for name in self.command("nm", "-j", *options).split() if name[-1] != ":"]

    def writable_objects(self, *paths):
        """Tables of pointers lie in .data.rel.ro, which is read-only once loaded."""
        return re.findall(r"(?m)\s(?:\.t?data(?!\.rel\.ro)|\.t?bss|\*COM\*)\S*\t.* ([^.\s]\S*)$",
                          self.command("objdump", "-t", *paths))

    def test_documented_example(self):
        self.make_here("install", f"PREFIX={self.folder}")
        (source,), (commands,) = documented("hosts.md", "c"), documented("hosts.md", "sh")
        (self.folder / "example.c").write_text(source.replace("/usr/local", str(self.folder)))
        output = self.command("sh", "-ec", commands.replace("/usr/local", str(self.folder)))
        self.assertEqual(output, "36893488147419103232/3\n" * 2)

    def test_only_the_entry_point_and_pythons_conversions_are_exported(self):
        self.assertEqual(self.symbols("-D", "--defined-only", EXTENSION), EXPORTS)

    def test_static_library_keeps_to_its_prefix(self):
        names = self.symbols("-g", "--defined-only", STATIC_LIBRARY)
        self.assertEqual([name for name in names if not name.startswith("algt_")],
                         ["sqlite3_algt_init"])

    def test_no_writable_globals(self):
        self.assertEqual(self.writable_objects(STATIC_LIBRARY), [])
        self.assertEqual(self.writable_objects(*BUILD.glob("objects/ext/**/*.o")), ["sqlite3_api"])

    def test_gmp_is_dynamic_and_keeps_its_allocator(self):
        imported = self.symbols("-D", "--undefined-only", EXTENSION)
        self.assertIn("__gmpz_init", imported)
        self.assertNotIn("__gmp_set_memory_functions", imported)
