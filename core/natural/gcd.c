/* Common divisors and multiples. */
#include "natural/dense.h"
#include "natural/euclid.h"

/* GMP's gcd is the quicker, but cannot be interrupted. */
enum { MAX_UNINTERRUPTED_GCD_LIMBS = 1 << 16 };

static algt_nat word_gcd(algt_word a, algt_word b) {
  for (algt_word rest; (a | b) >> 64 && b != 0; a = b, b = rest)
    rest = a % b;
  for (uint64_t rest; b != 0; a = b, b = rest)
    rest = (uint64_t)a % (uint64_t)b;
  return algt_nat_of(a);
}

static algt_nat dense_gcd(algt_ctx *cx, algt_nat a, algt_nat b, uint64_t max_bits) {
  algt_dense x, y;
  if (!algt_to_dense(cx, &x, a) || !algt_to_dense(cx, &y, b))
    return ALGT_ZERO;
  algt_price price = algt_gcd_price(cx, x.count, y.count);
  if (!algt_afford(cx, price))
    return ALGT_ZERO;
  if (x.count > MAX_UNINTERRUPTED_GCD_LIMBS && y.count > MAX_UNINTERRUPTED_GCD_LIMBS) {
    uint64_t gap = algt_magnitude((int64_t)(algt_bit_length(a) - algt_bit_length(b)));
    algt_nat found = algt_euclid(cx, NULL, a, b, max_bits + gap);
    return algt_nat_is(found, 0) ? ALGT_ONE : found;
  }
  mpz_t gcd;
  mpz_init(gcd);
  mpz_gcd(gcd, algt_dense_mpz(&x), algt_dense_mpz(&y));
  return algt_nat_take_mpz(cx, gcd);
}

/* Sets the gcd of two nonzero values if setting their factors of two aside makes it easy. Doing
** so always could spoil a remainder sequence that stays sparse. */
static bool gcd_of_odd_parts(algt_ctx *cx, algt_nat *gcd, algt_nat a, algt_nat b,
                             uint64_t max_bits) {
  algt_nat a_zeros = algt_trailing_zeros(cx, a), b_zeros = algt_trailing_zeros(cx, b);
  if (algt_nat_is(a_zeros, 0) && algt_nat_is(b_zeros, 0))
    return false;
  a = algt_nat_shr(cx, a, a_zeros);
  b = algt_nat_shr(cx, b, b_zeros);
  if (algt_bit_length(a) > 64 && algt_bit_length(b) > 64 &&
      (algt_is_giant(cx, a) || algt_is_giant(cx, b)))
    return false;
  algt_nat twos = algt_nat_cmp(cx, a_zeros, b_zeros) < 0 ? a_zeros : b_zeros;
  *gcd = algt_nat_shl(cx, algt_common_factor(cx, a, b, max_bits), twos);
  return true;
}

/* Whether remainders that took `time` so far should give way to the gcd of a and b written out. */
static bool is_better_written_out(const algt_ctx *cx, algt_nat a, algt_nat b, uint64_t time) {
  if (!algt_is_tree(a) && !algt_is_tree(b))
    return true;
  uint64_t a_limbs = algt_limb_length(a), b_limbs = algt_limb_length(b);
  return !algt_is_giant(cx, a) && !algt_is_giant(cx, b) &&
         time > algt_sparse_time_limit(cx, algt_gcd_price(cx, a_limbs, b_limbs).time, a_limbs);
}

static algt_nat large_gcd(algt_ctx *cx, algt_nat a, algt_nat b, uint64_t max_bits) {
  for (uint64_t start = cx->spent.time; a.big || b.big;) {
    algt_nat gcd;
    if (algt_nat_is(a, 0) || algt_nat_is(b, 0) || !algt_ok(cx))
      return algt_nat_is(a, 0) ? b : a;
    if (algt_nat_is(a, 1) || algt_nat_is(b, 1))
      return ALGT_ONE;
    if (is_better_written_out(cx, a, b, cx->spent.time - start))
      return dense_gcd(cx, a, b, max_bits);
    if (gcd_of_odd_parts(cx, &gcd, a, b, max_bits))
      return gcd;
    algt_spend(cx, cx->budget->operation_time);
    algt_nat rest = algt_nat_mod(cx, a, b);
    a = b;
    b = rest;
  }
  return word_gcd(a.word, b.word);
}

algt_nat algt_common_factor(algt_ctx *cx, algt_nat a, algt_nat b, uint64_t max_bits) {
  algt_cost start = cx->spent;
  algt_nat gcd = large_gcd(cx, a, b, max_bits);
  if (!algt_is_giant(cx, a) && !algt_is_giant(cx, b))
    algt_refund(cx, start);
  return gcd;
}

algt_nat algt_nat_gcd(algt_ctx *cx, algt_nat a, algt_nat b) {
  return a.big || b.big ? algt_common_factor(cx, a, b, ALGT_VAST) : word_gcd(a.word, b.word);
}

algt_nat algt_bounded_gcd(algt_ctx *cx, algt_nat a, algt_nat b, uint64_t max_bits,
                          algt_status otherwise) {
  if (algt_is_tree(a) || algt_is_tree(b) ||
      algt_bit_length(a) <= cx->budget->max_denominator_bits ||
      algt_bit_length(b) <= cx->budget->max_denominator_bits)
    return algt_nat_gcd(cx, a, b);
  algt_nat gcd = algt_euclid(cx, NULL, a, b, max_bits);
  return algt_require(cx, !algt_nat_is(gcd, 0), otherwise) ? gcd : ALGT_ONE;
}

algt_nat algt_nat_lcm(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (algt_nat_is(a, 0) || algt_nat_is(b, 0))
    return ALGT_ZERO;
  /* Only the smaller odd part is divided: 2^(2^100)-1 over 3 could not be written down. */
  algt_nat a_zeros = algt_trailing_zeros(cx, a), b_zeros = algt_trailing_zeros(cx, b);
  algt_nat x = algt_nat_shr(cx, a, a_zeros), y = algt_nat_shr(cx, b, b_zeros);
  bool in_order = algt_nat_cmp(cx, x, y) < 0;
  algt_nat smaller = in_order ? x : y, larger = in_order ? y : x, gcd;
  if (!algt_is_giant(cx, larger)) {
    gcd = algt_bounded_gcd(cx, x, y, cx->budget->max_bits + 64 - algt_bit_length(smaller),
                           ALGT_INTEGER_LIMIT);
  } else {
    gcd = algt_nat_gcd(cx, a, b);
    gcd = algt_nat_shr(cx, gcd, algt_trailing_zeros(cx, gcd));
  }
  algt_nat odd = algt_nat_mul(cx, algt_nat_div(cx, smaller, gcd), larger);
  return algt_nat_shl(cx, odd, algt_nat_cmp(cx, a_zeros, b_zeros) > 0 ? a_zeros : b_zeros);
}
