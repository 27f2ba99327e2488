#include "formula/taylor.h"

#include "natural/dense.h"

enum { WHOLE_BITS = 4, PRODUCT_OVERHEAD = 30 };

#define ONE_IN_TOP_LIMB ((mp_limb_t)1 << (64 - WHOLE_BITS))

typedef struct {
  algt_taylor s;
  mp_size_t size;
  mp_limb_t *value, *term, *sum;
  mp_limb_t *wide; /* twice as long */
} workspace;

uint64_t algt_taylor_product_time(const algt_ctx *cx, uint64_t bits) {
  return PRODUCT_OVERHEAD + algt_product_price(cx, bits / 64 + 1, bits / 64 + 1).time;
}

algt_taylor algt_taylor_of(algt_ctx *cx, bool up, uint64_t bits, uint64_t reduction) {
  size_t size = (size_t)((WHOLE_BITS + bits + algt_limb_bits(bits) + 63) / 64);
  algt_price step = {algt_taylor_product_time(cx, bits),
                     algt_product_price(cx, 2 * size, 2 * size).memory};
  return (algt_taylor){cx, up, size, 64 * (uint64_t)size - WHOLE_BITS, bits, reduction, step};
}

/* Sets the value and zeroes the rest. Nothing may be allocated between this and the last step. */
static bool begin_series(workspace *w, const algt_taylor *s, algt_nat value) {
  size_t size = s->size, limb_count = 5 * size + 1; /* a quotient in `term` needs one more */
  algt_dense dense;
  mp_limb_t *limbs = algt_alloc_limbs(s->cx, limb_count);
  if (!limbs || !algt_to_dense(s->cx, &dense, value) ||
      !algt_afford(s->cx, (algt_price){.memory = s->step.memory}))
    return false;
  *w = (workspace){*s,
                   (mp_size_t)size,
                   .value = limbs,
                   .sum = limbs + size,
                   .wide = limbs + 2 * size,
                   .term = limbs + 4 * size};
  ALGT_INVARIANT(dense.count <= size);
  memset(limbs, 0, limb_count * sizeof *limbs);
  memcpy(w->value, dense.limbs, dense.count * sizeof *limbs);
  return true;
}

static bool goes_on(const workspace *w) {
  return algt_tick(w->s.cx, w->s.step.time);
}

/* ---- Arithmetic. Rounding up adds one in the last place, whether or not bits were lost. ---- */

ALGT_INLINE mp_size_t limbs_in_use(const workspace *w, const mp_limb_t *z) {
  mp_size_t size = w->size;
  while (size > 1 && z[size - 1] == 0)
    size--;
  return size;
}

/* Whether z < 2^-bits. */
ALGT_INLINE bool is_below(const workspace *w, const mp_limb_t *z, uint64_t bits) {
  mp_size_t top = limbs_in_use(w, z) - 1;
  return 64 * (uint64_t)top + algt_limb_bits(z[top]) + bits <= w->s.point;
}

ALGT_INLINE void round_last_place(const workspace *w, mp_limb_t *z) {
  for (bool carry = w->s.up; carry; z++)
    carry = ++*z == 0;
}

ALGT_INLINE void add_to_series(const workspace *w, const mp_limb_t *z) {
  mpn_add_n(w->sum, w->sum, z, w->size);
}

/* Here and below, a call to GMP would cost more than the operation on a limb or two. */
ALGT_INLINE void multiply_by(const workspace *w, mp_limb_t *z, const mp_limb_t *factor) {
  mp_size_t size = w->size, used = limbs_in_use(w, z);
  if (size == 1) {
    *z = (mp_limb_t)((algt_word)*z * *factor >> (64 - WHOLE_BITS)) + w->s.up;
    return;
  }
  if (used == 1)
    w->wide[size] = mpn_mul_1(w->wide, factor, size, *z);
  else if (z == factor && used == size)
    mpn_sqr(w->wide, z, size);
  else
    mpn_mul(w->wide, factor, size, z, used);
  const mp_limb_t *top = w->wide + size - 1;
  for (mp_size_t i = 0; i < used; i++)
    z[i] = top[i + 1] << WHOLE_BITS | top[i] >> (64 - WHOLE_BITS);
  if (used < size)
    z[used] = top[used] >> (64 - WHOLE_BITS);
  round_last_place(w, z);
}

