/* The extension as a C program uses it, loaded or linked in. */
#include "harness.h"

#include <stdint.h>
#include <string.h>

static void expect_bound(sqlite3_stmt *statement, const char *rows) {
  outcome result = run_statement(statement);
  if (result.code != SQLITE_OK || strcmp(result.text, rows) != 0)
    fail("%s\n  expected %s\n  but got  %s", sqlite3_expanded_sql(statement), rows, result.text);
}

static void bound_values(void) {
  sqlite3 *db = open_with_extension();
  sqlite3_stmt *product = prepare(db, "SELECT rat_text(rat_mul(?1, ?2))");
  sqlite3_bind_text(product, 1, "18446744073709551616", -1, SQLITE_STATIC);
  sqlite3_bind_int64(product, 2, INT64_MIN);
  expect_bound(product, "-170141183460469231731687303715884105728");

  /* The value parsed for the last run must not outlive its binding. */
  sqlite3_bind_text(product, 1, "1/36893488147419103232", -1, SQLITE_STATIC);
  expect_bound(product, "-1/4");

  sqlite3_bind_text(product, 1, "2/3 and more", 3, SQLITE_STATIC);
  sqlite3_bind_double(product, 2, 0.1);
  expect_bound(product, "1/15");

  sqlite3_bind_text16(product, 1, u"1\u00BD", -1, SQLITE_STATIC);
  expect_bound(product, "3/20");

  sqlite3_bind_null(product, 2);
  expect_bound(product, "NULL");
  sqlite3_finalize(product);
  close_database(db);
}

static void blobs_at_any_alignment(void) {
  sqlite3 *writer = open_with_extension(), *reader = open_with_extension();
  sqlite3_stmt *out = prepare(writer, "SELECT rat(algt_pow(3, 200), 7)");
  sqlite3_stmt *in = prepare(reader, "SELECT rat_text(rat_div(?1, algt_pow(3, 199)))");
  CHECK(sqlite3_step(out) == SQLITE_ROW);
  char buffer[256];
  int size = sqlite3_column_bytes(out, 0);
  CHECK(size + 8 <= (int)sizeof buffer);
  for (int offset = 0; offset < 8; offset++) {
    memcpy(buffer + offset, sqlite3_column_blob(out, 0), (size_t)size);
    sqlite3_bind_blob(in, 1, buffer + offset, size, SQLITE_STATIC);
    expect_bound(in, "3/7");
  }
  sqlite3_finalize(in);
  sqlite3_finalize(out);
  close_database(reader);
  close_database(writer);
}

static void tables(void) {
  sqlite3 *db = open_with_extension();
  expect_rows(db, "SELECT fraction FROM calkin_wilf LIMIT 7", "1 1/2 2 1/3 3/2 2/3 3");
  expect_rows(db, "SELECT n FROM calkin_wilf WHERE fraction = '3/2'", "4");
  expect_rows(db, "SELECT n FROM calkin_wilf WHERE n IN (9, 2, 5) ORDER BY n DESC", "9 5 2");
  expect_rows(db, "SELECT n FROM calkin_wilf(3, 20) WHERE n < 5 OR n = 19 OR n = 30 ORDER BY n",
              "3 4 19");
  expect_rows(db, "SELECT n FROM calkin_wilf WHERE n > 3 LIMIT 2 OFFSET 2", "6 7");
  expect_rows(db, "SELECT algt_text(n) FROM calkin_wilf('18446744073709551616') LIMIT 1",
              "18446744073709551616");
  expect_rows(db, "SELECT fraction FROM calkin_wilf_signed(0, 4)", "0 -1 1 -1/2 1/2");
  expect_rows(db, "SELECT fraction FROM rat_series(1, 0, '-1/2')", "1 1/2 0");
  expect_rows(db, "SELECT c.n FROM farey(3) f JOIN calkin_wilf c USING (value) ORDER BY f.n",
              "3 1 5 0");
  expect_rows(db, "SELECT fraction FROM rat_convergents('355/113')", "3 22/7 355/113");
  close_database(db);
}

static void totals_and_collation(void) {
  sqlite3 *db = open_with_extension();
  expect_rows(db, "CREATE TABLE t(x TEXT COLLATE rational)", "");
  expect_rows(db, "INSERT INTO t VALUES ('10'), ('1/3'), (NULL), ('1e20'), ('9')", "");
  expect_rows(db, "SELECT rat_text(rat_sum(x)) FROM t", "300000000000000000058/3");
  expect_rows(db, "SELECT rat_text(rat_product(x) OVER (ORDER BY x ROWS 1 PRECEDING)) FROM t",
              "NULL 1/3 3 90 1000000000000000000000");
  close_database(db);
}

static void untrusted_schema(void) {
  sqlite3 *db = open_with_extension();
  expect_rows(db, "PRAGMA trusted_schema = OFF", "");
  expect_rows(db, "CREATE TABLE t(x)", "");
  expect_rows(db, "CREATE INDEX by_value ON t(rat(x))", "");
  expect_rows(db, "INSERT INTO t VALUES ('1/2')", "");
  expect_rows(db, "CREATE VIEW v AS SELECT rat_text(rat_sum(value)) FROM farey(3)", "");
  expect_rows(db, "SELECT * FROM v", "5/2");
  close_database(db);
}

static void error_codes(void) {
  sqlite3 *db = open_with_extension();
  expect_error(db, "SELECT rat_div(1, 0)", SQLITE_ERROR, "rat_div: division by zero");
  CHECK(run_sql(db, "SELECT algt_pow(10, 10000000000)").code == SQLITE_TOOBIG);
  sqlite3_limit(db, SQLITE_LIMIT_LENGTH, 1000);
  expect_error(db, "SELECT algt_text(algt_exp2(4000))", SQLITE_TOOBIG,
               "algt_text: exceeds the connection's length limit, SQLITE_LIMIT_LENGTH");
  expect_rows(db, "SELECT rat_text(rat_mul('2/3', '9/4'))", "3/2");
  close_database(db);
}

static void added_twice(void) {
  sqlite3 *db = open_with_extension();
  expect_rows(db, "SELECT rat_text(value) FROM farey(2)", "0 1/2 1");
  CHECK(add_extension(db, NULL) == SQLITE_OK);
  expect_rows(db, "SELECT rat_text(value) FROM farey(2)", "0 1/2 1");
  close_database(db);
}

/* SQLite refuses to replace a name while a statement runs. What was there must go on working. */
static void added_again_while_busy(void) {
  sqlite3 *db = open_with_extension();
  sqlite3_stmt *running = prepare(db, "SELECT rat_text(value) FROM calkin_wilf");
  CHECK(sqlite3_step(running) == SQLITE_ROW);
  char *error = NULL;
  CHECK(add_extension(db, &error) != SQLITE_OK && error);
  sqlite3_free(error);
  CHECK(sqlite3_step(running) == SQLITE_ROW);
  sqlite3_finalize(running);
  expect_rows(db, "SELECT algt_text(algt(5))", "5");
  close_database(db);
}

const test_case test_cases[] = {
    {"bound_values", bound_values},
    {"blobs_at_any_alignment", blobs_at_any_alignment},
    {"tables", tables},
    {"totals_and_collation", totals_and_collation},
    {"untrusted_schema", untrusted_schema},
    {"error_codes", error_codes},
    {"added_twice", added_twice},
    {"added_again_while_busy", added_again_while_busy},
    {0},
};
