/* The order of COLLATE rational: numbers by value, then other text by bytes.
**
** - Indexes hold this order, so it never changes. Text counts as a number if algt_rat_parse() reads
**   it and it is within the limits in order_limits.h, which stay put when the others rise.
** - Numbers of different signs or magnitudes are told apart without expanding their exponents.
*/
#ifndef ALGT_ORDER_H
#define ALGT_ORDER_H

#include "context/budget.h"

extern const algt_budget algt_order_budget;

/* Sets -1, 0 or 1. The host must have the budget above, and must never interrupt. This fails only
** for lack of memory or stack, and then sets the order of the bytes. */
ALGT_MUST_CHECK algt_status algt_text_order(const algt_host *host, int *order,
                                            const algt_text texts[2]);

#endif
