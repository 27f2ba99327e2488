/* Rationals as fractions, mixed numbers and decimals. */
#include "stored/stored.h"
#include "text/notation.h"
#include "text/radix.h"
#include "text/scan.h"

static algt_buffer start_with_sign(algt_ctx *cx, bool negative) {
  algt_buffer out = {0};
  algt_append_string(cx, &out, negative ? "-" : "");
  return out;
}

static bool append_fraction(algt_ctx *cx, algt_buffer *out, algt_nat num, algt_nat den) {
  if (!algt_expect_denominator(cx, den))
    return false;
  bool has_powers = algt_append_natural(cx, out, num, ALGT_WRAP_ALWAYS);
  algt_append_string(cx, out, "/");
  return algt_append_natural(cx, out, den, ALGT_WRAP_ALWAYS) || has_powers;
}

/* For a reduced x of two words, which takes no memory or work to read. */
static bool spells(algt_ctx *cx, algt_text text, algt_rat x) {
  algt_rat read = algt_rat_parse(cx, text);
  return read.negative == x.negative && read.num.word == x.num.word && read.den.word == x.den.word;
}

algt_text algt_rat_print(algt_ctx *cx, algt_rat x) {
  x = algt_rat_reduce(cx, x);
  uint64_t start = cx->spent.work;
  algt_buffer out = start_with_sign(cx, x.negative);
  bool has_powers =
      algt_nat_is(x.den, 1)
          ? algt_append_natural(cx, &out, x.num, x.negative ? ALGT_WRAP_SUM : ALGT_BARE)
          : append_fraction(cx, &out, x.num, x.den);
  /* Storing a fraction of giants divides them, which may be far more work than printing was. */
  if (has_powers && (!algt_nat_is(x.den, 1) || algt_needs_proofreading(cx, start)))
    algt_blob_encode(cx, algt_rat_parse(cx, algt_buffer_text(&out)));
  ALGT_INVARIANT(!algt_ok(cx) || x.num.big || x.den.big || spells(cx, algt_buffer_text(&out), x));
  return algt_buffer_text(&out);
}

algt_text algt_rat_print_mixed(algt_ctx *cx, algt_rat x) {
  x = algt_rat_reduce(cx, x);
  algt_division split = algt_nat_divide(cx, x.num, x.den);
  if (algt_nat_is(split.quotient, 0) || algt_nat_is(split.remainder, 0))
    return algt_rat_print(cx, x);
  algt_buffer out = start_with_sign(cx, x.negative);
  bool has_powers = algt_append_natural(cx, &out, split.quotient, ALGT_WRAP_ALWAYS);
  size_t space = out.size;
  algt_append_string(cx, &out, " ");
  has_powers |= append_fraction(cx, &out, split.remainder, x.den);
  /* In power notation a space is no operator. */
  if (has_powers && algt_ok(cx))
    out.bytes[space] = x.negative ? '-' : '+';
  return algt_buffer_text(&out);
}

/* Writes scaled / 10^places, with the point even if no places follow. */
static void append_with_point(algt_ctx *cx, algt_buffer *out, algt_nat scaled, size_t places) {
  algt_append_digits(cx, out, scaled, places + 1);
  algt_append_string(cx, out, ".");
  if (!algt_ok(cx))
    return;
  char *point = out->bytes + out->size - 1 - places;
  memmove(point + 1, point, places);
  *point = '.';
}

algt_text algt_rat_print_fixed(algt_ctx *cx, algt_rat x, algt_rat places, algt_rounding mode) {
  if (!places.negative && !algt_expect_length(cx, algt_saturate(places.num)))
    return (algt_text){"", 0};
  size_t decimals = places.negative ? 0 : (size_t)places.num.word;
  algt_nat scaled = algt_round_magnitude(cx, algt_rat_scale(cx, x, places), mode);
  algt_buffer out = start_with_sign(cx, x.negative && !algt_nat_is(scaled, 0));
  if (decimals > 0) {
    append_with_point(cx, &out, scaled, decimals);
  } else {
    algt_rat whole = algt_rat_scale(cx, algt_rat_integer(false, scaled), algt_rat_neg(places));
    algt_append_digits(cx, &out, whole.num, 0);
  }
  return algt_buffer_text(&out);
}

