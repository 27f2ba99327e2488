/* Comparison, sums, products and bit operations: each picks the tier that does it best. */
#include "natural/tiers.h"

#include "natural/abridged.h"
#include "natural/dense.h"
#include "natural/sparse_sum.h"
#include "natural/tree.h"

uint64_t algt_bit_length(algt_nat a) {
  if (!a.big)
    return algt_word_bits(a.word);
  if (!algt_is_tree(a))
    return (a.big->count - 1) * 64 + algt_limb_bits(a.big->limbs[a.big->count - 1]);
  uint64_t top = algt_saturate(a.big->blocks[a.big->count - 1].top);
  return top == ALGT_VAST ? top : (uint64_t)((int64_t)top + algt_tree_top_bit(a.big) + 1);
}

uint64_t algt_written_bits(algt_nat a) {
  return algt_is_tree(a) ? a.big->written * 64 : algt_bit_length(a);
}

int algt_big_cmp(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (a.big == b.big)
    return 0;
  if (algt_is_tree(a) && algt_is_tree(b))
    return algt_tree_cmp(cx, a.big, b.big);
  uint64_t a_bits = algt_bit_length(a), b_bits = algt_bit_length(b);
  if (a_bits != b_bits)
    return a_bits < b_bits ? -1 : 1;
  algt_tick(cx, a_bits / 256);
  return algt_dense_cmp(cx, a, b);
}

/* Whether limbs suit a sum: any tree in it is no longer than the other, dense, operand. */
static bool is_dense_sum(algt_nat a, algt_nat b) {
  if (algt_is_tree(a))
    return !algt_is_tree(b) && algt_bit_length(a) <= algt_bit_length(b);
  return !algt_is_tree(b) || algt_bit_length(b) <= algt_bit_length(a);
}

static bool is_offset(algt_nat tree, algt_nat small) {
  return algt_is_tree(tree) && algt_nat_below(small, INT64_MAX);
}

algt_nat algt_big_add(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (algt_nat_is(a, 0) || algt_nat_is(b, 0))
    return algt_nat_is(a, 0) ? b : a;
  if (is_dense_sum(a, b))
    return algt_dense_add(cx, a, b);
  if (is_offset(a, b))
    return algt_tree_offset(cx, a, (int64_t)b.word);
  if (is_offset(b, a))
    return algt_tree_offset(cx, b, (int64_t)a.word);
  return algt_tree_add(cx, a, false, b).magnitude;
}

algt_nat algt_big_sub(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (algt_nat_is(b, 0))
    return a;
  if (is_dense_sum(a, b))
    return algt_dense_sub(cx, a, b);
  if (is_offset(a, b))
    return algt_tree_offset(cx, a, -(int64_t)b.word);
  algt_int difference = algt_tree_add(cx, a, true, b);
  algt_require(cx, !difference.negative, ALGT_BELOW_ZERO);
  return difference.magnitude;
}

algt_int algt_difference(algt_ctx *cx, algt_nat a, algt_nat b) {
  bool negative = algt_nat_cmp(cx, a, b) < 0;
  return (algt_int){negative ? algt_nat_sub(cx, b, a) : algt_nat_sub(cx, a, b), negative};
}

algt_nat algt_nat_succ(algt_ctx *cx, algt_nat a) {
  return algt_nat_add(cx, a, ALGT_ONE);
}

algt_nat algt_nat_pred(algt_ctx *cx, algt_nat a) {
  return algt_nat_sub(cx, a, ALGT_ONE);
}

algt_nat algt_nat_double(algt_ctx *cx, algt_nat a) {
  return algt_nat_shl(cx, a, ALGT_ONE);
}

algt_nat algt_big_offset(algt_ctx *cx, algt_nat a, int64_t delta) {
  if (algt_is_tree(a))
    return algt_tree_offset(cx, a, delta);
  algt_nat magnitude = algt_nat_of(algt_magnitude(delta));
  return delta < 0 ? algt_nat_sub(cx, a, magnitude) : algt_nat_add(cx, a, magnitude);
}

