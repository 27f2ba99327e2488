/* The three tiers of a natural, and what core/ knows of them beyond the public operations.
**
**   word   below 2^128, held in the algt_nat itself
**   dense  an array of limbs for GMP
**   tree   blocks of digits at bit positions that are naturals themselves
**
** A value is a tree if it is sparse, which is to say mostly runs, or a giant, and only then. The
*operations also take a sparse
** value in dense form, which they use among themselves.
*/
#ifndef ALGT_TIERS_H
#define ALGT_TIERS_H

#include "natural/natural.h"

#include <gmp.h>

_Static_assert(GMP_NUMB_BITS == 64, "needs a GMP with 64-bit limbs");

/* A count for one of GMP's `_ui` calls, whose `long` may have 32 bits. Counts that the size limits
** bound fit. Any other number goes to GMP as limbs, through algt_to_dense(). */
static inline unsigned long algt_ui(uint64_t count) {
  ALGT_INVARIANT(count <= INT32_MAX);
  return (unsigned long)count;
}

/* A tree writes its value in base 2^64 with digits from -2^63 to 2^63-1. Every integer has exactly
** one such form, in which runs of ones become zero digits just as runs of zeros do. A block is a
** maximal stretch of nonzero digits. */
typedef struct {
  algt_nat low, top;       /* the bit positions of its first and last digits: multiples of 64 */
  const mp_limb_t *digits; /* two's complement, lowest first */
  ALGT_WIDE size_t count;
} algt_block;

typedef struct algt_big {
  unsigned depth;           /* 0 if dense; else one more than that of the deepest position */
  ALGT_WIDE size_t count;   /* of limbs, or of blocks */
  ALGT_WIDE size_t written; /* limbs, or digits in all blocks */
  union {
    ALGT_WIDE const mp_limb_t *limbs; /* the last is not zero */
    const algt_block *blocks;         /* lowest first */
    const struct algt_big *copy;      /* once it has moved, when `count` is 0 */
  };
} algt_big;

enum { ALGT_MAX_SHORT_LIMBS = 32 };

#define ALGT_ZERO algt_nat_of(0)
#define ALGT_ONE algt_nat_of(1)

static inline bool algt_is_tree(algt_nat a) {
  return a.big && a.big->depth > 0;
}

static inline unsigned algt_limb_bits(uint64_t limb) {
  return limb ? 64 - (unsigned)__builtin_clzll(limb) : 0;
}

static inline unsigned algt_word_bits(algt_word word) {
  return word >> 64 ? 64 + algt_limb_bits((uint64_t)(word >> 64)) : algt_limb_bits((uint64_t)word);
}

/* The value modulo 2^64. */
static inline uint64_t algt_low_limb(algt_nat a) {
  if (!a.big)
    return (uint64_t)a.word;
  if (a.big->depth == 0)
    return a.big->limbs[0];
  return algt_nat_is(a.big->blocks[0].low, 0) ? a.big->blocks[0].digits[0] : 0;
}

/* The value, or a stand-in that exceeds every limit and still leaves room for arithmetic. */
#define ALGT_VAST (UINT64_C(1) << 48)
static inline uint64_t algt_saturate(algt_nat a) {
  return algt_nat_below(a, ALGT_VAST) ? (uint64_t)a.word : ALGT_VAST;
}

/* tiers.c: for algt_keep_only(). Copies a value to new memory, with its shared parts still shared.
** The old one is spoilt, except for moving other references to it. */
void algt_nat_move(algt_ctx *cx, algt_nat *a);

/* natural.c */
uint64_t algt_bit_length(algt_nat a);   /* saturates at ALGT_VAST */
uint64_t algt_written_bits(algt_nat a); /* the bit length, less a sparse number's runs */
algt_nat algt_trailing_zeros(algt_ctx *cx, algt_nat a); /* 0 for zero */
bool algt_is_power_of_two(algt_ctx *cx, algt_nat a);
algt_nat algt_big_offset(algt_ctx *cx, algt_nat a, int64_t delta);

static inline uint64_t algt_limb_length(algt_nat a) {
  return (algt_bit_length(a) + 63) / 64;
}

/* Whether the value is too long to be written out in full. */
static inline bool algt_is_giant(const algt_ctx *cx, algt_nat a) {
  return algt_bit_length(a) > cx->budget->max_bits;
}

/* a + delta, which must not be negative. */
ALGT_INLINE algt_nat algt_offset(algt_ctx *cx, algt_nat a, int64_t delta) {
  if (delta == 0)
    return a;
  if (algt_nat_below(a, (algt_word)1 << 126))
    return algt_nat_of((algt_word)((algt_signed_word)a.word + delta));
  return algt_big_offset(cx, a, delta);
}

/* gcd.c: the gcd, unless it would take seconds to find and the larger operand over it has more than
** `max_bits`. Then it fails with `otherwise`. */
algt_nat algt_bounded_gcd(algt_ctx *cx, algt_nat a, algt_nat b, uint64_t max_bits,
                          algt_status otherwise);

/* gcd.c: the gcd; or, if both numbers over it have more than `max_bits`, any common factor. */
algt_nat algt_common_factor(algt_ctx *cx, algt_nat a, algt_nat b, uint64_t max_bits);

/* power.c: a little over 2^32 log2(a), for a > 0 that is no giant. */
uint64_t algt_scaled_log2(algt_ctx *cx, algt_nat a);

/* power.c: powers that are steps on the way, and so need not fit the host's length limit. */
algt_nat algt_power(algt_ctx *cx, algt_nat base, algt_nat exponent);
algt_nat algt_power_of_ten(algt_ctx *cx, algt_nat exponent);

#endif
