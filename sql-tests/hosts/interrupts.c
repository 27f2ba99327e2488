/* sqlite3_interrupt() stops a long call, and watching for it goes unnoticed by the host. */
#define _POSIX_C_SOURCE 200809L
#include "harness.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

/* Each is our one call in its statement, with `go(x)` standing for x. */
static const char *const long_calls[] = {
    "algt_powmod(go(3), '3^12700', '7^7200')",
    "algt_is_prime(go('2^21701-1'))",
    "rat_decimal(go('1/1999993'))",
    "algt_next_prime(go('2^4999'))",
    "rat_pow(go(1.2345), 0.3712345, 50000)",
    "rat_ln(go(3), 50000)",
    "rat_eval('round(exp(a) * ln(a) + 3^a, 9000)', go(2.5))",
    "algt_text(go('3^9000000'), 7)",
    "algt_term(go('3^2000000'))",
    "cw_encode(go('3^400000/7^200000'))",
};

static void *interrupt_soon(void *db) {
  nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
  sqlite3_interrupt(db);
  return NULL;
}

static void go_and_start_thread(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  pthread_t *thread = sqlite3_user_data(context);
  CHECK(pthread_create(thread, NULL, interrupt_soon, sqlite3_context_db_handle(context)) == 0);
  sqlite3_result_value(context, argv[0]);
}

static void go_and_interrupt(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sqlite3_interrupt(sqlite3_context_db_handle(context));
  sqlite3_result_value(context, argv[0]);
}

/* The function's name in the message shows that it stopped by itself, and was not waited for. */
static void expect_interrupted(sqlite3 *db, const char *call) {
  char sql[100], message[100];
  snprintf(sql, sizeof sql, "SELECT %s", call);
  snprintf(message, sizeof message, "%.*s: interrupted", (int)strcspn(call, "("), call);
  expect_error(db, sql, SQLITE_INTERRUPT, message);
}

static void expect_usable(sqlite3 *db) {
  expect_rows(db, "SELECT algt_is_prime('2^4423-1')", "1");
}

static void from_another_thread(void) {
  sqlite3 *db = open_with_extension();
  pthread_t thread;
  sqlite3_create_function(db, "go", 1, SQLITE_UTF8, &thread, go_and_start_thread, NULL, NULL);
  expect_interrupted(db, long_calls[0]);
  CHECK(pthread_join(thread, NULL) == 0);
  expect_usable(db);
  close_database(db);
}

static void in_each_long_loop(void) {
  sqlite3 *db = open_with_extension();
  sqlite3_create_function(db, "go", 1, SQLITE_UTF8, NULL, go_and_interrupt, NULL, NULL);
  for (size_t i = 0; i < COUNT(long_calls); i++)
    expect_interrupted(db, long_calls[i]);
  expect_usable(db);
  close_database(db);
}

/* As the first key of an order, this interrupts just before the second is compared. */
static int tie_and_interrupt(void *db, int a_size, const void *a, int b_size, const void *b) {
  (void)a_size, (void)a, (void)b_size, (void)b;
  if (db)
    sqlite3_interrupt(db);
  return 0;
}

static void set_tripwire(sqlite3 *db, bool is_live) {
  CHECK(sqlite3_create_collation(db, "tripwire", SQLITE_UTF8, is_live ? db : NULL,
                                 tie_and_interrupt) == SQLITE_OK);
}

#define KEYS "k COLLATE tripwire, x COLLATE rational"

/* SQLite may give a sort's first row before it looks for an interrupt. By their bytes, the texts
** would come in another order. */
static void the_collation_finishes_a_sort(void) {
  sqlite3 *db = open_with_extension();
  set_tripwire(db, true);
  expect_rows(db, "CREATE TABLE t(k, x)", "");
  expect_rows(db, "INSERT INTO t VALUES ('k', '11^300000'), ('k', '5^300000'), ('k', '10^300000')",
              "");
  sqlite3_stmt *query = prepare(db, "SELECT x FROM t ORDER BY " KEYS);
  CHECK(sqlite3_step(query) == SQLITE_ROW);
  CHECK(strcmp((const char *)sqlite3_column_text(query, 0), "5^300000") == 0);
  CHECK(sqlite3_step(query) == SQLITE_INTERRUPT);
  sqlite3_finalize(query);
  close_database(db);
}

/* SQLite may finish these in spite of an interrupt, so their comparisons must be right. By its
** bytes, each text would go to the other end. */
static void the_collation_finishes_what_may_commit(void) {
  sqlite3 *db = open_with_extension();
  set_tripwire(db, false);
  expect_rows(db, "CREATE TABLE t(k, x, UNIQUE (" KEYS "))", "");
  expect_rows(db, "INSERT INTO t VALUES ('k', '5^300000'), ('k', '6^300000'), ('k', '11^300000')",
              "");
  set_tripwire(db, true);
  expect_rows(db, "INSERT INTO t VALUES ('k', '10^300000')", "");
  outcome seek = run_sql(
      db, "SELECT x FROM t WHERE k = 'k' COLLATE tripwire AND x = '25^150000' COLLATE rational");
  CHECK(seek.code == SQLITE_INTERRUPT); /* after its row: with none, it would have ended well */
  set_tripwire(db, false);
  expect_rows(db, "PRAGMA integrity_check", "ok");
  expect_rows(db, "SELECT x FROM t ORDER BY " KEYS, "5^300000 6^300000 10^300000 11^300000");
  close_database(db);
}

static int count_authorization(void *count, int action, const char *first, const char *second,
                               const char *database, const char *trigger) {
  (void)action, (void)first, (void)second, (void)database, (void)trigger;
  ++*(int *)count;
  return SQLITE_OK;
}

static int count_trace(unsigned event, void *count, void *subject, void *detail) {
  (void)event, (void)subject, (void)detail;
  ++*(int *)count;
  return 0;
}

static int count_progress(void *count) {
  ++*(int *)count;
  return 0;
}

static int callbacks_during(const char *sql) {
  sqlite3 *db = open_with_extension();
  int count = 0;
  sqlite3_set_authorizer(db, count_authorization, &count);
  sqlite3_trace_v2(db, SQLITE_TRACE_STMT | SQLITE_TRACE_PROFILE | SQLITE_TRACE_ROW, count_trace,
                   &count);
  sqlite3_progress_handler(db, 1, count_progress, &count);
  expect_rows(db, sql, "1");
  close_database(db);
  return count;
}

static void polling_fires_no_callback(void) {
  int without_polling = callbacks_during("SELECT algt_is_prime('7')");
  CHECK(without_polling > 0);
  CHECK(callbacks_during("SELECT algt_is_prime('2^4423-1')") == without_polling);
}

const test_case test_cases[] = {
    {"from_another_thread", from_another_thread},
    {"in_each_long_loop", in_each_long_loop},
    {"the_collation_finishes_a_sort", the_collation_finishes_a_sort},
    {"the_collation_finishes_what_may_commit", the_collation_finishes_what_may_commit},
    {"polling_fires_no_callback", polling_fires_no_callback},
    {0},
};
