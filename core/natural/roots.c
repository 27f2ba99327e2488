/* Roots of any degree. */
#include "natural/dense.h"

/* Whether the root of a > 0 is below 2. If not, the degree is less than the length of `a`. */
static bool is_root_below_two(algt_ctx *cx, algt_nat a, algt_nat degree) {
  return algt_nat_cmp(cx, algt_nat_log2(cx, a), degree) < 0;
}

/* Sets the root of a > 0 rounded down, and returns whether it is exact. */
static bool written_root(algt_ctx *cx, algt_nat *root, algt_nat a, algt_nat degree) {
  *root = ALGT_ONE;
  if (is_root_below_two(cx, a, degree))
    return algt_nat_is(a, 1);
  algt_dense dense;
  if (!algt_to_dense(cx, &dense, a) ||
      !algt_afford(cx, algt_call_price(cx, ALGT_GMP_POWER, dense.count)))
    return false;
  mpz_t z;
  mpz_init(z);
  bool exact = mpz_root(z, algt_dense_mpz(&dense), algt_ui((uint64_t)degree.word)) != 0;
  *root = algt_nat_take_mpz(cx, z);
  return exact;
}

bool algt_exact_root(algt_ctx *cx, algt_nat *root, algt_nat a, algt_nat degree) {
  *root = a;
  if (algt_nat_below(a, 2) || algt_nat_is(degree, 1))
    return true;
  algt_nat zeros = algt_trailing_zeros(cx, a);
  if (!algt_nat_is(algt_nat_mod(cx, zeros, degree), 0) ||
      !written_root(cx, root, algt_nat_shr(cx, a, zeros), degree))
    return false;
  *root = algt_nat_shl(cx, *root, algt_nat_div(cx, zeros, degree));
  return algt_ok(cx);
}

algt_nat algt_nat_root(algt_ctx *cx, algt_nat a, algt_nat degree) {
  algt_nat root;
  if (!algt_require(cx, !algt_nat_is(degree, 0), ALGT_ZERO_DEGREE) || algt_nat_is(a, 0) ||
      algt_nat_is(degree, 1))
    return a;
  if (!algt_is_giant(cx, a) || is_root_below_two(cx, a, degree))
    written_root(cx, &root, a, degree);
  else
    algt_require(cx, algt_exact_root(cx, &root, a, degree), ALGT_INTEGER_LIMIT);
  return root;
}

algt_nat algt_nat_sqrt(algt_ctx *cx, algt_nat a) {
  algt_dense dense;
  if (algt_is_giant(cx, a) || !algt_to_dense(cx, &dense, a) || dense.count == 0)
    return algt_nat_root(cx, a, algt_nat_of(2));
  size_t count = (dense.count + 1) / 2;
  mp_limb_t *root = algt_alloc_limbs(cx, count);
  if (!root ||
      (dense.count > 2 && !algt_afford(cx, algt_call_price(cx, ALGT_GMP_POWER, dense.count))))
    return ALGT_ZERO;
  mpn_sqrtrem(root, NULL, dense.limbs, (mp_size_t)dense.count);
  return algt_nat_from_limbs(cx, root, count);
}
