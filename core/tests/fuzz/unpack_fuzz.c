/* Packed terms. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  algt_blob packed = {data, size};
  algt_ctx cx;
  begin_tight(&cx);
  algt_nat a = algt_term_unpack(&cx, packed);
  if (algt_ok(&cx)) {
    algt_nat read = algt_blob_decode(&cx, store_nat(&cx, a)).num;
    CHECK_UNLESS_REFUSED(&cx, same_bytes(algt_term_pack(&cx, read), packed));
    check_value(&cx, rat_of_nat(a));
  }
  end_any(&cx);
  return 0;
}
