/* Powers, factorials and binomials: results whose size is estimated before any work. */
#include "natural/dense.h"

enum {
  MAX_SPARSE_FACTORS = 1 << 16,
  MAX_UNINTERRUPTED_FACTORS = 1 << 18,
  LOG_SCALE = 32, /* a scaled logarithm has this many fraction bits */
};

#define SCALED_LOG2_OF_E UINT64_C(6196328018)

uint64_t algt_scaled_log2(algt_ctx *cx, algt_nat a) {
  uint64_t log = algt_bit_length(a) - 1;
  algt_word top = a.big ? algt_nat_shr(cx, a, algt_nat_of(log - 127)).word : a.word;
  if (top == 0)
    return 0;
  /* Squaring a mantissa in [1, 2) moves the next bit of its logarithm into the units. */
  uint64_t mantissa = (uint64_t)(top << (128 - algt_word_bits(top)) >> 64);
  for (int i = 0; i < LOG_SCALE; i++) {
    algt_word square = (algt_word)mantissa * mantissa;
    bool over_two = square >> 127;
    log = log << 1 | over_two;
    mantissa = (uint64_t)(square >> (63 + over_two));
  }
  return log + 2;
}

static bool is_within_limit(const algt_ctx *cx, algt_word scaled_bits) {
  return scaled_bits >> LOG_SCALE < cx->budget->max_bits - 128;
}

static bool afford_result(algt_ctx *cx, algt_word scaled_bits, algt_gmp_call call) {
  return algt_require(cx, is_within_limit(cx, scaled_bits), ALGT_INTEGER_LIMIT) &&
         algt_afford(cx, algt_call_price(cx, call, (uint64_t)(scaled_bits >> LOG_SCALE) / 64));
}

/* For a result with no runs but its trailing zeros. Half of the estimate is a safe lower bound. */
static bool expect_stored_length(algt_ctx *cx, algt_word scaled_bits) {
  algt_word bits = scaled_bits >> LOG_SCALE;
  return bits < 1024 || bits > cx->budget->max_bits || algt_expect_length(cx, (uint64_t)bits / 16);
}

static algt_nat square_and_multiply(algt_ctx *cx, algt_nat base, uint64_t exponent) {
  algt_nat power = base;
  for (unsigned bit = algt_limb_bits(exponent) - 1; bit-- > 0;) {
    power = algt_nat_mul(cx, power, power);
    if (exponent >> bit & 1)
      power = algt_nat_mul(cx, power, base);
  }
  return power;
}

static algt_nat odd_power(algt_ctx *cx, algt_nat base, uint64_t exponent) {
  if (algt_nat_is(base, 1) || exponent == 1)
    return base;
  if (!base.big && algt_word_bits(base.word) * exponent <= 256)
    return square_and_multiply(cx, base, exponent);
  if (algt_is_tree(base)) {
    /* Even (2^k+1)^e has e+1 coefficients of about e bits each. */
    algt_require(cx, exponent < MAX_SPARSE_FACTORS, ALGT_INTEGER_LIMIT);
    return square_and_multiply(cx, base, exponent);
  }
  /* For a short result, the logarithm's whole part is estimate enough. */
  bool is_short = !base.big && algt_word_bits(base.word) * exponent <= 4096;
  uint64_t log = is_short ? (algt_bit_length(base) - 1) << LOG_SCALE : algt_scaled_log2(cx, base);
  algt_dense dense;
  if (!algt_to_dense(cx, &dense, base) ||
      !afford_result(cx, (algt_word)log * exponent, ALGT_GMP_POWER))
    return ALGT_ZERO;
  mpz_t power;
  mpz_init(power);
  mpz_pow_ui(power, algt_dense_mpz(&dense), algt_ui(exponent));
  return algt_nat_take_mpz(cx, power);
}

algt_nat algt_power(algt_ctx *cx, algt_nat base, algt_nat exponent) {
  if (algt_nat_is(exponent, 0))
    return ALGT_ONE;
  if (algt_nat_is(base, 0))
    return base;
  algt_nat zeros = algt_trailing_zeros(cx, base);
  algt_nat odd = odd_power(cx, algt_nat_shr(cx, base, zeros), algt_saturate(exponent));
  return algt_nat_shl(cx, odd, algt_nat_mul(cx, zeros, exponent));
}

algt_nat algt_nat_pow(algt_ctx *cx, algt_nat base, algt_nat exponent) {
  if (algt_nat_below(base, UINT64_MAX) && base.word > 0) {
    algt_nat odd = algt_nat_shr(cx, base, algt_trailing_zeros(cx, base));
    expect_stored_length(cx, (algt_word)(algt_bit_length(odd) - 1) * algt_saturate(exponent)
                                 << LOG_SCALE);
  }
  return algt_power(cx, base, exponent);
}

