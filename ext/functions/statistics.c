/* Exact statistics, as aggregates and as window functions. */
#include "aggregate/aggregate.h"
#include "functions/functions.h"

static void begin_statistic(algt_call *call, sqlite3_context *context, int argc,
                            sqlite3_value **argv) {
  const algt_function *function = sqlite3_user_data(context);
  algt_call_begin_function(call, function->name, context, argc, argv);
  call->function = function;
}

/* ---- Variances ---- */

/* After an error SQLite still asks for the final value, which must not replace the message. A
** cleared state has none. */
static void end_variance(algt_call *call, algt_moments *moments) {
  if (!algt_call_end(call))
    algt_moments_clear(&algt_sqlite_host, moments);
}

static void update_variance(sqlite3_context *context, int argc, sqlite3_value **argv,
                            algt_direction way) {
  if (sqlite3_value_type(argv[0]) == SQLITE_NULL)
    return;
  algt_moments *moments = algt_aggregate_state(context, sizeof *moments);
  if (!moments)
    return;
  algt_call call;
  begin_statistic(&call, context, argc, argv);
  algt_rat x = algt_read_rat(&call, 0);
  algt_moments_update(&call.cx, moments, &x, way);
  end_variance(&call, moments);
}

static void variance_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  update_variance(context, argc, argv, ALGT_ENTER);
}

static void variance_inverse(sqlite3_context *context, int argc, sqlite3_value **argv) {
  update_variance(context, argc, argv, ALGT_LEAVE);
}

static void variance_value(sqlite3_context *context) {
  algt_moments *moments = sqlite3_aggregate_context(context, 0);
  if (!moments)
    return;
  algt_call call;
  begin_statistic(&call, context, 0, NULL);
  algt_rat variance;
  if (algt_variance(&call.cx, &variance, moments, (algt_variance_kind)call.function->variant))
    algt_return_rat(&call, variance);
  end_variance(&call, moments);
}

static void variance_final(sqlite3_context *context) {
  variance_value(context);
  algt_moments *moments = sqlite3_aggregate_context(context, 0);
  if (moments)
    algt_moments_clear(&algt_sqlite_host, moments);
}

/* ---- Percentiles ---- */

enum { MEDIAN_PERCENTAGE = 50 };

typedef struct {
  algt_sample sample;
  enum { NO_ROW_YET, NULL_PERCENTAGE, KEPT_PERCENTAGE } seen;
  algt_kept_rat percentage;
  algt_small small_percentage; /* the same again if it is small, to check rows quickly */
} percentile_state;

static void clear_percentile(percentile_state *state) {
  algt_sample_clear(&algt_sqlite_host, &state->sample);
  algt_clear_rat(&algt_sqlite_host, &state->percentage);
  *state = (percentile_state){0};
}

static void end_percentile(algt_call *call, percentile_state *state) {
  if (!algt_call_end(call))
    clear_percentile(state);
}

static void keep_percentage(algt_call *call, percentile_state *state) {
  if (sqlite3_value_type(call->argv[1]) == SQLITE_NULL) {
    state->seen = NULL_PERCENTAGE;
    return;
  }
  algt_rat percentage = algt_rat_reduce(&call->cx, algt_read_rat(call, 1));
  if (!algt_is_percentage(&call->cx, percentage))
    algt_misuse(call, "the percentage must be from 0 to 100", call->argv[1]);
  algt_keep_rat(&call->cx, &state->percentage, percentage);
  state->small_percentage = algt_small_of_rat(percentage);
  state->seen = KEPT_PERCENTAGE;
}

static bool has_same_percentage(algt_call *call, const percentile_state *state) {
  int type = sqlite3_value_type(call->argv[1]);
  if (type == SQLITE_NULL || state->seen == NULL_PERCENTAGE)
    return type == SQLITE_NULL && state->seen == NULL_PERCENTAGE;
  algt_small small = algt_read_small(call->argv[1], type);
  if (algt_small_ok(small) && algt_small_ok(state->small_percentage))
    return algt_small_cmp(small, state->small_percentage) == 0;
  algt_rat kept = algt_recall_rat(&call->cx, &state->percentage);
  return algt_nat_is(algt_rat_sub(&call->cx, algt_read_rat(call, 1), kept).num, 0);
}

static void check_percentage(algt_call *call, percentile_state *state) {
  if (state->seen == NO_ROW_YET)
    keep_percentage(call, state);
  else if (!has_same_percentage(call, state))
    algt_misuse(call, "the percentage must be the same on every row", call->argv[1]);
}

static void update_percentile(sqlite3_context *context, int argc, sqlite3_value **argv,
                              algt_direction way) {
  percentile_state *state = algt_aggregate_state(context, sizeof *state);
  if (!state)
    return;
  algt_call call;
  begin_statistic(&call, context, argc, argv);
  if (argc > 1 && way == ALGT_ENTER)
    check_percentage(&call, state);
  if (sqlite3_value_type(argv[0]) != SQLITE_NULL && state->seen != NULL_PERCENTAGE) {
    algt_blob x = algt_read_stored(&call, 0);
    (way == ALGT_ENTER ? algt_sample_add : algt_sample_remove)(&call.cx, &state->sample, x);
  }
  end_percentile(&call, state);
}

static void percentile_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  update_percentile(context, argc, argv, ALGT_ENTER);
}

static void percentile_inverse(sqlite3_context *context, int argc, sqlite3_value **argv) {
  update_percentile(context, argc, argv, ALGT_LEAVE);
}

static void percentile_value(sqlite3_context *context) {
  percentile_state *state = sqlite3_aggregate_context(context, 0);
  if (!state || state->sample.count == 0)
    return;
  algt_call call;
  begin_statistic(&call, context, 0, NULL);
  algt_rat percentage = state->seen == KEPT_PERCENTAGE
                            ? algt_recall_rat(&call.cx, &state->percentage)
                            : algt_rat_integer(false, algt_nat_of(MEDIAN_PERCENTAGE));
  algt_return_blob(&call, algt_percentile(&call.cx, &state->sample, percentage));
  end_percentile(&call, state);
}

static void percentile_final(sqlite3_context *context) {
  percentile_value(context);
  percentile_state *state = sqlite3_aggregate_context(context, 0);
  if (state)
    clear_percentile(state);
}

static const algt_aggregate variances = {variance_step, variance_inverse, variance_value,
                                         .final = variance_final};
static const algt_aggregate percentiles = {percentile_step, percentile_inverse, percentile_value,
                                           .final = percentile_final};

const algt_function algt_statistic_functions[] = {
    {"rat_var_pop", 1, 1, .variant = ALGT_OF_POPULATION, .aggregate = &variances},
    {"rat_var_samp", 1, 1, .variant = ALGT_OF_SAMPLE, .aggregate = &variances},
    {"rat_median", 1, 1, .aggregate = &percentiles},
    {"rat_percentile", 2, 2, .aggregate = &percentiles},
    {0},
};
