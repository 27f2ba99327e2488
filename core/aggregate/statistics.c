#include "aggregate/statistics.h"

#include "stored/stored.h"

enum { PERCENT = 100 };

static algt_rat whole_number(algt_word n) {
  return algt_rat_integer(false, algt_nat_of(n));
}

static void add_to_sum(algt_ctx *cx, algt_total *sum, const algt_rat *x, algt_direction way) {
  if (!algt_total_sum_small(sum, algt_small_of_rat(*x), way))
    algt_total_update(cx, sum, ALGT_SUM, x, way);
}

void algt_moments_update(algt_ctx *cx, algt_moments *moments, const algt_rat *x,
                         algt_direction way) {
  algt_rat square = {algt_nat_mul(cx, x->num, x->num), algt_nat_mul(cx, x->den, x->den), false,
                     x->reduced};
  if (!algt_ok(cx))
    return;
  add_to_sum(cx, &moments->sum, x, way);
  add_to_sum(cx, &moments->squares, &square, way);
}

void algt_moments_clear(const algt_host *host, algt_moments *moments) {
  algt_total_clear(host, &moments->sum);
  algt_total_clear(host, &moments->squares);
}

/* The textbook formula, whose cancellation does no harm to exact sums. */
bool algt_variance(algt_ctx *cx, algt_rat *variance, algt_moments *moments,
                   algt_variance_kind kind) {
  int64_t count = moments->sum.count, freedom = count - (kind == ALGT_OF_SAMPLE);
  if (freedom <= 0)
    return false;
  algt_rat sum = algt_total_value(cx, &moments->sum, ALGT_SUM);
  algt_rat squares = algt_total_value(cx, &moments->squares, ALGT_SUM);
  algt_rat spread =
      algt_rat_add_tightly(cx, algt_rat_mul(cx, squares, whole_number((uint64_t)count)),
                           algt_rat_neg(algt_rat_mul(cx, sum, sum)));
  *variance = algt_rat_div(cx, spread, whole_number((algt_word)count * (uint64_t)freedom));
  return true;
}

bool algt_is_percentage(algt_ctx *cx, algt_rat x) {
  return !x.negative && algt_nat_cmp(cx, x.num, algt_nat_mul(cx, x.den, algt_nat_of(PERCENT))) <= 0;
}

algt_blob algt_percentile(algt_ctx *cx, algt_sample *sample, algt_rat percentage) {
  algt_nat scale = algt_nat_mul(cx, percentage.den, algt_nat_of(PERCENT));
  algt_division position =
      algt_nat_divide(cx, algt_nat_mul(cx, percentage.num, algt_nat_of(sample->count - 1)), scale);
  if (!algt_ok(cx))
    return (algt_blob){NULL, 0};
  bool between = !algt_nat_is(position.remainder, 0);
  algt_neighbours near = algt_sample_at(cx, sample, (size_t)position.quotient.word, between);
  if (!algt_ok(cx) || algt_blob_cmp(near.low, near.high) == 0)
    return near.low;
  algt_rat low = algt_blob_decode(cx, near.low);
  algt_rat gap = algt_rat_sub(cx, algt_blob_decode(cx, near.high), low);
  algt_rat share = algt_rat_of(false, position.remainder, scale);
  return algt_blob_encode(cx, algt_rat_add(cx, low, algt_rat_mul(cx, gap, share)));
}
