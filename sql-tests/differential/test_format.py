"""The extension writes and accepts exactly the BLOBs that docs/format.md describes."""

import hashlib
import re
import sqlite3
from fractions import Fraction
from functools import cmp_to_key
from itertools import product
from statistics import mean

from differential.model_case import ModelCase, brief
from models import format_model
from models import samples
from models.format_model import Parts, Rejected, decode, encode, read, write
from models.sparse_model import Giant, exp2, tower
from support import ROOT

PAGE = (ROOT / "docs" / "format.md").read_text(encoding="utf-8")
FIXTURE = ROOT / "sql-tests" / "fixtures" / "format-v1.db"
FIXTURE_SHA256 = "f8325ce77da0e1e905e14132986d0743b0b80308593310f6ea15c802857f1d06"
DAMAGED = "foreign or damaged BLOB"

# Short BLOBs, long ones, running totals and work on bare terms each have a reader of their own.
READERS = (("rat",), ("rat_text",), ("rat_add", 0), ("rat_neg",), ("rat_sum",), ("rat_sign",),
           ("rat_floor",), ("rat_cmp", 0), ("rat_real",))


def page_table(heading):
    rows = PAGE.split(f"\n| {heading} |")[1].split("\n\n")[0].splitlines()[2:]
    return [[cell.strip(" `") for cell in row.strip("|").split("|")] for row in rows]


def formula_value(text):
    if "^" not in text:
        return Fraction(text)
    if text == "2^(2^128)":
        return exp2(2**128)
    total = 0
    for sign, base, exponent in re.findall(r"([+-]?)(\d+)(?:\^(\d+))?", text):
        part = exp2(int(exponent)) if exponent else int(base)
        total = total - part if sign == "-" else total + part
    return total


