/* Fails each allocation in turn, once and then for good. The result must be SQLITE_NOMEM or what
** it is without the fault; nothing may leak, and the connection must go on. */
#include "harness.h"

#include <stdio.h>
#include <string.h>

/* ---- The allocator ---- */

static sqlite3_mem_methods real;
static long live_blocks;

static struct {
  long countdown; /* allocations up to the fault; 0 for none */
  bool persistent, struck;
} fault;

static bool should_fail(void) {
  if (fault.countdown == 0)
    return false;
  if (fault.countdown > 1 || !fault.persistent) {
    if (--fault.countdown > 0)
      return false;
  }
  return fault.struck = true;
}

static void *faulty_malloc(int size) {
  void *memory = should_fail() ? NULL : real.xMalloc(size);
  live_blocks += memory != NULL;
  return memory;
}

static void *faulty_realloc(void *memory, int size) {
  return should_fail() ? NULL : real.xRealloc(memory, size);
}

static void counting_free(void *memory) {
  live_blocks--;
  real.xFree(memory);
}

static void install_allocator(void) {
  CHECK(sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real) == SQLITE_OK);
  sqlite3_mem_methods faulty = real;
  faulty.xMalloc = faulty_malloc;
  faulty.xRealloc = faulty_realloc;
  faulty.xFree = counting_free;
  CHECK(sqlite3_config(SQLITE_CONFIG_MALLOC, &faulty) == SQLITE_OK);
  CHECK(sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0) == SQLITE_OK);
  CHECK(sqlite3_initialize() == SQLITE_OK);
}

/* ---- The sweep ---- */

enum { MAX_ALLOCATIONS = 3000 }; /* the time grows with its square */

typedef struct {
  long position;
  bool persistent;
} fault_plan;

static const fault_plan no_fault = {0, false};

static void arm(fault_plan plan) {
  fault.countdown = plan.position;
  fault.persistent = plan.persistent;
  fault.struck = false;
}

static void disarm(void) {
  fault.countdown = 0;
}

/* Does one thing to its subject, with the fault armed for the part under test. */
typedef outcome attempt(void *subject, fault_plan plan);

/* Returns the code with which the attempt ends when nothing fails. */
static int sweep(const char *label, attempt *run, void *subject) {
  outcome right = run(subject, no_fault);
  CHECK(right.code != SQLITE_NOMEM);
  for (int persistent = 0; persistent < 2; persistent++) {
    fault_plan plan = {0, persistent};
    do {
      if (++plan.position > MAX_ALLOCATIONS)
        fail("%s\n  allocates too often to be swept: choose smaller values", label);
      outcome got = run(subject, plan);
      if (!same_outcome(&got, &right) && !(fault.struck && got.code == SQLITE_NOMEM))
        fail("%s\n  failing allocation %ld%s\n  expected (%d) %s\n  but got  (%d) %s", label,
             plan.position, persistent ? " and all after it" : "", right.code, right.text, got.code,
             got.text);
    } while (fault.struck);
  }
  return right.code;
}

static void close_without_leak(sqlite3 *db, long blocks_before, const char *label) {
  close_database(db);
  if (live_blocks != blocks_before)
    fail("%s\n  leaked %ld blocks", label, live_blocks - blocks_before);
}

/* ---- Every function, on every shape of argument ---- */

