/* Modular powers, and the residues of trees.
**
** A tree is a sum of digits times 2^position. Modulo m, a position that is itself a tree matters
** only modulo Euler's totient of m, so each level down uses the totient of the level above.
*/
#include "natural/dense.h"
#include "natural/tree.h"

enum { TRIAL_DIVISORS = 1000, WINDOW_BITS = 4, MAX_UNINTERRUPTED_POWMOD = 100000000 };

static algt_word powmod_cost(uint64_t exponent_bits, algt_nat modulus) {
  uint64_t limbs = algt_bit_length(modulus) / 64 + 1;
  return (algt_word)exponent_bits * (8 + algt_mulmod_cost(limbs));
}

static void mulmod(mpz_ptr result, mpz_srcptr a, mpz_srcptr b, mpz_srcptr modulus) {
  mpz_mul(result, a, b);
  mpz_mod(result, result, modulus);
}

void algt_mpz_powmod(algt_ctx *cx, mpz_ptr result, mpz_srcptr base, mpz_srcptr exponent,
                     mpz_srcptr modulus) {
  uint64_t step_cost = 50 + algt_mulmod_cost(mpz_size(modulus));
  mpz_t powers[1 << WINDOW_BITS];
  unsigned known = 1;
  mpz_init_set_ui(powers[0], 1);
  mpz_set_ui(result, 1);
  for (size_t windows = (mpz_sizeinbase(exponent, 2) - 1) / WINDOW_BITS + 1;
       windows-- > 0 && algt_ok(cx);) {
    size_t bit = windows * WINDOW_BITS;
    size_t digit = mpz_getlimbn(exponent, (mp_size_t)(bit / 64)) >> bit % 64;
    digit %= 1 << WINDOW_BITS;
    for (; known <= digit; known++) {
      mpz_init(powers[known]);
      if (algt_tick(cx, step_cost))
        mulmod(powers[known], powers[known - 1], base, modulus);
    }
    for (int i = 0; i < WINDOW_BITS && algt_tick(cx, step_cost); i++)
      mulmod(result, result, result, modulus);
    mulmod(result, result, powers[digit], modulus);
  }
  while (known-- > 0)
    mpz_clear(powers[known]);
}

static algt_nat flat_powmod(algt_ctx *cx, algt_nat base, algt_nat exponent, algt_nat modulus) {
  algt_word cost = powmod_cost(algt_bit_length(exponent), modulus);
  algt_flat b, e, m;
  if (!algt_require(cx, cost <= ALGT_MAX_PLANNED_WORK, ALGT_WORK_LIMIT) ||
      !algt_spend_dense(cx, (uint64_t)cost) || !algt_flatten(cx, &b, base) ||
      !algt_flatten(cx, &e, exponent) || !algt_flatten(cx, &m, modulus))
    return ALGT_ZERO;
  mpz_t power;
  mpz_init(power);
  if (cost <= MAX_UNINTERRUPTED_POWMOD)
    mpz_powm(power, algt_flat_mpz(&b), algt_flat_mpz(&e), algt_flat_mpz(&m));
  else
    algt_mpz_powmod(cx, power, algt_flat_mpz(&b), algt_flat_mpz(&e), algt_flat_mpz(&m));
  return algt_nat_take_mpz(cx, power);
}

static uint64_t rho_step(uint64_t x, uint64_t increment, uint64_t n) {
  return (uint64_t)(((algt_word)x * x + increment) % n);
}

/* A prime factor of n > 1, which has no small ones, by Pollard's rho. */
static uint64_t find_prime_factor(algt_ctx *cx, uint64_t n) {
  for (uint64_t increment = 1; algt_ok(cx) && !algt_nat_is_prime(cx, algt_nat_of(n)); increment++) {
    uint64_t slow = 2, fast = 2, factor = 1;
    while (factor == 1 && algt_spend(cx, 150)) {
      slow = rho_step(slow, increment, n);
      fast = rho_step(rho_step(fast, increment, n), increment, n);
      factor = algt_limb_gcd(n, slow > fast ? slow - fast : fast - slow);
    }
    if (factor > 1)
      n = factor;
  }
  return n;
}

static void remove_prime(mpz_ptr unfactored, mpz_ptr totient, mp_limb_t prime) {
  mpz_t view;
  mpz_remove(unfactored, unfactored, mpz_roinit_n(view, &prime, 1));
  mpz_divexact_ui(totient, totient, prime);
  mpz_mul_ui(totient, totient, prime - 1);
}

