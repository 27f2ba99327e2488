/* Constraints become a range of indexes, compared as an ordinary table would compare them: n and
** depth are INTEGERs below 2^63 and BLOBs from there on, and numbers < TEXT < BLOBs. */
#include "paper/paper.h"
#include "tables/recent.h"
#include "tables/table.h"

#include <stdlib.h>

#define FIRST_BLOB ((algt_word)INT64_MAX + 1)

/* Below this, every index and its row are well within the limits. */
#define FIRST_LONG_BLOB ((algt_word)1 << 127)

/* An ordinary table compares with anything, so a value that we cannot read is no error. Gives the
** call a new context, and returns whether the old one had failed. An interrupt, or a lack of memory
** or stack, stays an error. */
static bool start_afresh(algt_call *call) {
  algt_ctx *cx = &call->cx;
  if (cx->status == ALGT_NO_MEMORY || cx->status == ALGT_STACK_LIMIT ||
      cx->status == ALGT_INTERRUPTED)
    return false;
  bool had_failed = algt_end(cx) != ALGT_OK;
  algt_begin(cx, cx->host, cx->handle);
  call->culprit = NULL;
  return had_failed;
}

/* ---- Bounds on n and depth ---- */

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

static void apply_bound(algt_call *call, algt_sequence *sequence, algt_plan_step step,
                        sqlite3_value *value) {
  algt_ctx *cx = &call->cx;
  bool is_depth = algt_step_column(step) == ALGT_COLUMN_DETAIL;
  algt_range *range = &sequence->wanted;
  algt_nat n;
  if (algt_bounds_from_below(step.comparison)) {
    if (first_from(cx, &n, value, step.comparison == ALGT_ABOVE))
      algt_range_raise_first(cx, range, is_depth ? algt_cw_first_at_depth(cx, n) : n);
    else
      algt_sequence_want_nothing(cx, sequence);
  }
  if (algt_bounds_from_above(step.comparison) &&
      first_from(cx, &n, value, step.comparison != ALGT_BELOW))
    algt_range_lower_end(cx, range, is_depth ? algt_cw_first_at_depth(cx, n) : n);

  /* A bound that could not be read is a BLOB above FIRST_LONG_BLOB, and equals no index. */
  if (!start_afresh(call))
    return;
  if (step.comparison == ALGT_EQUAL)
    algt_sequence_want_nothing(cx, sequence);
  else if (algt_bounds_from_below(step.comparison))
    algt_range_raise_first(cx, range, algt_nat_of(FIRST_LONG_BLOB));
}

/* ---- Values ---- */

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

/* If what was just read is no number, or over the limits, no row has it. */
static bool is_readable(algt_call *call, algt_sequence *sequence) {
  if (!algt_ok(&call->cx) && start_afresh(call)) {
    algt_sequence_want_nothing(&call->cx, sequence);
    return false;
  }
  return algt_ok(&call->cx);
}

/* The search may be over the limits. A series is then scanned instead. In a Calkin-Wilf table it
** means that the row has a vast index: an error if the range reaches that far, and else no row. */
static void seek_value(algt_call *call, const algt_table_kind *kind, algt_sequence *sequence,
                       algt_blob value) {
  algt_sequence_find(&call->cx, sequence, value);
  if (kind->is_endless && !algt_ok(&call->cx) && !algt_sequence_ends_by(sequence, FIRST_LONG_BLOB))
    return;
  if (start_afresh(call) && kind->is_endless)
    algt_sequence_want_nothing(&call->cx, sequence);
}

static algt_blob read_sought(algt_call *call, algt_column column, int i) {
  if (column == ALGT_COLUMN_FRACTION)
    return algt_blob_encode(&call->cx, read_fraction(call, i));
  algt_require(&call->cx, sqlite3_value_type(call->argv[i]) == SQLITE_BLOB, ALGT_BAD_BLOB);
  return algt_read_stored(call, i);
}

static void seek_parts(algt_call *call, const algt_table_kind *kind, algt_sequence *sequence,
                       int num, int den) {
  algt_ctx *cx = &call->cx;
  algt_rat x = read_part(call, num), y = read_part(call, den);
  algt_require(cx, !algt_nat_is(y.num, 0), ALGT_DIVISION_BY_ZERO);
  if (is_readable(call, sequence))
    seek_value(call, kind, sequence, algt_blob_encode(cx, algt_rat_div(cx, x, y)));
}

