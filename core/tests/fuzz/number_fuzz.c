/* Numbers and formulas as text. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  algt_text text = {(const char *)data, size};
  algt_ctx cx;
  begin_tight(&cx);
  algt_rat x = algt_rat_parse(&cx, text);
  algt_small small = algt_small_parse(text.chars, text.size);
  if (algt_small_ok(small))
    CHECK_UNLESS_REFUSED(&cx, algt_nat_is(algt_rat_sub(&cx, x, algt_rat_of_small(small)).num, 0));
  check_value(&cx, x);
  end_any(&cx);
  return 0;
}
