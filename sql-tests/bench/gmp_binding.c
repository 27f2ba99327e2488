// The peer to beat: the plainest fast way to put GMP in SQLite. A value is an mpq's limbs as they
// lie in memory, read in place, and each arithmetic function is one GMP call into a result that
// is kept between calls. The BLOBs are trusted, and are neither portable nor ordered.
#include <gmp.h>
#include <sqlite3ext.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
SQLITE_EXTENSION_INIT1

typedef struct {
  int32_t num_size; // in limbs, negated for a negative number
  int32_t den_size;
  mp_limb_t limbs[]; // the numerator's, then the denominator's
} stored_mpq;

// Points view, which needs no clearing, at the argument's limbs; or sets an error.
static bool read_value(sqlite3_context *context, mpq_t view, sqlite3_value *argument) {
  const void *blob = sqlite3_value_blob(argument);
  // SQLite copies a column to the start of an allocation, so stored values arrive aligned.
  if (!blob || (uintptr_t)blob % _Alignof(stored_mpq) != 0) {
    sqlite3_result_error(context, "expected an aligned BLOB from gmp()", -1);
    return false;
  }
  const stored_mpq *stored = blob;
  mpz_roinit_n(mpq_numref(view), stored->limbs, stored->num_size);
  mpz_roinit_n(mpq_denref(view), stored->limbs + abs(stored->num_size), stored->den_size);
  return true;
}

static void write_value(sqlite3_context *context, const mpz_t num, const mpz_t den) {
  size_t num_size = mpz_size(num), den_size = mpz_size(den);
  size_t bytes = sizeof(stored_mpq) + (num_size + den_size) * sizeof(mp_limb_t);
  // A short result is cheapest copied into the register's own buffer, a long one handed over.
  unsigned char local[512];
  unsigned char *blob = bytes <= sizeof local ? local : sqlite3_malloc64(bytes);
  if (!blob) {
    sqlite3_result_error_nomem(context);
    return;
  }
  stored_mpq header = {mpz_sgn(num) * (int32_t)num_size, (int32_t)den_size};
  memcpy(blob, &header, sizeof header);
  unsigned char *limbs = blob + sizeof header;
  memcpy(limbs, mpz_limbs_read(num), num_size * sizeof(mp_limb_t));
  memcpy(limbs + num_size * sizeof(mp_limb_t), mpz_limbs_read(den), den_size * sizeof(mp_limb_t));
  sqlite3_result_blob64(context, blob, bytes, blob == local ? SQLITE_TRANSIENT : sqlite3_free);
}

// Reads "3", "3/4" or "0.75", leaving out unreduced. Overwrites text.
static bool parse(mpq_t out, char *text) {
  char *point = strchr(text, '.');
  if (!point)
    return mpq_set_str(out, text, 10) == 0 && mpz_sgn(mpq_denref(out)) != 0;
  size_t places = strlen(point + 1);
  memmove(point, point + 1, places + 1);
  mpz_ui_pow_ui(mpq_denref(out), 10, places);
  return mpz_set_str(mpq_numref(out), text, 10) == 0;
}

// gmp(text)
static void from_text(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  mpq_ptr result = sqlite3_user_data(context);
  char *text = sqlite3_mprintf("%s", sqlite3_value_text(argv[0]));
  if (text && parse(result, text)) {
    mpq_canonicalize(result);
    write_value(context, mpq_numref(result), mpq_denref(result));
  } else {
    sqlite3_result_error(context, "gmp: not a number", -1);
  }
  sqlite3_free(text);
}

// gmp_text(x)
static void to_text(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  mpq_t x;
  if (!read_value(context, x, argv[0]))
    return;
  size_t digits = mpz_sizeinbase(mpq_numref(x), 10) + mpz_sizeinbase(mpq_denref(x), 10);
  char *text = sqlite3_malloc64(digits + sizeof "-/");
  if (text)
    sqlite3_result_text(context, mpq_get_str(text, 10, x), -1, sqlite3_free);
  else
    sqlite3_result_error_nomem(context);
}

