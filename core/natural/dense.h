/* The dense tier: naturals as GMP sees them. */
#ifndef ALGT_DENSE_H
#define ALGT_DENSE_H

#include "natural/tiers.h"

/* A natural written out in full. It may point into itself, so it is never copied. */
typedef struct {
  const mp_limb_t *limbs;
  size_t count; /* 0 for zero */
  mp_limb_t word[2];
  mpz_t mpz;
} algt_dense;

/* Writes a tree out if the limits allow. On failure the view shows zero. Returns algt_ok(). */
bool algt_to_dense(algt_ctx *cx, algt_dense *dense, algt_nat a);

/* A read-only mpz that lives as long as the view. */
mpz_srcptr algt_dense_mpz(algt_dense *dense);

static inline mp_limb_t *algt_alloc_limbs(algt_ctx *cx, size_t count) {
  return algt_alloc(cx, count * sizeof(mp_limb_t));
}

/* These adopt limbs that live as long as the context, and drop high zeros. */
algt_nat algt_dense_from_limbs(algt_ctx *cx, const mp_limb_t *limbs, size_t count);
algt_nat algt_nat_from_limbs(algt_ctx *cx, const mp_limb_t *limbs, size_t count); /* its own tier */

/* Copies a non-negative mpz, and clears it. */
algt_nat algt_nat_take_mpz(algt_ctx *cx, mpz_ptr z);

/* Operands of any tier are written out first. A product or left shift takes no zero. */
int algt_dense_cmp(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_dense_add(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_dense_sub(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_dense_mul(algt_ctx *cx, algt_nat a, algt_nat b);
algt_division algt_dense_divide(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_dense_shl(algt_ctx *cx, algt_nat a, uint64_t bits);
algt_nat algt_dense_shr(algt_ctx *cx, algt_nat a, uint64_t bits);

/* modular.c: for a base below the modulus. The caller has made sure of the memory in the power's
 *price, and
 ** `result` is distinct from the inputs. */
void algt_mpz_powmod(algt_ctx *cx, mpz_ptr result, mpz_srcptr base, mpz_srcptr exponent,
                     mpz_srcptr modulus);

/* totient.c: Euler's totient of m > 0. It is 0 if the search takes over `time_limit`, or unless m
 *is small
 ** primes times at most 64 bits. If m is of that kind then so is its totient. */
algt_nat algt_totient(algt_ctx *cx, algt_nat m, uint64_t time_limit);

#endif
