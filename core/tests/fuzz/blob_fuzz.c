/* One or two stored values: the first byte says where the second starts. */
#include "fuzz.h"

static bool read_stored(algt_ctx *cx, algt_rat *x, algt_blob bytes) {
  algt_small small = algt_small_decode(bytes.bytes, bytes.size);
  algt_blob_check(cx, bytes);
  if (!algt_ok(cx)) {
    CHECK(!algt_small_ok(small) || algt_is_limit(cx->status));
    return false;
  }
  CHECK_UNLESS_REFUSED(cx, same_bytes(algt_blob_neg(cx, algt_blob_neg(cx, bytes)), bytes));
  algt_nat index = algt_cw_encode_signed(cx, bytes);
  CHECK_UNLESS_REFUSED(cx, same_bytes(algt_cw_decode_signed(cx, index), bytes));
  *x = algt_blob_decode(cx, bytes);
  CHECK_UNLESS_REFUSED(cx, same_bytes(algt_blob_encode(cx, *x), bytes));
  if (algt_small_ok(small))
    CHECK_UNLESS_REFUSED(cx, same_bytes(algt_blob_encode(cx, algt_rat_of_small(small)), bytes));
  return algt_ok(cx);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0)
    return 0;
  size_t split = data[0] < size - 1 ? data[0] : size - 1;
  algt_blob first = {data + 1, split}, second = {data + 1 + split, size - 1 - split};
  algt_ctx cx;
  algt_rat x, y;
  begin_tight(&cx);
  if (read_stored(&cx, &x, first)) {
    if (second.size > 0 && read_stored(&cx, &y, second))
      check_order(&cx, x, y);
    check_value(&cx, x);
  }
  end_any(&cx);
  return 0;
}