ALGT_INLINE void divide_by_count(const workspace *w, mp_limb_t *z, mp_limb_t count) {
  mp_size_t used = limbs_in_use(w, z);
  if (used == 1) {
    *z /= count;
  } else if (used == 2) {
    algt_word quotient = ((algt_word)z[1] << 64 | z[0]) / count;
    z[0] = (mp_limb_t)quotient;
    z[1] = (mp_limb_t)(quotient >> 64);
  } else {
    mpn_divrem_1(z, 0, z, used, count);
  }
  round_last_place(w, z);
}

/* Puts the value, or twice the value, in `wide` with twice as many places. */
static void widen_value(const workspace *w, bool doubled) {
  mpn_zero(w->wide, w->size);
  w->wide[w->size - 1] = mpn_rshift(w->wide + w->size, w->value, w->size, WHOLE_BITS - doubled);
}

/* The terms of both series more than halve, so those left out add up to under twice the first. */
static void add_tail(const workspace *w) {
  if (w->s.up)
    mpn_addmul_1(w->sum, w->term, w->size, 2);
}

/* ---- The series ---- */

/* exp t = 1 + t + t^2/2 + ... */
algt_nat algt_taylor_exp(const algt_taylor *s, algt_nat *twos, algt_nat t, uint64_t squarings) {
  size_t twos_size = (size_t)(squarings / 64 + 1);
  mp_limb_t *twos_limbs = algt_alloc_limbs(s->cx, twos_size);
  workspace w;
  *twos = ALGT_ZERO;
  if (!twos_limbs || !begin_series(&w, s, t))
    return ALGT_ONE;
  w.sum[w.size - 1] = ONE_IN_TOP_LIMB;
  mpn_copyi(w.term, w.value, w.size);
  for (mp_limb_t n = 2; !is_below(&w, w.term, s->bits) && goes_on(&w); n++) {
    add_to_series(&w, w.term);
    multiply_by(&w, w.term, w.value);
    divide_by_count(&w, w.term, n);
  }
  add_tail(&w);

  /* A two that is taken out of the sum would have been squared in each later round. */
  memset(twos_limbs, 0, twos_size * sizeof *twos_limbs);
  while (squarings-- > 0 && goes_on(&w)) {
    multiply_by(&w, w.sum, w.sum);
    if (w.sum[w.size - 1] >= 2 * ONE_IN_TOP_LIMB) {
      mpn_rshift(w.sum, w.sum, w.size, 1);
      round_last_place(&w, w.sum);
      twos_limbs[squarings / 64] |= (mp_limb_t)1 << squarings % 64;
    }
  }
  *twos = algt_nat_from_limbs(s->cx, twos_limbs, twos_size);
  return algt_nat_from_limbs(s->cx, w.sum, s->size);
}

static bool is_near_one(const workspace *w) {
  mpn_copyi(w->term, w->value, w->size);
  w->term[w->size - 1] -= ONE_IN_TOP_LIMB;
  return is_below(w, w->term, w->s.reduction);
}

/* Square roots bring m 2^twos down to a v just above 1, and each halves the logarithm. Then
** ln v = 2 (z + z^3/3 + z^5/5 + ...), where z = (v-1) / (v+1). */
algt_nat algt_taylor_ln(const algt_taylor *s, algt_nat m, uint64_t twos) {
  workspace w;
  if (!begin_series(&w, s, m))
    return ALGT_ZERO;
  ALGT_INVARIANT(w.value[w.size - 1] >= ONE_IN_TOP_LIMB);
  uint64_t roots = 0;
  for (; (twos > 0 || !is_near_one(&w)) && goes_on(&w); twos /= 2, roots++) {
    widen_value(&w, twos % 2);
    mpn_sqrtrem(w.value, NULL, w.wide, 2 * w.size);
    round_last_place(&w, w.value);
  }

  w.value[w.size - 1] -= ONE_IN_TOP_LIMB;
  widen_value(&w, false);
  w.value[w.size - 1] += 2 * ONE_IN_TOP_LIMB;
  mpn_tdiv_qr(w.term, w.wide, 0, w.wide, 2 * w.size, w.value, w.size);
  round_last_place(&w, w.term);
  mpn_copyi(w.value, w.term, w.size);
  multiply_by(&w, w.value, w.value);
  for (mp_limb_t n = 1; !is_below(&w, w.term, s->bits) && goes_on(&w); n += 2) {
    mpn_copyi(w.wide, w.term, w.size);
    divide_by_count(&w, w.wide, n);
    add_to_series(&w, w.wide);
    multiply_by(&w, w.term, w.value);
  }
  add_tail(&w);
  return algt_nat_shl(s->cx, algt_nat_from_limbs(s->cx, w.sum, s->size), algt_nat_of(roots + 1));
}
