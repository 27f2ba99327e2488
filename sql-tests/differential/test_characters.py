"""Which bytes are UTF-8, and which characters are spaces or currency signs, against Python."""

import sqlite3
import unicodedata
import unittest

from support import connect


class Characters(unittest.TestCase):
    def setUp(self):
        self.db = connect()
        self.addCleanup(self.db.close)

    def complaint(self, data):
        """Why `rat` refuses the bytes as text; empty if it does not."""
        try:
            self.db.execute("SELECT rat(CAST(? AS TEXT))", [data])
        except sqlite3.Error as error:
            return str(error)
        return ""

    def test_utf8(self):
        edges = [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0]
        for lead in [0x80, 0xC0, 0xC1, 0xC2, 0xDF, 0xE0, 0xED, 0xEE, 0xF0, 0xF4, 0xF5]:
            for data in [bytes([lead, second] + [0x80] * n) for second in edges for n in range(4)]:
                is_broken = data.decode(errors="ignore").encode() != data
                self.assertEqual("UTF-8" in self.complaint(b"x" + data), is_broken, data)

    def test_spaces(self):
        spaces = {chr(c) for c in range(0x3001) if unicodedata.category(chr(c)) == "Zs"}
        ignored = spaces - {"\N{OGHAM SPACE MARK}"} | {"\N{ZERO WIDTH NO-BREAK SPACE}"}
        for c in {chr(ord(space) + step) for space in spaces | ignored for step in (-1, 0, 1)}:
            self.assertEqual(self.complaint(f"{c}1{c}".encode()) == "", c in ignored, hex(ord(c)))

    def test_currency_signs(self):
        for c in "$£¥֏؋৳฿៛₠€﷼＄￡￥￦¢₥₰¦℃":
            is_whole_unit = unicodedata.category(c) == "Sc" and c not in "¢₥₰"
            self.assertEqual("currency" in self.complaint(f"{c}1".encode()), is_whole_unit, c)
