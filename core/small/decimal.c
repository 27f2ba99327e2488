/* Small fractions to and from decimal digits. */
#include "small/small.h"

/* The digits that always fit in a signed limb, and in a signed word. */
enum { LIMB_DIGITS = 18, WORD_DIGITS = 38 };

/* value * 10 + digit. A constant `wide` of false compiles to arithmetic on one limb. */
ALGT_INLINE algt_word push_digit(algt_word value, unsigned digit, bool wide) {
  return wide ? value * 10 + digit : (uint64_t)value * 10 + digit;
}

/* Adds digits to `value`, and returns where they end. */
ALGT_INLINE const char *take_digits(algt_word *value, const char *at, const char *end, bool wide) {
  for (; at < end && (unsigned)(*at - '0') < 10; at++)
    *value = push_digit(*value, (unsigned)(*at - '0'), wide);
  return at;
}

ALGT_INLINE algt_small parse_plain(const char *chars, const char *end, bool wide) {
  const char *start = chars + (*chars == '-');
  algt_word num = 0, den = 1;
  const char *mark = take_digits(&num, start, end, wide), *stop = mark;
  if (mark < end && *mark == '.') {
    stop = take_digits(&num, mark + 1, end, wide);
    for (const char *digit = mark + 1; digit < stop; digit++)
      den = push_digit(den, 0, wide);
  } else if (mark < end && *mark == '/') {
    den = 0;
    stop = take_digits(&den, mark + 1, end, wide);
  }
  if (mark == start || stop != end)
    return ALGT_NOT_SMALL;
  return (algt_small){(algt_signed_word)(start == chars ? num : -num), (algt_signed_word)den};
}

__attribute__((noinline)) static algt_small parse_wide(const char *chars, size_t size) {
  return size - 1 < WORD_DIGITS ? parse_plain(chars, chars + size, true) : ALGT_NOT_SMALL;
}

algt_small algt_small_parse(const char *chars, size_t size) {
  return size - 1 < LIMB_DIGITS ? parse_plain(chars, chars + size, false) : parse_wide(chars, size);
}

algt_small algt_small_from_real(double real) {
  /* At most one decimal of up to 15 digits gives any double back, so it is the shortest. Both
  ** operands of the division are exact, which makes its rounding that of reading the decimal. */
  const double limit = 1e15;
  for (int64_t den = 1; den <= INT64_C(10000000000000000); den *= 100) {
    double scaled = real * (double)den;
    if (!(scaled > -limit && scaled < limit))
      break;
    int64_t num = (int64_t)(scaled < 0 ? scaled - 0.5 : scaled + 0.5);
    if ((double)num / (double)den == real)
      return algt_small_of(num, den);
  }
  return ALGT_NOT_SMALL;
}

ALGT_INLINE char pop_digit(algt_word *value, bool wide) {
  algt_word rest = wide ? *value / 10 : (uint64_t)*value / 10;
  char digit = (char)('0' + (*value - 10 * rest));
  *value = rest;
  return digit;
}

/* Writes backwards from `end`, and returns where the digits start. */
ALGT_INLINE char *put_decimal(char *end, algt_word digits, int places, bool wide) {
  for (int i = 0; i < places; i++)
    *--end = pop_digit(&digits, wide);
  if (places > 0)
    *--end = '.';
  do
    *--end = pop_digit(&digits, wide);
  while (digits != 0);
  return end;
}

static algt_text put_signed_decimal(char room[ALGT_SMALL_TEXT_CAPACITY], bool negative,
                                    algt_word digits, int places) {
  char *end = room + ALGT_SMALL_TEXT_CAPACITY;
  char *start = digits >> 64 ? put_decimal(end, digits, places, true)
                             : put_decimal(end, digits, places, false);
  if (negative)
    *--start = '-';
  return (algt_text){start, (size_t)(end - start)};
}

algt_text algt_small_print_exact(char room[ALGT_SMALL_TEXT_CAPACITY], const algt_small *decoded,
                                 int least_places) {
  algt_text declined = {"", 0};
  algt_rat x = algt_rat_of_decoded(*decoded);
  if (x.den.word == 0)
    return declined;
  algt_word power = 1, digits;
  for (int places = 0; places <= WORD_DIGITS; places++, power *= 10) {
    if (places < least_places || power < x.den.word || power % x.den.word != 0)
      continue;
    if (__builtin_mul_overflow(x.num.word, power / x.den.word, &digits))
      break;
    return put_signed_decimal(room, x.negative, digits, places);
  }
  return declined;
}

algt_text algt_small_print_fixed(char room[ALGT_SMALL_TEXT_CAPACITY], const algt_small *x,
                                 const algt_small *places, algt_rounding mode) {
  /* Rounding leaves a denominator of 10^places, so the numerator has the digits. */
  algt_small rounded = algt_small_round(x, places, mode);
  if (!algt_small_ok(rounded) || places->den != 1)
    return (algt_text){"", 0};
  return put_signed_decimal(room, rounded.num < 0, algt_word_magnitude(rounded.num),
                            (int)places->num);
}
