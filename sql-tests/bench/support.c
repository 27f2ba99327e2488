// What the benchmark needs and SQL lacks: repeatable random data, and the process's peak memory.
#include <gmp.h>
#include <sqlite3ext.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/resource.h>
SQLITE_EXTENSION_INIT1

// SplitMix64, whose output is well mixed even for consecutive seeds.
static uint64_t next_random(uint64_t *state) {
  uint64_t z = *state += UINT64_C(0x9E3779B97F4A7C15);
  z = (z ^ (z >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
  z = (z ^ (z >> 27)) * UINT64_C(0x94D049BB133111EB);
  return z ^ (z >> 31);
}

// seeded_price(seed): text from 0.00 to 9999.99
static void seeded_price(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  uint64_t state = (uint64_t)sqlite3_value_int64(argv[0]);
  int cents = (int)(next_random(&state) % 1000000);
  char text[sizeof "9999.99"];
  sqlite3_snprintf(sizeof text, text, "%d.%02d", cents / 100, cents % 100);
  sqlite3_result_text(context, text, -1, SQLITE_TRANSIENT);
}

// seeded_below(seed, bound): an INTEGER from 0 to bound - 1
static void seeded_below(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  uint64_t state = (uint64_t)sqlite3_value_int64(argv[0]);
  sqlite3_int64 bound = sqlite3_value_int64(argv[1]);
  if (bound < 1)
    sqlite3_result_error(context, "seeded_below: the bound must be positive", -1);
  else
    sqlite3_result_int64(context, (sqlite3_int64)(next_random(&state) % (uint64_t)bound));
}

// seeded_natural(seed, bits): the decimal text of a number with exactly that many bits
static void seeded_natural(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  uint64_t state = (uint64_t)sqlite3_value_int64(argv[0]);
  int bits = sqlite3_value_int(argv[1]);
  if (bits < 1) {
    sqlite3_result_error(context, "seeded_natural: bits must be positive", -1);
    return;
  }
  mpz_t n;
  mpz_init(n);
  mp_size_t size = bits / GMP_NUMB_BITS + 1;
  mp_limb_t *limbs = mpz_limbs_write(n, size);
  for (mp_size_t i = 0; i < size; i++)
    limbs[i] = (mp_limb_t)next_random(&state);
  mpz_limbs_finish(n, size);
  mpz_tdiv_r_2exp(n, n, (mp_bitcnt_t)bits);
  mpz_setbit(n, (mp_bitcnt_t)bits - 1);
  char *text = sqlite3_malloc64(mpz_sizeinbase(n, 10) + sizeof "-");
  if (text)
    sqlite3_result_text(context, mpz_get_str(text, 10, n), -1, sqlite3_free);
  else
    sqlite3_result_error_nomem(context);
  mpz_clear(n);
}

// prepares(sql): 1, after preparing the statement and throwing it away
static void prepares(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  sqlite3 *db = sqlite3_context_db_handle(context);
  sqlite3_stmt *statement;
  if (sqlite3_prepare_v2(db, (const char *)sqlite3_value_text(argv[0]), -1, &statement, NULL))
    sqlite3_result_error(context, sqlite3_errmsg(db), -1);
  else
    sqlite3_result_int(context, 1);
  sqlite3_finalize(statement);
}

// Negative if unknown.
static long peak_kilobytes(void) {
#ifdef __linux__
  // getrusage would not do: Linux carries the parent's peak across exec, which can hide ours.
  FILE *status = fopen("/proc/self/status", "r");
  if (!status)
    return -1;
  long kilobytes = -1;
  char line[256];
  while (fgets(line, sizeof line, status) && sscanf(line, "VmHWM: %ld", &kilobytes) != 1)
    continue;
  fclose(status);
  return kilobytes;
#else
  struct rusage usage;
  if (getrusage(RUSAGE_SELF, &usage) != 0)
    return -1;
#ifdef __APPLE__
  usage.ru_maxrss /= 1024; // bytes there, kilobytes elsewhere
#endif
  return usage.ru_maxrss;
#endif
}

// peak_megabytes(): the largest resident size so far, which counts GMP's memory as well as SQLite's
static void peak_megabytes(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  long kilobytes = peak_kilobytes();
  if (kilobytes < 0)
    sqlite3_result_error(context, "peak_megabytes: the system does not say", -1);
  else
    sqlite3_result_double(context, (double)kilobytes * 1024 / 1e6);
}

int sqlite3_support_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  static const struct {
    const char *name;
    int argc;
    void (*call)(sqlite3_context *, int, sqlite3_value **);
  } functions[] = {
      {"seeded_price", 1, seeded_price},     {"seeded_below", 2, seeded_below},
      {"seeded_natural", 2, seeded_natural}, {"prepares", 1, prepares},
      {"peak_megabytes", 0, peak_megabytes},
  };
  (void)error;
  SQLITE_EXTENSION_INIT2(api);
  int status = SQLITE_OK;
  for (size_t i = 0; status == SQLITE_OK && i < sizeof functions / sizeof *functions; i++)
    status = sqlite3_create_function(db, functions[i].name, functions[i].argc, SQLITE_UTF8, NULL,
                                     functions[i].call, NULL, NULL);
  return status;
}
