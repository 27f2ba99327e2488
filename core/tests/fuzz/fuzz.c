#include "fuzz.h"

#include "natural/tiers.h"

void begin_tight(algt_ctx *cx) {
  static algt_budget budget;
  static algt_host host;
  budget = algt_general_budget;
  budget.max_work = 3000000;
  budget.max_memory = 4 << 20;
  begin(cx);
  host = *cx->host;
  host.budget = &budget;
  algt_begin(cx, &host, NULL);
}

void end_any(algt_ctx *cx) {
  algt_status status = algt_end(cx);
  CHECK(status != ALGT_NO_MEMORY && status != ALGT_INTERRUPTED);
}

void check_order(algt_ctx *cx, algt_rat x, algt_rat y) {
  if (!algt_ok(cx))
    return;
  algt_rat difference = algt_rat_sub(cx, x, y);
  int order = difference.negative ? -1 : !algt_nat_is(difference.num, 0);
  CHECK_UNLESS_REFUSED(cx,
                       algt_blob_cmp(algt_blob_encode(cx, x), algt_blob_encode(cx, y)) == order);
}

void check_value(algt_ctx *cx, algt_rat x) {
  if (!algt_ok(cx))
    return;
  algt_blob stored = algt_blob_encode(cx, x);
  algt_rat read = algt_blob_decode(cx, stored);
  CHECK_UNLESS_REFUSED(cx, algt_nat_is(algt_rat_sub(cx, x, read).num, 0));
  CHECK_UNLESS_REFUSED(cx, same_bytes(algt_blob_encode(cx, read), stored));
  check_order(cx, x, algt_rat_of_small(algt_small_of(22, 7)));
  algt_rat parsed = algt_rat_parse(cx, algt_rat_print(cx, read));
  CHECK_UNLESS_REFUSED(cx, same_bytes(algt_blob_encode(cx, parsed), stored));
}
