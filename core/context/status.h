/* How a call can end. ext/call/errors.c has the message for each. */
#ifndef ALGT_STATUS_H
#define ALGT_STATUS_H

#include <stdbool.h>

typedef enum {
  ALGT_OK,
  ALGT_NO_MEMORY,
  ALGT_INTERRUPTED,

  /* The input is not a number. */
  ALGT_BAD_TEXT,
  ALGT_BAD_ENCODING,
  ALGT_FORMATTED_TEXT,
  ALGT_AMBIGUOUS_COMMA,
  ALGT_MISPLACED_GROUP,
  ALGT_BAD_BLOB,
  ALGT_BAD_TERM,
  ALGT_BAD_PACKED_TERM,
  ALGT_ROUNDED_REAL,
  ALGT_INFINITE_REAL,

  /* The operation is not defined there. */
  ALGT_DIVISION_BY_ZERO,
  ALGT_NOT_NATURAL,
  ALGT_NOT_INTEGER,
  ALGT_NOT_INT64,
  ALGT_BELOW_ZERO,
  ALGT_LOG_OF_ZERO,
  ALGT_NOT_POSITIVE,
  ALGT_EMPTY_INTERVAL,
  ALGT_ZERO_STEP,
  ALGT_ZERO_BOUND,
  ALGT_ZERO_ORDER,
  ALGT_BAD_USAGE, /* raised and explained by the binding */

  /* The answer exists but costs too much. These come last. */
  ALGT_INTEGER_LIMIT,
  ALGT_DENOMINATOR_LIMIT,
  ALGT_NESTING_LIMIT,
  ALGT_WORK_LIMIT,
  ALGT_MEMORY_LIMIT,
  ALGT_PERIOD_LIMIT,
  ALGT_SIZE_LIMIT,
  ALGT_HOST_LENGTH_LIMIT
} algt_status;

static inline bool algt_is_limit(algt_status status) {
  return status >= ALGT_INTEGER_LIMIT;
}

#endif
