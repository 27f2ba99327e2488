/* The collation's own limits, and arithmetic that keeps to them.
**
** Nothing here may change: text that crossed a limit would move in the order, and damage the
** indexes that hold it. The figures are those at which version 1.0.0 refused a number. So this
** code measures values and prices steps for itself, where it could have asked context/budget.h.
**
** The general limits are at least as high, and each operation here gets a whole budget of them.
*/
#ifndef ALGT_FROZEN_H
#define ALGT_FROZEN_H

#include "text/scan.h"

enum {
  ALGT_FROZEN_TEXT_SIZE = (64 << 20) + 64,
  ALGT_FROZEN_BITS = (1 << 26) + 4096,             /* in an integer, less its long runs */
  ALGT_FROZEN_FRESH_BITS = ALGT_FROZEN_BITS - 128, /* in a row of digits, or a power's odd part */
  ALGT_FROZEN_EXPONENT = 28903923,                 /* of ten: the last whose odd part fits that */
  ALGT_FROZEN_DENOMINATOR_BITS = (1 << 23) + 4096,
  ALGT_FROZEN_TOWER_HEIGHT = 300,
  ALGT_FROZEN_NESTING = 380, /* of parentheses, and of powers */
  ALGT_FROZEN_WORK = 1000000000,
};

/* The reading of one text. Going over a limit fails the context. */
typedef struct {
  algt_ctx *cx;
  algt_word work;
} algt_meter;

/* Adds to the work, and gives the context a new budget. Returns algt_ok(). */
bool algt_frozen_charge(algt_meter *meter, algt_word work);

bool algt_frozen_expect_digits(algt_ctx *cx, algt_text digits, unsigned base);

/* Charges for a value that has been made, checks its size, and returns it. */
algt_nat algt_frozen_made(algt_meter *meter, algt_nat a);

algt_nat algt_frozen_multiply(algt_meter *meter, algt_nat a, algt_nat b);
algt_rat algt_frozen_power(algt_meter *meter, algt_rat base, algt_rat exponent);

/* For a value that may be a tower near the limit. */
void algt_frozen_expect_height(algt_meter *meter, algt_nat a);

/* The stored form, if the floor and the terms of its continued fraction are within the limits. */
algt_blob algt_frozen_encode(algt_meter *meter, algt_rat x);

/* frozen_formula.c */
algt_rat algt_frozen_formula(algt_meter *meter, algt_text text);

#endif
