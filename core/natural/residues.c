/* Modular inverses and Jacobi symbols. */
#include "natural/dense.h"

/* GMP finds both by a gcd that cannot be interrupted, and at this size takes a second or two. */
enum { MAX_RESIDUE_BITS = 1 << 22 };

typedef struct {
  algt_dense residue, modulus;
} dense_residue;

static bool prepare_for_gmp(algt_ctx *cx, dense_residue *dense, algt_nat residue,
                            algt_nat modulus) {
  return algt_require(cx, algt_bit_length(residue) <= MAX_RESIDUE_BITS, ALGT_WORK_LIMIT) &&
         algt_to_dense(cx, &dense->residue, residue) && algt_to_dense(cx, &dense->modulus, modulus);
}

bool algt_nat_modinv(algt_ctx *cx, algt_nat *inverse, algt_nat a, algt_nat modulus) {
  *inverse = a = algt_nat_mod(cx, a, modulus);
  if (!algt_ok(cx) || algt_nat_below(a, 2))
    return algt_nat_is(a, 1) || algt_nat_is(modulus, 1);
  if (algt_is_giant(cx, modulus) && !algt_is_giant(cx, a)) {
    /* If m u = 1 modulo a, then a divides 1 + m (a - u), and the quotient is its inverse. */
    algt_nat u;
    if (!algt_nat_modinv(cx, &u, modulus, a))
      return false;
    algt_nat multiple = algt_nat_succ(cx, algt_nat_mul(cx, modulus, algt_nat_sub(cx, a, u)));
    *inverse = algt_nat_div(cx, multiple, a);
    return true;
  }
  dense_residue dense;
  if (!prepare_for_gmp(cx, &dense, a, modulus) ||
      !algt_afford(cx, algt_call_price(cx, ALGT_GMP_INVERSE, dense.modulus.count)))
    return false;
  mpz_t z;
  mpz_init(z);
  bool exists = mpz_invert(z, algt_dense_mpz(&dense.residue), algt_dense_mpz(&dense.modulus)) != 0;
  *inverse = algt_nat_take_mpz(cx, z);
  return exists;
}

/* The symbol of 2 over an odd n. */
static int symbol_of_two(algt_nat n) {
  uint64_t eighths = algt_low_limb(n) % 8;
  return eighths == 3 || eighths == 5 ? -1 : 1;
}

int algt_nat_jacobi(algt_ctx *cx, algt_nat a, algt_nat n) {
  if (!algt_require(cx, algt_low_limb(n) % 2 == 1, ALGT_EVEN_MODULUS))
    return 0;
  int sign = 1;
  a = algt_nat_mod(cx, a, n);
  /* Reciprocity swaps the two, until the lower one can be written out. */
  algt_cost loop = cx->spent;
  while (algt_is_giant(cx, n) && algt_spend_since(cx, loop, cx->budget->operation_time)) {
    if (algt_nat_is(a, 0))
      return 0;
    algt_nat twos = algt_trailing_zeros(cx, a), odd = algt_nat_shr(cx, a, twos);
    if (algt_low_limb(twos) % 2 == 1)
      sign *= symbol_of_two(n);
    if (algt_low_limb(odd) % 4 == 3 && algt_low_limb(n) % 4 == 3)
      sign = -sign;
    a = algt_nat_mod(cx, n, odd);
    n = odd;
  }
  dense_residue dense;
  if (!prepare_for_gmp(cx, &dense, a, n) ||
      !algt_afford(cx, algt_gcd_price(cx, dense.residue.count, dense.modulus.count)))
    return 0;
  return sign * mpz_jacobi(algt_dense_mpz(&dense.residue), algt_dense_mpz(&dense.modulus));
}
