/* Reading a cell. It is rewritten as text for algt_rat_parse(), once for each decimal mark that it
** might have. Only the reading that is chosen is computed. */
#include "cell/cell.h"
#include "cell/steps.h"
#include "small/small.h"

enum { GROUP_TIME = 60 };

static bool is_group_space(uint32_t c) {
  return c == ' ' || c == 0xA0 || c == 0x2007 || c == 0x2009 || c == 0x202F;
}

/* The Arabic thousands separator counts as an apostrophe: neither is ever a decimal mark. */
static bool is_apostrophe(uint32_t c) {
  return c == '\'' || c == 0x2019 || c == 0x66C;
}

/* Takes a separator that a digit follows, and returns one character that stands for its kind. */
static char take_separator(algt_text *text, char mark) {
  algt_text rest = *text;
  char other_mark = mark == '.' ? ',' : '.', kind = 0;
  if (algt_take(&rest, other_mark))
    kind = other_mark;
  else if (algt_take_class(&rest, is_apostrophe))
    kind = '\'';
  else if (algt_take_class(&rest, is_group_space))
    kind = ' ';
  algt_text after = rest;
  if (!kind || algt_take_digits(&after, 10).size == 0)
    return 0;
  algt_take_spaces(&after);
  if (kind == ' ' && algt_take_class(&after, algt_is_slash))
    return 0; /* the fraction of a mixed number */
  *text = rest;
  return kind;
}

/* Copies the whole part without its separators. Returns whether its groups are well placed: in
** threes, or as in India, with commas, in twos before the last three. */
static bool take_groups(algt_ctx *cx, algt_buffer *plain, algt_text *text, char mark) {
  algt_text first = algt_take_digits(text, 10);
  algt_append(cx, plain, first.chars, first.size);
  char kind = take_separator(text, mark);
  if (!kind)
    return true;
  bool threes = first.size <= 3, twos = first.size <= 2 && kind == ',';
  if (first.size == 0 || first.chars[0] == '0' || algt_contains(first, '_'))
    return false;
  for (char next = kind; next && algt_tick(cx, GROUP_TIME);) {
    algt_text last = algt_take_digits(text, 10);
    algt_append(cx, plain, last.chars, last.size);
    next = take_separator(text, mark);
    if ((next && next != kind) || algt_contains(last, '_'))
      return false;
    threes &= last.size == 3;
    twos &= last.size == (next ? 2 : 3);
  }
  return threes || twos;
}

/* A cell as it is with one decimal mark. */
typedef struct {
  algt_status status;
  char mark;
  algt_peeled peeled;
  algt_text plain; /* the magnitude, for the ordinary parser; empty for a blank */
} cell_reading;

/* Cape Verde writes the escudo's sign as the decimal mark: 12$50 CVE. But 5$10$ is two prices, so
** this looks at the byte after the number. There is one, since a currency follows. */
static bool is_escudo_cents(const algt_peeled *peeled, algt_text tail) {
  return peeled->currency_after && algt_take(&tail, '$') && algt_take_digits(&tail, 10).size >= 2 &&
         tail.size == 0 && tail.chars[0] != '$';
}

/* Removes the digit groups, and makes the mark a point. Returns whether all were well placed. */
static bool ungroup(algt_ctx *cx, cell_reading *reading) {
  char mark = reading->mark;
  algt_text text = reading->peeled.number;
  algt_buffer out = {0};
  bool well_placed = take_groups(cx, &out, &text, mark);
  size_t tail = out.size;
  algt_append(cx, &out, text.chars, text.size);
  if (algt_ok(cx) && tail > 0 && is_escudo_cents(&reading->peeled, text))
    out.bytes[tail] = mark;
  for (size_t i = tail, marks = 0; i < out.size; i++) {
    if (!algt_is_mark((uint8_t)out.bytes[i]))
      continue;
    well_placed &= out.bytes[i] == mark && ++marks == 1;
    out.bytes[i] = '.';
  }
  reading->plain = algt_buffer_text(&out);
  return well_placed;
}

