/* Farey sequences. In that of order N, the neighbours a/b and c/d are followed by
** (kc - a)/(kd - b), where k = floor((N + b) / d).
**
** No formula leads straight to a row. So a walk leaves evenly spaced marks, and a later pass sets
** out from the last one before its goal: a join costs little more than one walk.
*/
#include "sequence/rule.h"

enum {
  MAX_WALK_ORDER_BITS = 62,
  FIRST_SPACING = 16,
  MAX_MARKS = 1 << 14,
  MAX_ROWS_SKIPPED = 256, /* in one step of the cursor */
};

typedef struct {
  uint64_t index, num, den, next_num, next_den;
} farey_row;

typedef struct algt_farey_walk {
  uint64_t order;
  farey_row row;
  uint64_t first;                  /* the index wanted */
  uint64_t sought_num, sought_den; /* the value wanted; 0/0 for any */
  uint64_t spacing;                /* mark i is row i * spacing; a power of two */
  size_t mark_count, mark_capacity;
  farey_row marks[];
} farey_walk;

/* Zero if any value is wanted. */
static int compare_with_sought(const farey_walk *walk, const farey_row *row) {
  algt_word a = (algt_word)row->num * walk->sought_den, b = (algt_word)walk->sought_num * row->den;
  return (a > b) - (a < b);
}

static bool is_before_goal(const farey_walk *walk, const farey_row *row) {
  return row->index < walk->first || compare_with_sought(walk, row) < 0;
}

static void leave_mark(farey_walk *walk) {
  if (walk->mark_count == walk->mark_capacity) {
    walk->mark_count /= 2;
    walk->spacing *= 2;
    for (size_t i = 1; i < walk->mark_count; i++)
      walk->marks[i] = walk->marks[2 * i];
  }
  walk->marks[walk->mark_count++] = walk->row;
}

static void walk_one_row(farey_walk *walk) {
  farey_row row = walk->row;
  uint64_t k = (walk->order + row.den) / row.next_den;
  walk->row = (farey_row){row.index + 1, row.next_num, row.next_den, k * row.next_num - row.num,
                          k * row.next_den - row.den};
  ALGT_INVARIANT((algt_word)row.next_num * row.den == (algt_word)row.num * row.next_den + 1);
  if (walk->row.index == walk->mark_count * walk->spacing)
    leave_mark(walk);
}

static bool is_last_row(const farey_row *row) {
  return row->num == row->den;
}

/* Sets the index, having skipped some of the rows before the goal. */
static bool skip_ahead(algt_ctx *cx, algt_sequence *s) {
  farey_walk *walk = s->walk;
  for (int i = 0; i < MAX_ROWS_SKIPPED && is_before_goal(walk, &walk->row); i++) {
    if (is_last_row(&walk->row))
      return false;
    walk_one_row(walk);
  }
  algt_keep_nat(cx, &s->index, algt_nat_of(walk->row.index));
  return compare_with_sought(walk, &walk->row) <= 0 && !algt_sequence_ends_by(s, walk->row.index);
}

static bool walk_approach(algt_ctx *cx, algt_sequence *s) {
  farey_walk *walk = s->walk;
  algt_nat first = algt_recall_nat(cx, &s->wanted.first);
  walk->first = algt_nat_below(first, UINT64_MAX) ? (uint64_t)first.word : UINT64_MAX;
  size_t low = 0;
  for (size_t high = walk->mark_count; high - low > 1;) {
    size_t middle = low + (high - low) / 2;
    *(is_before_goal(walk, &walk->marks[middle]) ? &low : &high) = middle;
  }
  if (!is_before_goal(walk, &walk->row) || walk->row.index < walk->marks[low].index)
    walk->row = walk->marks[low];
  return skip_ahead(cx, s);
}

static bool walk_advance(algt_ctx *cx, algt_sequence *s) {
  if (is_last_row(&s->walk->row))
    return false;
  walk_one_row(s->walk);
  return skip_ahead(cx, s);
}

