/* Naturals as digits in any base. */
#ifndef ALGT_RADIX_H
#define ALGT_RADIX_H

#include "natural/natural.h"

enum { ALGT_MIN_BASE = 2, ALGT_MAX_BASE = 36 };

/* In lower case, and in full even for a giant. */
algt_text algt_nat_print_in_base(algt_ctx *cx, algt_nat a, unsigned base);

/* Takes either case, white space around, single underscores between digits, and 0x in base 16. */
algt_nat algt_nat_parse_in_base(algt_ctx *cx, algt_text text, unsigned base);

#endif
