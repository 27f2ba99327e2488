/* Sums of shifted values. Every tree that is not a small edit of another is built this way. */
#ifndef ALGT_PILE_H
#define ALGT_PILE_H

#include "natural/tiers.h"

/* Signed values at any bit positions, in any order, waiting to be added. Starts zeroed. */
typedef struct {
  algt_buffer items;
} algt_pile;

void algt_pile_add(algt_ctx *cx, algt_pile *pile, bool negative, algt_nat value, algt_nat position);

/* Adds part of a block, at a position that is a multiple of 64. */
void algt_pile_add_digits(algt_ctx *cx, algt_pile *pile, const mp_limb_t *digits, size_t count,
                          algt_nat position);

/* The total, an integer of either sign, in whichever tier suits it. */
algt_int algt_pile_sum(algt_ctx *cx, algt_pile *pile);

/* A pile that is fed small values at rising positions, as the digits of a term or a path arrive.
** It packs neighbours into limbs, so that only long gaps cost tree work. Starts zeroed. */
typedef struct {
  algt_pile pile;
  algt_nat base;           /* the position of `limbs` */
  algt_buffer limbs;       /* finished */
  algt_signed_word window; /* above those */
  unsigned offset;         /* the current position within the window, below 64 */
} algt_stair;

static inline void algt_stair_add(algt_stair *stair, int small) {
  stair->window += (algt_signed_word)small * (UINT64_C(1) << stair->offset);
}

void algt_stair_climb_far(algt_ctx *cx, algt_stair *stair, algt_nat bits);

ALGT_INLINE void algt_stair_climb(algt_ctx *cx, algt_stair *stair, algt_nat bits) {
  if (algt_nat_below(bits, 64 - stair->offset))
    stair->offset += (unsigned)bits.word;
  else
    algt_stair_climb_far(cx, stair, bits);
}

/* The total, which must not be negative. */
algt_nat algt_stair_sum(algt_ctx *cx, algt_stair *stair);

#endif
