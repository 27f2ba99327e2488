/* The order of COLLATE rational: numbers by value, then other text by bytes.
**
** - Indexes hold this order, so it never changes. Text counts as a number if algt_rat_parse() reads
**   it and it is within the limits in frozen.h, which stay where they are when the others rise.
** - Numbers of different signs or magnitudes are told apart without expanding their exponents.
*/
#ifndef ALGT_ORDER_H
#define ALGT_ORDER_H

#include "context/context.h"

/* Sets -1, 0 or 1. Fails only for lack of memory or stack, or if the host interrupts. */
ALGT_MUST_CHECK algt_status algt_text_order(const algt_host *host, int *order, algt_text a,
                                            algt_text b);

#endif
