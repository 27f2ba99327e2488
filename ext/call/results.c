/* The one result writer. */
#include "call/call.h"

void algt_return_blob(algt_call *call, algt_blob x) {
  if (algt_expect_length(&call->cx, x.size))
    sqlite3_result_blob(call->context, x.bytes, (int)x.size, SQLITE_TRANSIENT);
}

static void return_large(algt_call *call, const algt_rat *x) {
  uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY];
  size_t size = algt_small_encode_long(&call->cx, bytes, x);
  algt_return_blob(call, size > 0 ? (algt_blob){bytes, size} : algt_blob_encode(&call->cx, *x));
}

ALGT_INLINE void return_number(algt_call *call, algt_rat x) {
  if (algt_ok(&call->cx) && !algt_return_small(call->context, algt_small_of_rat(x)))
    return_large(call, &x);
}

void algt_return_rat(algt_call *call, algt_rat x) {
  return_number(call, x);
}

void algt_return_natural(algt_call *call, algt_nat n) {
  return_number(call, algt_rat_integer(false, n));
}

void algt_return_text(algt_call *call, algt_text text) {
  if (algt_expect_length(&call->cx, text.size))
    sqlite3_result_text(call->context, text.chars, (int)text.size, SQLITE_TRANSIENT);
}

void algt_return_int64(algt_call *call, int64_t value) {
  if (algt_ok(&call->cx))
    sqlite3_result_int64(call->context, value);
}

void algt_return_real(algt_call *call, double value) {
  if (algt_ok(&call->cx))
    sqlite3_result_double(call->context, value);
}

void algt_return_column_integer(algt_call *call, algt_rat integer) {
  int64_t value;
  if (algt_integer_fits_int64(&value, integer))
    algt_return_int64(call, value);
  else
    algt_return_rat(call, integer);
}
