/* rat_sum, rat_avg and rat_product, of a value or of a formula, as aggregates and as windows. */
#include "aggregate/aggregate.h"
#include "call/formula_call.h"
#include "functions/functions.h"

enum { SUM, MEAN, PRODUCT };
enum { CACHED_FORMULAS = 16 };

/* Compiled formulas that wait for the next group. SQLite keeps nothing from one group to the next
** but the function's user data, so this is that data. The connection's mutex guards it. */
typedef struct {
  const algt_function *function;
  algt_formula *formulas[CACHED_FORMULAS]; /* NULL where one is in use */
  size_t oldest;
} formula_cache;

static void *create_cache(const algt_function *function) {
  formula_cache *cache = sqlite3_malloc64(sizeof *cache);
  if (cache)
    *cache = (formula_cache){.function = function};
  return cache;
}

static void destroy_cache(void *cache) {
  for (size_t i = 0; i < CACHED_FORMULAS; i++)
    sqlite3_free(((formula_cache *)cache)->formulas[i]);
  sqlite3_free(cache);
}

static void put_in_cache(formula_cache *cache, algt_formula *formula) {
  if (!formula)
    return;
  sqlite3_free(cache->formulas[cache->oldest]);
  cache->formulas[cache->oldest] = formula;
  cache->oldest = (cache->oldest + 1) % CACHED_FORMULAS;
}

static algt_formula *take_from_cache(formula_cache *cache, algt_text text, size_t argument_count) {
  for (size_t age = 1; age <= CACHED_FORMULAS; age++) {
    algt_formula **place = &cache->formulas[(cache->oldest - age) % CACHED_FORMULAS];
    algt_formula *formula = *place;
    if (formula && formula->argument_count == argument_count && algt_formula_is(formula, text)) {
      *place = NULL;
      return formula;
    }
  }
  return NULL;
}

typedef struct {
  algt_total total;
  const algt_function *function;
  algt_formula *formula; /* of the latest row, if the function takes one */
} aggregate_state;

static algt_total_kind kind_of(const aggregate_state *state) {
  return state->function->variant == PRODUCT ? ALGT_PRODUCT : ALGT_SUM;
}

/* After an error SQLite still asks for the final value, which must not replace the message. */
static void abandon_total(aggregate_state *state) {
  algt_total_clear(&algt_sqlite_host, &state->total);
}

/* Out of line, so that the path for small values does not pay for this frame. */
__attribute__((noinline)) static void update_in_full(sqlite3_context *context,
                                                     aggregate_state *state, int argc,
                                                     sqlite3_value **argv, const algt_small *small,
                                                     algt_direction way) {
  algt_call call;
  algt_call_begin_function(&call, state->function->name, context, argc, argv);
  algt_rat x = algt_small_ok(*small) ? algt_rat_of_small(*small)
               : state->formula      ? algt_finish_row(&call, state->formula, NULL)
                                     : algt_read_large(&call, 0, sqlite3_value_type(argv[0]));
  algt_blame(&call, 0);
  algt_total_update(&call.cx, &state->total, kind_of(state), &x, way);
  if (!algt_call_end(&call))
    abandon_total(state);
}

ALGT_INLINE void update_total(sqlite3_context *context, aggregate_state *state, int argc,
                              sqlite3_value **argv, const algt_small *small, algt_direction way) {
  if (!(kind_of(state) == ALGT_SUM ? algt_total_sum_small(&state->total, *small, way)
                                   : algt_total_multiply_small(&state->total, small, way)))
    update_in_full(context, state, argc, argv, small, way);
}

__attribute__((noinline)) static void return_total_in_full(sqlite3_context *context,
                                                           aggregate_state *state) {
  algt_call call;
  algt_call_begin_function(&call, state->function->name, context, 0, NULL);
  algt_total *total = &state->total;
  int64_t divisor = state->function->variant == MEAN ? total->count : 1;
  algt_blob stored;
  if (algt_total_in_one_pass(&call.cx, &stored, total, kind_of(state), divisor)) {
    algt_return_blob(&call, stored);
  } else {
    algt_rat x = algt_total_value(&call.cx, total, kind_of(state));
    if (divisor > 1)
      x = algt_rat_div(&call.cx, x, algt_rat_of_small(algt_small_of(divisor, 1)));
    if (x.den.big)
      algt_return_blob(&call, algt_total_store(&call.cx, total, x, divisor));
    else
      algt_return_rat(&call, x);
  }
  if (!algt_call_end(&call))
    abandon_total(state);
}

