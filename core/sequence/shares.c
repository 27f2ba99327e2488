/* A total split into shares that add up to it: the method of largest remainders. */
#include "sequence/rule.h"

enum { SHARE_UNIT, SHARE_LEAST, SHARE_ROUNDED_UP };

algt_amount algt_amount_of(algt_ctx *cx, algt_rat total, algt_rat places) {
  algt_rat scale = algt_rat_scale(cx, ALGT_RAT_ONE, places);
  algt_rat units = algt_rat_mul(cx, total, scale);
  algt_division whole = algt_nat_divide(cx, units.num, units.den);
  algt_require(cx, algt_nat_is(whole.remainder, 0), ALGT_TOO_MANY_PLACES);
  return (algt_amount){algt_int_of(total.negative, whole.quotient), algt_rat_inv(cx, scale)};
}

/* The unit takes the sign, so that shares are counted in naturals. */
static void keep_unit(algt_ctx *cx, algt_sequence *s, algt_amount amount) {
  algt_keep_rat(cx, &s->state[SHARE_UNIT],
                amount.count.negative ? algt_rat_neg(amount.unit) : amount.unit);
}

static algt_rat share_of_units(algt_ctx *cx, const algt_sequence *s, algt_nat units) {
  algt_rat unit = algt_recall_rat(cx, &s->state[SHARE_UNIT]);
  return algt_rat_reduce(cx, algt_rat_mul(cx, algt_rat_integer(false, units), unit));
}

/* ---- Equal shares: there may be any number, and none is stored ---- */

static algt_rat equal_share_value(algt_ctx *cx, algt_sequence *s) {
  algt_nat least = algt_recall_rat(cx, &s->state[SHARE_LEAST]).num;
  algt_nat rounded_up = algt_recall_rat(cx, &s->state[SHARE_ROUNDED_UP]).num;
  bool gets_more = algt_nat_cmp(cx, algt_sequence_index(cx, s), rounded_up) < 0;
  return share_of_units(cx, s, algt_offset(cx, least, gets_more));
}

static const struct algt_sequence_rule equal_share_rule = {.value = equal_share_value};

void algt_sequence_open_equal_shares(algt_ctx *cx, algt_sequence *sequence, algt_amount amount,
                                     algt_nat count) {
  sequence->rule = &equal_share_rule;
  algt_require(cx, !algt_nat_is(count, 0), ALGT_NO_WEIGHT);
  algt_division each = algt_nat_divide(cx, amount.count.magnitude, count);
  keep_unit(cx, sequence, amount);
  algt_keep_rat(cx, &sequence->state[SHARE_LEAST], algt_rat_integer(false, each.quotient));
  algt_keep_rat(cx, &sequence->state[SHARE_ROUNDED_UP], algt_rat_integer(false, each.remainder));
  algt_range_lower_end(cx, &sequence->whole, count);
}

/* ---- Weighted shares ---- */

/* What rounding down took from a row, over a denominator that all rows share. */
typedef struct {
  algt_nat remainder;
  size_t row;
} claim;

static bool is_stronger(algt_ctx *cx, const claim *a, const claim *b) {
  int order = algt_nat_cmp(cx, a->remainder, b->remainder);
  return order > 0 || (order == 0 && a->row < b->row);
}

/* Restores a heap, strongest claim first, in which only the one at `at` may be too high. */
static void sift_claim(algt_ctx *cx, claim *heap, size_t count, size_t at) {
  claim sinking = heap[at];
  for (size_t child = 2 * at + 1; child < count; at = child, child = 2 * at + 1) {
    child += child + 1 < count && is_stronger(cx, &heap[child + 1], &heap[child]);
    if (!algt_tick(cx, cx->budget->visit_time) || !is_stronger(cx, &heap[child], &sinking))
      break;
    heap[at] = heap[child];
  }
  heap[at] = sinking;
}

/* Each remainder is below a unit, so there are fewer units left than claims that are not zero. */
static void hand_out(algt_ctx *cx, algt_share *shares, claim *claims, size_t count, size_t units) {
  for (size_t at = count / 2; at-- > 0;)
    sift_claim(cx, claims, count, at);
  for (; units > 0 && algt_ok(cx); units--) {
    algt_share *share = &shares[claims[0].row];
    algt_nat before = algt_recall_nat(cx, &share->units);
    algt_keep_nat(cx, &share->units, algt_offset(cx, before, share->opposes_total ? -1 : 1));
    claims[0] = claims[--count];
    sift_claim(cx, claims, count, 0);
  }
}

