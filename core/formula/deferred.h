/* The steps of a real that have been put off: what real.c makes, and rounding.c rounds. */
#ifndef ALGT_DEFERRED_H
#define ALGT_DEFERRED_H

#include "formula/enclosure.h"
#include "formula/real.h"

/* The steps of one real are linked so that each comes after its operands. */
typedef struct algt_deferred {
  algt_operation operation;
  bool is_exact;        /* it has been taken after all, and both bounds are its value */
  algt_status obstacle; /* why it can never be exact, once that is known */
  algt_real x, y;
  algt_enclosure bounds;
  struct algt_deferred *first; /* of the steps that lead to this one, or itself */
  struct algt_deferred *next;
} algt_deferred;

/* Takes every step up to `last` that is rational and of about `max_bits` at most. Returns whether
** that included the last. */
bool algt_take_short_steps(algt_ctx *cx, algt_deferred *last, uint64_t max_bits);

/* A step of up to this many bits is quicker taken than enclosed. */
enum { ALGT_SHORT_STEP_BITS = 1 << 15 };

#endif