algt_nat algt_power_of_ten(algt_ctx *cx, algt_nat exponent) {
  if (!algt_nat_below(exponent, 20))
    return algt_power(cx, algt_nat_of(10), exponent);
  uint64_t power = 1;
  for (unsigned i = 0; i < (unsigned)exponent.word; i++)
    power *= 10;
  return algt_nat_of(power);
}

/* log2(n!) by Stirling's formula, to within a few bits. */
static algt_word scaled_log2_factorial(algt_ctx *cx, uint64_t n) {
  uint64_t log = algt_scaled_log2(cx, algt_nat_of(n));
  return n < 3 ? 0 : (algt_word)n * (log - SCALED_LOG2_OF_E) + log / 2;
}

static algt_nat factorial_of(algt_ctx *cx, uint64_t n) {
  if (!afford_result(cx, scaled_log2_factorial(cx, n), ALGT_GMP_POWER))
    return ALGT_ZERO;
  mpz_t factorial;
  mpz_init(factorial);
  mpz_fac_ui(factorial, algt_ui(n));
  return algt_nat_take_mpz(cx, factorial);
}

algt_nat algt_nat_factorial(algt_ctx *cx, algt_nat n) {
  expect_stored_length(cx, scaled_log2_factorial(cx, algt_saturate(n)));
  return factorial_of(cx, algt_saturate(n));
}

/* n (n-1) ... (n-count+1), for a positive count. */
static algt_nat falling_product(algt_ctx *cx, algt_nat n, uint64_t count) {
  if (count == 1 || !algt_ok(cx))
    return n;
  algt_nat upper = falling_product(cx, n, count / 2);
  algt_nat rest = algt_offset(cx, n, -(int64_t)(count / 2));
  return algt_nat_mul(cx, upper, falling_product(cx, rest, count - count / 2));
}

static algt_word scaled_log2_binomial(algt_ctx *cx, algt_nat n, uint64_t k) {
  if (algt_nat_below(n, UINT32_MAX))
    return scaled_log2_factorial(cx, (uint64_t)n.word) + ((algt_word)16 << LOG_SCALE) -
           scaled_log2_factorial(cx, k) - scaled_log2_factorial(cx, (uint64_t)n.word - k);
  return (algt_word)algt_scaled_log2(cx, n) * k - scaled_log2_factorial(cx, k);
}

/* GMP sieves a word-sized n when k is over n/16. For smaller k its routine for words is quadratic,
** and the general one slow enough to need splitting: C(n,k) = C(n,j) C(n-j,k-j) / C(k,j). */
static void choose(algt_ctx *cx, mpz_ptr binomial, mpz_srcptr n, uint64_t k) {
  if (!algt_tick(cx, 1000 * k))
    return;
  if (mpz_cmp_ui(n, algt_ui(16 * k)) < 0) {
    mpz_bin_uiui(binomial, mpz_get_ui(n), algt_ui(k));
  } else if (k * mpz_size(n) <= MAX_UNINTERRUPTED_FACTORS || k < 4) {
    mpz_bin_ui(binomial, n, algt_ui(k));
  } else {
    mpz_t rest, factor;
    mpz_inits(rest, factor, NULL);
    mpz_sub_ui(rest, n, algt_ui(k / 2));
    choose(cx, binomial, n, k / 2);
    choose(cx, factor, rest, k - k / 2);
    if (algt_tick(cx, 1000 * mpz_size(factor))) {
      mpz_mul(binomial, binomial, factor);
      mpz_bin_uiui(factor, algt_ui(k), algt_ui(k / 2));
      mpz_divexact(binomial, binomial, factor);
    }
    mpz_clears(rest, factor, NULL);
  }
}

algt_nat algt_nat_binomial(algt_ctx *cx, algt_nat n, algt_nat k) {
  if (algt_nat_cmp(cx, k, n) > 0)
    return ALGT_ZERO;
  uint64_t chosen = algt_saturate(k), left_out = algt_saturate(algt_nat_sub(cx, n, k));
  uint64_t count = chosen < left_out ? chosen : left_out;
  if (count <= 1)
    return count == 0 ? ALGT_ONE : n;
  algt_word size = !algt_is_giant(cx, n) ? scaled_log2_binomial(cx, n, count) : ~(algt_word)0;
  if (algt_is_tree(n) && !is_within_limit(cx, size)) {
    algt_require(cx, count < MAX_SPARSE_FACTORS, ALGT_INTEGER_LIMIT);
    algt_nat product = falling_product(cx, n, count);
    return algt_nat_div(cx, product, factorial_of(cx, count));
  }
  algt_dense dense;
  if (!algt_to_dense(cx, &dense, n) || (dense.count == 1 && !expect_stored_length(cx, size)) ||
      !afford_result(cx, size, ALGT_GMP_BINOMIAL))
    return ALGT_ZERO;
  mpz_t binomial;
  mpz_init(binomial);
  choose(cx, binomial, algt_dense_mpz(&dense), count);
  return algt_nat_take_mpz(cx, binomial);
}
