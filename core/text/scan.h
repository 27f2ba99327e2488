/* Scanning and building UTF-8 text. */
#ifndef ALGT_SCAN_H
#define ALGT_SCAN_H

#include "natural/tiers.h"
#include "text/text.h"

#include <string.h>

/* Scanning consumes an algt_text from the front. Each `take` moves only if it matches. */

static inline void algt_skip(algt_text *text, size_t size) {
  text->chars += size;
  text->size -= size;
}

static inline bool algt_take(algt_text *text, char wanted) {
  if (text->size == 0 || text->chars[0] != wanted)
    return false;
  algt_skip(text, 1);
  return true;
}

static inline bool algt_contains(algt_text text, char wanted) {
  return text.size > 0 && memchr(text.chars, wanted, text.size) != NULL;
}

typedef bool algt_char_class(uint32_t character);

bool algt_is_minus(uint32_t character);
bool algt_is_slash(uint32_t character);
bool algt_is_currency(uint32_t character);

bool algt_take_class(algt_text *text, algt_char_class *matches);
bool algt_take_last_class(algt_text *text, algt_char_class *matches);
bool algt_take_spaces(algt_text *text);
bool algt_take_sign(algt_text *text); /* an optional one; true for a minus */
algt_text algt_trim(algt_text text);

/* Digits of a base up to 36, with single underscores between them. May be empty. */
algt_text algt_take_digits(algt_text *text, unsigned base);

/* What is wrong with text that is not a number: its encoding, else `if_formatted` if it has a
** comma or a currency sign, else just that. */
algt_status algt_diagnose(algt_text text, algt_status if_formatted);

void algt_append(algt_ctx *cx, algt_buffer *out, const char *chars, size_t size);

static inline void algt_append_string(algt_ctx *cx, algt_buffer *out, const char *string) {
  algt_append(cx, out, string, strlen(string));
}

static inline algt_text algt_buffer_text(const algt_buffer *buffer) {
  return (algt_text){buffer->bytes ? buffer->bytes : "", buffer->size};
}

/* ---- digits.c ---- */

size_t algt_count_digits(algt_text digits);
algt_nat algt_digits_value(algt_ctx *cx, algt_text digits, unsigned base); /* 2, 10 or 16 */

/* In decimal, padded with zeros to `width`. */
void algt_append_digits(algt_ctx *cx, algt_buffer *out, algt_nat a, size_t width);

/* ---- parse.c ---- */

/* The parts of a number that is not in power notation. Absent ones are empty. */
typedef struct {
  bool negative, negative_exponent, percent;
  unsigned base;
  algt_text whole, decimals, period, exponent;
  algt_text num, den; /* a fraction, after the whole part if there is one */
} algt_literal;

/* Whether trimmed text is such a number. These two compute nothing. */
bool algt_scan_literal(algt_literal *parts, algt_text text);
bool algt_is_literal(algt_text text);

/* The value is this times 10 to the `power`. */
algt_rat algt_literal_mantissa(algt_ctx *cx, algt_int *power, const algt_literal *parts);

#endif
