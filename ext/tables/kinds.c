/* What sets each table-valued function apart. */
#include "tables/table.h"

#include <math.h>

/* The guess for a table whose rows are the parts of one argument. */
#define FEW_ROWS 25.0

static void open_cw_range(algt_call *call, algt_sequence *sequence, bool with_signs) {
  algt_ctx *cx = &call->cx;
  algt_sequence_open_cw(sequence, with_signs);
  if (call->argv[0])
    algt_range_raise_first(cx, &sequence->whole, algt_read_natural(call, 0));
  if (call->argv[1])
    algt_range_lower_end(cx, &sequence->whole, algt_nat_succ(cx, algt_read_natural(call, 1)));
}

static void open_cw(algt_call *call, algt_sequence *sequence) {
  open_cw_range(call, sequence, false);
}

static void open_signed_cw(algt_call *call, algt_sequence *sequence) {
  open_cw_range(call, sequence, true);
}

static algt_extent cw_extent(const double *arguments) {
  return (algt_extent){arguments[0], arguments[1] + 1};
}

static algt_rat integer_of(uint64_t value) {
  return algt_rat_integer(false, algt_nat_of(value));
}

static void open_series(algt_call *call, algt_sequence *sequence) {
  algt_rat start = algt_read_rat(call, 0), stop = algt_read_rat(call, 1);
  algt_rat step = call->argv[2] ? algt_read_rat(call, 2) : integer_of(1);
  algt_sequence_open_series(&call->cx, sequence, start, stop, step);
}

static algt_extent series_extent(const double *arguments) {
  return (algt_extent){0, (arguments[1] - arguments[0]) / arguments[2] + 1};
}

static void open_farey(algt_call *call, algt_sequence *sequence) {
  algt_sequence_open_farey(&call->cx, sequence, algt_read_natural(call, 0));
}

/* About 3 N^2 / pi^2. */
static algt_extent farey_extent(const double *arguments) {
  return (algt_extent){0, 0.304 * arguments[0] * arguments[0] + 2};
}

static void open_convergents(algt_call *call, algt_sequence *sequence) {
  algt_sequence_open_convergents(&call->cx, sequence, algt_read_stored(call, 0));
}

static algt_extent convergents_extent(const double *arguments) {
  (void)arguments;
  return (algt_extent){0, FEW_ROWS};
}

static algt_nat read_share_count(algt_call *call, int i) {
  algt_nat count = algt_read_natural(call, i);
  if (algt_forgive(&call->cx))
    algt_fail(&call->cx, ALGT_BAD_WEIGHTS);
  return count;
}

static void open_split(algt_call *call, algt_sequence *sequence) {
  enum { TOTAL, WEIGHTS, PLACES };
  algt_ctx *cx = &call->cx;
  algt_rat total = algt_read_rat(call, TOTAL);
  algt_rat places = call->argv[PLACES] ? algt_read_integer(call, PLACES) : integer_of(2);
  algt_amount amount = algt_amount_of(cx, total, places);
  algt_blame(call, cx->status == ALGT_TOO_MANY_PLACES || !call->argv[PLACES] ? TOTAL : PLACES);
  if (!algt_ok(cx))
    return;
  algt_text json = {"", 0};
  if (sqlite3_value_type(call->argv[WEIGHTS]) == SQLITE_TEXT)
    json = algt_value_text(cx, call->argv[WEIGHTS]);
  if (algt_json_is_array(json))
    algt_sequence_open_shares(cx, sequence, amount, algt_json_weights(cx, &call->position, json));
  else
    algt_sequence_open_equal_shares(cx, sequence, amount, read_share_count(call, WEIGHTS));
  algt_blame(call, WEIGHTS);
}

static algt_extent split_extent(const double *arguments) {
  return (algt_extent){0, isnan(arguments[1]) ? (double)FEW_ROWS : arguments[1]};
}

#define ARGUMENT(name, otherwise)                                                                  \
  { name, "the " name " argument is missing", otherwise }

const algt_table_kind algt_table_kinds[] = {
    {.name = "calkin_wilf",
     .detail = "depth",
     .argument_count = 2,
     .arguments = {ARGUMENT("start", 0), ARGUMENT("stop", INFINITY)},
     .open = open_cw,
     .extent = cw_extent,
     .is_endless = true,
     .finds_values = true,
     .detail_is_depth = true,
     .reversible = true},
    {.name = "calkin_wilf_signed",
     .argument_count = 2,
     .arguments = {ARGUMENT("start", 0), ARGUMENT("stop", INFINITY)},
     .open = open_signed_cw,
     .extent = cw_extent,
     .is_endless = true,
     .finds_values = true,
     .reversible = true},
    {.name = "rat_series",
     .argument_count = 3,
     .arguments = {ARGUMENT("start", NAN), ARGUMENT("stop", NAN), ARGUMENT("step", 1)},
     .required_count = 2,
     .open = open_series,
     .extent = series_extent,
     .finds_values = true,
     .reversible = true},
    {.name = "farey",
     .argument_count = 1,
     .arguments = {ARGUMENT("order", NAN)},
     .required_count = 1,
     .open = open_farey,
     .extent = farey_extent,
     .finds_values = true},
    {.name = "rat_convergents",
     .detail = "term",
     .argument_count = 1,
     .arguments = {ARGUMENT("x", NAN)},
     .required_count = 1,
     .open = open_convergents,
     .extent = convergents_extent},
    {.name = "rat_split",
     .argument_count = 3,
     .arguments = {ARGUMENT("total", NAN), ARGUMENT("weights", NAN), ARGUMENT("places", 2)},
     .required_count = 2,
     .open = open_split,
     .extent = split_extent,
     .reversible = true},
    {0},
};
