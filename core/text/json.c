#include "text/json.h"

#include "text/scan.h"

/* The first of these takes one character out of a set, and the second as many as there are. */

static bool take_one_of(algt_text *text, const char *set) {
  return text->size > 0 && text->chars[0] != '\0' && strchr(set, text->chars[0]) &&
         algt_take(text, text->chars[0]);
}

static bool take_all_of(algt_text *text, const char *set) {
  size_t before = text->size;
  while (take_one_of(text, set))
    continue;
  return text->size < before;
}

/* JSON has no leading zeros, which keeps [1,000] from passing for two numbers. */
static bool take_json_number(algt_text *text) {
  static const char digits[] = "0123456789";
  algt_take(text, '-');
  if (!algt_take(text, '0') && !take_all_of(text, digits))
    return false;
  if (algt_take(text, '.') && !take_all_of(text, digits))
    return false;
  if (!take_one_of(text, "eE"))
    return true;
  take_one_of(text, "+-");
  return take_all_of(text, digits);
}

/* What follows a backslash, if it can stand in a number. Else 0. */
static uint32_t take_escape(algt_ctx *cx, algt_text *text) {
  if (algt_take(text, '/'))
    return '/';
  if (take_one_of(text, "tnrf"))
    return ' ';
  if (!algt_take(text, 'u') || text->size < 4)
    return 0;
  algt_text code = {text->chars, 4}, digits = algt_take_digits(&code, 16);
  algt_skip(text, 4);
  return algt_count_digits(digits) == 4 ? (uint32_t)algt_digits_value(cx, digits, 16).word : 0;
}

/* For a character below 2^16. Returns the end of what it wrote. */
static char *put_utf8(char *out, uint32_t character) {
  int continuations = (character >= 0x80) + (character >= 0x800);
  static const uint8_t leads[] = {0, 0xC0, 0xE0};
  *out++ = (char)(leads[continuations] | character >> 6 * continuations);
  while (continuations-- > 0)
    *out++ = (char)(0x80 | (character >> 6 * continuations & 0x3F));
  return out;
}

/* Returns false if an escape is malformed, or can stand in no number. */
static bool unescape(algt_ctx *cx, algt_text *string) {
  algt_text text = *string;
  char *start = algt_alloc(cx, text.size), *out = start; /* no escape grows */
  if (!start)
    return false;
  while (text.size > 0) {
    if (algt_take(&text, '\\')) {
      uint32_t character = take_escape(cx, &text);
      if (character == 0)
        return false;
      out = put_utf8(out, character);
    } else {
      *out++ = text.chars[0];
      algt_skip(&text, 1);
    }
  }
  *string = (algt_text){start, (size_t)(out - start)};
  return true;
}

/* Takes a number or a string, and sets `item` to its text or its contents. */
static bool take_json_item(algt_ctx *cx, algt_text *item, algt_text *json) {
  *item = *json;
  if (!algt_take(json, '"')) {
    bool found = take_json_number(json);
    item->size -= json->size;
    return found;
  }
  const char *quote = memchr(json->chars, '"', json->size);
  if (!quote)
    return false;
  *item = (algt_text){json->chars, (size_t)(quote - json->chars)};
  algt_skip(json, item->size + 1);
  return !algt_contains(*item, '\\') || unescape(cx, item);
}

algt_json_kind algt_json_number(algt_ctx *cx, algt_text *number, algt_text json) {
  json = algt_trim(json);
  if (algt_is_same_text(json, (algt_text){"null", 4}))
    return ALGT_JSON_NULL;
  return take_json_item(cx, number, &json) && json.size == 0 ? ALGT_JSON_NUMBER : ALGT_JSON_OTHER;
}

/* ---- Arrays ---- */

static bool take_punctuation(algt_text *json, char mark) {
  algt_take_spaces(json);
  bool found = algt_take(json, mark);
  algt_take_spaces(json);
  return found;
}

static size_t count_bytes(algt_text text, uint8_t mask, uint8_t value) {
  size_t count = 0;
  for (size_t i = 0; i < text.size; i++)
    count += ((uint8_t)text.chars[i] & mask) == value;
  return count;
}

bool algt_json_is_array(algt_text text) {
  return take_punctuation(&text, '[');
}

algt_weights algt_json_weights(algt_ctx *cx, size_t *position, algt_text json) {
  algt_require(cx, json.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT);
  /* Each item takes two bytes or more. That bound keeps the product within 32 bits. */
  size_t commas = count_bytes(json, 0xFF, ','),
         most = commas < json.size / 2 ? commas : json.size / 2;
  algt_rat *values = algt_alloc(cx, (most + 1) * sizeof *values);
  algt_weights weights = {values, 0};
  if (!values)
    return weights;
  algt_text rest = json;
  take_punctuation(&rest, '[');
  const char *fault = rest.chars;
  algt_cost loop = cx->spent;
  bool more = rest.size == 0 || rest.chars[0] != ']';
  while (more && algt_spend_since(cx, loop, cx->budget->visit_time)) {
    fault = rest.chars;
    algt_text item;
    if (algt_require(cx, take_json_item(cx, &item, &rest), ALGT_BAD_WEIGHTS))
      values[weights.count++] = algt_rat_parse(cx, item);
    more = take_punctuation(&rest, ',');
  }
  if (algt_ok(cx) && !(take_punctuation(&rest, ']') && rest.size == 0)) {
    fault = rest.chars;
    algt_fail(cx, ALGT_BAD_WEIGHTS);
  }
  if (!algt_ok(cx)) {
    algt_text before = {json.chars, (size_t)(fault - json.chars)};
    *position = before.size - count_bytes(before, 0xC0, 0x80) + 1;
  }
  return weights;
}
