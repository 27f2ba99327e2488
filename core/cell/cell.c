/* Cells as spreadsheets and banks export them. Signs and currency are peeled off, digit groups are
** checked and removed, and what is left goes to the ordinary parser. */
#include "cell/cell.h"
#include "text/scan.h"

typedef struct {
  unsigned signs, currencies;
  bool negative;
} affixes;

static bool is_digit(uint32_t c) {
  return c >= '0' && c <= '9';
}

static bool is_capital(uint32_t c) {
  return c >= 'A' && c <= 'Z';
}

static bool is_group_space(uint32_t c) {
  return c == ' ' || c == 0xA0 || c == 0x2007 || c == 0x2009 || c == 0x202F;
}

static bool is_apostrophe(uint32_t c) {
  return c == '\'' || c == 0x2019;
}

/* A dollar sign may name its country, as in US$ and R$. */
enum { MAX_COUNTRY_LETTERS = 2 };

static bool take_currency(algt_text *text) {
  algt_text rest = *text;
  for (int i = 0; i < MAX_COUNTRY_LETTERS; i++)
    algt_take_class(&rest, is_capital);
  if (!algt_take(&rest, '$'))
    return algt_take_class(text, algt_is_currency);
  *text = rest;
  return true;
}

/* After the digits there is no country: 5K$ and 5M$ are not five of anything. */
static bool take_last_currency(algt_text *text) {
  return algt_take_last_class(text, algt_is_currency);
}

static bool take_parentheses(algt_text *text) {
  if (text->size < 2 || text->chars[0] != '(' || text->chars[text->size - 1] != ')')
    return false;
  *text = (algt_text){text->chars + 1, text->size - 2};
  return true;
}

static bool is_mark(uint32_t c) {
  return c == '.' || c == ',';
}

/* On a German or Swiss price tag, 12,- is twelve and no cents. It is left to be refused. */
static bool take_last_minus(algt_text *text) {
  algt_text rest = *text;
  if (!algt_take_last_class(&rest, algt_is_minus))
    return false;
  algt_text before = algt_trim(rest);
  if (algt_take_last_class(&before, is_mark))
    return false;
  *text = rest;
  return true;
}

static affixes peel(algt_text *text) {
  affixes found = {0};
  for (;; *text = algt_trim(*text)) {
    if (take_currency(text) || take_last_currency(text)) {
      found.currencies++;
    } else if (algt_take(text, '+')) {
      found.signs++;
    } else if (algt_take_class(text, algt_is_minus) || take_last_minus(text) ||
               take_parentheses(text)) {
      found.signs++;
      found.negative = true;
    } else {
      return found;
    }
  }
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
  for (char next = kind; next;) {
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

/* Rewrites text as the ordinary parser reads it, taking `mark` as the decimal mark. */
static algt_status rewrite(algt_ctx *cx, algt_text *plain, algt_text text, char mark) {
  algt_buffer out = {0};
  bool well_grouped = take_groups(cx, &out, &text, mark);
  size_t tail = out.size;
  algt_append(cx, &out, text.chars, text.size);
  for (size_t i = tail, marks = 0; i < out.size; i++) {
    if (out.bytes[i] != '.' && out.bytes[i] != ',')
      continue;
    well_grouped &= out.bytes[i] == mark && ++marks == 1;
    out.bytes[i] = '.';
  }
  *plain = algt_buffer_text(&out);
  if (!well_grouped)
    return ALGT_MISPLACED_GROUP;
  return algt_is_literal(*plain) ? ALGT_OK : ALGT_BAD_TEXT;
}

static algt_status rewrite_inferring_mark(algt_ctx *cx, algt_text *plain, algt_text text) {
  algt_status with_point = rewrite(cx, plain, text, '.');
  if (with_point == ALGT_OK && !algt_contains(text, ','))
    return ALGT_OK;
  algt_text other;
  if (rewrite(cx, &other, text, ',') != ALGT_OK)
    return with_point;
  *plain = other;
  return with_point == ALGT_OK ? ALGT_AMBIGUOUS_COMMA : ALGT_OK;
}

bool algt_rat_parse_cell(algt_ctx *cx, algt_rat *x, algt_text cell, char mark) {
  *x = algt_rat_integer(false, ALGT_ZERO);
  if (!algt_require(cx, cell.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return true;
  cell = algt_trim(cell);
  if (cell.size == 0)
    return false;
  if (algt_contains(cell, '^')) {
    *x = algt_rat_parse(cx, cell);
    return true;
  }
  algt_text body = cell, plain;
  affixes found = peel(&body);
  algt_status status =
      mark ? rewrite(cx, &plain, body, mark) : rewrite_inferring_mark(cx, &plain, body);
  algt_text probe = body;
  if (found.signs > 1 || found.currencies > 1 || (found.currencies && algt_contains(body, '%')) ||
      (status == ALGT_MISPLACED_GROUP && !algt_take_class(&probe, is_digit)))
    status = ALGT_BAD_TEXT;
  if (status != ALGT_OK) {
    algt_fail(cx,
              algt_diagnose(cell, ALGT_BAD_TEXT) == ALGT_BAD_ENCODING ? ALGT_BAD_ENCODING : status);
    return true;
  }
  *x = algt_rat_parse(cx, plain);
  if (found.negative)
    *x = algt_rat_neg(*x);
  return true;
}
