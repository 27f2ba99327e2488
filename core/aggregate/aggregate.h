/* State that outlives a call, in memory from the host: kept values (kept.h), running sums and
** products (total.h), and variances and percentiles (statistics.h).
**
** - Each state starts as all zero bytes, and ends by being cleared.
** - It shares no memory with any context: what goes in or comes out is copied.
** - Only a value that has entered may leave.
** - After a failure a state can only be cleared.
*/
#ifndef ALGT_AGGREGATE_H
#define ALGT_AGGREGATE_H

#include "aggregate/statistics.h"

#endif
