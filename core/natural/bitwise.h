/* A natural as a string of bits. On trees these cost what a sum does. */
#ifndef ALGT_BITWISE_H
#define ALGT_BITWISE_H

#include "natural/natural.h"

algt_nat algt_nat_and(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_or(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_xor(algt_ctx *cx, algt_nat a, algt_nat b);

/* The lowest bit has position 0. */
bool algt_nat_bit(algt_ctx *cx, algt_nat a, algt_nat position);

#endif
