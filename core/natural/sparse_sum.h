/* Sums of shifted values. Every tree that is not a small edit of another is built this way. */
#ifndef ALGT_SPARSE_SUM_H
#define ALGT_SPARSE_SUM_H

#include "natural/tiers.h"

/* Signed values at any bit positions, in any order, waiting to be added. Starts zeroed. */
typedef struct {
  algt_buffer items;
} algt_sparse_sum;

void algt_sparse_add(algt_ctx *cx, algt_sparse_sum *addends, bool negative, algt_nat value,
                     algt_nat position);

/* Adds part of a block, at a position that is a multiple of 64. */
void algt_sparse_add_digits(algt_ctx *cx, algt_sparse_sum *addends, const mp_limb_t *digits,
                            size_t count, algt_nat position);

/* The total, an integer of either sign, in whichever tier suits it. */
algt_int algt_sparse_total(algt_ctx *cx, algt_sparse_sum *addends);

/* As algt_nat_move(). */
void algt_sparse_move(algt_ctx *cx, algt_sparse_sum *addends);

/* A sum that is fed small values at rising positions, as the digits of a term or a path arrive.
** It packs neighbours into limbs, so that only long gaps cost tree work. Starts zeroed. */
typedef struct {
  algt_sparse_sum far_apart; /* what lies below the latest long gap */
  algt_nat base;             /* the position of `limbs` */
  algt_buffer limbs;         /* finished */
  algt_signed_word window;   /* above those */
  unsigned offset;           /* the current position within the window, below 64 */
} algt_rising_sum;

static inline void algt_rising_add(algt_rising_sum *rising, int small) {
  rising->window += (algt_signed_word)small * (UINT64_C(1) << rising->offset);
}

void algt_rising_advance_far(algt_ctx *cx, algt_rising_sum *rising, algt_nat bits);

ALGT_INLINE void algt_rising_advance(algt_ctx *cx, algt_rising_sum *rising, algt_nat bits) {
  if (algt_nat_below(bits, 64 - rising->offset))
    rising->offset += (unsigned)bits.word;
  else
    algt_rising_advance_far(cx, rising, bits);
}

/* The total, which must not be negative. */
algt_nat algt_rising_total(algt_ctx *cx, algt_rising_sum *rising);

#endif
