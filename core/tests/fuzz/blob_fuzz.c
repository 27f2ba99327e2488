/* One or two stored values, where the first byte says where the second starts; and one value that
** is worked on term by term. */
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

/* Runs on any bytes, since the pass must itself notice damage. Four more give the matrix,
** the places and the mode. */
static void check_term_by_term(algt_ctx *cx, algt_blob bytes, const int8_t entries[4]) {
  algt_int m[4];
  for (int i = 0; i < 4; i++)
    m[i] = algt_int_of(entries[i] < 0,
                       algt_nat_of((algt_word)(entries[i] & 7) << (entries[i] & 0x78) / 2));
  algt_blob y;
  bool has_passed = algt_blob_transform(cx, &y, bytes, (algt_transform){m[0], m[1], m[2], m[3]});
  algt_rat places =
      algt_rat_of_int(algt_int_of(entries[0] < 0, algt_nat_of((uint8_t)entries[1] % 64)));
  algt_rat leading = algt_blob_decode_leading(cx, bytes, algt_bits_for_places(places));
  if (!algt_ok(cx)) {
    CHECK(!has_passed || algt_is_limit(cx->status));
    return;
  }
  algt_rat x = algt_blob_decode(cx, bytes);
  algt_rounding mode = (algt_rounding)((uint8_t)entries[2] % (ALGT_FLOOR + 1));
  CHECK_UNLESS_REFUSED(cx,
                       same_bytes(algt_blob_encode(cx, algt_rat_round(cx, leading, places, mode)),
                                  algt_blob_encode(cx, algt_rat_round(cx, x, places, mode))));
  if (!has_passed)
    return;
  algt_rat rows[2];
  for (size_t i = 0; i < 2; i++)
    rows[i] = algt_rat_add(cx, algt_rat_mul(cx, algt_rat_of_int(m[2 * i]), x),
                           algt_rat_of_int(m[2 * i + 1]));
  CHECK_UNLESS_REFUSED(cx, same_bytes(algt_blob_encode(cx, algt_rat_div(cx, rows[0], rows[1])), y));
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
  if (size > 4) {
    begin_tight(&cx);
    check_term_by_term(&cx, (algt_blob){data + 4, size - 4}, (const int8_t *)data);
    end_any(&cx);
  }
  return 0;
}
