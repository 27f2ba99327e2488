/* Euclid's algorithm in subquadratic time, with its quotients. */
#ifndef ALGT_EUCLID_H
#define ALGT_EUCLID_H

#include "natural/tiers.h"

/* A step to the right takes den from num, and one to the left takes num from den. */
typedef enum { ALGT_LEFT, ALGT_RIGHT } algt_side;

static inline algt_side algt_other_side(algt_side side) {
  return side == ALGT_LEFT ? ALGT_RIGHT : ALGT_LEFT;
}

/* Takes steps in order. A run to one side may come in several parts, some of them empty. */
typedef struct algt_step_sink {
  void (*take)(algt_ctx *cx, struct algt_step_sink *sink, algt_side side, const algt_nat *steps);
} algt_step_sink;

/* Returns the gcd of two positive numbers that are no giants. Unless `sink` is NULL, gives it the
** steps that lead from 1 to num/den, and one more to the right. It may give up and return zero, but
** only if the larger number over the gcd has more than `max_bits`, which bounds its time. */
algt_nat algt_euclid(algt_ctx *cx, algt_step_sink *sink, algt_nat num, algt_nat den,
                     uint64_t max_bits);

#endif
