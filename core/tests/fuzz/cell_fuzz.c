/* Spreadsheet cells. An inferred mark gives what one of the two marks gives, and the clue says
** which; a direction mark changes nothing; and a plain number is the same as a cell. */
#include "fuzz.h"

#include "text/scan.h"

/* The stored value; no bytes if the cell is blank, is refused, or a limit is met. */
static algt_blob read_cell(algt_ctx *cx, algt_text cell, char mark) {
  algt_rat x;
  algt_blob stored = {NULL, 0};
  if (algt_ok(cx) && algt_rat_parse_cell(cx, &x, cell, mark) && algt_ok(cx))
    stored = algt_blob_encode(cx, x);
  algt_forgive(cx);
  return stored;
}

static bool agree(algt_blob a, algt_blob b) {
  return a.size == b.size && (a.size == 0 || same_bytes(a, b));
}

static algt_mark_clue clue_from(algt_blob point, algt_blob comma) {
  if (agree(point, comma))
    return ALGT_NO_CLUE;
  return !comma.size ? ALGT_ONLY_POINT : !point.size ? ALGT_ONLY_COMMA : ALGT_TWO_READINGS;
}

/* The digits of a debit give a clue all the same: it is refused only once the mark is chosen. */
static bool is_debit_with_comma(algt_ctx *cx, algt_text cell) {
  algt_rat x;
  bool is_debit =
      algt_ok(cx) && algt_rat_parse_cell(cx, &x, cell, ',') && cx->status == ALGT_CREDIT_OR_DEBIT;
  algt_forgive(cx);
  return is_debit;
}

static void check_marks(algt_ctx *cx, algt_text cell) {
  algt_blob point = read_cell(cx, cell, '.'), comma = read_cell(cx, cell, ',');
  algt_blob inferred = read_cell(cx, cell, 0);
  algt_mark_clue clue = clue_from(point, comma);
  bool is_debit = is_debit_with_comma(cx, cell);
  CHECK_UNLESS_REFUSED(cx, is_debit || algt_cell_clue(cx, cell) == clue);
  if (is_debit || clue == ALGT_TWO_READINGS)
    CHECK_UNLESS_REFUSED(cx, inferred.size == 0 || agree(inferred, point));
  else
    CHECK_UNLESS_REFUSED(cx, agree(inferred, clue == ALGT_ONLY_COMMA ? comma : point));

  algt_buffer marked = {0};
  algt_append_string(cx, &marked, "\xE2\x80\x8F");
  algt_append(cx, &marked, cell.chars, cell.size);
  if (!algt_contains(cell, '^'))
    CHECK_UNLESS_REFUSED(cx, agree(read_cell(cx, algt_buffer_text(&marked), 0), inferred));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  algt_text cell = {(const char *)data, size};
  algt_ctx cx;
  begin_tight(&cx);
  check_marks(&cx, cell);
  algt_blob plain = algt_blob_encode(&cx, algt_rat_parse(&cx, cell));
  if (algt_ok(&cx))
    CHECK_UNLESS_REFUSED(&cx, agree(read_cell(&cx, cell, 0), plain));
  end_any(&cx);

  algt_rat x;
  begin_tight(&cx);
  if (algt_rat_parse_cell(&cx, &x, cell, 0))
    check_value(&cx, x);
  end_any(&cx);
  return 0;
}
