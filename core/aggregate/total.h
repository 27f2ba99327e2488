/* Running sums and products, which values can enter and leave.
**
** - Values leave in the order in which they entered.
** - A product that outgrows a limit drops all its factors but the latest. It fails only if it is
**   read before those have left, and holds no zero.
*/
#ifndef ALGT_TOTAL_H
#define ALGT_TOTAL_H

#include "aggregate/kept.h"
#include "small/small.h"

typedef enum { ALGT_SUM, ALGT_PRODUCT } algt_total_kind;
typedef enum { ALGT_LEAVE = -1, ALGT_ENTER = 1 } algt_direction;

typedef struct {
  int64_t count;                 /* of values in the total */
  int64_t zeros;                 /* in a product: counted, since they could not be divided out */
  algt_small running;            /* the latest small values, merged; declined if there are none */
  algt_kept_nat integers[2];     /* in a sum: the dense integers, positive and negative */
  struct algt_partial *partials; /* all the others, in parts of falling size */
  size_t partial_count;
  algt_kept_nat stored; /* if not empty, the bytes of all but `running` and `integers`, over
                           `divisor`; the partials are then the same value, or none */
  int64_t divisor;
  bool has_integers;
  bool has_shrunk;      /* whether any value has left */
  uint64_t needed_bits; /* by the denominator that was last reduced */
  unsigned reads;       /* of a value that was not small */
  int64_t dropped;      /* in a product: the oldest values, which are no longer multiplied in */
  algt_status outgrown_limit; /* that a product has passed since its latest zero, if any */
} algt_total;

void algt_total_update(algt_ctx *cx, algt_total *total, algt_total_kind kind, const algt_rat *x,
                       algt_direction way);
algt_rat algt_total_value(algt_ctx *cx, algt_total *total, algt_total_kind kind);
void algt_total_clear(const algt_host *host, algt_total *total);

/* A total over a positive divisor, which for a product is 1, in its stored form. The first tries to
** make it from the last one, and declines by returning false. The second takes the quotient of what
** algt_total_value() has just given, and keeps its bytes for the first if they are long. */
bool algt_total_in_one_pass(algt_ctx *cx, algt_blob *quotient, algt_total *total,
                            algt_total_kind kind, int64_t divisor);
algt_blob algt_total_store(algt_ctx *cx, algt_total *total, algt_rat quotient, int64_t divisor);

/* ---- In small fractions. To decline, an update changes nothing and returns false. ---- */

ALGT_INLINE void algt_total_count(algt_total *total, algt_direction way) {
  total->count += way;
  if (way == ALGT_LEAVE)
    total->has_shrunk = true;
}

ALGT_MUST_CHECK bool algt_total_sum_wide(algt_total *total, algt_signed_word num,
                                         algt_signed_word den, algt_direction way);
ALGT_MUST_CHECK bool algt_total_multiply_small(algt_total *total, const algt_small *factor,
                                               algt_direction way);

/* Amounts soon have a common denominator, which each new one's divides. */
ALGT_MUST_CHECK ALGT_INLINE bool algt_total_sum_small(algt_total *total, algt_small x,
                                                      algt_direction way) {
  algt_small *sum = &total->running;
  if (!algt_small_ok(x))
    return false;
  /* If x and the denominator fit in limbs, a numerator below 2^126 cannot overflow. */
  uint64_t near_overflow = ((uint64_t)(sum->num >> 64) + (UINT64_C(1) << 62)) >> 63;
  if (algt_wide_bits(x) | algt_wide_bits((algt_small){0, sum->den}) | near_overflow ||
      (uint64_t)sum->den == 0)
    return algt_total_sum_wide(total, x.num, x.den, way);
  uint64_t rest, factor = algt_divide_limb(&rest, (uint64_t)sum->den, (uint64_t)x.den);
  if (rest != 0)
    return algt_total_sum_wide(total, x.num, x.den, way);
  sum->num += algt_limb_product((int64_t)x.num, (int64_t)factor * way);
  algt_total_count(total, way);
  return true;
}

static inline algt_small algt_total_small_value(const algt_total *total) {
  if (total->zeros > 0)
    return algt_small_of(0, 1);
  bool has_more = total->partial_count > 0 || total->stored.size > 0 || total->has_integers ||
                  total->dropped > 0;
  return has_more ? ALGT_NOT_SMALL : total->running;
}

#endif