/* Divides out every factor of five, by squares of squares, and returns how many there were. */
static uint64_t remove_fives(algt_ctx *cx, algt_nat *n, algt_nat power, uint64_t exponent) {
  algt_division split = algt_nat_divide(cx, *n, power);
  if (!algt_ok(cx) || !algt_nat_is(split.remainder, 0))
    return 0;
  *n = split.quotient;
  uint64_t count = exponent + remove_fives(cx, n, algt_nat_mul(cx, power, power), 2 * exponent);
  split = algt_nat_divide(cx, *n, power);
  if (!algt_nat_is(split.remainder, 0))
    return count;
  *n = split.quotient;
  return count + exponent;
}

static size_t limb_period(algt_ctx *cx, uint64_t n) {
  uint64_t power = 1;
  for (size_t period = 1; period <= ALGT_MAX_PERIOD; period++) {
    power = (uint64_t)((algt_word)power * 10 % n);
    if (power == 1)
      return period;
  }
  algt_fail(cx, ALGT_PERIOD_LIMIT);
  return 0;
}

/* The first digits of 1/n, as many as n has, recur exactly where the period starts again. So a
** search in the expansion, lengthened as needed, finds the period in near-linear time. */
static size_t long_period(algt_ctx *cx, algt_nat n) {
  size_t width = algt_size(algt_bit_length(n) * 30103 / 100000 + 1);
  if (!algt_require(cx, width <= ALGT_MAX_PERIOD + 1, ALGT_PERIOD_LIMIT))
    return 0;
  for (size_t reach = 2 * width;; reach *= 8) {
    if (reach > ALGT_MAX_PERIOD / 2)
      reach = ALGT_MAX_PERIOD;
    /* A 1 in front keeps the leading zeros. */
    algt_nat one = algt_power_of_ten(cx, algt_nat_of(reach + width));
    const char *digits =
        algt_scratch_digits(cx, algt_nat_add(cx, one, algt_nat_div(cx, one, n)), 10).chars + 1;
    uint32_t *border = algt_alloc(cx, (reach + width) * sizeof *border);
    if (!border)
      return 0;
    border[0] = 0;
    for (size_t at = 1, matched = 0; at < reach + width; at++) {
      while (matched > 0 && digits[at] != digits[matched])
        matched = border[matched - 1];
      matched += digits[at] == digits[matched];
      border[at] = (uint32_t)matched;
      if (matched == width)
        return at + 1 - width;
    }
    if (!algt_require(cx, reach < ALGT_MAX_PERIOD, ALGT_PERIOD_LIMIT))
      return 0;
  }
}

/* The length of the period of 1/n, for n coprime to ten. */
static size_t period_of(algt_ctx *cx, algt_nat n) {
  if (!algt_ok(cx) || algt_nat_is(n, 1))
    return 0;
  return algt_nat_below(n, UINT64_MAX) ? limb_period(cx, (uint64_t)n.word) : long_period(cx, n);
}

algt_text algt_rat_print_repeating(algt_ctx *cx, algt_rat x) {
  x = algt_rat_reduce(cx, x);
  if (!algt_require(cx, !algt_is_giant(cx, x.num) && !algt_is_giant(cx, x.den), ALGT_INTEGER_LIMIT))
    return (algt_text){"", 0};
  algt_nat twos = algt_trailing_zeros(cx, x.den), rest = algt_nat_shr(cx, x.den, twos);
  uint64_t fives = remove_fives(cx, &rest, algt_nat_of(5), 1);
  size_t places = algt_size(algt_saturate(twos) > fives ? algt_saturate(twos) : fives);
  size_t period = period_of(cx, rest);
  if (period == 0)
    return algt_rat_print_fixed(cx, x, algt_rat_integer(false, algt_nat_of(places)), ALGT_DOWN);

  algt_buffer out = start_with_sign(cx, x.negative);
  if (!algt_expect_length(cx, places + period))
    return algt_buffer_text(&out);
  algt_division head = algt_nat_divide(
      cx, algt_nat_mul(cx, x.num, algt_power_of_ten(cx, algt_nat_of(places))), x.den);
  algt_nat tail = algt_nat_mul(cx, head.remainder, algt_power_of_ten(cx, algt_nat_of(period)));
  append_with_point(cx, &out, head.quotient, places);
  algt_append_string(cx, &out, "(");
  algt_append_digits(cx, &out, algt_nat_div(cx, tail, x.den), period);
  algt_append_string(cx, &out, ")");
  return algt_buffer_text(&out);
}