/* A function takes as many of these as it needs, and a fourth is a rounding mode unless given.
** Being refused is an answer too. */
static const char *const argument_lists[] = {
    "6, 4, 5",
    "7, 'B', 0",
    "'-22/7', 2, 'half_even'",
    "0.1, 'exact', 0",
    "1e-300, 1e15, 'floor'",
    "'$1,234,567,890,123,456,789,012,345,678,901,234,567,890.50', '.', 0",
    "'C(S(O(I(D(T)))),C(C(C(C(C(C(C(T,T),T),T),T),T),T),T))', 0, 0",
    "algt_pack('3^100'), 0, 0",
    "'not a number', x'FF00', zeroblob(100)",
    "zeroblob(100), 1, 1",
    "1234.5, 1, '.', ','",
    "1.2345, 0.3712345, 60",
    "1.05, '1/12', 60",
    "'3^100/7', 60, 2",
    "algt('3^150'), 32, 'little'",
    "algt('3^150'), 'little', 0",
    "'0xDE0B6B3A7640000DE0B6B3A7640000DE0B6B3A7640000', 16, 0",
    "'SELECT -rat(1), sum(rat(?))', 'real', 0",
    /* formulas of none to three letters */
    "'1e50 / 3', 0, 0",
    "'round(a / 7, 2) ^ 2', '3^100', 0",
    "'max(a, b) * mod(a, b)', '3^100/7', '1/3'",
    "'a * (1 - b) * (1 + c)', 19.99, '1/3^90', rat('2^200')",
    /* words */
    "'18446744073709551615', '340282366920938463463374607431768211455', 1000003",
    "300, 150, '3^100'",
    /* dense */
    "algt('3^150'), algt('6^70'), algt('7^60')",
    "'26561398887587476933878132203577962682923345265339449597457496173909249090130218', 3, 'up'",
    "rat('3^100/10^45'), rat('7^60/3^70'), 0",
    "'-0.12345678901234567890123456789012345678901234567890(142857)', 60, 'down'",
    /* trees */
    "algt('3^90*2^(2^200)+2^(2^101)'), algt('2^(2^100)'), 1000003",
    "'2^(2^(2^70))-2^100000', 2, 1000",
    "2, algt('2^(2^200)-1'), 1000003",
    "rat('(2^(2^200)+1)/2'), rat('1/2^100000'), 0",
};

static outcome step_prepared(void *statement, fault_plan plan) {
  arm(plan);
  outcome result = run_statement(statement);
  disarm();
  return result;
}

/* Returns whether the function accepted the arguments. */
static bool sweep_call(const char *name, int argc, const char *arguments) {
  char sql[300], label[400];
  long blocks_before = live_blocks;
  sqlite3 *db = open_with_extension();
  snprintf(sql, sizeof sql, "SELECT %s, 'floor'", arguments);
  sqlite3_stmt *values = prepare(db, sql);
  if (sqlite3_step(values) != SQLITE_ROW)
    fail("%s\n  %s", sql, sqlite3_errmsg(db));
  snprintf(sql, sizeof sql, "SELECT %s(%.*s)", name, argc ? 2 * argc - 1 : 0, "?,?,?,?");
  sqlite3_stmt *call = prepare(db, sql);
  for (int i = 0; i < argc; i++)
    CHECK(sqlite3_bind_value(call, i + 1, sqlite3_column_value(values, i)) == SQLITE_OK);
  sqlite3_finalize(values);
  snprintf(label, sizeof label, "%s with %s", sql, arguments);
  int code = sweep(label, step_prepared, call);
  sqlite3_finalize(call);
  close_without_leak(db, blocks_before, label);
  return code == SQLITE_OK;
}

static void functions(void) {
  install_allocator();
  sqlite3 *db = open_with_extension();
  sqlite3_stmt *list = prepare(db, OUR_FUNCTIONS);
  int count = 0;
  for (; sqlite3_step(list) == SQLITE_ROW; count++) {
    const char *name = (const char *)sqlite3_column_text(list, 0);
    int argc = sqlite3_column_int(list, 1);
    bool accepted = false;
    /* Only formulas take any number, and a further letter is read as the first three are. */
    for (int given = argc < 0 ? 0 : argc; given <= (argc < 0 ? 4 : argc); given++) {
      for (size_t i = 0; i < COUNT(argument_lists); i++)
        accepted |= sweep_call(name, given, argument_lists[i]);
    }
    if (!accepted)
      fail("%s accepts none of the argument lists: add one", name);
  }
  CHECK(count > 0);
  sqlite3_finalize(list);
  close_database(db);
}

