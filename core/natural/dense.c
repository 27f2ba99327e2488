#include "natural/dense.h"

#include "natural/tree.h"

#include <string.h>

bool algt_to_dense(algt_ctx *cx, algt_dense *dense, algt_nat a) {
  if (algt_is_tree(a))
    a = algt_require(cx, !algt_is_giant(cx, a), ALGT_INTEGER_LIMIT) ? algt_tree_expand(cx, a.big)
                                                                    : ALGT_ZERO;
  if (a.big) {
    dense->limbs = a.big->limbs;
    dense->count = a.big->count;
  } else {
    dense->word[0] = (mp_limb_t)a.word;
    dense->word[1] = (mp_limb_t)(a.word >> 64);
    dense->limbs = dense->word;
    dense->count = dense->word[1] ? 2 : dense->word[0] != 0;
  }
  return algt_ok(cx);
}

mpz_srcptr algt_dense_mpz(algt_dense *dense) {
  return mpz_roinit_n(dense->mpz, dense->limbs, (mp_size_t)dense->count);
}

algt_nat algt_dense_from_limbs(algt_ctx *cx, const mp_limb_t *limbs, size_t count) {
  while (count > 0 && limbs[count - 1] == 0)
    count--;
  if (count <= 2)
    return algt_nat_of((algt_word)(count > 1 ? limbs[1] : 0) << 64 | (count > 0 ? limbs[0] : 0));
  algt_big *big = algt_alloc(cx, sizeof *big);
  if (!big)
    return ALGT_ZERO;
  *big = (algt_big){.count = count, .written = count, .limbs = limbs};
  return (algt_nat){0, big};
}

algt_nat algt_nat_from_limbs(algt_ctx *cx, const mp_limb_t *limbs, size_t count) {
  algt_nat dense = algt_dense_from_limbs(cx, limbs, count);
  return dense.big && dense.big->count > ALGT_MAX_SHORT_LIMBS ? algt_settle(cx, dense) : dense;
}

algt_nat algt_nat_take_mpz(algt_ctx *cx, mpz_ptr z) {
  size_t count = mpz_size(z);
  mp_limb_t *limbs = algt_alloc_limbs(cx, count);
  if (limbs)
    memcpy(limbs, mpz_limbs_read(z), count * sizeof *limbs);
  mpz_clear(z);
  return limbs ? algt_nat_from_limbs(cx, limbs, count) : ALGT_ZERO;
}

typedef struct {
  algt_dense views[2];
  const algt_dense *longer, *shorter;
} operands;

static bool both_to_dense(algt_ctx *cx, operands *both, algt_nat a, algt_nat b) {
  if (!algt_to_dense(cx, &both->views[0], a) || !algt_to_dense(cx, &both->views[1], b))
    return false;
  bool swap = both->views[0].count < both->views[1].count;
  both->longer = &both->views[swap];
  both->shorter = &both->views[!swap];
  return true;
}

static int compare_dense(const algt_dense *x, const algt_dense *y) {
  if (x->count != y->count)
    return x->count < y->count ? -1 : 1;
  int order = mpn_cmp(x->limbs, y->limbs, (mp_size_t)x->count);
  return (order > 0) - (order < 0);
}

int algt_dense_cmp(algt_ctx *cx, algt_nat a, algt_nat b) {
  operands both;
  return both_to_dense(cx, &both, a, b) ? compare_dense(&both.views[0], &both.views[1]) : 0;
}

algt_nat algt_dense_add(algt_ctx *cx, algt_nat a, algt_nat b) {
  operands both;
  if (!both_to_dense(cx, &both, a, b))
    return ALGT_ZERO;
  size_t count = both.longer->count;
  mp_limb_t *sum = algt_alloc_limbs(cx, count + 1);
  if (!sum)
    return ALGT_ZERO;
  sum[count] = mpn_add(sum, both.longer->limbs, (mp_size_t)count, both.shorter->limbs,
                       (mp_size_t)both.shorter->count);
  return algt_nat_from_limbs(cx, sum, count + 1);
}

algt_nat algt_dense_sub(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_dense x, y;
  if (!algt_to_dense(cx, &x, a) || !algt_to_dense(cx, &y, b) ||
      !algt_require(cx, compare_dense(&x, &y) >= 0, ALGT_BELOW_ZERO))
    return ALGT_ZERO;
  mp_limb_t *difference = algt_alloc_limbs(cx, x.count);
  if (!difference)
    return ALGT_ZERO;
  mpn_sub(difference, x.limbs, (mp_size_t)x.count, y.limbs, (mp_size_t)y.count);
  return algt_nat_from_limbs(cx, difference, x.count);
}

