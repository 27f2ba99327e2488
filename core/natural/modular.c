/* Modular powers, and the residues of trees.
**
** A tree is a sum of digits times 2^position. Modulo m, a position that is itself a tree matters
** only modulo Euler's totient of m, so each level down uses the totient of the level above.
*/
#include "natural/dense.h"
#include "natural/tree.h"

enum { WINDOW_BITS = 4, MAX_UNINTERRUPTED_POWMOD = 100000000 };

static void mulmod(mpz_ptr result, mpz_srcptr a, mpz_srcptr b, mpz_srcptr modulus) {
  mpz_mul(result, a, b);
  mpz_mod(result, result, modulus);
}

static void powmod_in_steps(algt_ctx *cx, mpz_ptr result, mpz_srcptr base, mpz_srcptr exponent,
                            mpz_srcptr modulus) {
  uint64_t step_time = 50 + algt_modular_product_price(cx, mpz_size(modulus)).time;
  mpz_t powers[1 << WINDOW_BITS];
  unsigned known = 1;
  mpz_init_set_ui(powers[0], 1);
  mpz_set_ui(result, 1);
  for (size_t windows = (mpz_sizeinbase(exponent, 2) - 1) / WINDOW_BITS + 1;
       windows-- > 0 && algt_ok(cx);) {
    size_t bit = windows * WINDOW_BITS;
    mp_limb_t digit = mpz_getlimbn(exponent, (mp_size_t)(bit / 64)) >> bit % 64;
    digit %= 1 << WINDOW_BITS;
    for (; known <= digit; known++) {
      mpz_init(powers[known]);
      if (algt_tick(cx, step_time))
        mulmod(powers[known], powers[known - 1], base, modulus);
    }
    for (int i = 0; i < WINDOW_BITS && algt_tick(cx, step_time); i++)
      mulmod(result, result, result, modulus);
    mulmod(result, result, powers[digit], modulus);
  }
  while (known-- > 0)
    mpz_clear(powers[known]);
}

/* Both ways stay: GMP's is much the faster at everyday sizes, but cannot be interrupted. */
void algt_mpz_powmod(algt_ctx *cx, mpz_ptr result, mpz_srcptr base, mpz_srcptr exponent,
                     mpz_srcptr modulus) {
  algt_price price = algt_modular_power_price(cx, mpz_sizeinbase(exponent, 2), mpz_size(modulus));
  if (price.time <= MAX_UNINTERRUPTED_POWMOD)
    mpz_powm(result, base, exponent, modulus);
  else
    powmod_in_steps(cx, result, base, exponent, modulus);
}

static uint64_t powmod_time(const algt_ctx *cx, uint64_t exponent_bits, algt_nat modulus,
                            uint64_t count) {
  uint64_t each = algt_modular_power_price(cx, exponent_bits, algt_limb_length(modulus)).time, time;
  return __builtin_mul_overflow(each, count, &time) ? UINT64_MAX : time;
}

static algt_nat dense_powmod(algt_ctx *cx, algt_nat base, algt_nat exponent, algt_nat modulus) {
  algt_price price =
      algt_modular_power_price(cx, algt_bit_length(exponent), algt_limb_length(modulus));
  if (!algt_require(cx, price.time <= ALGT_MAX_PLANNED_WORK, ALGT_WORK_LIMIT))
    return ALGT_ZERO;
  algt_dense b, e, m;
  if (!algt_to_dense(cx, &b, algt_nat_mod(cx, base, modulus)) || !algt_to_dense(cx, &e, exponent) ||
      !algt_to_dense(cx, &m, modulus) || !algt_afford(cx, price))
    return ALGT_ZERO;
  mpz_t power;
  mpz_init(power);
  algt_mpz_powmod(cx, power, algt_dense_mpz(&b), algt_dense_mpz(&e), algt_dense_mpz(&m));
  return algt_nat_take_mpz(cx, power);
}

/* A modulus and its iterated totients, each found when first needed. */
typedef struct modulus_chain {
  algt_nat modulus;
  struct modulus_chain *totient;
  uint64_t searched; /* the time limit within which the totient was not found */
} modulus_chain;

