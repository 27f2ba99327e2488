/* rat_sum, rat_avg and rat_product, as aggregates and as window functions. */
#include "functions/functions.h"

const algt_aggregate algt_aggregates[] = {
    {"rat_sum", ALGT_SUM, false},
    {"rat_avg", ALGT_SUM, true},
    {"rat_product", ALGT_PRODUCT, false},
    {0},
};

typedef struct {
  algt_total total;
  const algt_aggregate *aggregate;
} aggregate_state;

/* Out of line, so that the path for small values does not pay for this frame. */
__attribute__((noinline)) static void update_in_full(sqlite3_context *context,
                                                     aggregate_state *state, sqlite3_value **argv,
                                                     int type, algt_small small,
                                                     algt_direction way) {
  algt_call call;
  algt_call_begin_function(&call, state->aggregate->name, context, 1, argv);
  algt_rat x = small.den != 0 ? algt_rat_of_small(small) : algt_read_large(&call, 0, type);
  algt_blame(&call, 0);
  algt_total_update(&call.cx, &state->total, state->aggregate->kind, &x, way);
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
  if (!state->aggregate)
    state->aggregate = sqlite3_user_data(context);
  algt_small small = algt_read_small(argv[0], type);
  if (state->aggregate->kind != ALGT_SUM || !algt_total_sum_small(&state->total, small, way))
    update_in_full(context, state, argv, type, small, way);
}

void algt_aggregate_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  update(context, argv, ALGT_ENTER);
}

void algt_aggregate_inverse(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  update(context, argv, ALGT_LEAVE);
}

void algt_aggregate_value(sqlite3_context *context) {
  aggregate_state *state = sqlite3_aggregate_context(context, 0);
  if (!state || state->total.count == 0)
    return;
  algt_call call;
  algt_call_begin_function(&call, state->aggregate->name, context, 0, NULL);
  algt_rat x = algt_total_value(&call.cx, &state->total, state->aggregate->kind);
  if (state->aggregate->is_mean)
    x = algt_rat_div(&call.cx, x, algt_rat_of_small((algt_small){state->total.count, 1}));
  algt_return_rat(&call, x);
  if (!algt_call_end(&call))
    algt_total_clear(&algt_sqlite_host, &state->total);
}

void algt_aggregate_final(sqlite3_context *context) {
  algt_aggregate_value(context);
  aggregate_state *state = sqlite3_aggregate_context(context, 0);
  if (state)
    algt_total_clear(&algt_sqlite_host, &state->total);
}
