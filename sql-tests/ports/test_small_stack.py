"""On a default musl thread, with 128 KiB of stack, a call works or is refused. It never crashes."""

import functools
import random
import re
import tempfile
import unittest

import support
from platforms import PLATFORMS, for_each, outputs, run_shell

# Up to this depth nothing may be refused. The last depths are beyond the nesting limit.
ORDINARY_DEPTH = 12
DEPTHS = [*range(1, 40), *range(40, 420, 7)]

TOWER_WORK = ["algt_succ(algt_pred(x)) = x", "algt_cmp(x, algt_log2(x))",
              "algt_div(algt_mul(x, algt_pred(x)), x) = algt_pred(x)",
              "algt_gcd(x, algt_log2(x)) = algt_log2(x)", "algt_int(algt_mod(x, 4294967311))",
              "algt_popcount(algt_pred(x)) = algt_log2(x)", "algt_xor(x, algt_pred(x)) > x",
              "algt(algt_text(x)) = x", "algt_from_term(algt_term(x)) = x",
              "algt_unpack(algt_pack(x)) = x", "length(algt_dot(x))", "rat_inv(rat(1, x)) = x",
              "cw_decode(cw_encode(x)) = x", "rat_eval('a + 1 - a', x) = rat(1)",
              "rat_sum(x) = x", "rat_product(x) = x", "rat_median(x) = x"]

DENSE_WORK = ["algt_gcd(a, b) = algt(1)", "algt(algt_text(a)) = a",
              "algt_div(algt_mul(a, b), b) = a", "algt_sqrt(algt_mul(a, a)) = a",
              "algt_root(algt_pow(a, 3), 3) = a", "rat_mul(rat(a, b), b) = a",
              "algt_mod(algt_mul(algt_modinv(a, b), a), b) = algt(1)",
              "abs(algt_jacobi(a, b)) = 1", "length(rat_decimal(rat(a, b), 1000)) > 1000",
              "algt(algt_text(a, 36), 36) = a",
              "algt_powmod(a, 2, b) = algt_mod(algt_mul(a, a), b)"]


def nested(opening, middle, closing, depth):
    return f"'{opening * depth}{middle}{closing * depth}'"


def tower(depth):
    return nested("2^", "2", "", depth)


def in_thread(platform):
    return functools.partial(run_shell, platform, shell="sqlite3_in_thread")


@for_each(PLATFORMS, only="musl")
class SmallStack(unittest.TestCase):
    def check(self, platform, statements):
        """Each statement, given with its depth, prints what it does on a large stack."""
        found, expected = (outputs(run, statements)
                           for run in (in_thread(platform), support.run_shell))
        self.assertNotIn("Error", expected[next(iter(statements))])
        for sql, depth in statements.items():
            refused = re.fullmatch(r"Error: .*(stack|nesting).*\n", found[sql])
            if depth <= ORDINARY_DEPTH or not refused:
                self.assertEqual(found[sql], expected[sql], f"at depth {depth}: {sql[:200]}")

    def check_nesting(self, platform, call, *parts):
        self.check(platform, {f"SELECT {call.format(nested(*parts, depth))}": depth
                              for depth in DEPTHS})

    def on_stored_towers(self, platform):
        depths = [depth for depth in DEPTHS[5::3] if depth <= 300]
        blobs = support.run_shell("".join(f"SELECT quote(algt({tower(d)}));\n" for d in depths))
        self.check(platform, {f"SELECT {work} FROM (SELECT {blob} AS x)": depth
                              for depth, blob in zip(depths, blobs.split()) for work in TOWER_WORK})

    def on_towers_as_text(self, platform):
        self.check_nesting(platform, "hex(algt({}))", "2^", "2-1", "")

    def on_an_index_of_towers_stays_in_order(self, platform):
        """A collation has no way to refuse, so it must be right at every depth."""
        depths = random.Random(1).sample(DEPTHS, len(DEPTHS))
        script = "CREATE TABLE t(x TEXT COLLATE rational UNIQUE);\n"
        # The factor makes the order of the bytes differ from that of the numbers.
        script += "".join(f"INSERT INTO t VALUES ('{1 + depth % 9}*' || {tower(depth)});\n"
                          for depth in depths)
        with tempfile.NamedTemporaryFile() as database:
            self.assertEqual(in_thread(platform)(script, database.name), "")
            self.assertEqual(support.run_shell("PRAGMA integrity_check;", database.name), "ok\n")

    def on_terms(self, platform):
        self.check_nesting(platform, "algt_term(algt_from_term({}))", "C(", "T", ",T)")

    def on_formulas(self, platform):
        self.check_nesting(platform, "rat_text({})", "1+1*(", "2^1", ")")
        self.check_nesting(platform, "rat_text(rat_eval({}, 2))", "1+1*(", "a", ")")
        self.check_nesting(platform, "rat_text(rat_sum({}, 2))", "abs(-", "a", ")")

    def on_dense_work_at_the_bottom_of_a_formula(self, platform):
        work = "3^100000*7^50000/7^50000"
        self.check_nesting(platform, "rat_text({})", "0+1*1^(", work, ")")
        self.check_nesting(platform, "rat_text(rat_eval({}, 1))", "a^(", work, ")")

    def on_dense_work_is_never_refused(self, platform):
        # GMP changes its algorithms, and so its use of the stack, with the size.
        statements = [f"SELECT {work} FROM (SELECT algt('3^{size}') a, algt('5^{size // 2}') b)"
                      for size in (100, 3000, 20000, 70000, 160000, 500000) for work in DENSE_WORK]
        statements += ["SELECT length(algt_text(algt_factorial(100000))) = 456574",
                       "SELECT algt_binomial(200000, 100000) > algt(1)",
                       "SELECT algt_is_prime('2^4423-1')",
                       "SELECT algt_powmod(3, '2^9689-2', '2^9689-1') = algt(1)"]
        found = outputs(in_thread(platform), statements)
        self.assertEqual(found, dict.fromkeys(statements, "1\n"))

    def on_no_shell_script_crashes(self, platform):
        for path in sorted(support.ROOT.glob("sql-tests/shell/*.sql")):
            script = path.read_text(encoding="utf-8") + "\nSELECT rat_text('2/4');\n"
            self.assertEqual(in_thread(platform)(script).splitlines()[-1], "1/2", path.name)
