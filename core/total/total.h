/* Running sums and products, which values can enter and leave.
**
** - A total starts as all zero bytes, and ends by being cleared.
** - Only a value that has entered may leave.
** - After a failure it can only be cleared.
*/
#ifndef ALGT_TOTAL_H
#define ALGT_TOTAL_H

#include "kept/kept.h"
#include "small/small.h"

typedef enum { ALGT_SUM, ALGT_PRODUCT } algt_total_kind;
typedef enum { ALGT_LEAVE = -1, ALGT_ENTER = 1 } algt_direction;

typedef struct {
  int64_t count;        /* of values in the total */
  int64_t zeros;        /* in a product: counted, since they could not be divided out again */
  algt_signed_word num; /* the latest small values, merged; absent while den is 0 */
  int64_t den;
  algt_kept_nat integers[2];     /* in a sum: the dense integers, positive and negative */
  struct algt_partial *partials; /* all the others, in parts of falling size */
  size_t partial_count;
  bool has_shrunk; /* whether any value has left */
} algt_total;

ALGT_MUST_CHECK bool algt_total_sum_small(algt_total *total, algt_small x, algt_direction way);
void algt_total_update(algt_ctx *cx, algt_total *total, algt_total_kind kind, const algt_rat *x,
                       algt_direction way);
algt_rat algt_total_value(algt_ctx *cx, algt_total *total, algt_total_kind kind);
void algt_total_clear(const algt_host *host, algt_total *total);

#endif