def aligned_runs():
    """A run of each kind that starts at every offset in a chunk, and ends near every threshold."""
    for head, length in product(range(1, 66), (63, 64, 65, 127, 128, 129, 192)):
        for tail in (0, 1, 2, 9, 63, 64, 65, 66, 130):
            noise = int(("1" + "011" * 50)[:head], 2) | 1
            yield noise << length + tail | (2**tail * 2 // 3)
            yield (noise << length + 1 | 2**length - 1) << tail | 2**tail // 3


def balanced_skips():
    """Runs that stop about halfway down, where the writer changes from one code to the other."""
    for top in (*range(128, 140), 575, 576, 577, 578, 5000, 5001):
        for stop in range((top - 65) // 2 - 2, (top - 65) // 2 + 3):
            yield 2**top + 2**stop
            yield 2**(top + 1) - 1 - 2**stop


def offset_terms():
    """Terms of each width, in odd and even places, at every bit offset."""
    widths = (*range(19), 24, 56, 63, 64, 127, 128, 200)
    for ones, width, change in product(range(9), widths, (-1, 0, 1)):
        yield samples.from_terms([0] + [1] * ones + [max(1, 2**width + change), 2])
        yield samples.from_terms([-1] + [1] * ones + [max(1, 2**width + change)])


def mutations(random, blob):
    for _ in range(6):
        at = random.choice((random.randrange(len(blob)), len(blob) - 1))
        byte = random.choice((blob[at] ^ 1 << random.randrange(8), blob[at] ^ 0xFF,
                              (blob[at] + 1) % 256, (blob[at] - 1) % 256, 0, 0xFF))
        yield blob[:at] + bytes([byte]) + blob[at + 1:]
    at = random.randrange(len(blob))
    yield blob[:at]
    yield blob[:-1]
    yield blob[:at] + blob[at + 1:]
    yield blob[:at] + bytes([random.choice((0, 0xFF, 0xA0, 0xB1))]) + blob[at:]
    yield blob + bytes(random.randint(1, 9))
    yield blob + random.randbytes(random.randint(1, 3))


def giant_parts(random):
    def part():
        return samples.giant(random, 1) if random.randrange(2) else samples.term(random)
    terms = tuple(part() for _ in range(2 * random.randrange(3)))
    return Parts(random.random() < 0.5, part(), terms)


def compare_parts(x, y):
    """The first part that differs decides. A larger odd term makes a smaller number."""
    if x.negative != y.negative:
        return -1 if x.negative else 1
    for i, (a, b) in enumerate(zip((x.whole, *x.terms), (y.whole, *y.terms))):
        if a != b:
            backwards = i % 2 == 1 or i == 0 and x.negative
            return -1 if (a < b) != backwards else 1
    return len(x.terms) - len(y.terms)


class Page(ModelCase):
    def test_examples(self):
        rows = page_table("Value | BLOB")
        self.assertGreater(len(rows), 20)
        for text, digits in rows:
            blob = bytes.fromhex(digits)
            self.assertEqual(encode(formula_value(text)).hex(), blob.hex(), text)
            self.assertEqual(read(blob), format_model.parts_of(formula_value(text)))
            self.assert_gives(blob, "rat", text)

    def test_worked_example(self):
        digits = " ".join(row[0] for row in page_table("Bytes"))
        self.assert_gives(bytes.fromhex(digits), "rat", "2^1000+2^900")

    def test_rejected_examples(self):
        rows = page_table("Rejected")
        self.assertGreater(len(rows), 5)
        for digits, _ in rows:
            self.assertRaises(Rejected, read, bytes.fromhex(digits))
            self.assert_refuses(DAMAGED, "rat", bytes.fromhex(digits))

    def test_sizes(self):
        bits = self.random.getrandbits
        sizes = [mean(len(encode(Fraction(cents, 100))) for cents in range(0, 10**6, 331)),
                 mean(len(encode(bits(256))) for _ in range(100)),
                 mean(len(encode(Fraction(bits(1024), bits(1024)))) for _ in range(50)),
                 (len(encode(tower(25))) - len(encode(tower(5)))) / 20]
        for size, (what, stated) in zip(sizes, page_table("Value | Mean bytes"), strict=True):
            self.assertAlmostEqual(size / float(stated), 1, delta=0.02, msg=what)


class Writing(ModelCase):
    def check(self, values):
        values = sorted(set(values))
        blobs = [encode(value) for value in values]
        for value, blob in zip(values, blobs):
            self.assert_gives(blob, "rat", str(value))
            self.assert_gives(str(value), "rat_text", blob)
        self.assertTrue(all(low < high for low, high in zip(blobs, blobs[1:])), "out of order")

    def test_runs_at_every_alignment(self):
        self.check(samples.signed(self.random, n) for n in aligned_runs())

    def test_choice_of_skip_code(self):
        self.check(value for n in balanced_skips()
                   for value in (n, -1 - n, Fraction(1, n + 1), Fraction(n, n + 1)))

    def test_terms_at_every_offset(self):
        self.check(offset_terms())

    def test_small_fractions(self):
        self.check(Fraction(*pair) for pair in product(range(-60, 60), range(1, 40)))

    def test_random_values_and_their_neighbours(self):
        values = [samples.rational(self.random) for _ in range(500)]
        self.check(values + [x + Fraction(samples.signed(self.random, 1), samples.term(self.random))
                             for x in values])
        for value in values:
            self.assertEqual(decode(encode(value)), value)

    def test_a_long_run_after_many_short_terms(self):
        """Only its written bits keep such a denominator within the limit."""
        for term in exp2(9000000), exp2(2**100):
            blob = write(Parts(False, 0, (1, 2) * 10 + (term, 1)))
            self.assert_gives(blob, "rat_sum", blob)

    def test_so_many_runs_that_the_writer_reads_them_back(self):
        self.assert_gives(encode(200000), "algt_popcount",
                          self.call("algt_div", "2^40000000-1", "2^200-1"))

    def test_giants_sort_by_value(self):
        values = [giant_parts(self.random) for _ in range(60)]
        values += [parts._replace(terms=giant_parts(self.random).terms) for parts in values]
        values += [parts._replace(whole=parts.whole + 1) for parts in values]
        values = sorted(set(values), key=cmp_to_key(compare_parts))
        blobs = [write(parts) for parts in values]
        self.assertEqual([read(blob) for blob in blobs], values)
        for low, high in zip(blobs, blobs[1:]):
            self.assertLess(low, high)
            self.assert_gives(-1, "rat_cmp", low, high)


class Strictness(ModelCase):
    def check(self, blob):
        try:
            parts = read(blob)
        except Rejected:
            for name, *others in READERS:
                self.assert_refuses(DAMAGED, name, blob, *others)
            return
        self.assertEqual(write(parts), blob, "the page lacks a rule")
        self.assert_gives(blob, "rat", blob)
        self.assert_gives(blob, "rat_neg", self.call("rat_neg", blob))
        if not parts.terms or not any(isinstance(n, Giant) for n in (parts.whole, *parts.terms)):
            self.assert_gives(blob, "rat", self.call("rat_text", blob))
            self.assert_gives(blob, "rat_add", blob, 0)
            self.assert_gives(blob, "rat_sum", blob)
        else:
            for name, *others in READERS:
                self.assertNotIn(DAMAGED, str(self.outcome(name, blob, *others)), brief(blob))

    def check_mutations(self, blobs):
        for blob in blobs:
            for mutation in mutations(self.random, blob):
                self.check(mutation)

    def test_every_first_byte(self):
        self.check(b"")
        for first, rest in product(range(256), (b"", b"\x80", b"\x80" * 17)):
            self.check(bytes([first]) + rest)

    def test_every_second_byte(self):
        for first, second in product((0x9E, 0x9F, 0xA0, 0xA1), range(256)):
            self.check(bytes([first, second]))

    def test_short_fractions(self):
        for _ in range(1500):
            tail = (self.random.choice((0, 0xFF, self.random.randrange(256), 0x80, 1))
                    for _ in range(self.random.randint(2, 10)))
            self.check(bytes([self.random.choice((0x9F, 0xA0, 0xA1)), *tail]))

    def test_mutated_values(self):
        self.check_mutations(encode(samples.rational(self.random)) for _ in range(200))

    def test_mutated_runs(self):
        self.check_mutations(encode(samples.signed(self.random, n)) for n in balanced_skips())

    def test_mutated_terms(self):
        self.check_mutations(map(encode, self.random.sample(list(offset_terms()), 150)))

    def test_mutated_giants(self):
        self.check_mutations(write(giant_parts(self.random)) for _ in range(25))

    def test_every_skip_code_near_the_middle_and_the_ends(self):
        for top in (128, 129, 2**16, 2**64 + 64, 2**200 + 1, tower(6)):
            left = top - 64
            places = (0, 1, (left >> 1) - 1, left >> 1, (left >> 1) + 1, left - 1, left, left + 1)
            for ones, code, stored in product((False, True), (1, 2, 3), places):
                self.check(self.one_skip(top, ones, code, stored))

    @staticmethod
    def one_skip(top, ones, code, stored):
        """A long form with this skip code, then as many zeros as its position calls for."""
        binary, invert, nat_bits = format_model.binary, format_model.invert, format_model.nat_bits
        skip = "0" * 64 + binary(code, 8) + invert(nat_bits(stored), code == 2)
        stop = stored if code == 1 or stored >= top - 64 else top - 65 - stored
        bits = format_model.filled(binary(0xB1, 8) + nat_bits(top) + invert(skip, ones)
                                   + "0" * min(stop, 65))
        return int(bits, 2).to_bytes(len(bits) // 8, "big")

    def test_a_floor_written_out_past_the_limit(self):
        size = 2**23 + 1000
        self.assert_refuses("2^26 bits in an integer", "rat",
                            b"\xb1" + encode(8 * size) + b"\x55" * size)

    def test_small_terms_in_the_long_code(self):
        for ones, term in product(range(9), (0, 1, 255, 256, 65535, 65536)):
            escaped = "1" * 16 + format_model.nat_bits(term)
            strings = ["0"] * ones + [escaped] + ["0"] * (1 - ones % 2)
            bits = format_model.filled("".join(format_model.invert(string, i % 2 == 0)
                                               for i, string in enumerate(strings)))
            self.check(b"\xa0" + int(bits, 2).to_bytes(len(bits) // 8, "big"))


class Fixture(ModelCase):
    """A database of version 1, whose BLOBs the Python model wrote. `rank` is the numeric order.

    The file is never regenerated: it stands for the data that users already have. If one of these
    tests fails, mend the code.
    """

    def setUp(self):
        super().setUp()
        uri = f"{FIXTURE.as_uri()}?immutable=1"
        self.plain = sqlite3.connect(uri, uri=True)
        self.addCleanup(self.plain.close)
        self.rows = self.query("SELECT value, text FROM numbers ORDER BY rank")

    def query(self, sql, *arguments):
        return self.plain.execute(sql, arguments).fetchall()

    def test_the_file_is_unchanged(self):
        self.assertEqual(hashlib.sha256(FIXTURE.read_bytes()).hexdigest(), FIXTURE_SHA256)

    def test_integrity_without_the_extension(self):
        self.assertRaises(sqlite3.OperationalError, self.query, "SELECT rat(1)")
        self.assertEqual(self.query("PRAGMA integrity_check"), [("ok",)])

    def test_order_without_the_extension(self):
        for access in ("NOT INDEXED", "INDEXED BY numbers_value"):
            self.assertEqual(self.query(f"SELECT value, text FROM numbers {access} ORDER BY value"),
                             self.rows)

    def test_index_without_the_extension(self):
        sql = "SELECT text FROM numbers WHERE value BETWEEN ? AND ? ORDER BY value"
        bounds = encode(Fraction(31, 10)), encode(4)
        plan = str(self.query(f"EXPLAIN QUERY PLAN {sql}", *bounds))
        self.assertRegex(plan, "SEARCH .* INDEX numbers_value")
        self.assertNotIn("TEMP B-TREE", plan)
        self.assertEqual(self.query(sql, *bounds), [("157/50",), ("355/113",), ("22/7",)])

    def test_the_model_agrees(self):
        values = [read(blob) for blob, _ in self.rows]
        self.assertEqual([write(parts) for parts in values], [blob for blob, _ in self.rows])
        self.assertEqual(values, sorted(values, key=cmp_to_key(compare_parts)))

    def test_the_extension_reads_and_writes_each_value(self):
        for blob, text in self.rows:
            self.assert_gives(text, "rat_text", blob)
            self.assert_gives(blob, "rat", text)
