// The paper's multiplication on bare trees, as an SQL function. Operands and result are decimal
// text, whose conversion costs next to nothing beside the product.
#include "../../core/tests/model.h"

#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT1

static bool read_natural(mpz_t out, sqlite3_value *argument) {
  const char *text = (const char *)sqlite3_value_text(argument);
  return text && mpz_set_str(out, text, 10) == 0 && mpz_sgn(out) >= 0;
}

static void write_natural(sqlite3_context *context, const mpz_t n) {
  char *text = sqlite3_malloc64(mpz_sizeinbase(n, 10) + sizeof "-");
  if (text)
    sqlite3_result_text(context, mpz_get_str(text, 10, n), -1, sqlite3_free);
  else
    sqlite3_result_error_nomem(context);
}

// model_mul(a, b)
static void multiply(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  // The pool keeps its memory between calls, so that the model is not charged for page faults.
  model_pool *pool = sqlite3_user_data(context);
  model_pool_reset(pool);
  mpz_t a, b, product;
  mpz_inits(a, b, product, NULL);
  if (read_natural(a, argv[0]) && read_natural(b, argv[1])) {
    model_nat tree = model_multiply(pool, model_from_mpz(pool, a), model_from_mpz(pool, b));
    model_to_mpz(pool, product, tree);
    write_natural(context, product);
  } else {
    sqlite3_result_error(context, "model_mul: not a natural number", -1);
  }
  mpz_clears(a, b, product, NULL);
}

static void free_pool(void *pool) {
  model_pool_free(pool);
  sqlite3_free(pool);
}

int sqlite3_modelbinding_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)error;
  SQLITE_EXTENSION_INIT2(api);
  model_pool *pool = sqlite3_malloc64(sizeof *pool);
  if (!pool)
    return SQLITE_NOMEM;
  *pool = (model_pool){0};
  return sqlite3_create_function_v2(db, "model_mul", 2, SQLITE_UTF8 | SQLITE_DETERMINISTIC, pool,
                                    multiply, NULL, NULL, free_pool);
}