static void apply(sqlite3_context *context, sqlite3_value **argv,
                  void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr)) {
  mpq_t a, b;
  if (!read_value(context, a, argv[0]) || !read_value(context, b, argv[1]))
    return;
  mpq_ptr result = sqlite3_user_data(context);
  operation(result, a, b);
  write_value(context, mpq_numref(result), mpq_denref(result));
}

// gmp_add(a, b)
static void add(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  apply(context, argv, mpq_add);
}

// gmp_mul(a, b)
static void multiply(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  apply(context, argv, mpq_mul);
}

// gmp_int_mul(a, b), for integers: spares them mpq_mul's gcds with a denominator of 1.
static void multiply_integers(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  mpq_t a, b;
  if (!read_value(context, a, argv[0]) || !read_value(context, b, argv[1]))
    return;
  mpq_ptr result = sqlite3_user_data(context);
  mpz_mul(mpq_numref(result), mpq_numref(a), mpq_numref(b));
  write_value(context, mpq_numref(result), mpq_denref(a));
}

typedef struct {
  bool started;
  mpq_t total;
} running_sum;

// The aggregate's total so far, or NULL with an error set.
static mpq_ptr running_total(sqlite3_context *context) {
  running_sum *sum = sqlite3_aggregate_context(context, sizeof *sum);
  if (!sum) {
    sqlite3_result_error_nomem(context);
    return NULL;
  }
  if (!sum->started) {
    mpq_init(sum->total);
    sum->started = true;
  }
  return sum->total;
}

// gmp_sum(x)
static void sum_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  mpq_t x;
  mpq_ptr total = running_total(context);
  if (total && read_value(context, x, argv[0]))
    mpq_add(total, total, x);
}

// gmp_int_sum(x), for integers
static void sum_integers_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  mpq_t x;
  mpq_ptr total = running_total(context);
  if (total && read_value(context, x, argv[0]))
    mpz_add(mpq_numref(total), mpq_numref(total), mpq_numref(x));
}

static void sum_final(sqlite3_context *context) {
  mpq_ptr total = running_total(context);
  if (!total)
    return;
  write_value(context, mpq_numref(total), mpq_denref(total));
  mpq_clear(total);
}

// gmp_version()
static void version(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  (void)argv;
  sqlite3_result_text(context, gmp_version, -1, SQLITE_STATIC);
}

static void free_result(void *result) {
  mpq_clear(result);
  sqlite3_free(result);
}

int sqlite3_gmpbinding_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  static const struct {
    const char *name;
    int argc;
    void (*scalar)(sqlite3_context *, int, sqlite3_value **);
    void (*step)(sqlite3_context *, int, sqlite3_value **);
  } functions[] = {
      {"gmp", 1, from_text, NULL},
      {"gmp_text", 1, to_text, NULL},
      {"gmp_add", 2, add, NULL},
      {"gmp_mul", 2, multiply, NULL},
      {"gmp_int_mul", 2, multiply_integers, NULL},
      {"gmp_sum", 1, NULL, sum_step},
      {"gmp_int_sum", 1, NULL, sum_integers_step},
      {"gmp_version", 0, version, NULL},
  };
  (void)error;
  SQLITE_EXTENSION_INIT2(api);
  int status = SQLITE_OK;
  for (size_t i = 0; status == SQLITE_OK && i < sizeof functions / sizeof *functions; i++) {
    mpq_ptr result = sqlite3_malloc64(sizeof *result);
    if (!result)
      return SQLITE_NOMEM;
    mpq_init(result);
    status = sqlite3_create_function_v2(
        db, functions[i].name, functions[i].argc, SQLITE_UTF8 | SQLITE_DETERMINISTIC, result,
        functions[i].scalar, functions[i].step, functions[i].step ? sum_final : NULL, free_result);
  }
  return status;
}
