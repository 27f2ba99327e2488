/* Quotients, remainders and common divisors of naturals. */
#include "natural/dense.h"
#include "natural/euclid.h"
#include "natural/sparse_sum.h"

enum {
  FIRST_WINDOW_BITS = 120,
  MAX_WINDOW_BITS = 1 << 24,
  GUARD_BITS = 64,
  NEARBY_BITS = 256,
  DIVISION_STEP_COST = 500,
  MAX_UNINTERRUPTED_GCD_BITS = 1 << 22,
};

static algt_nat minus_or_zero(algt_ctx *cx, algt_nat a, uint64_t b) {
  return algt_nat_below(a, b) ? ALGT_ZERO : algt_offset(cx, a, -(int64_t)b);
}

/* The integer nearest to a / (b 2^shift), give or take one, when that has about `width` bits. */
static algt_nat estimate_quotient(algt_ctx *cx, algt_nat a, algt_nat b, algt_nat shift,
                                  uint64_t width) {
  algt_nat cut = minus_or_zero(cx, algt_nat_log2(cx, b), width + GUARD_BITS);
  algt_nat divisor = algt_nat_shr(cx, b, cut), zeros = algt_trailing_zeros(cx, divisor);
  algt_nat dropped = algt_nat_add(cx, algt_nat_add(cx, cut, shift), zeros);
  algt_nat twice_a = algt_nat_is(dropped, 0) ? algt_nat_double(cx, a)
                                             : algt_nat_shr(cx, a, algt_nat_pred(cx, dropped));
  algt_nat twice = algt_dense_divide(cx, twice_a, algt_nat_shr(cx, divisor, zeros)).quotient;
  return algt_nat_shr(cx, algt_nat_succ(cx, twice), ALGT_ONE);
}

static uint64_t top_block_bits(algt_nat a) {
  return algt_is_tree(a) ? 64 * a.big->blocks[a.big->count - 1].count : algt_bit_length(a);
}

/* A window doubles while the quotient goes on without a gap. It is at least as wide as the top
** block of the quotient would be, were `a` a product. */
static uint64_t choose_width(algt_nat a, algt_nat b, uint64_t continued_width) {
  uint64_t a_bits = top_block_bits(a), b_bits = top_block_bits(b);
  uint64_t width = FIRST_WINDOW_BITS + (a_bits > b_bits ? a_bits - b_bits : 0);
  if (width < 2 * continued_width)
    width = 2 * continued_width;
  return width < MAX_WINDOW_BITS ? width : MAX_WINDOW_BITS;
}

/* Whether tree steps since `start` have cost more than writing `a` out would have. */
static bool is_better_written_out(const algt_ctx *cx, uint64_t start, algt_nat a) {
  return algt_is_writable(a) && cx->work - start > algt_bit_length(a) / 16;
}

/* Long division that skips the runs of the quotient. Each step takes a window of quotient bits,
** rounded to nearest so that a run of ones vanishes like a run of zeros; the remainder may thus be
** negative on the way. */
static algt_division divide_sparse(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_sparse_sum quotient = {0};
  algt_int rest = algt_int_of(false, a);
  algt_nat b_top = algt_nat_log2(cx, b), shift = ALGT_ZERO;
  uint64_t start = cx->work, width = 0, written = 0;
  bool give_up = false;

  cx->open_loops++;
  while (algt_nat_cmp(cx, rest.magnitude, b) >= 0 && algt_spend(cx, DIVISION_STEP_COST)) {
    give_up = is_better_written_out(cx, start, a);
    if (give_up)
      break;
    algt_nat top = algt_nat_sub(cx, algt_nat_log2(cx, rest.magnitude), b_top);
    bool continues = algt_nat_cmp(cx, shift, algt_offset(cx, top, NEARBY_BITS)) < 0;
    width = choose_width(rest.magnitude, b, continues ? width : 0);
    shift = minus_or_zero(cx, top, width);

    algt_nat digits = estimate_quotient(cx, rest.magnitude, b, shift, width);
    written += algt_written_bits(digits);
    algt_require(cx, written <= ALGT_MAX_BITS, ALGT_INTEGER_LIMIT);
    algt_sparse_add(cx, &quotient, rest.negative, digits, shift);

    algt_sparse_sum next = {0};
    algt_sparse_add(cx, &next, false, rest.magnitude, ALGT_ZERO);
    algt_sparse_add(cx, &next, true, algt_nat_mul(cx, digits, b), shift);
    algt_int left = algt_sparse_total(cx, &next);
    rest = algt_int_of(rest.negative != left.negative, left.magnitude);
  }
  cx->open_loops--;

  if (give_up)
    return algt_dense_divide(cx, a, b);
  if (rest.negative) {
    algt_sparse_add(cx, &quotient, true, ALGT_ONE, ALGT_ZERO);
    rest.magnitude = algt_nat_sub(cx, b, rest.magnitude);
  }
  return (algt_division){algt_sparse_total(cx, &quotient).magnitude, rest.magnitude};
}

