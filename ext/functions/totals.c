/* rat_sum, rat_avg and rat_product, as aggregates and as window functions. */
#include "functions/functions.h"
#include "total/total.h"

enum { SUM, MEAN, PRODUCT };

typedef struct {
  algt_total total;
  const algt_function *function;
} aggregate_state;

static algt_total_kind kind_of(const aggregate_state *state) {
  return state->function->variant == PRODUCT ? ALGT_PRODUCT : ALGT_SUM;
}

/* Out of line, so that the path for small values does not pay for this frame. */
__attribute__((noinline)) static void update_in_full(sqlite3_context *context,
                                                     aggregate_state *state, sqlite3_value **argv,
                                                     int type, algt_small small,
                                                     algt_direction way) {
  algt_call call;
  algt_call_begin_function(&call, state->function->name, context, 1, argv);
  algt_rat x = small.den != 0 ? algt_rat_of_small(small) : algt_read_large(&call, 0, type);
  algt_blame(&call, 0);
  algt_total_update(&call.cx, &state->total, kind_of(state), &x, way);
  /* After an error SQLite still asks for the final value, which must not replace the message. */
  if (!algt_call_end(&call))
    algt_total_clear(&algt_sqlite_host, &state->total);
}

ALGT_INLINE void update(sqlite3_context *context, sqlite3_value **argv, algt_direction way) {
  int type = sqlite3_value_type(argv[0]);
  if (type == SQLITE_NULL)
    return;
  aggregate_state *state = sqlite3_aggregate_context(context, sizeof *state);
  if (!state) {
    sqlite3_result_error_nomem(context);
    return;
  }
  if (!state->function)
    state->function = sqlite3_user_data(context);
  algt_small small = algt_read_small(argv[0], type);
  if (kind_of(state) != ALGT_SUM || !algt_total_sum_small(&state->total, small, way))
    update_in_full(context, state, argv, type, small, way);
}

static void total_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  update(context, argv, ALGT_ENTER);
}

static void total_inverse(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  update(context, argv, ALGT_LEAVE);
}

static void total_value(sqlite3_context *context) {
  aggregate_state *state = sqlite3_aggregate_context(context, 0);
  if (!state || state->total.count == 0)
    return;
  algt_call call;
  algt_call_begin_function(&call, state->function->name, context, 0, NULL);
  algt_rat x = algt_total_value(&call.cx, &state->total, kind_of(state));
  if (state->function->variant == MEAN)
    x = algt_rat_div(&call.cx, x, algt_rat_of_small((algt_small){state->total.count, 1}));
  algt_return_rat(&call, x);
  if (!algt_call_end(&call))
    algt_total_clear(&algt_sqlite_host, &state->total);
}

static void total_final(sqlite3_context *context) {
  total_value(context);
  aggregate_state *state = sqlite3_aggregate_context(context, 0);
  if (state)
    algt_total_clear(&algt_sqlite_host, &state->total);
}

static const algt_aggregate totals = {total_step, total_inverse, total_value, total_final};

const algt_function algt_total_functions[] = {
    {"rat_sum", 1, 1, .variant = SUM, .aggregate = &totals},
    {"rat_avg", 1, 1, .variant = MEAN, .aggregate = &totals},
    {"rat_product", 1, 1, .variant = PRODUCT, .aggregate = &totals},
    {0},
};