/* ---- IN lists ---- */

static algt_blob listed_value(const algt_kept_nat *kept) {
  return (algt_blob){kept->memory, kept->size};
}

static int compare_listed(const void *a, const void *b) {
  return algt_blob_cmp(listed_value(a), listed_value(b));
}

static void add_to_list(algt_ctx *cx, algt_value_list *list, algt_blob value) {
  if (list->count == list->capacity) {
    size_t capacity = 2 * list->capacity + 8;
    algt_kept_nat *values = sqlite3_realloc64(list->values, capacity * sizeof *values);
    if (!values) {
      algt_fail(cx, ALGT_NO_MEMORY);
      return;
    }
    list->values = values;
    list->capacity = capacity;
  }
  list->values[list->count] = (algt_kept_nat){0};
  algt_keep_blob(cx, &list->values[list->count++], value);
}

/* Sorts the values, which brings the spellings of one number together. */
static void read_list(algt_call *call, sqlite3_value *source, algt_value_list *list) {
  algt_ctx *cx = &call->cx;
  sqlite3_value **argv = call->argv, *member = NULL;
  int rc = SQLITE_OK;
  call->argv = &member;
  while (algt_ok(cx) && (rc = algt_next_in_list(source, &member)) == SQLITE_OK) {
    if (sqlite3_value_type(member) == SQLITE_NULL)
      continue;
    algt_blob value = read_sought(call, ALGT_COLUMN_FRACTION, 0);
    if (algt_ok(cx))
      add_to_list(cx, list, value);
    start_afresh(call);
  }
  call->argv = argv;
  if (rc == SQLITE_NOMEM)
    algt_fail(cx, ALGT_NO_MEMORY);
  else if (rc != SQLITE_DONE)
    algt_misuse(call, "SQLite could not read the list of an IN", NULL);
  else if (list->count > 1)
    qsort(list->values, list->count, sizeof *list->values, compare_listed);
}

void algt_table_seek_next(algt_call *call, const algt_table_kind *kind, algt_sequence *sequence,
                          algt_value_list *list) {
  for (; sequence->done && list->next < list->count && algt_ok(&call->cx); list->next++) {
    const algt_kept_nat *value = &list->values[list->next];
    if (list->next > 0 && compare_listed(value - 1, value) == 0)
      continue;
    algt_sequence_rewind(&algt_sqlite_host, sequence);
    seek_value(call, kind, sequence, listed_value(value));
    algt_sequence_start(&call->cx, sequence, false);
  }
}

void algt_value_list_clear(algt_value_list *list) {
  for (size_t i = 0; i < list->count; i++)
    algt_clear_nat(&algt_sqlite_host, &list->values[i]);
  sqlite3_free(list->values);
  *list = (algt_value_list){0};
}

void algt_table_seek(algt_call *call, const algt_table_kind *kind, const algt_plan_step *plan,
                     algt_sequence *sequence, algt_value_list *list) {
  algt_ctx *cx = &call->cx;
  int num = -1, den = -1;
  start_afresh(call); /* so that no value fails for the work that opening took */
  for (int i = 0; i < call->argc && algt_ok(cx); i++) {
    algt_column column = algt_step_column(plan[i]);
    if (column == ALGT_COLUMN_N || column == ALGT_COLUMN_DETAIL)
      apply_bound(call, sequence, plan[i], call->argv[i]);
  }
  for (int i = 0; i < call->argc && algt_ok(cx); i++) {
    algt_column column = algt_step_column(plan[i]);
    if (plan[i].comparison == ALGT_AMONG) {
      read_list(call, call->argv[i], list);
      algt_sequence_want_nothing(cx, sequence);
    } else if (column == ALGT_COLUMN_VALUE || column == ALGT_COLUMN_FRACTION) {
      algt_blob value = read_sought(call, column, i);
      if (is_readable(call, sequence))
        seek_value(call, kind, sequence, value);
    }
    num = column == ALGT_COLUMN_NUM ? i : num;
    den = column == ALGT_COLUMN_DEN ? i : den;
  }
  if (num >= 0 && den >= 0 && algt_ok(cx))
    seek_parts(call, kind, sequence, num, den);
}
