#include "text/scan.h"

size_t algt_utf8_decode(uint32_t *character, algt_text text) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  const uint8_t *bytes = (const uint8_t *)text.chars;
  *character = bytes[0];
  if (bytes[0] < 0x80)
    return 1;
  size_t size = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
  if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || size > text.size)
    return 0;
  *character &= 0x7FU >> size;
  for (size_t i = 1; i < size; i++) {
    if (bytes[i] >> 6 != 2)
      return 0;
    *character = *character << 6 | (bytes[i] & 0x3FU);
  }
  bool surrogate = *character >= 0xD800 && *character <= 0xDFFF;
  return *character >= least[size] && *character <= 0x10FFFF && !surrogate ? size : 0;
}

/* No-break spaces and the byte-order mark count too. */
static bool is_white_space(uint32_t c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) ||
         c == 0x202F || c == 0x205F || c == 0x3000 || c == 0xFEFF;
}

bool algt_is_minus(uint32_t c) {
  return c == '-' || c == 0x2212;
}

bool algt_is_slash(uint32_t c) {
  return c == '/' || c == 0x2044;
}

/* The signs for cents, mills and pfennigs are left out: they change the value. */
bool algt_is_currency(uint32_t c) {
  return c == '$' || (c >= 0xA3 && c <= 0xA5) || c == 0x58F || c == 0x60B || c == 0x9F3 ||
         c == 0xE3F || c == 0x17DB || (c >= 0x20A0 && c <= 0x20C0 && c != 0x20A5 && c != 0x20B0) ||
         c == 0xFDFC || c == 0xFF04 || c == 0xFFE1 || c == 0xFFE5 || c == 0xFFE6;
}

bool algt_take_class(algt_text *text, algt_char_class *matches) {
  uint32_t character;
  size_t size = text->size ? algt_utf8_decode(&character, *text) : 0;
  if (size == 0 || !matches(character))
    return false;
  algt_skip(text, size);
  return true;
}

bool algt_take_last_class(algt_text *text, algt_char_class *matches) {
  for (size_t size = 1; size <= 4 && size <= text->size; size++) {
    algt_text last = {text->chars + text->size - size, size};
    if ((uint8_t)last.chars[0] >> 6 == 2)
      continue;
    if (!algt_take_class(&last, matches) || last.size > 0)
      return false;
    text->size -= size;
    return true;
  }
  return false;
}

bool algt_take_spaces(algt_text *text) {
  bool any = false;
  while (algt_take_class(text, is_white_space))
    any = true;
  return any;
}

bool algt_take_sign(algt_text *text) {
  return !algt_take(text, '+') && algt_take_class(text, algt_is_minus);
}

algt_text algt_trim(algt_text text) {
  algt_take_spaces(&text);
  while (algt_take_last_class(&text, is_white_space))
    continue;
  return text;
}

algt_status algt_diagnose(algt_text text, algt_status if_formatted) {
  algt_status status = ALGT_BAD_TEXT;
  while (text.size > 0) {
    uint32_t character;
    size_t size = algt_utf8_decode(&character, text);
    if (size == 0 || character == 0)
      return ALGT_BAD_ENCODING;
    if (character == ',' || algt_is_currency(character))
      status = if_formatted;
    algt_skip(&text, size);
  }
  return status;
}

void algt_append(algt_ctx *cx, algt_buffer *out, const char *chars, size_t size) {
  if (size > 0 && algt_require(cx, out->size + size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    algt_buffer_push(cx, out, chars, size);
}