/* ---- Whole statements, compiled under the fault too ---- */

#define MIXED                                                                                      \
  "(VALUES ('1/3'), (NULL), (0.25), ('3^100/7'), (0), ('1/1000000007'), ('1/998244353'), "         \
  "('-1/18446744073709551629'), (5))"
#define TREES "(VALUES ('2^(2^70)'), (3), ('-2^(2^70)'), ('2^100000-1'))"
#define TOTALS(window)                                                                             \
  "rat_sum(column1)" window ", rat_avg(column1)" window ", rat_product(column1)" window

static const char *const total_queries[] = {
    "SELECT " TOTALS("") " FROM " MIXED,
    "SELECT " TOTALS("") " FROM " TREES,
    "SELECT " TOTALS("") " FROM " MIXED " GROUP BY typeof(column1)",
    "SELECT " TOTALS(" OVER w") " FROM " MIXED " WINDOW w AS (ROWS 2 PRECEDING)",
    "SELECT rat_sum(column1) OVER (ROWS 1 PRECEDING) FROM " TREES " LIMIT 3",
    "SELECT rat_product(column1) OVER (ROWS 2 PRECEDING EXCLUDE CURRENT ROW) FROM " MIXED,
    "SELECT rat('3*2^9000000', '2^9000000*(2^200+1)')",
    "SELECT rat_sum('a * b', column1, '3^100') FROM " MIXED " GROUP BY typeof(column1)",
    "SELECT rat_avg(column1, 2) OVER (ROWS 1 PRECEDING) FROM (VALUES ('a'), ('a^200'), (NULL), "
    "('a'))",
    "SELECT rat_sum(rat(1, n)), rat_product(n) FROM calkin_wilf(1, 60)",
    "SELECT " TOTALS(" OVER w") " FROM (VALUES ('3^400/7^200'), (0.3), (7), ('5^90/3'), (2)) "
                                "WINDOW w AS (ROWS 3 PRECEDING)",
    "SELECT rat_add(x, 0.1), rat_mul('1.234567890123456789', x), rat_decimal(x, 50), rat_real(x), "
    "rat_eval('round(a / 3, 2)', x) FROM (SELECT rat('3^900/7^400') AS x)",
    "SELECT rat_eval('round(ln(a) / 1.09^a + sqrt(a) * 1.05^900, 40) + log(9, 27)', '3/7')",
    "SELECT rat_var_samp(column1), rat_percentile(column1, '1e-40') FROM " MIXED,
    "SELECT rat_var_pop(column1) OVER w, rat_median(column1) OVER w FROM " MIXED
    " WINDOW w AS (ROWS 2 PRECEDING)",
    "SELECT rat_median(algt_shl(n, 60)) FROM calkin_wilf(1, 20)",
    "SELECT column1 FROM " MIXED " ORDER BY column1 COLLATE rational",
};