algt_division algt_nat_divide(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (!algt_require(cx, !algt_nat_is(b, 0), ALGT_DIVISION_BY_ZERO))
    return (algt_division){ALGT_ZERO, ALGT_ZERO};
  if (algt_nat_is(b, 1))
    return (algt_division){a, ALGT_ZERO};
  if (!a.big && !b.big) {
    algt_word quotient = a.word / b.word;
    return (algt_division){algt_nat_of(quotient), algt_nat_of(a.word - quotient * b.word)};
  }
  if (algt_nat_cmp(cx, a, b) < 0)
    return (algt_division){ALGT_ZERO, a};
  if (algt_is_power_of_two(cx, b)) {
    algt_nat bits = algt_nat_log2(cx, b), quotient = algt_nat_shr(cx, a, bits);
    return (algt_division){quotient, algt_nat_sub(cx, a, algt_nat_shl(cx, quotient, bits))};
  }
  return algt_is_tree(a) ? divide_sparse(cx, a, b) : algt_dense_divide(cx, a, b);
}

algt_nat algt_nat_div(algt_ctx *cx, algt_nat a, algt_nat b) {
  return algt_nat_divide(cx, a, b).quotient;
}

algt_nat algt_nat_mod(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_nat residue;
  if (algt_is_tree(a) && !algt_nat_is(b, 0) && !algt_is_power_of_two(cx, b) &&
      algt_nat_cmp(cx, a, b) > 0 && algt_tree_residue(cx, &residue, a, b))
    return residue;
  return algt_nat_divide(cx, a, b).remainder;
}

uint64_t algt_limb_gcd(uint64_t a, uint64_t b) {
  while (b != 0) {
    uint64_t rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

static algt_word word_gcd(algt_word a, algt_word b) {
  while ((a | b) >> 64 && b != 0) {
    algt_word rest = a % b;
    a = b;
    b = rest;
  }
  return b == 0 ? a : algt_limb_gcd((uint64_t)a, (uint64_t)b);
}

static algt_nat dense_gcd(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_flat x, y;
  if (!algt_flatten(cx, &x, a) || !algt_flatten(cx, &y, b))
    return ALGT_ZERO;
  size_t shorter = x.count < y.count ? x.count : y.count;
  uint64_t cost = 3 * algt_mul_cost(x.count, y.count) + 32 * algt_mul_cost(shorter, shorter);
  if (!algt_spend_dense(cx, cost))
    return ALGT_ZERO;
  if (shorter * 64 > MAX_UNINTERRUPTED_GCD_BITS)
    return algt_euclid(cx, NULL, a, b, ALGT_VAST);
  mpz_t gcd;
  mpz_init(gcd);
  mpz_gcd(gcd, algt_flat_mpz(&x), algt_flat_mpz(&y));
  return algt_nat_take_mpz(cx, gcd);
}

/* Sets the gcd of two nonzero values if setting their factors of two aside makes it easy. Doing
** so always could spoil a remainder sequence that stays sparse. */
static bool gcd_of_odd_parts(algt_ctx *cx, algt_nat *gcd, algt_nat a, algt_nat b) {
  algt_nat a_zeros = algt_trailing_zeros(cx, a), b_zeros = algt_trailing_zeros(cx, b);
  if (algt_nat_is(a_zeros, 0) && algt_nat_is(b_zeros, 0))
    return false;
  a = algt_nat_shr(cx, a, a_zeros);
  b = algt_nat_shr(cx, b, b_zeros);
  if (algt_bit_length(a) > 64 && algt_bit_length(b) > 64 &&
      !(algt_is_writable(a) && algt_is_writable(b)))
    return false;
  algt_nat twos = algt_nat_cmp(cx, a_zeros, b_zeros) < 0 ? a_zeros : b_zeros;
  *gcd = algt_nat_shl(cx, algt_nat_gcd(cx, a, b), twos);
  return true;
}

algt_nat algt_nat_gcd(algt_ctx *cx, algt_nat a, algt_nat b) {
  uint64_t start = cx->work;
  while (a.big || b.big) {
    algt_nat gcd;
    if (algt_nat_is(a, 0) || algt_nat_is(b, 0) || !algt_ok(cx))
      return algt_nat_is(a, 0) ? b : a;
    if (algt_nat_is(a, 1) || algt_nat_is(b, 1))
      return ALGT_ONE;
    if ((!algt_is_tree(a) && !algt_is_tree(b)) ||
        (is_better_written_out(cx, start, a) && algt_is_writable(b)))
      return dense_gcd(cx, a, b);
    if (gcd_of_odd_parts(cx, &gcd, a, b))
      return gcd;
    algt_spend(cx, DIVISION_STEP_COST);
    algt_nat rest = algt_nat_mod(cx, a, b);
    a = b;
    b = rest;
  }
  return algt_nat_of(word_gcd(a.word, b.word));
}

algt_nat algt_bounded_gcd(algt_ctx *cx, algt_nat a, algt_nat b, uint64_t max_bits,
                          algt_status otherwise) {
  if (algt_is_tree(a) || algt_is_tree(b) || algt_bit_length(a) <= ALGT_MAX_DENOMINATOR_BITS ||
      algt_bit_length(b) <= ALGT_MAX_DENOMINATOR_BITS)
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
  if (algt_is_writable(larger)) {
    gcd = algt_bounded_gcd(cx, x, y, ALGT_MAX_BITS + 64 - algt_bit_length(smaller),
                           ALGT_INTEGER_LIMIT);
  } else {
    gcd = algt_nat_gcd(cx, a, b);
    gcd = algt_nat_shr(cx, gcd, algt_trailing_zeros(cx, gcd));
  }
  algt_nat odd = algt_nat_mul(cx, algt_nat_div(cx, smaller, gcd), larger);
  return algt_nat_shl(cx, odd, algt_nat_cmp(cx, a_zeros, b_zeros) > 0 ? a_zeros : b_zeros);
}
