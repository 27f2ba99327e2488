/* Runs each large operation under caps on the address space, from 16 MiB up until it succeeds.
** Under every cap it must give its answer or SQLITE_NOMEM, and the connection must go on. */
#define _POSIX_C_SOURCE 200809L
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
#define LEAST_CAP (16 * MIB)
#define GREATEST_CAP (256 * MIB)

enum { ANSWERED, REFUSED = 10, WRONG };

/* Operands of about a million bits: GMP takes its scratch from the heap, yet a sweep is quick. */
static const char operands[] =
    "CREATE TABLE t AS SELECT algt_pow(3, 600000) a, algt_pow(7, 200000) b, "
    "rat('3^150000/7^90000') x, algt_text('3^600000') digits";

/* Each is true, by an identity or a known fact. */
static const char *const conditions[] = {
    "algt_mul(a, a) = algt_pow(3, 1200000)",
    "algt_div(a, '3^250000') = algt_pow(3, 350000)",
    "algt_gcd(a, b) = algt(1)",
    "algt_sqrt(a) = algt_pow(3, 300000)",
    "algt_powmod(b, 5, a) = algt_mod(algt_pow(b, 5), a)",
    "algt_mod('2^(2^100)', '2^9689-1') = algt_exp2(algt_mod('2^100', 9689))",
    "algt_is_prime('2^2203-1')",
    "algt_log2(algt_factorial(100000)) = algt(1516704)",
    "algt_log2(algt_binomial(2000000, 1000000)) = algt(1999989)",
    "algt_binomial('2^64', 20000) > algt('2^1000000')",
    "length(algt_text(a)) = 286273",
    "algt(digits) = a",
    "rat_num(x) = algt_pow(3, 150000)",
    "rat('3^150000', '7^90000') = x",
    "length(rat_decimal('1/7', 300000)) = 300002",
    "algt_root(a, 3) = algt_pow(3, 200000)",
    "algt_modinv(2, a) = algt_shr(algt_succ(a), 1)",
    "algt_mod(algt_mul(algt_modinv('7^80000', '3^150000'), '7^80000'), '3^150000') = algt(1)",
    "algt_jacobi(b, a) = 1",
    "rat_floor(rat_ln(3, 3000)) = rat(1)",
    "rat_floor(rat_eval('round(exp(a) + sqrt(a), 6000)', 2)) = rat(8)",
    "algt(algt_text(a, 36), 36) = a",
    "algt_root(a, 6000) = algt_pow(3, 100)",
    "algt_next_prime('2^1279-2') = algt('2^1279-1')",
    "rat_floor(rat_pow(1.2345, 0.3712345, 3000)) = rat(1)",
    "rat_floor(rat_sqrt(2, 40000)) = rat(1)",
};

/* Takes all that is left, so that the sweep starts from nothing whatever the host's size. */
static void exhaust_memory(void) {
  for (size_t size = MIB; size >= KIB; size /= 2) {
    for (void *volatile block = malloc(size); block;)
      block = malloc(size);
  }
}

static void set_cap(size_t cap) {
  struct rlimit limit;
  CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
  limit.rlim_cur = cap;
  CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

static int attempt(sqlite3 *db, sqlite3_stmt *statement, size_t cap, bool from_nothing) {
  if (from_nothing) {
    set_cap(LEAST_CAP);
    exhaust_memory();
  }
  set_cap(cap);
  outcome result = run_statement(statement);
  set_cap(GREATEST_CAP);
  expect_rows(db, "SELECT rat_text(rat_add(1, 0.5))", "3/2");
  if (result.code == SQLITE_NOMEM)
    return REFUSED;
  return result.code == SQLITE_OK && strcmp(result.text, "1") == 0 ? ANSWERED : WRONG;
}

static void sweep(sqlite3 *db, const char *condition, size_t step, bool from_nothing) {
  char sql[200];
  snprintf(sql, sizeof sql, "SELECT %s FROM t", condition);
  sqlite3_stmt *statement = prepare(db, sql);
  for (size_t cap = LEAST_CAP;; cap += step + (cap - LEAST_CAP) / 8) {
    pid_t child = fork();
    CHECK(child >= 0 && cap < GREATEST_CAP);
    if (child == 0)
      _exit(attempt(db, statement, cap, from_nothing));
    int status;
    CHECK(waitpid(child, &status, 0) == child);
    int verdict = WIFEXITED(status) ? WEXITSTATUS(status) : WRONG;
    if (verdict == ANSWERED && cap > LEAST_CAP)
      break;
    if (verdict != REFUSED)
      fail("%s\n  under a cap of %zu KiB: wait status %d", sql, cap / KIB, status);
  }
  sqlite3_finalize(statement);
}

static void every_large_operation(void) {
  sqlite3 *db = open_with_extension();
  expect_rows(db, operands, "");
  for (size_t i = 0; i < COUNT(conditions); i++)
    sweep(db, conditions[i], 64 * KIB, true);
  close_database(db);
}

static void a_power_of_four_megabytes(void) {
  sqlite3 *db = open_with_extension();
  expect_rows(db, "CREATE TABLE t AS SELECT 1", "");
  sweep(db, "algt_log2(algt_pow(3, 20000000)) = algt(31699250)", 2 * MIB, false);
  close_database(db);
}

const test_case test_cases[] = {
    {"every_large_operation", every_large_operation},
    {"a_power_of_four_megabytes", a_power_of_four_megabytes},
    {0},
};