static const char *const table_queries[] = {
    "SELECT n FROM calkin_wilf WHERE fraction IN ('3/2', 'x', '3^100/(3^100+1)', '1.5', 2)",
    "SELECT n FROM calkin_wilf(0, 3) WHERE n < x'B1' AND fraction = '1e99999999999'",
    "SELECT n FROM farey(2) a CROSS JOIN rat_series('0', '1', '1/3') b USING (value, n)",
    "SELECT *, value FROM rat_split('3^100', '[1, \"1\\/3\", \"3^90\"]', 1)",
    "SELECT *, value FROM rat_split('3^100', 2)",
    "SELECT rat_from_json('\"3^90\\/7\"'), rat_from_bytes(rat_to_bytes('-3^9000'))",
    "SELECT value FROM rat_split('3^100', '[-1, \"3^90\"]')",
    "SELECT *, value, start, stop FROM calkin_wilf('5', 8)",
    "SELECT *, value FROM calkin_wilf('3^100') LIMIT 3",
    "SELECT *, value FROM calkin_wilf('2^(2^70)-2') LIMIT 3",
    "SELECT *, value FROM calkin_wilf_signed('2^128-2', '2^128+1') ORDER BY n DESC",
    "SELECT n FROM calkin_wilf WHERE n > '2' AND n <= 5.5 AND depth IN (2, '3')",
    "SELECT n FROM calkin_wilf WHERE n >= algt('3^100') LIMIT 2",
    "SELECT n FROM calkin_wilf WHERE fraction = '100000000000000000001/100000000000000000000'",
    "SELECT n FROM calkin_wilf_signed WHERE num = '-3' AND den = 2.0",
    "SELECT c.n FROM farey(3) f JOIN calkin_wilf c USING (value)",
    "SELECT *, value, step FROM rat_series(0, 1, '1/3')",
    "SELECT *, value FROM rat_series('3^100', '3^100+1', '1/2') ORDER BY n DESC",
    "SELECT *, value FROM rat_series('2^(2^70)', '2^(2^70)+2')",
    "SELECT *, value FROM farey('3^100') LIMIT 3",
    "SELECT *, value FROM farey('2^(2^70)') LIMIT 2",
    "SELECT *, value, x FROM rat_convergents('3^100/7^50') LIMIT 5",
    "SELECT *, value FROM rat_convergents('(2^(2^70)+1)/2')",
};

/* Large enough to outgrow a call's first block of memory even when allocations are pooled. */
static const char *const large_queries[] = {
    "SELECT algt_text(algt_sqrt(algt_mul('3^50000', '7^30000')))",
    "SELECT rat_decimal('1/10007'), rat_decimal('1/3', 40000), algt_factorial(8000)",
    "SELECT algt_from_term(algt_term('3^3000')), algt_unpack(algt_pack('3^3000'))",
    "SELECT rat_sum(column1), rat_product(column1) FROM (VALUES ('3^50000'), ('7^30000'))",
    "SELECT n, value FROM rat_series('3^50000', '3^50000+1')",
};

static const char *const utf16_queries[] = {
    "SELECT rat_mark(column1), rat_error('5K'), rat_error(1e20) FROM (VALUES ('1,5 €'), ('1.200'))",
    "SELECT rat_eval('a + b', '1/3', '3^100'), rat_sum('a / 3', '1/7')",
    "SELECT rat_add('1/3', '3^100'), rat_try('1/3'), rat_try('x'), rat_round('2.5', 0, 'floor')",
    "SELECT rat_sum(column1), rat_text(rat_parse('1,5', ',')) FROM (VALUES ('1/3'), ('1/6'))",
    "SELECT n, fraction FROM calkin_wilf('1', '9') WHERE fraction = '3/2'",
    "SELECT n FROM calkin_wilf WHERE num = '3' AND den = '2' AND n > '1'",
};

typedef struct {
  sqlite3 *db;
  const char *sql;
} query;

static outcome run_query(void *subject, fault_plan plan) {
  const query *q = subject;
  arm(plan);
  outcome result = run_sql(q->db, q->sql);
  disarm();
  return result;
}

static void sweep_queries(const char *setup, const char *const *queries, size_t count) {
  install_allocator();
  for (size_t i = 0; i < count; i++) {
    long blocks_before = live_blocks;
    query q = {open_with_extension(), queries[i]};
    CHECK(sqlite3_exec(q.db, setup, NULL, NULL, NULL) == SQLITE_OK);
    if (sweep(q.sql, run_query, &q) != SQLITE_OK)
      fail("%s\n  %s", q.sql, run_sql(q.db, q.sql).text);
    close_without_leak(q.db, blocks_before, q.sql);
  }
}

static void totals(void) {
  sweep_queries("", total_queries, COUNT(total_queries));
}

static void tables(void) {
  sweep_queries("", table_queries, COUNT(table_queries));
}