algt_nat algt_big_mul(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (algt_nat_is(a, 0) || algt_nat_is(b, 1))
    return a;
  if (algt_nat_is(b, 0) || algt_nat_is(a, 1))
    return b;
  if (algt_is_tree(a) || algt_is_tree(b) ||
      algt_bit_length(a) + algt_bit_length(b) > cx->budget->max_bits)
    return algt_tree_mul(cx, a, b);
  return algt_dense_mul(cx, a, b);
}

algt_nat algt_nat_shl(algt_ctx *cx, algt_nat a, algt_nat bits) {
  if (algt_nat_is(a, 0) || algt_nat_is(bits, 0))
    return a;
  if (algt_is_tree(a))
    return algt_tree_shl(cx, a, bits);
  uint64_t length = algt_bit_length(a), shift = algt_saturate(bits);
  if (length + shift <= 128)
    return algt_nat_of(a.word << shift);
  if (length + shift <= cx->budget->max_bits &&
      shift <= 3 * length + UINT64_C(64) * ALGT_MAX_SHORT_LIMBS)
    return algt_dense_shl(cx, a, shift);
  return algt_tree_shl(cx, a, bits);
}

algt_nat algt_nat_exp2(algt_ctx *cx, algt_nat exponent) {
  return algt_nat_shl(cx, ALGT_ONE, exponent);
}

algt_nat algt_nat_shr(algt_ctx *cx, algt_nat a, algt_nat bits) {
  if (algt_nat_is(bits, 0))
    return a;
  if (!a.big)
    return algt_nat_of(algt_nat_below(bits, 128) ? a.word >> bits.word : 0);
  return algt_is_tree(a) ? algt_tree_shr(cx, a, bits) : algt_dense_shr(cx, a, algt_saturate(bits));
}

algt_nat algt_nat_log2(algt_ctx *cx, algt_nat a) {
  if (!algt_require(cx, !algt_nat_is(a, 0), ALGT_LOG_OF_ZERO))
    return ALGT_ZERO;
  if (!algt_is_tree(a))
    return algt_nat_of(algt_bit_length(a) - 1);
  return algt_offset(cx, a.big->blocks[a.big->count - 1].top, algt_tree_top_bit(a.big));
}

algt_nat algt_trailing_zeros(algt_ctx *cx, algt_nat a) {
  const algt_big *big = a.big;
  if (!big)
    return algt_nat_of(algt_word_bits((a.word & -a.word) >> 1));
  if (!algt_is_tree(a))
    return algt_nat_of(mpn_scan1(big->limbs, 0));
  return algt_offset(cx, big->blocks[0].low, __builtin_ctzll(big->blocks[0].digits[0]));
}

bool algt_is_power_of_two(algt_ctx *cx, algt_nat a) {
  if (!a.big)
    return a.word != 0 && (a.word & (a.word - 1)) == 0;
  return algt_nat_cmp(cx, algt_trailing_zeros(cx, a), algt_nat_log2(cx, a)) == 0;
}

algt_nat algt_nat_popcount(algt_ctx *cx, algt_nat a) {
  if (!a.big)
    return algt_nat_of((unsigned)(__builtin_popcountll((uint64_t)a.word) +
                                  __builtin_popcountll((uint64_t)(a.word >> 64))));
  if (!algt_is_tree(a))
    return algt_nat_of(mpn_popcount(a.big->limbs, (mp_size_t)a.big->count));
  algt_sparse_sum ones = {0};
  uint64_t in_short_runs = 0;
  for (algt_runs runs = algt_runs_of(cx, a); algt_runs_next(cx, &runs);) {
    algt_nat length = runs.ones ? algt_run_length(cx, &runs) : ALGT_ZERO;
    if (algt_nat_below(length, UINT32_MAX))
      in_short_runs += (uint64_t)length.word;
    else
      algt_sparse_add(cx, &ones, false, length, ALGT_ZERO);
  }
  algt_sparse_add(cx, &ones, false, algt_nat_of(in_short_runs), ALGT_ZERO);
  return algt_sparse_total(cx, &ones).magnitude;
}
