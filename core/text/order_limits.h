/* The collation's own limits, and arithmetic that keeps to them.
**
** Nothing here may change: text that crossed a limit would move in the order, and damage the
** indexes that hold it. There are two counts. The work of a whole text is estimated from the values
** that it makes. And each single operation has a budget (context/budget.h) of the collation's own.
** So the steps and the memory that an operation on giants takes are part of the order too, and
** test_collation.py has texts on both sides of where they run out.
*/
#ifndef ALGT_ORDER_LIMITS_H
#define ALGT_ORDER_LIMITS_H

#include "text/scan.h"

/* The reading of one text, whose number is x * 10^power. Its context fails if there is none. */
typedef struct {
  algt_ctx cx;
  algt_rat x;
  int64_t power;
  algt_blob stored; /* empty until it is needed */
  algt_word work;
  int64_t garbage;       /* memory taken since the last tidying, less what that kept */
  algt_buffer operands;  /* of power notation */
  algt_rat scaled, rest; /* the number in full, and what is left of it as its terms are checked */
} algt_sort_key;

/* Sets `x` from power notation. */
void algt_key_calculate(algt_sort_key *key, algt_text text);

/* Sets `stored` from the number in full, if its floor and its terms are within the limits. */
void algt_key_store(algt_sort_key *key, algt_rat scaled);

#endif
