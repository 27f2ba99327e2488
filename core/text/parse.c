/* Numbers as people write them: integers, decimals, fractions and percentages. */
#include "text/notation.h"
#include "text/scan.h"

static bool take_letter(algt_text *text, char lower_case) {
  return algt_take(text, lower_case) || algt_take(text, (char)(lower_case - 'a' + 'A'));
}

static bool take_vulgar_fraction(algt_text *text, algt_literal *parts) {
  static const struct {
    uint32_t character;
    char num[2], den[3];
  } fractions[] = {
      {0xBC, "1", "4"},   {0xBD, "1", "2"},    {0xBE, "3", "4"},   {0x2150, "1", "7"},
      {0x2151, "1", "9"}, {0x2152, "1", "10"}, {0x2153, "1", "3"}, {0x2154, "2", "3"},
      {0x2155, "1", "5"}, {0x2156, "2", "5"},  {0x2157, "3", "5"}, {0x2158, "4", "5"},
      {0x2159, "1", "6"}, {0x215A, "5", "6"},  {0x215B, "1", "8"}, {0x215C, "3", "8"},
      {0x215D, "5", "8"}, {0x215E, "7", "8"},  {0x2189, "0", "3"},
  };
  uint32_t character;
  size_t size = text->size ? algt_utf8_decode(&character, *text) : 0;
  for (size_t i = 0; size > 1 && i < sizeof fractions / sizeof *fractions; i++) {
    if (fractions[i].character == character) {
      parts->num = (algt_text){fractions[i].num, 1};
      parts->den = (algt_text){fractions[i].den, strlen(fractions[i].den)};
      algt_skip(text, size);
      return true;
    }
  }
  return false;
}

/* What may follow the whole part, itself possibly empty, to make a fraction or a mixed number. */
static bool take_fraction(algt_text *text, algt_literal *parts) {
  algt_text rest = *text;
  algt_literal found = *parts;
  algt_take_spaces(&rest);
  if (!take_vulgar_fraction(&rest, &found)) {
    found.num = algt_take_digits(&rest, 10);
    algt_take_spaces(&rest);
    if (!algt_take_class(&rest, algt_is_slash))
      return false;
    algt_take_spaces(&rest);
    if (found.num.size == 0) {
      found.num = found.whole;
      found.whole.size = 0;
      found.negative ^= algt_take_sign(&rest);
    }
    found.den = algt_take_digits(&rest, 10);
    if (found.num.size == 0 || found.den.size == 0)
      return false;
  }
  *text = rest;
  *parts = found;
  return true;
}

static bool take_decimal(algt_text *text, algt_literal *parts) {
  if (algt_take(text, '.')) {
    parts->decimals = algt_take_digits(text, 10);
    if (algt_take(text, '(')) {
      parts->period = algt_take_digits(text, 10);
      if (parts->period.size == 0 || !algt_take(text, ')'))
        return false;
    }
  }
  if (take_letter(text, 'e')) {
    parts->negative_exponent = algt_take_sign(text);
    parts->exponent = algt_take_digits(text, 10);
    if (parts->exponent.size == 0)
      return false;
  }
  return parts->whole.size + parts->decimals.size + parts->period.size > 0;
}

bool algt_scan_literal(algt_literal *parts, algt_text text) {
  *parts = (algt_literal){.negative = algt_take_sign(&text), .base = 10};
  if (algt_take_spaces(&text))
    return false;
  algt_text prefixed = text;
  if (algt_take(&prefixed, '0'))
    parts->base = take_letter(&prefixed, 'x') ? 16 : take_letter(&prefixed, 'b') ? 2 : 10;
  if (parts->base != 10) {
    parts->whole = algt_take_digits(&prefixed, parts->base);
    return parts->whole.size > 0 && prefixed.size == 0;
  }
  parts->whole = algt_take_digits(&text, 10);
  if (!take_fraction(&text, parts) && !take_decimal(&text, parts))
    return false;
  while (parts->period.size == 0 && parts->decimals.size > 0 &&
         parts->decimals.chars[parts->decimals.size - 1] == '0')
    parts->decimals.size--;
  algt_take_spaces(&text);
  parts->percent = algt_take(&text, '%');
  return text.size == 0;
}

bool algt_is_literal(algt_text text) {
  algt_literal parts;
  return algt_scan_literal(&parts, text);
}

static algt_nat place_value(algt_ctx *cx, algt_text digits) {
  return algt_power_of_ten(cx, algt_nat_of(algt_count_digits(digits)));
}

/* x + num/den, for an integer x. */
static algt_rat add_fraction(algt_ctx *cx, algt_nat x, algt_nat num, algt_nat den) {
  algt_require(cx, !algt_nat_is(den, 0), ALGT_DIVISION_BY_ZERO);
  return algt_rat_of(false, algt_nat_add(cx, algt_nat_mul(cx, x, den), num), den);
}

/* A mixed number's fraction must look proper, since 1 250/3 may mean 1250/3. */
static algt_rat add_written_fraction(algt_ctx *cx, algt_nat whole, const algt_literal *parts) {
  algt_nat num = algt_digits_value(cx, parts->num, 10), den = algt_digits_value(cx, parts->den, 10);
  algt_rat x = add_fraction(cx, whole, num, den);
  bool zero_padded = parts->num.size > 1 && parts->num.chars[0] == '0';
  if (parts->whole.size > 0)
    algt_require(cx, !zero_padded && algt_nat_cmp(cx, num, den) < 0, ALGT_BAD_TEXT);
  return x;
}

algt_rat algt_literal_mantissa(algt_ctx *cx, algt_int *power, const algt_literal *parts) {
  algt_rat x = algt_rat_integer(false, algt_digits_value(cx, parts->whole, parts->base));
  if (parts->decimals.size > 0)
    x.num = add_fraction(cx, x.num, algt_digits_value(cx, parts->decimals, 10),
                         place_value(cx, parts->decimals))
                .num;
  if (parts->period.size > 0)
    x = add_fraction(cx, x.num, algt_digits_value(cx, parts->period, 10),
                     algt_nat_pred(cx, place_value(cx, parts->period)));
  if (parts->den.size > 0)
    x = add_written_fraction(cx, x.num, parts);

  algt_nat places = algt_nat_of(algt_count_digits(parts->decimals) + (parts->percent ? 2 : 0));
  algt_nat exponent = algt_digits_value(cx, parts->exponent, 10);
  *power = parts->negative_exponent ? algt_int_of(true, algt_nat_add(cx, exponent, places))
                                    : algt_difference(cx, exponent, places);
  return parts->negative ? algt_rat_neg(x) : x;
}

algt_rat algt_rat_parse(algt_ctx *cx, algt_text text) {
  algt_literal parts;
  if (!algt_require(cx, text.size <= ALGT_MAX_SIZE + 64, ALGT_SIZE_LIMIT))
    return ALGT_RAT_ZERO;
  text = algt_trim(text);
  if (algt_scan_literal(&parts, text)) {
    algt_int power;
    algt_rat mantissa = algt_literal_mantissa(cx, &power, &parts);
    return algt_rat_scale(cx, mantissa, algt_rat_of_int(power));
  }
  if (algt_contains(text, '^'))
    return algt_notation_parse(cx, text, NULL, &(algt_buffer){0});
  algt_fail(cx, algt_diagnose(text, ALGT_FORMATTED_TEXT));
  return ALGT_RAT_ZERO;
}