algt_nat algt_dense_mul(algt_ctx *cx, algt_nat a, algt_nat b) {
  operands both;
  if (!both_to_dense(cx, &both, a, b))
    return ALGT_ZERO;
  const algt_dense *x = both.longer, *y = both.shorter;
  size_t count = x->count + y->count;
  algt_require(cx, count <= cx->budget->max_bits / 64 + 1, ALGT_INTEGER_LIMIT);
  mp_limb_t *product = algt_alloc_limbs(cx, count);
  if (!product || !algt_afford(cx, algt_product_price(cx, x->count, y->count)))
    return ALGT_ZERO;
  if (x->limbs == y->limbs && x->count == y->count)
    mpn_sqr(product, x->limbs, (mp_size_t)x->count);
  else
    mpn_mul(product, x->limbs, (mp_size_t)x->count, y->limbs, (mp_size_t)y->count);
  return algt_nat_from_limbs(cx, product, count);
}

/* Long dense products are left in GMP's memory, which is freed at once. */
algt_nat algt_nat_dot(algt_ctx *cx, algt_nat a, algt_nat b, algt_nat c, algt_nat d) {
  const algt_nat factors[4] = {a, b, c, d};
  algt_dense dense[4];
  for (int i = 0; i < 4; i++) {
    if (algt_is_tree(factors[i]) || algt_limb_length(factors[i]) < ALGT_MAX_SHORT_LIMBS)
      return algt_nat_add(cx, algt_nat_mul(cx, a, b), algt_nat_mul(cx, c, d));
    algt_to_dense(cx, &dense[i], factors[i]);
  }
  size_t first = dense[0].count + dense[1].count, second = dense[2].count + dense[3].count;
  if (!algt_require(cx, first <= cx->budget->max_bits / 64, ALGT_INTEGER_LIMIT) ||
      !algt_afford(
          cx, (algt_price){
                  .memory =
                      algt_call_price(cx, ALGT_GMP_POWER, first > second ? first : second).memory}))
    return ALGT_ZERO;
  mpz_t sum;
  mpz_init(sum);
  mpz_mul(sum, algt_dense_mpz(&dense[0]), algt_dense_mpz(&dense[1]));
  mpz_addmul(sum, algt_dense_mpz(&dense[2]), algt_dense_mpz(&dense[3]));
  return algt_nat_take_mpz(cx, sum);
}

algt_division algt_dense_divide(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_division undivided = {ALGT_ZERO, a};
  algt_dense x, y;
  if (!algt_to_dense(cx, &x, a) || !algt_to_dense(cx, &y, b) ||
      !algt_require(cx, y.count > 0, ALGT_DIVISION_BY_ZERO) || x.count < y.count)
    return undivided;
  size_t count = x.count - y.count + 1;
  mp_limb_t *quotient = algt_alloc_limbs(cx, count);
  mp_limb_t *remainder = algt_alloc_limbs(cx, y.count);
  if (!quotient || !remainder || !algt_afford(cx, algt_quotient_price(cx, x.count, y.count)))
    return undivided;
  mpn_tdiv_qr(quotient, remainder, 0, x.limbs, (mp_size_t)x.count, y.limbs, (mp_size_t)y.count);
  return (algt_division){algt_nat_from_limbs(cx, quotient, count),
                         algt_nat_from_limbs(cx, remainder, y.count)};
}

algt_nat algt_dense_shl(algt_ctx *cx, algt_nat a, uint64_t bits) {
  algt_dense x;
  if (!algt_to_dense(cx, &x, a))
    return ALGT_ZERO;
  size_t skipped = algt_size(bits / 64), count = skipped + x.count + 1;
  mp_limb_t *limbs = algt_alloc_limbs(cx, count);
  if (!limbs)
    return ALGT_ZERO;
  memset(limbs, 0, count * sizeof *limbs);
  if (bits % 64 == 0)
    memcpy(limbs + skipped, x.limbs, x.count * sizeof *limbs);
  else
    limbs[count - 1] = mpn_lshift(limbs + skipped, x.limbs, (mp_size_t)x.count, bits % 64);
  return algt_nat_from_limbs(cx, limbs, count);
}

algt_nat algt_dense_shr(algt_ctx *cx, algt_nat a, uint64_t bits) {
  algt_dense x;
  if (!algt_to_dense(cx, &x, a) || bits / 64 >= x.count)
    return ALGT_ZERO;
  size_t skipped = algt_size(bits / 64), count = x.count - skipped;
  mp_limb_t *limbs = algt_alloc_limbs(cx, count);
  if (!limbs)
    return ALGT_ZERO;
  if (bits % 64 == 0)
    memcpy(limbs, x.limbs + skipped, count * sizeof *limbs);
  else
    mpn_rshift(limbs, x.limbs + skipped, (mp_size_t)count, bits % 64);
  return algt_nat_from_limbs(cx, limbs, count);
}