/* Sets each remainder to the magnitude of its weight, scaled to an integer. Returns the sum of the
** weights on that scale. */
static algt_int scale_weights(algt_ctx *cx, claim *claims, algt_weights weights) {
  algt_nat common = ALGT_ONE, positive = ALGT_ZERO, negative = ALGT_ZERO;
  algt_cost loop = cx->spent;
  for (size_t i = 0; i < weights.count && algt_spend_since(cx, loop, cx->budget->visit_time); i++) {
    algt_nat den = weights.values[i].den;
    if (!algt_nat_is(algt_nat_mod(cx, common, den), 0))
      common = algt_nat_lcm(cx, common, den);
    algt_expect_denominator(cx, common);
  }
  for (size_t i = 0; i < weights.count && algt_spend_since(cx, loop, cx->budget->visit_time); i++) {
    algt_rat weight = weights.values[i];
    claims[i] = (claim){algt_nat_mul(cx, weight.num, algt_nat_div(cx, common, weight.den)), i};
    algt_nat *sum = weight.negative ? &negative : &positive;
    *sum = algt_nat_add(cx, *sum, claims[i].remainder);
  }
  return algt_difference(cx, positive, negative);
}

static bool allocate_shares(algt_ctx *cx, algt_sequence *s, size_t count) {
  s->shares = cx->host->allocate(count * sizeof *s->shares);
  if (!s->shares) {
    algt_fail(cx, ALGT_NO_MEMORY);
    return false;
  }
  memset(s->shares, 0, count * sizeof *s->shares);
  s->share_count = count;
  return true;
}

/* The floor of a/b or -a/b, as a magnitude, and what is left of the numerator above it. */
static algt_division divide_downwards(algt_ctx *cx, bool negative, algt_nat a, algt_nat b) {
  algt_division x = algt_nat_divide(cx, a, b);
  if (!negative || algt_nat_is(x.remainder, 0))
    return x;
  return (algt_division){algt_nat_succ(cx, x.quotient), algt_nat_sub(cx, b, x.remainder)};
}

static algt_rat weighted_share_value(algt_ctx *cx, algt_sequence *s) {
  const algt_share *share = &s->shares[(size_t)s->index.word];
  algt_rat x = share_of_units(cx, s, algt_recall_nat(cx, &share->units));
  return share->opposes_total ? algt_rat_neg(x) : x;
}

static const struct algt_sequence_rule weighted_share_rule = {.value = weighted_share_value};

void algt_sequence_open_shares(algt_ctx *cx, algt_sequence *sequence, algt_amount amount,
                               algt_weights weights) {
  sequence->rule = &weighted_share_rule;
  algt_require(cx, weights.count > 0, ALGT_NO_WEIGHT);
  claim *claims = algt_alloc(cx, weights.count * sizeof *claims);
  if (!claims)
    return;
  algt_int sum = scale_weights(cx, claims, weights);
  if (!algt_require(cx, !algt_nat_is(sum.magnitude, 0), ALGT_NO_WEIGHT) ||
      !allocate_shares(cx, sequence, weights.count))
    return;
  /* Fewer units are left than there are rows, so it is enough to count them modulo 2^64. */
  uint64_t left = algt_low_limb(amount.count.magnitude);
  algt_cost loop = cx->spent;
  for (size_t i = 0; i < weights.count && algt_spend_since(cx, loop, cx->budget->visit_time); i++) {
    algt_nat exact = algt_nat_mul(cx, amount.count.magnitude, claims[i].remainder);
    algt_share *share = &sequence->shares[i];
    share->opposes_total = weights.values[i].negative != sum.negative;
    algt_division least = divide_downwards(cx, share->opposes_total, exact, sum.magnitude);
    algt_keep_nat(cx, &share->units, least.quotient);
    claims[i].remainder = least.remainder;
    left += share->opposes_total ? algt_low_limb(least.quotient) : -algt_low_limb(least.quotient);
  }
  ALGT_INVARIANT(!algt_ok(cx) || left < weights.count);
  hand_out(cx, sequence->shares, claims, weights.count, (size_t)left);
  keep_unit(cx, sequence, amount);
  algt_range_lower_end(cx, &sequence->whole, algt_nat_of(weights.count));
}