/* NULL if the totient cannot be found within the time limit. */
static modulus_chain *next_modulus(algt_ctx *cx, modulus_chain *chain, uint64_t time_limit) {
  if (!chain->totient && time_limit / 2 > chain->searched) {
    algt_nat totient = algt_totient(cx, chain->modulus, time_limit);
    chain->searched = time_limit;
    chain->totient = algt_nat_is(totient, 0) ? NULL : algt_alloc(cx, sizeof *chain);
    if (chain->totient)
      *chain->totient = (modulus_chain){.modulus = totient};
  }
  return chain->totient;
}

static algt_nat residue_of(algt_ctx *cx, algt_nat tree, modulus_chain *chain);

/* An exponent that gives the same powers, and is as short as the modulus if that pays over `uses`
** such powers. Adding the totient back keeps it right for a base that shares a factor with the
** modulus. */
static algt_nat shorten_exponent(algt_ctx *cx, algt_nat exponent, modulus_chain *chain,
                                 size_t uses) {
  uint64_t bits = algt_bit_length(exponent);
  if (bits <= algt_bit_length(chain->modulus) + 64)
    return exponent;
  modulus_chain *totient = next_modulus(cx, chain, powmod_time(cx, bits, chain->modulus, uses) / 2);
  if (!totient)
    return exponent;
  algt_nat rest = !algt_is_giant(cx, exponent) ? algt_nat_mod(cx, exponent, totient->modulus)
                                               : residue_of(cx, exponent, totient);
  return algt_nat_add(cx, rest, totient->modulus);
}

static algt_nat residue_of(algt_ctx *cx, algt_nat tree, modulus_chain *chain) {
  algt_nat m = chain->modulus, sums[2] = {ALGT_ZERO, ALGT_ZERO};
  if (algt_nat_is(m, 1))
    return ALGT_ZERO;
  algt_cost loop = cx->spent;
  for (size_t i = 0; i < tree.big->count && algt_spend_since(cx, loop, cx->budget->operation_time);
       i++) {
    const algt_block *block = &tree.big->blocks[i];
    algt_int digits = algt_block_value(cx, block);
    algt_nat position = shorten_exponent(cx, block->low, chain, tree.big->count);
    algt_require(cx, powmod_time(cx, algt_bit_length(position), m, 1) <= cx->budget->max_work,
                 ALGT_WORK_LIMIT);
    algt_nat term = algt_nat_mul(cx, algt_dense_divide(cx, digits.magnitude, m).remainder,
                                 dense_powmod(cx, algt_nat_of(2), position, m));
    sums[digits.negative] = algt_nat_add(cx, sums[digits.negative], term);
  }
  algt_nat owed = algt_nat_sub(cx, m, algt_dense_divide(cx, sums[true], m).remainder);
  return algt_dense_divide(cx, algt_nat_add(cx, sums[false], owed), m).remainder;
}

/* The time for a residue by the positions as they are. */
static uint64_t direct_time(const algt_ctx *cx, const algt_big *tree, algt_nat m) {
  return powmod_time(cx, algt_bit_length(tree->blocks[tree->count - 1].top), m, tree->count);
}

uint64_t algt_residue_time(const algt_ctx *cx, algt_nat a, algt_nat m) {
  uint64_t direct = direct_time(cx, a.big, m);
  uint64_t shortened = powmod_time(cx, algt_bit_length(m) * a.big->depth, m, a.big->count);
  return direct < shortened ? direct : shortened;
}

bool algt_tree_residue(algt_ctx *cx, algt_nat *residue, algt_nat a, algt_nat m, uint64_t most) {
  modulus_chain chain = {.modulus = m};
  if (direct_time(cx, a.big, m) > most && !next_modulus(cx, &chain, UINT64_MAX))
    return false;
  *residue = residue_of(cx, a, &chain);
  return true;
}

algt_nat algt_nat_powmod(algt_ctx *cx, algt_nat base, algt_nat exponent, algt_nat modulus) {
  if (!algt_require(cx, !algt_nat_is(modulus, 0), ALGT_DIVISION_BY_ZERO))
    return ALGT_ZERO;
  if (algt_is_giant(cx, modulus) || algt_nat_below(base, 2))
    return algt_nat_mod(cx, algt_power(cx, base, exponent), modulus);
  /* Past this, even a shortened exponent would be refused. */
  if (powmod_time(cx, algt_bit_length(modulus), modulus, 1) <= ALGT_MAX_PLANNED_WORK)
    exponent = shorten_exponent(cx, exponent, &(modulus_chain){.modulus = modulus}, 1);
  return dense_powmod(cx, base, exponent, modulus);
}