static cell_reading read_with(algt_ctx *cx, algt_text cell, char mark) {
  cell_reading reading = {.mark = mark};
  algt_folded folded;
  reading.status = algt_fold_cell(cx, &folded, cell, mark);
  if (reading.status == ALGT_OK)
    reading.status = algt_peel_cell(&reading.peeled, folded);
  if (reading.status != ALGT_OK || reading.peeled.number.size == 0)
    return reading;
  bool well_placed = ungroup(cx, &reading);
  if (!algt_is_literal(reading.plain))
    reading.status = algt_diagnose_cell(reading.peeled.number);
  else if (!well_placed)
    reading.status = ALGT_MISPLACED_GROUP;
  return reading;
}

/* Where a currency follows the number or has letters, 1.234 is often a thousand and more. */
static bool point_may_group(const algt_peeled *peeled) {
  algt_text number = peeled->number;
  algt_take_digits(&number, 10);
  return (peeled->currency_after || peeled->letters) && algt_take(&number, '.') &&
         algt_take_digits(&number, 10).size == 3 && number.size == 0;
}

static cell_reading read_inferring_mark(algt_ctx *cx, algt_text cell) {
  cell_reading point = read_with(cx, cell, '.');
  bool has_comma = algt_contains(point.peeled.number, ',');
  if (point.status == ALGT_OK && !has_comma && !point_may_group(&point.peeled))
    return point;
  cell_reading comma = read_with(cx, cell, ',');
  if (comma.status != ALGT_OK)
    return point;
  if (point.status == ALGT_OK && !algt_is_same_text(point.plain, comma.plain))
    comma.status = has_comma ? ALGT_AMBIGUOUS_COMMA : ALGT_AMBIGUOUS_POINT;
  return comma;
}

/* The dalasi and the Somali shilling stand first only where numbers are written as in English. A
** cell with a minus of its own has no need of a mark for debits.
**
** Ask only once the mark is chosen. If this helped to choose it, D1,234 would be a thousand. */
static bool is_debit(const cell_reading *reading) {
  if (!reading->peeled.may_be_debit || reading->peeled.negative)
    return false;
  algt_text rest = reading->peeled.number;
  while (algt_take_class(&rest, algt_is_digit) || algt_take_class(&rest, algt_is_mark))
    continue;
  return reading->mark == ',' || rest.size > 0;
}

static algt_rat magnitude_of(algt_ctx *cx, algt_text plain) {
  algt_small small = algt_small_parse(plain.chars, plain.size);
  return algt_small_ok(small) ? algt_rat_of_small(small) : algt_rat_parse(cx, plain);
}

bool algt_rat_parse_cell(algt_ctx *cx, algt_rat *x, algt_text cell, char mark) {
  *x = ALGT_RAT_ZERO;
  if (!algt_require(cx, cell.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return true;
  if (algt_contains(cell, '^')) {
    *x = algt_rat_parse(cx, cell);
    return true;
  }
  cell_reading reading = mark ? read_with(cx, cell, mark) : read_inferring_mark(cx, cell);
  ALGT_INVARIANT(reading.status == ALGT_OK || mark == ',' || !algt_ok(cx) ||
                 !algt_is_literal(algt_trim(cell)));
  if (!algt_require(cx, reading.status == ALGT_OK, reading.status) ||
      !algt_require(cx, !is_debit(&reading), ALGT_CREDIT_OR_DEBIT))
    return true;
  if (reading.plain.size == 0)
    return false;
  *x = magnitude_of(cx, reading.plain);
  if (reading.peeled.negative)
    *x = algt_rat_neg(*x);
  return true;
}

/* A reading may be well formed and still have no value, as 1.000/0 has none. */
static bool has_value(algt_ctx *cx, const cell_reading *reading) {
  if (reading->status != ALGT_OK)
    return false;
  magnitude_of(cx, reading->plain);
  return !algt_forgive(cx);
}

algt_mark_clue algt_cell_clue(algt_ctx *cx, algt_text cell) {
  if (!algt_require(cx, cell.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return ALGT_NO_CLUE;
  cell_reading point = read_with(cx, cell, '.'), comma = read_with(cx, cell, ',');
  if (point.status == comma.status && algt_is_same_text(point.plain, comma.plain))
    return ALGT_NO_CLUE;
  bool by_point = has_value(cx, &point), by_comma = has_value(cx, &comma);
  if (by_point == by_comma)
    return by_point ? ALGT_TWO_READINGS : ALGT_NO_CLUE;
  return by_point ? ALGT_ONLY_POINT : ALGT_ONLY_COMMA;
}
