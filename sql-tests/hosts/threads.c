/* Several threads at once, each with its own connection and the smallest stack that we support. */
#include "harness.h"

#include <pthread.h>
#include <string.h>

/* sql-tests/hosts.mk adds to this for ThreadSanitizer, which keeps its own state on each stack. */
#ifndef STACK_KIB
#define STACK_KIB 512
#endif

enum { THREADS = 3 };

/* SQL that repeats text, and that nests an expression's text to the depth ?1. */
#define TIMES(count, text) "replace(hex(zeroblob(" count ")), '00', '" text "')"
#define NESTED(open, middle, close) TIMES("?1", open) " || " middle " || " TIMES("?1", close)

static void *run_workload(void *workload) {
  sqlite3 *db = open_with_extension();
  (*(void (**)(sqlite3 *))workload)(db);
  close_database(db);
  return NULL;
}

static void run_in_threads(void (*workload)(sqlite3 *)) {
  pthread_t threads[THREADS];
  pthread_attr_t attributes;
  /* The lock around SQLite's memory statistics would hide races from ThreadSanitizer. */
  CHECK(sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0) == SQLITE_OK);
  CHECK(sqlite3_initialize() == SQLITE_OK);
  CHECK(pthread_attr_init(&attributes) == 0);
  CHECK(pthread_attr_setstacksize(&attributes, (size_t)STACK_KIB << 10) == 0);
  for (int i = 0; i < THREADS; i++)
    CHECK(pthread_create(&threads[i], &attributes, run_workload, &workload) == 0);
  for (int i = 0; i < THREADS; i++)
    CHECK(pthread_join(threads[i], NULL) == 0);
  pthread_attr_destroy(&attributes);
}

static void do_everyday_work(sqlite3 *db) {
  for (int i = 0; i < 20; i++) {
    sqlite3 *another = open_with_extension();
    expect_rows(another, "SELECT rat_text(rat_sum(value)) FROM calkin_wilf(0, 1022)", "3059/2");
    expect_rows(db, "SELECT max(fraction COLLATE rational) FROM rat_series(0, '1e30', '1e29')",
                "1000000000000000000000000000000");
    expect_error(db, "SELECT rat_div(1, 0)", SQLITE_ERROR, "rat_div: division by zero");
    close_database(another);
  }
}

/* GMP takes most stack at some thousands of limbs; above that it turns to the heap. */
static void do_dense_work(sqlite3 *db) {
  expect_rows(db,
              "CREATE TABLE dense AS SELECT algt_pow(3, column1) a, algt_pow(7, column1 / 2) b "
              "FROM (VALUES (40000), (150000), (500000))",
              "");
  expect_rows(db,
              "SELECT algt_int(algt_gcd(a, b)), algt_div(algt_mul(a, b), b) = a, "
              "algt_sqrt(algt_mul(a, a)) = a, algt(algt_text(a)) = a FROM dense",
              "1|1|1|1 1|1|1|1 1|1|1|1");
  expect_rows(db, "SELECT rat_mul(rat(a, b), b) = a FROM dense LIMIT 2", "1 1");
  expect_rows(db, "SELECT length(algt_text(algt_factorial(100000)))", "456574");
}

/* Leaves the highest tower of twos that is accepted, and the one below it, in `tower`. */
static void build_tower(sqlite3 *db) {
  expect_rows(db, "CREATE TABLE tower AS SELECT algt(1) x, algt(0) below", "");
  int height = 0, code;
  while ((code = run_sql(db, "UPDATE tower SET x = algt_exp2(x), below = x").code) == SQLITE_OK)
    CHECK(++height < 1000);
  CHECK(code == SQLITE_TOOBIG && height >= 300);
}

static void do_deep_trees(sqlite3 *db) {
  build_tower(db);
  expect_rows(db,
              "SELECT algt_succ(algt_pred(x)) = x, algt_log2(x) = below, algt_cmp(x, below), "
              "algt_div(algt_mul(x, below), below) = x, algt_gcd(x, below) = below, "
              "algt_popcount(algt_pred(x)) = below, algt_mul(algt_sqrt(x), algt_sqrt(x)) = x, "
              "algt_int(algt_mod(x, 1000)), algt_int(algt_powmod(3, x, 1000)) FROM tower",
              "1|1|1|1|1|1|1|736|121");
  expect_rows(db,
              "SELECT algt(algt_text(x)) = x, algt_from_term(algt_term(x)) = x, "
              "algt_unpack(algt_pack(x)) = x, length(algt_dot(x)) > 0, "
              "rat_inv(rat(1, x)) = x, cw_decode(cw_encode(below)) = below, "
              "algt_text(x) > algt_text(below) COLLATE rational FROM tower",
              "1|1|1|1|1|1|1");
  expect_rows(db,
              "SELECT rat_sum(x) = algt_double(x), rat_product(below) = algt_pow(below, 2) "
              "FROM tower, (VALUES (1), (2))",
              "1|1");
}

static outcome run_at_depth(sqlite3 *db, const char *sql, int depth) {
  sqlite3_stmt *statement = prepare(db, sql);
  sqlite3_bind_int(statement, 1, depth);
  outcome result = run_statement(statement);
  sqlite3_finalize(statement);
  return result;
}

/* Expects 1 at every depth from `accepted` up to where the nesting limit refuses. */
static void deepen_until_refused(sqlite3 *db, const char *sql, int accepted) {
  outcome result;
  int depth = accepted;
  while (strcmp((result = run_at_depth(db, sql, depth)).text, "1") == 0)
    CHECK(++depth < 1000);
  if (depth == accepted || result.code != SQLITE_TOOBIG || !strstr(result.text, "nesting"))
    fail("%s\n  at depth %d: %s", sql, depth, result.text);
}

static void do_deep_text(sqlite3 *db) {
  deepen_until_refused(db, "SELECT rat_sign(algt_from_term(" NESTED("C(", "'T'", ",T)") "))", 300);
  deepen_until_refused(db, "SELECT rat_text(" NESTED("1^(", "'2'", ")") ")", 380);
  /* The worst for the stack: a tower, or dense work, at the bottom of the deepest formula. */
  deepen_until_refused(
      db, "SELECT rat_sign(" NESTED("0+1*(", TIMES("300", "2^") " || '2-1'", ")") ")", 380);
  deepen_until_refused(
      db, "SELECT rat_text(" NESTED("0+1*1^(", "'3^150000*7^75000/7^75000'", ")") ")", 315);
}

static void everyday_work(void) {
  run_in_threads(do_everyday_work);
}

static void dense_work(void) {
  run_in_threads(do_dense_work);
}

static void deep_trees(void) {
  run_in_threads(do_deep_trees);
}

static void deep_text(void) {
  run_in_threads(do_deep_text);
}

const test_case test_cases[] = {
    {"everyday_work", everyday_work},
    {"dense_work", dense_work},
    {"deep_trees", deep_trees},
    {"deep_text", deep_text},
    {0},
};
