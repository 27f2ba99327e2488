/* Euler's totient, for numbers that are quick to factor. */
#include "natural/dense.h"

enum { TRIAL_DIVISORS = 1000 };

static uint64_t rho_step(uint64_t x, uint64_t increment, uint64_t n) {
  return (uint64_t)(((algt_word)x * x + increment) % n);
}

/* A prime factor of n > 1, which has no small ones, by Pollard's rho; or 0 after the deadline. */
static uint64_t find_prime_factor(algt_ctx *cx, uint64_t n, algt_word deadline) {
  for (uint64_t increment = 1; !algt_nat_is_prime(cx, algt_nat_of(n)); increment++) {
    uint64_t slow = 2, fast = 2, factor = 1;
    while (factor == 1) {
      if (!algt_spend(cx, 5 * cx->budget->block_time) || cx->spent.time > deadline)
        return 0;
      slow = rho_step(slow, increment, n);
      fast = rho_step(rho_step(fast, increment, n), increment, n);
      factor =
          slow == fast ? n : mpn_gcd_1(&(mp_limb_t){n}, 1, slow > fast ? slow - fast : fast - slow);
    }
    n = factor;
  }
  return n;
}

static void remove_prime(mpz_ptr unfactored, mpz_ptr totient, mp_limb_t prime) {
  mp_limb_t less = prime - 1;
  mpz_t view;
  mpz_remove(unfactored, unfactored, mpz_roinit_n(view, &prime, 1));
  mpz_divexact(totient, totient, view);
  mpz_mul(totient, totient, mpz_roinit_n(view, &less, 1));
}

algt_nat algt_totient(algt_ctx *cx, algt_nat m, uint64_t time_limit) {
  algt_word deadline = (algt_word)cx->spent.time + time_limit;
  uint64_t limbs = algt_limb_length(m),
           trial_time = TRIAL_DIVISORS * (cx->budget->visit_time + limbs);
  algt_dense dense;
  if (trial_time > time_limit || !algt_to_dense(cx, &dense, m) || !algt_spend(cx, trial_time) ||
      !algt_afford(cx, (algt_price){.memory = algt_call_price(cx, ALGT_GMP_INVERSE, limbs).memory}))
    return ALGT_ZERO;
  mpz_t unfactored, totient;
  mpz_init_set(unfactored, algt_dense_mpz(&dense));
  mpz_init_set(totient, unfactored);
  for (unsigned p = 2; p < TRIAL_DIVISORS && mpz_cmp_ui(unfactored, p) >= 0; p++) {
    if (mpz_divisible_ui_p(unfactored, p))
      remove_prime(unfactored, totient, p);
  }
  while (mpz_size(unfactored) == 1 && mpz_cmp_ui(unfactored, 1) > 0) {
    uint64_t prime = find_prime_factor(cx, mpz_getlimbn(unfactored, 0), deadline);
    if (prime == 0)
      break;
    remove_prime(unfactored, totient, prime);
  }
  if (mpz_cmp_ui(unfactored, 1) > 0)
    mpz_set_ui(totient, 0);
  mpz_clear(unfactored);
  return algt_nat_take_mpz(cx, totient);
}
