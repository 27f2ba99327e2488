/* Quotients and remainders of naturals. */
#include "natural/dense.h"
#include "natural/sparse_sum.h"
#include "natural/tree.h"

enum {
  FIRST_WINDOW_BITS = 120,
  MAX_WINDOW_BITS = 1 << 24,
  GUARD_BITS = 64,
  NEARBY_BITS = 256,
};

#define NO_TIME_LIMIT UINT64_MAX

static algt_nat minus_or_zero(algt_ctx *cx, algt_nat a, uint64_t b) {
  return algt_nat_below(a, b) ? ALGT_ZERO : algt_offset(cx, a, -(int64_t)b);
}

/* The integer nearest to a / (b 2^shift), give or take one, when that has about `width` bits. */
static algt_nat estimate_quotient(algt_ctx *cx, algt_nat a, algt_nat b, algt_nat shift,
                                  uint64_t width) {
  algt_nat cut = minus_or_zero(cx, algt_nat_log2(cx, b), width + GUARD_BITS);
  algt_nat divisor = algt_nat_shr(cx, b, cut), zeros = algt_trailing_zeros(cx, divisor);
  algt_nat dropped = algt_nat_add(cx, algt_nat_add(cx, cut, shift), zeros);
  algt_nat twice_a = algt_nat_is(dropped, 0) ? algt_nat_double(cx, a)
                                             : algt_nat_shr(cx, a, algt_nat_pred(cx, dropped));
  algt_nat twice = algt_dense_divide(cx, twice_a, algt_nat_shr(cx, divisor, zeros)).quotient;
  return algt_nat_shr(cx, algt_nat_succ(cx, twice), ALGT_ONE);
}

static uint64_t top_block_bits(algt_nat a) {
  return algt_is_tree(a) ? 64 * a.big->blocks[a.big->count - 1].count : algt_bit_length(a);
}

/* A window doubles while the quotient goes on without a gap. It is at least as wide as the top
** block of the quotient would be, were `a` a product. */
static uint64_t choose_width(algt_nat a, algt_nat b, uint64_t continued_width) {
  uint64_t a_bits = top_block_bits(a), b_bits = top_block_bits(b);
  uint64_t width = FIRST_WINDOW_BITS + (a_bits > b_bits ? a_bits - b_bits : 0);
  if (width < 2 * continued_width)
    width = 2 * continued_width;
  return width < MAX_WINDOW_BITS ? width : MAX_WINDOW_BITS;
}

/* Long division that skips the runs of the quotient. Each step takes a window of quotient bits,
** rounded to nearest so that a run of ones vanishes like a run of zeros; the remainder may thus be
** negative on the way. Returns false if it has run out of time. */
static bool divide_sparse(algt_ctx *cx, algt_division *result, algt_nat a, algt_nat b,
                          uint64_t time_limit) {
  algt_sparse_sum quotient = {0};
  algt_int rest = algt_int_of(false, a);
  algt_nat b_top = algt_nat_log2(cx, b), shift = ALGT_ZERO;
  uint64_t start = cx->spent.time, width = 0, written = 0;
  algt_cost loop = cx->spent;

  while (algt_nat_cmp(cx, rest.magnitude, b) >= 0 && algt_spend(cx, cx->budget->operation_time)) {
    if (cx->spent.time - start > time_limit)
      return false;
    algt_nat top = algt_nat_sub(cx, algt_nat_log2(cx, rest.magnitude), b_top);
    bool continues = algt_nat_cmp(cx, shift, algt_offset(cx, top, NEARBY_BITS)) < 0;
    width = choose_width(rest.magnitude, b, continues ? width : 0);
    shift = minus_or_zero(cx, top, width);

    algt_nat digits = estimate_quotient(cx, rest.magnitude, b, shift, width);
    written += algt_written_bits(digits);
    algt_require(cx, written <= cx->budget->max_bits, ALGT_INTEGER_LIMIT);
    algt_sparse_add(cx, &quotient, rest.negative, digits, shift);

    algt_sparse_sum next = {0};
    algt_sparse_add(cx, &next, false, rest.magnitude, ALGT_ZERO);
    algt_sparse_add(cx, &next, true, algt_nat_mul(cx, digits, b), shift);
    algt_int left = algt_sparse_total(cx, &next);
    rest = algt_int_of(rest.negative != left.negative, left.magnitude);
    if (time_limit == NO_TIME_LIMIT)
      algt_spend_since(cx, loop, 0);
  }

  if (rest.negative) {
    algt_sparse_add(cx, &quotient, true, ALGT_ONE, ALGT_ZERO);
    rest.magnitude = algt_nat_sub(cx, b, rest.magnitude);
  }
  *result = (algt_division){algt_sparse_total(cx, &quotient).magnitude, rest.magnitude};
  return true;
}

