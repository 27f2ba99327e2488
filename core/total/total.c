/* Running sums and products.
**
** Small values gather in one fraction of machine words. When that is full it joins a stack of
** partial results, each less than half the size of the one before, so that large operands only
** ever meet others of their own size. Dense integers never swell a sum, and are added in place.
*/
#include "total/total.h"

#include "natural/tiers.h"

#include <string.h>

/* Sizes halve along the stack, so the limits on values keep it shallower than this. */
enum { MAX_PARTIALS = 24 };

enum { LOOSE_BITS = 2048 };

struct algt_partial {
  algt_kept_rat value;
  uint64_t size;
};

static uint64_t size_of(algt_rat x) {
  return (algt_written_bits(x.num) + algt_written_bits(x.den)) / 64 + 1;
}

/* Denominators of a few limbs cost more to search for common factors than to carry. Later merges
** find those factors, so the sum swells by a bounded amount. */
static algt_rat add_partials(algt_ctx *cx, algt_rat x, algt_rat y) {
  uint64_t bits = algt_written_bits(x.den) + algt_written_bits(y.den);
  return bits > 64 && bits <= LOOSE_BITS ? algt_rat_add(cx, x, y) : algt_rat_add_tightly(cx, x, y);
}

static algt_rat merge(algt_ctx *cx, algt_total_kind kind, algt_rat x, algt_rat y) {
  algt_rat merged =
      kind == ALGT_SUM ? add_partials(cx, x, y) : algt_rat_reduce(cx, algt_rat_mul(cx, x, y));
  if (merged.den.big && algt_written_bits(merged.den) > ALGT_MAX_DENOMINATOR_BITS) {
    merged = algt_rat_reduce(cx, merged);
    algt_expect_denominator(cx, merged.den);
  }
  return merged;
}

static algt_rat merge_with_top(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x) {
  return merge(cx, kind, algt_recall_rat(cx, &total->partials[--total->partial_count].value), x);
}

static void push_partial(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x) {
  if (!total->partials) {
    total->partials = cx->host->allocate(MAX_PARTIALS * sizeof *total->partials);
    if (!total->partials) {
      algt_fail(cx, ALGT_NO_MEMORY);
      return;
    }
    memset(total->partials, 0, MAX_PARTIALS * sizeof *total->partials);
  }
  uint64_t size = size_of(x);
  while (total->partial_count == MAX_PARTIALS ||
         (total->partial_count > 0 && total->partials[total->partial_count - 1].size <= 2 * size)) {
    x = merge_with_top(cx, total, kind, x);
    size = size_of(x);
  }
  struct algt_partial *top = &total->partials[total->partial_count++];
  algt_keep_rat(cx, &top->value, x);
  top->size = size;
}

static algt_rat running_value(const algt_total *total) {
  algt_word magnitude = total->num < 0 ? -(algt_word)total->num : (algt_word)total->num;
  return algt_rat_of(total->num < 0, algt_nat_of(magnitude), algt_nat_of((uint64_t)total->den));
}

static bool fits_running(algt_rat x) {
  return algt_nat_below(x.num, (algt_word)1 << 127) && algt_nat_below(x.den, INT64_MAX);
}

static void set_running(algt_total *total, algt_rat x) {
  total->num = x.negative ? -(algt_signed_word)x.num.word : (algt_signed_word)x.num.word;
  total->den = (int64_t)x.den.word;
}

static void count_value(algt_total *total, algt_direction way) {
  total->count += way;
  if (way == ALGT_LEAVE)
    total->has_shrunk = true;
}

bool algt_total_sum_small(algt_total *total, algt_small x, algt_direction way) {
  if (x.den == 0)
    return false;
  algt_signed_word num = total->den ? total->num : 0;
  int64_t den = total->den ? total->den : 1;
  if (den % x.den != 0) {
    int64_t factor = x.den / (int64_t)algt_limb_gcd((uint64_t)den, (uint64_t)x.den);
    if (__builtin_mul_overflow(den, factor, &den) || __builtin_mul_overflow(num, factor, &num))
      return false;
  }
  int64_t multiplier = den / x.den * way;
  if (__builtin_add_overflow(num, (algt_signed_word)x.num * multiplier, &num))
    return false;
  total->num = num;
  total->den = den;
  count_value(total, way);
  return true;
}

static void update_fraction(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x,
                            algt_direction way) {
  if (way == ALGT_LEAVE)
    x = kind == ALGT_SUM ? algt_rat_neg(x) : algt_rat_inv(cx, x);
  if (fits_running(x) && total->den != 0) {
    algt_rat running = running_value(total), merged = merge(cx, kind, running, x);
    if (fits_running(merged))
      x = merged;
    else
      push_partial(cx, total, kind, running);
  }
  if (fits_running(x))
    set_running(total, x);
  else
    push_partial(cx, total, kind, x);
}

void algt_total_update(algt_ctx *cx, algt_total *total, algt_total_kind kind, const algt_rat *x,
                       algt_direction way) {
  count_value(total, way);
  if (kind == ALGT_PRODUCT && algt_nat_is(x->num, 0))
    total->zeros += way;
  else if (kind == ALGT_SUM && x->num.big && !algt_is_tree(x->num) && algt_nat_is(x->den, 1))
    algt_add_to_kept(cx, &total->integers[x->negative != (way == ALGT_LEAVE)], x->num.big);
  else
    update_fraction(cx, total, kind, *x, way);
}

algt_rat algt_total_value(algt_ctx *cx, algt_total *total, algt_total_kind kind) {
  if (total->zeros > 0)
    return algt_rat_integer(false, ALGT_ZERO);
  algt_rat x = total->den != 0 ? running_value(total)
                               : algt_rat_integer(false, algt_nat_of(kind == ALGT_PRODUCT));
  for (int negative = 0; negative < 2; negative++) {
    algt_nat integer = algt_recall_nat(cx, &total->integers[negative]);
    algt_keep_nat(cx, &total->integers[negative], ALGT_ZERO);
    if (!algt_nat_is(integer, 0))
      push_partial(cx, total, kind, algt_rat_integer(negative, integer));
  }
  if (total->partial_count == 0)
    return x;
  while (total->partial_count > 0)
    x = merge_with_top(cx, total, kind, x);
  /* Reducing sheds the denominators of values that have left. */
  if (total->has_shrunk)
    x = algt_rat_reduce(cx, x);
  total->den = 0;
  if (fits_running(x))
    set_running(total, x);
  else
    push_partial(cx, total, kind, x);
  return x;
}

void algt_total_clear(const algt_host *host, algt_total *total) {
  if (total->partials) {
    for (size_t i = 0; i < MAX_PARTIALS; i++)
      algt_clear_rat(host, &total->partials[i].value);
    host->release(total->partials);
  }
  algt_clear_nat(host, &total->integers[false]);
  algt_clear_nat(host, &total->integers[true]);
  *total = (algt_total){0};
}
