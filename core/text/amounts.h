/* Amounts as they are paid and printed. Each result is the true value, rounded once, and `places`
** is an integer of either sign. */
#ifndef ALGT_AMOUNTS_H
#define ALGT_AMOUNTS_H

#include "fraction/fraction.h"

/* The multiple of `step` that the mode picks. Fails unless the step is above zero. */
algt_rat algt_rat_quantize(algt_ctx *cx, algt_rat x, algt_rat step, algt_rounding mode);

typedef struct {
  algt_text group; /* between thousands; may be empty */
  algt_text mark;  /* before the decimals */
} algt_separators;

/* Rounds half up. */
algt_text algt_rat_print_grouped(algt_ctx *cx, algt_rat x, algt_rat places,
                                 algt_separators separators);

#endif