static algt_rat walk_value(algt_ctx *cx, algt_sequence *s) {
  (void)cx;
  return algt_rat_reduced(false, algt_nat_of(s->walk->row.num), algt_nat_of(s->walk->row.den));
}

static void walk_find(algt_ctx *cx, algt_sequence *s, algt_blob checked) {
  algt_rat x = algt_blob_decode(cx, checked);
  if (!algt_ok(cx))
    return;
  if (x.negative || !algt_nat_below(x.den, s->walk->order + 1) ||
      !algt_nat_below(x.num, x.den.word + 1)) {
    algt_sequence_want_nothing(cx, s);
    return;
  }
  s->walk->sought_num = (uint64_t)x.num.word;
  s->walk->sought_den = (uint64_t)x.den.word;
}

static void walk_forget(algt_sequence *s) {
  s->walk->sought_num = s->walk->sought_den = 0;
}

static const struct algt_sequence_rule walk_rule = {.value = walk_value,
                                                    .find = walk_find,
                                                    .forget = walk_forget,
                                                    .approach = walk_approach,
                                                    .advance = walk_advance};

static void open_walk(algt_ctx *cx, algt_sequence *s, uint64_t order) {
  /* Room for an even count of marks: up to MAX_MARKS, enough for N^2 / 2 rows, which is all. */
  algt_word pairs = (algt_word)order * order / FIRST_SPACING / 4 + 1;
  size_t capacity = pairs < MAX_MARKS / 2 ? 2 * (size_t)pairs : MAX_MARKS;
  farey_walk *walk = cx->host->allocate(sizeof *walk + capacity * sizeof *walk->marks);
  if (!walk) {
    algt_fail(cx, ALGT_NO_MEMORY);
    return;
  }
  *walk = (farey_walk){.order = order,
                       .row = {0, 0, 1, 1, order},
                       .spacing = FIRST_SPACING,
                       .mark_capacity = capacity};
  leave_mark(walk);
  s->walk = walk;
  s->rule = &walk_rule;
}

/* ---- Orders too large for words ----
**
** Row n is 1/(N+1-n) for as long as 0 < n <= N/2, which is further than any query can walk.
*/

static algt_rat vast_farey_value(algt_ctx *cx, algt_sequence *s) {
  algt_nat index = algt_sequence_index(cx, s), order = algt_recall_rat(cx, &s->state[0]).num;
  if (algt_nat_is(index, 0))
    return ALGT_RAT_ZERO;
  return algt_rat_reduced(false, ALGT_ONE, algt_nat_sub(cx, order, algt_nat_pred(cx, index)));
}

static bool go_to_unit_fraction(algt_ctx *cx, algt_sequence *s, algt_nat index) {
  algt_nat order = algt_recall_rat(cx, &s->state[0]).num;
  algt_keep_nat(cx, &s->index, index);
  return algt_require(cx, algt_nat_cmp(cx, algt_nat_double(cx, index), order) <= 0,
                      ALGT_WORK_LIMIT);
}

static bool vast_farey_approach(algt_ctx *cx, algt_sequence *s) {
  return go_to_unit_fraction(cx, s, algt_recall_nat(cx, &s->wanted.first));
}

static bool vast_farey_advance(algt_ctx *cx, algt_sequence *s) {
  return go_to_unit_fraction(cx, s, algt_nat_succ(cx, algt_sequence_index(cx, s)));
}

static const struct algt_sequence_rule vast_farey_rule = {
    .value = vast_farey_value, .approach = vast_farey_approach, .advance = vast_farey_advance};

void algt_sequence_open_farey(algt_ctx *cx, algt_sequence *sequence, algt_nat order) {
  if (!algt_require(cx, !algt_nat_is(order, 0), ALGT_ZERO_ORDER))
    return;
  if (algt_nat_below(order, UINT64_C(1) << MAX_WALK_ORDER_BITS)) {
    open_walk(cx, sequence, (uint64_t)order.word);
  } else {
    sequence->rule = &vast_farey_rule;
    algt_keep_rat(cx, &sequence->state[0], algt_rat_integer(false, order));
  }
}
