/* Naturals as digits in any base. */
#ifndef ALGT_RADIX_H
#define ALGT_RADIX_H

#include "natural/natural.h"

enum { ALGT_MIN_BASE = 2, ALGT_MAX_BASE = 36 };

/* In lower case, and in full even if the number is sparse. */
algt_text algt_nat_print_in_base(algt_ctx *cx, algt_nat a, unsigned base);

/* The same for digits that are only a step to the result: the host's length limit is no bar. */
algt_text algt_scratch_digits(algt_ctx *cx, algt_nat a, unsigned base);

/* Too large for any base if the character is no digit. */
static inline unsigned algt_digit_value(char c) {
  if (c >= '0' && c <= '9')
    return (unsigned)(c - '0');
  unsigned letter = (unsigned)((c | 0x20) - 'a');
  return letter < 26 ? letter + 10 : ALGT_MAX_BASE;
}

/* For digits as algt_take_digits() finds them. */
algt_nat algt_nat_from_digits(algt_ctx *cx, algt_text digits, unsigned base);

/* Takes either case, white space around, single underscores between digits, and 0x in base 16. */
algt_nat algt_nat_parse_in_base(algt_ctx *cx, algt_text text, unsigned base);

#endif