static uint64_t written_out_time(const algt_ctx *cx, algt_nat a, algt_nat b) {
  uint64_t limbs = algt_limb_length(a);
  return algt_quotient_price(cx, limbs, algt_limb_length(b)).time + cx->budget->visit_time * limbs;
}

static algt_division divide_large(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (algt_nat_cmp(cx, a, b) < 0)
    return (algt_division){ALGT_ZERO, a};
  if (algt_is_power_of_two(cx, b)) {
    algt_nat bits = algt_nat_log2(cx, b), quotient = algt_nat_shr(cx, a, bits);
    return (algt_division){quotient, algt_nat_sub(cx, a, algt_nat_shl(cx, quotient, bits))};
  }
  if (!algt_is_tree(a))
    return algt_dense_divide(cx, a, b);
  algt_division result;
  uint64_t time_limit =
      !algt_is_giant(cx, a)
          ? algt_sparse_time_limit(cx, written_out_time(cx, a, b), algt_limb_length(a))
          : NO_TIME_LIMIT;
  return divide_sparse(cx, &result, a, b, time_limit) ? result : algt_dense_divide(cx, a, b);
}

algt_division algt_nat_divide(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (!algt_require(cx, !algt_nat_is(b, 0), ALGT_DIVISION_BY_ZERO))
    return (algt_division){ALGT_ZERO, ALGT_ZERO};
  if (algt_nat_is(b, 1))
    return (algt_division){a, ALGT_ZERO};
  if (!a.big && !b.big) {
    algt_word quotient = a.word / b.word;
    return (algt_division){algt_nat_of(quotient), algt_nat_of(a.word - quotient * b.word)};
  }
  algt_cost start = cx->spent;
  algt_division result = divide_large(cx, a, b);
  if (!algt_is_giant(cx, a))
    algt_refund(cx, start);
  return result;
}

algt_nat algt_nat_div(algt_ctx *cx, algt_nat a, algt_nat b) {
  return algt_nat_divide(cx, a, b).quotient;
}

/* Sets a mod m, for a tree a > m, unless dividing is the only way or the cheaper one. */
static bool mod_without_quotient(algt_ctx *cx, algt_nat *rest, algt_nat a, algt_nat m) {
  uint64_t time = algt_residue_time(cx, a, m);
  /* Half of the limit leaves room for the rest of the call. Any tree has a residue by one limb. */
  uint64_t most = !algt_is_giant(cx, a) ? written_out_time(cx, a, m) : cx->budget->max_work;
  if (most > cx->budget->max_work / 2)
    most = algt_limb_length(m) > 1 ? cx->budget->max_work / 2 : UINT64_MAX;
  if (time > most)
    return false;
  algt_division split;
  if (algt_is_tree(m) && divide_sparse(cx, &split, a, m, algt_sparse_time_limit(cx, time, 0))) {
    *rest = split.remainder;
    return true;
  }
  return algt_tree_residue(cx, rest, a, m, most);
}

algt_nat algt_nat_mod(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_nat rest;
  algt_cost start = cx->spent;
  if (!algt_is_tree(a) || algt_nat_is(b, 0) || algt_is_giant(cx, b) ||
      algt_is_power_of_two(cx, b) || algt_nat_cmp(cx, a, b) <= 0 ||
      !mod_without_quotient(cx, &rest, a, b))
    rest = algt_nat_divide(cx, a, b).remainder;
  if (algt_is_tree(a) && !algt_is_giant(cx, a))
    algt_refund(cx, start);
  return rest;
}
