/* The Baillie-PSW test. GMP's own cannot be interrupted, and is that test only from GMP 6.2. */
#include "natural/dense.h"

enum { LEAST_UNTRIED_PRIME = 53 };

/* The primes up to 47: their product, and a bit for each. */
#define PRIMORIAL UINT64_C(614889782588491410)
#define PRIME_BITS UINT64_C(0x8A20A08A28AC)

static bool is_strong_probable_prime(algt_ctx *cx, mpz_srcptr n) {
  mpz_t minus_one, odd, two, x;
  mpz_inits(minus_one, odd, x, NULL);
  mpz_init_set_ui(two, 2);
  mpz_sub_ui(minus_one, n, 1);
  mp_bitcnt_t zeros = mpz_scan1(minus_one, 0);
  mpz_tdiv_q_2exp(odd, minus_one, zeros);
  algt_mpz_powmod(cx, x, two, odd, n);
  bool passed = mpz_cmp_ui(x, 1) == 0;
  for (; !passed && zeros > 0 && algt_tick(cx, algt_modular_product_price(cx, mpz_size(n)).time);
       zeros--) {
    passed = mpz_cmp(x, minus_one) == 0;
    mpz_mul(x, x, x);
    mpz_mod(x, x, n);
  }
  mpz_clears(minus_one, odd, two, x, NULL);
  return passed;
}

/* result = (a b - c) mod n */
static void lucas_step(mpz_ptr result, mpz_srcptr a, mpz_srcptr b, unsigned long c, mpz_srcptr n) {
  mpz_mul(result, a, b);
  mpz_sub_ui(result, result, c);
  mpz_mod(result, result, n);
}

/* The extra strong Lucas test, with Q = 1 and the least suitable P, for n that is not a square. */
static bool is_lucas_probable_prime(algt_ctx *cx, mpz_srcptr n) {
  unsigned long p = 3;
  while (mpz_ui_kronecker(p * p - 4, n) == 1)
    p++;
  if (mpz_ui_kronecker(p * p - 4, n) == 0)
    return false;
  uint64_t step_time = algt_modular_product_price(cx, mpz_size(n)).time;
  mpz_t index, v, v_next, square;
  mpz_inits(index, square, NULL);
  mpz_init_set_ui(v, 2);
  mpz_init_set_ui(v_next, p);
  mpz_add_ui(index, n, 1);
  mp_bitcnt_t zeros = mpz_scan1(index, 0);
  for (mp_bitcnt_t bit = algt_ui(mpz_sizeinbase(index, 2));
       bit-- > zeros && algt_tick(cx, 2 * step_time);) {
    mpz_ptr doubled = mpz_tstbit(index, bit) ? v_next : v;
    lucas_step(doubled == v ? v_next : v, v, v_next, p, n);
    lucas_step(doubled, doubled, doubled, 2, n);
  }
  /* U is zero exactly when 2 V(k+1) = P V(k), and V is +-2 when its square is 4. */
  lucas_step(square, v, v, 4, n);
  mpz_mul_2exp(v_next, v_next, 1);
  mpz_submul_ui(v_next, v, p);
  bool passed = mpz_sgn(square) == 0 && mpz_divisible_p(v_next, n);
  for (; !passed && zeros > 1 && algt_tick(cx, step_time); zeros--) {
    passed = mpz_sgn(v) == 0;
    lucas_step(v, v, v, 2, n);
  }
  mpz_clears(index, v, v_next, square, NULL);
  return passed;
}

/* For a long n, a few more divisions are cheaper than the power that they may save. */
static bool has_factor_below(mpz_srcptr n, uint64_t bound) {
  for (unsigned divisor = LEAST_UNTRIED_PRIME; divisor < bound; divisor += 2) {
    if (divisor % 3 != 0 && mpz_divisible_ui_p(n, divisor))
      return true;
  }
  return false;
}

bool algt_nat_is_prime(algt_ctx *cx, algt_nat n) {
  if (algt_nat_below(n, LEAST_UNTRIED_PRIME))
    return PRIME_BITS >> n.word & 1;
  bool has_factor = !algt_nat_is(algt_nat_gcd(cx, n, algt_nat_of(PRIMORIAL)), 1);
  if (has_factor || algt_nat_below(n, (algt_word)LEAST_UNTRIED_PRIME * LEAST_UNTRIED_PRIME))
    return !has_factor;
  /* The Lucas test takes two products for each bit, and the power one. */
  uint64_t bits = algt_bit_length(n);
  algt_price price = algt_modular_power_price(cx, 3 * bits, bits / 64 + (bits < 64));
  algt_dense dense;
  if (!algt_require(cx, price.time <= ALGT_MAX_PLANNED_WORK, ALGT_WORK_LIMIT) ||
      !algt_to_dense(cx, &dense, n) || !algt_afford(cx, price))
    return false;
  mpz_srcptr z = algt_dense_mpz(&dense);
  return !has_factor_below(z, bits) && is_strong_probable_prime(cx, z) &&
         !mpz_perfect_square_p(z) && is_lucas_probable_prime(cx, z);
}
