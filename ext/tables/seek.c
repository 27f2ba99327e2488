/* Constraints become a range of indexes, compared as an ordinary table would compare them: n and
** depth are INTEGERs below 2^63 and BLOBs from there on, and numbers < TEXT < BLOBs. */
#include "tables/table.h"

#define FIRST_BLOB ((algt_word)INT64_MAX + 1)

static void clear_range(algt_ctx *cx, algt_range *range) {
  algt_range_lower_end(cx, range, algt_nat_of(0));
}

/* The least natural whose column value is at or, if `strictly`, above a number or text. */
static algt_word first_from_number(sqlite3_value *value, bool strictly) {
  int type = sqlite3_value_numeric_type(value);
  if (type == SQLITE_INTEGER) {
    int64_t integer = sqlite3_value_int64(value);
    return integer < 0 ? 0 : (algt_word)(uint64_t)integer + strictly;
  }
  double real = sqlite3_value_double(value);
  if (type != SQLITE_FLOAT || real >= (double)FIRST_BLOB)
    return FIRST_BLOB;
  if (real < 0)
    return 0;
  uint64_t whole = (uint64_t)real;
  return (algt_word)whole + (strictly || (double)whole < real);
}

/* The same for any value. Returns false if there is no such natural. */
static bool first_from(algt_ctx *cx, algt_nat *n, sqlite3_value *value, bool strictly) {
  if (sqlite3_value_type(value) != SQLITE_BLOB) {
    *n = algt_nat_of(first_from_number(value, strictly));
    return true;
  }
  if (!algt_blob_first_natural(cx, n, algt_value_bytes(cx, value), strictly))
    return false;
  if (algt_nat_below(*n, FIRST_BLOB))
    *n = algt_nat_of(FIRST_BLOB);
  return true;
}

static void apply_bound(algt_ctx *cx, algt_range *range, algt_plan_step step,
                        sqlite3_value *value) {
  bool is_depth = algt_step_column(step) == ALGT_COLUMN_DETAIL;
  algt_nat n;
  if (algt_bounds_from_below(step.comparison)) {
    if (first_from(cx, &n, value, step.comparison == ALGT_ABOVE))
      algt_range_raise_first(cx, range, is_depth ? algt_cw_first_at_depth(cx, n) : n);
    else
      clear_range(cx, range);
  }
  if (algt_bounds_from_above(step.comparison) &&
      first_from(cx, &n, value, step.comparison != ALGT_BELOW))
    algt_range_lower_end(cx, range, is_depth ? algt_cw_first_at_depth(cx, n) : n);
}

/* The number that num or den must be to equal argument i, under their numeric affinity. */
static algt_rat read_part(algt_call *call, int i) {
  int type = sqlite3_value_numeric_type(call->argv[i]);
  if (type == SQLITE_FLOAT)
    return algt_rat_from_real_exact(&call->cx, sqlite3_value_double(call->argv[i]));
  if (type == SQLITE_TEXT)
    algt_fail(&call->cx, ALGT_BAD_TEXT);
  return algt_read_rat(call, i);
}

/* The number that a fraction must be to equal argument i. SQLite compares the two either as
** numbers, which only a whole REAL can pass, or as text. */
static algt_rat read_fraction(algt_call *call, int i) {
  algt_ctx *cx = &call->cx;
  if (sqlite3_value_type(call->argv[i]) != SQLITE_FLOAT)
    return algt_read_rat(call, i);
  algt_rat exact = algt_rat_reduce(cx, read_part(call, i));
  return algt_nat_is(exact.den, 1) ? exact : algt_rat_parse(cx, algt_value_text(cx, call->argv[i]));
}

/* Narrows the range to the row of a value. What turned out to be no number matches no row. */
static void seek_value(algt_call *call, const algt_table_kind *kind, algt_range *range,
                       algt_blob value) {
  algt_ctx *cx = &call->cx;
  if (algt_forgive(cx) || (kind->positive_only && algt_blob_sign(value) <= 0)) {
    call->culprit = NULL;
    clear_range(cx, range);
    return;
  }
  algt_nat index = kind->index_of(cx, value);
  algt_range_raise_first(cx, range, index);
  algt_range_lower_end(cx, range, algt_nat_succ(cx, index));
}

void algt_table_seek(algt_call *call, const algt_table_kind *kind, const algt_plan_step *plan,
                     algt_range *range) {
  algt_ctx *cx = &call->cx;
  int num = -1, den = -1;
  for (int i = 0; i < call->argc && algt_ok(cx); i++) {
    algt_column column = algt_step_column(plan[i]);
    if (column == ALGT_COLUMN_N || column == ALGT_COLUMN_DETAIL) {
      apply_bound(cx, range, plan[i], call->argv[i]);
      algt_blame(call, i);
    } else if (column == ALGT_COLUMN_VALUE) {
      bool is_blob = sqlite3_value_type(call->argv[i]) == SQLITE_BLOB;
      if (is_blob)
        seek_value(call, kind, range, algt_read_stored(call, i));
      else
        clear_range(cx, range);
    } else if (column == ALGT_COLUMN_FRACTION) {
      seek_value(call, kind, range, algt_blob_encode(cx, read_fraction(call, i)));
    } else if (column == ALGT_COLUMN_NUM) {
      num = i;
    } else if (column == ALGT_COLUMN_DEN) {
      den = i;
    }
  }
  if (num >= 0 && den >= 0 && algt_ok(cx)) {
    algt_rat x = read_part(call, num), y = read_part(call, den);
    seek_value(call, kind, range, algt_blob_encode(cx, algt_rat_div(cx, x, y)));
  }
}
