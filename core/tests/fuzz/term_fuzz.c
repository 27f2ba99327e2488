/* Terms in any mix of constructors. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  algt_ctx cx;
  begin_tight(&cx);
  algt_nat a = algt_term_parse(&cx, (algt_text){(const char *)data, size});
  check_value(&cx, rat_of_nat(a));
  for (algt_algebra algebra = ALGT_ALG_T; algebra <= ALGT_ALG_U && algt_ok(&cx); algebra++) {
    algt_nat again = algt_term_parse(&cx, algt_term_print(&cx, a, algebra));
    CHECK_UNLESS_REFUSED(&cx, same_bytes(store_nat(&cx, again), store_nat(&cx, a)));
  }
  end_any(&cx);
  return 0;
}