static void large_values(void) {
  sweep_queries("", large_queries, COUNT(large_queries));
}

static void utf16_text(void) {
  sweep_queries("PRAGMA encoding = 'UTF-16le'", utf16_queries, COUNT(utf16_queries));
}

static const char *const checker_queries[] = {
    "SELECT * FROM rat_check('SELECT sum(ifnull(v, 0)) FROM t, x.u WHERE rat_neg(p) = ?', 'real')",
    "SELECT * FROM rat_check('DELETE FROM t WHERE p IN (SELECT :a)', 'a=text')",
    "SELECT * FROM rat_check('SELECT -value FROM farey(1) WHERE typeof(value) = ''blob''')",
    "SELECT * FROM rat_check('CREATE TRIGGER n INSERT ON t WHEN new.p BEGIN SELECT 1; END')",
    "SELECT * FROM rat_check",
    "SELECT rat_guard('UPDATE t SET v = v + ?', 'real', NULL)",
    "SELECT substr(rat_guard('BEGIN', '', NULL), 1, 9)",
};

static void checker(void) {
  sweep_queries("CREATE TABLE t(p RATIONAL CHECK (p > 0), v); CREATE INDEX i ON t(rat_neg(p));"
                "INSERT INTO t VALUES (rat(1), rat(1)); ATTACH '' AS x; CREATE TABLE x.u(a);"
                "CREATE TRIGGER d DELETE ON t BEGIN SELECT -old.p; END",
                checker_queries, COUNT(checker_queries));
}

/* ---- What happens once per connection ---- */

static outcome connect_table(void *sql, fault_plan plan) {
  long blocks_before = live_blocks;
  query q = {open_with_extension(), sql};
  outcome result = run_query(&q, plan);
  CHECK(run_sql(q.db, sql).code == SQLITE_OK);
  close_without_leak(q.db, blocks_before, sql);
  return result;
}

static void first_use_of_a_table(void) {
  install_allocator();
  char sql[] = "SELECT fraction FROM calkin_wilf(0, 2)";
  CHECK(sweep(sql, connect_table, sql) == SQLITE_OK);
  char check[] = "SELECT * FROM rat_check('SELECT -rat(1)')";
  CHECK(sweep(check, connect_table, check) == SQLITE_OK);
}

static outcome load(void *unused, fault_plan plan) {
  (void)unused;
  const char *use = "SELECT algt_text(algt(rat_sum(value))) FROM farey(1) "
                    "WHERE fraction > '0' COLLATE rational";
  long blocks_before = live_blocks;
  sqlite3 *db = open_plain();
  char *error = NULL;
  arm(plan);
  int code = add_extension(db, &error);
  disarm();
  sqlite3_free(error);
  /* Nothing is left registered, unless it was SQLite that failed, after our entry point. */
  if (code != SQLITE_OK && run_sql(db, use).code != SQLITE_OK) {
    expect_rows(db, OUR_FUNCTIONS, "");
    expect_error(db, "SELECT * FROM calkin_wilf(0, 0)", SQLITE_ERROR, "no such table: calkin_wilf");
    CHECK(add_extension(db, NULL) == SQLITE_OK);
  }
  expect_rows(db, use, "1");
  close_without_leak(db, blocks_before, "loading");
  /* SQLite turns any code from an entry point into SQLITE_ERROR. */
  return (outcome){.code = code == SQLITE_ERROR ? SQLITE_NOMEM : code};
}

static void loading(void) {
  install_allocator();
  CHECK(sweep("loading", load, NULL) == SQLITE_OK);
}

const test_case test_cases[] = {
    {"functions", functions},
    {"totals", totals},
    {"tables", tables},
    {"large_values", large_values},
    {"utf16_text", utf16_text},
    {"first_use_of_a_table", first_use_of_a_table},
    {"loading", loading},
    {"checker", checker},
    {0},
};
