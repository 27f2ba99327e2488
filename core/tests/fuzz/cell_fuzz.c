/* Spreadsheet cells. An inferred mark must give what one of the two marks gives, and what the
** plain parser reads must read the same as a cell. */
#include "fuzz.h"

static bool reads_as(algt_text cell, char mark, algt_blob stored) {
  algt_ctx cx;
  algt_rat x;
  begin(&cx);
  bool same = algt_rat_parse_cell(&cx, &x, cell, mark) &&
              same_bytes(algt_blob_encode(&cx, x), stored) && algt_ok(&cx);
  end_any(&cx);
  return same;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  algt_text cell = {(const char *)data, size};
  algt_ctx cx;
  algt_rat x;
  begin_tight(&cx);
  if (algt_rat_parse_cell(&cx, &x, cell, 0)) {
    algt_blob stored = algt_blob_encode(&cx, x);
    CHECK(!algt_ok(&cx) || reads_as(cell, '.', stored) || reads_as(cell, ',', stored));
    check_value(&cx, x);
  }
  end_any(&cx);

  begin_tight(&cx);
  algt_blob plain = algt_blob_encode(&cx, algt_rat_parse(&cx, cell));
  CHECK(!algt_ok(&cx) || reads_as(cell, 0, plain));
  end_any(&cx);
  return 0;
}