static void total_value(sqlite3_context *context) {
  aggregate_state *state = sqlite3_aggregate_context(context, 0);
  if (!state || state->total.count == 0)
    return;
  algt_small x = algt_total_small_value(&state->total),
             count = algt_small_of(state->total.count, 1);
  if (!algt_return_small(context, state->function->variant == MEAN ? algt_small_div(x, count) : x))
    return_total_in_full(context, state);
}

static void total_final(sqlite3_context *context) {
  total_value(context);
  aggregate_state *state = sqlite3_aggregate_context(context, 0);
  if (!state)
    return;
  algt_total_clear(&algt_sqlite_host, &state->total);
  put_in_cache(sqlite3_user_data(context), state->formula);
}

/* ---- Of a value ---- */

ALGT_INLINE void update_with_value(sqlite3_context *context, int argc, sqlite3_value **argv,
                                   algt_direction way) {
  int type = sqlite3_value_type(argv[0]);
  aggregate_state *state =
      type == SQLITE_NULL ? NULL : algt_aggregate_state(context, sizeof *state);
  if (!state)
    return;
  if (!state->function)
    state->function = sqlite3_user_data(context);
  algt_small small = algt_read_small(argv[0], type);
  update_total(context, state, argc, argv, &small, way);
}

static void value_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  update_with_value(context, argc, argv, ALGT_ENTER);
}

static void value_inverse(sqlite3_context *context, int argc, sqlite3_value **argv) {
  update_with_value(context, argc, argv, ALGT_LEAVE);
}

/* ---- Of a formula ---- */

/* Empty, as no compiled formula is, if the value is not TEXT. */
ALGT_INLINE algt_text formula_text(sqlite3_value *value) {
  const unsigned char *chars =
      sqlite3_value_type(value) == SQLITE_TEXT ? sqlite3_value_text(value) : NULL;
  return chars ? (algt_text){(const char *)chars, (size_t)sqlite3_value_bytes(value)}
               : (algt_text){"", 0};
}

/* Returns whether the row has a formula: it may be NULL, or in error. */
__attribute__((noinline)) static bool
change_formula(sqlite3_context *context, aggregate_state *state, int argc, sqlite3_value **argv) {
  if (argc > 0 && sqlite3_value_type(argv[0]) == SQLITE_NULL)
    return false;
  formula_cache *cache = sqlite3_user_data(context);
  state->function = cache->function;
  put_in_cache(cache, state->formula);
  state->formula =
      argc > 0 ? take_from_cache(cache, formula_text(argv[0]), (size_t)argc - 1) : NULL;
  if (!state->formula)
    state->formula = algt_compile_argument(state->function->name, context, argc, argv);
  if (!state->formula)
    abandon_total(state);
  return state->formula != NULL;
}

ALGT_INLINE void update_with_formula(sqlite3_context *context, int argc, sqlite3_value **argv,
                                     algt_direction way) {
  aggregate_state *state = algt_aggregate_state(context, sizeof *state);
  if (!state)
    return;
  bool is_ready = (state->formula && algt_formula_is(state->formula, formula_text(argv[0]))) ||
                  change_formula(context, state, argc, argv);
  if (is_ready && algt_start_row(state->formula, argc, argv))
    update_total(context, state, argc, argv, state->formula->result, way);
}

static void formula_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  update_with_formula(context, argc, argv, ALGT_ENTER);
}

static void formula_inverse(sqlite3_context *context, int argc, sqlite3_value **argv) {
  update_with_formula(context, argc, argv, ALGT_LEAVE);
}

static const algt_aggregate of_value = {value_step, value_inverse, total_value,
                                        .final = total_final};
static const algt_aggregate of_formula = {formula_step, formula_inverse, total_value,
                                          total_final,  create_cache,    destroy_cache};

/* SQLite prefers the entry for exactly one argument to that for any number. */
const algt_function algt_total_functions[] = {
    {"rat_sum", 1, 1, .variant = SUM, .aggregate = &of_value},
    {"rat_avg", 1, 1, .variant = MEAN, .aggregate = &of_value},
    {"rat_product", 1, 1, .variant = PRODUCT, .aggregate = &of_value},
    {"rat_sum", -1, -1, .variant = SUM, .aggregate = &of_formula},
    {"rat_avg", -1, -1, .variant = MEAN, .aggregate = &of_formula},
    {"rat_product", -1, -1, .variant = PRODUCT, .aggregate = &of_formula},
    {0},
};