/* Euler's totient of m > 0, or 0 unless m is small primes times at most 64 bits. If m is of that
** kind then so is its totient. */
static algt_nat totient_of(algt_ctx *cx, algt_nat m) {
  algt_flat flat;
  if (!algt_flatten(cx, &flat, m) || !algt_spend(cx, TRIAL_DIVISORS * (10 + flat.count)))
    return ALGT_ZERO;
  mpz_t unfactored, totient;
  mpz_init_set(unfactored, algt_flat_mpz(&flat));
  mpz_init_set(totient, unfactored);
  for (unsigned long p = 2; p < TRIAL_DIVISORS && mpz_cmp_ui(unfactored, p) >= 0; p++) {
    if (mpz_divisible_ui_p(unfactored, p))
      remove_prime(unfactored, totient, p);
  }
  while (mpz_size(unfactored) == 1 && mpz_get_ui(unfactored) > 1 && algt_ok(cx)) {
    uint64_t prime = find_prime_factor(cx, mpz_get_ui(unfactored));
    remove_prime(unfactored, totient, prime);
  }
  if (mpz_size(unfactored) > 1)
    mpz_set_ui(totient, 0);
  mpz_clear(unfactored);
  return algt_nat_take_mpz(cx, totient);
}

/* A modulus and its iterated totients, each found when first needed. */
typedef struct modulus_chain {
  algt_nat modulus;
  struct modulus_chain *totient;
} modulus_chain;

/* NULL if the totient cannot be found. */
static modulus_chain *next_modulus(algt_ctx *cx, modulus_chain *chain) {
  if (!chain->totient) {
    algt_nat totient = totient_of(cx, chain->modulus);
    chain->totient = algt_nat_is(totient, 0) ? NULL : algt_alloc(cx, sizeof *chain);
    if (chain->totient)
      *chain->totient = (modulus_chain){totient, NULL};
  }
  return chain->totient;
}

static algt_nat residue_of(algt_ctx *cx, algt_nat a, modulus_chain *chain);

/* A small exponent that gives the same powers as this tree. Adding the totient back keeps that
** true for a base that shares a factor with the modulus. */
static algt_nat reduce_exponent(algt_ctx *cx, algt_nat tree, modulus_chain *chain) {
  modulus_chain *totient = next_modulus(cx, chain);
  if (!totient) {
    algt_fail(cx, ALGT_WORK_LIMIT);
    return ALGT_ZERO;
  }
  return algt_nat_add(cx, residue_of(cx, tree, totient), totient->modulus);
}

static algt_nat residue_of(algt_ctx *cx, algt_nat a, modulus_chain *chain) {
  algt_nat m = chain->modulus, sums[2] = {ALGT_ZERO, ALGT_ZERO};
  if (algt_nat_is(m, 1))
    return ALGT_ZERO;
  for (size_t i = 0; i < a.big->count && algt_spend(cx, 500); i++) {
    algt_int digits = algt_block_value(cx, &a.big->blocks[i]);
    algt_nat position = a.big->blocks[i].low;
    if (algt_is_tree(position))
      position = reduce_exponent(cx, position, chain);
    algt_nat term = algt_nat_mul(cx, algt_dense_divide(cx, digits.magnitude, m).remainder,
                                 flat_powmod(cx, algt_nat_of(2), position, m));
    sums[digits.negative] = algt_nat_add(cx, sums[digits.negative], term);
  }
  algt_nat owed = algt_nat_sub(cx, m, algt_dense_divide(cx, sums[true], m).remainder);
  return algt_dense_divide(cx, algt_nat_add(cx, sums[false], owed), m).remainder;
}

bool algt_tree_residue(algt_ctx *cx, algt_nat *residue, algt_nat a, algt_nat m) {
  modulus_chain chain = {m, NULL};
  const algt_big *tree = a.big;
  uint64_t exponent_bits = tree->depth > 1 ? algt_bit_length(m) * tree->depth
                                           : algt_bit_length(tree->blocks[tree->count - 1].top);
  if (algt_is_tree(m) ||
      (algt_bit_length(m) > 64 && powmod_cost(exponent_bits, m) * tree->count > ALGT_MAX_WORK / 2))
    return false;
  if (tree->depth > 1 && !next_modulus(cx, &chain))
    return false;
  cx->open_loops++;
  *residue = residue_of(cx, a, &chain);
  cx->open_loops--;
  return true;
}

algt_nat algt_nat_powmod(algt_ctx *cx, algt_nat base, algt_nat exponent, algt_nat modulus) {
  if (!algt_require(cx, !algt_nat_is(modulus, 0), ALGT_DIVISION_BY_ZERO))
    return ALGT_ZERO;
  if (!algt_is_writable(modulus) || algt_nat_below(base, 2))
    return algt_nat_mod(cx, algt_power(cx, base, exponent), modulus);
  uint64_t m_bits = algt_bit_length(modulus), e_bits = algt_bit_length(exponent);
  /* The reduced exponent is as long as the modulus, so only a longer one gains. */
  if (algt_is_tree(exponent) && e_bits > m_bits &&
      powmod_cost(m_bits, modulus) <= ALGT_MAX_WORK / 2) {
    modulus_chain chain = {modulus, NULL};
    cx->open_loops++;
    if (next_modulus(cx, &chain))
      exponent = reduce_exponent(cx, exponent, &chain);
    cx->open_loops--;
  }
  if (!algt_require(cx, powmod_cost(algt_bit_length(exponent), modulus) <= ALGT_MAX_PLANNED_WORK,
                    ALGT_WORK_LIMIT))
    return ALGT_ZERO;
  return flat_powmod(cx, algt_nat_mod(cx, base, modulus), exponent, modulus);
}
