/* Very long numbers are split in halves, so that the host can interrupt. */
#include "text/radix.h"

#include "natural/dense.h"
#include "text/scan.h"

enum {
  MAX_UNSPLIT_LIMBS = 1 << 17,
  SAMPLE_DIGITS = 24, /* any base to this power is a word */
};

/* The bits in that many digits: a little over, or a little under. */
static uint64_t estimate_bits(size_t count, unsigned base, bool over) {
  algt_word power = 1;
  for (int i = 0; i < SAMPLE_DIGITS; i++)
    power *= base;
  return (uint64_t)count * (algt_word_bits(power) - !over) / SAMPLE_DIGITS + over;
}

/* Converting then takes linear time, and no memory. */
static bool is_binary_base(unsigned base) {
  return (base & (base - 1)) == 0;
}

static bool should_split(size_t limbs, unsigned base) {
  return limbs > MAX_UNSPLIT_LIMBS && !is_binary_base(base);
}

static bool reserve_conversion(algt_ctx *cx, size_t limbs, unsigned base) {
  return is_binary_base(base) || algt_reserve(cx, algt_conversion_price(limbs));
}

static algt_nat power_of_base(algt_ctx *cx, unsigned base, size_t exponent) {
  return algt_power(cx, algt_nat_of(base), algt_nat_of(exponent));
}

/* Writes exactly `count` digits, which are enough, as two halves with zeros in front. */
static void write_in_halves(algt_ctx *cx, char *digits, size_t count, algt_nat a, unsigned base) {
  size_t low_count = count / 2;
  algt_division halves = algt_dense_divide(cx, a, power_of_base(cx, base, low_count));
  algt_text high = algt_scratch_digits(cx, halves.quotient, base);
  algt_text low = algt_scratch_digits(cx, halves.remainder, base);
  if (!algt_ok(cx))
    return;
  memset(digits, '0', count);
  memcpy(digits + count - low_count - high.size, high.chars, high.size);
  memcpy(digits + count - low.size, low.chars, low.size);
}

algt_text algt_scratch_digits(algt_ctx *cx, algt_nat a, unsigned base) {
  algt_flat flat;
  if (!algt_flatten(cx, &flat, a))
    return (algt_text){"", 0};
  size_t count = mpz_sizeinbase(algt_flat_mpz(&flat), (int)base); /* exact, or one too many */
  char *digits = algt_alloc(cx, count + 2);
  if (!digits)
    return (algt_text){"", 0};
  if (should_split(flat.count, base))
    write_in_halves(cx, digits, count, a, base);
  else if (reserve_conversion(cx, flat.count, base))
    count = strlen(mpz_get_str(digits, (int)base, algt_flat_mpz(&flat)));
  if (!algt_ok(cx))
    return (algt_text){"", 0};
  bool has_spare = count > 1 && digits[0] == '0';
  return (algt_text){digits + has_spare, count - has_spare};
}

algt_text algt_nat_print_in_base(algt_ctx *cx, algt_nat a, unsigned base) {
  uint64_t least = algt_bit_length(a) * SAMPLE_DIGITS / estimate_bits(SAMPLE_DIGITS, base, true);
  if (algt_is_writable(a) && !algt_expect_length(cx, least))
    return (algt_text){"", 0};
  return algt_scratch_digits(cx, a, base);
}

algt_nat algt_nat_from_digit_values(algt_ctx *cx, const uint8_t *values, size_t count,
                                    unsigned base) {
  while (count > 0 && values[0] == 0)
    values++, count--;
  if (count == 0 ||
      !algt_require(cx, estimate_bits(count - 1, base, false) < ALGT_MAX_BITS, ALGT_INTEGER_LIMIT))
    return ALGT_ZERO;
  size_t room = estimate_bits(count, base, true) / 64 + 2;
  if (should_split(room, base)) {
    /* The length of the text bounds these products, so no loop around this may bill them. */
    uint64_t unbilled = cx->unbilled;
    size_t low_count = count / 2;
    algt_nat high = algt_nat_from_digit_values(cx, values, count - low_count, base);
    high = algt_nat_mul(cx, high, power_of_base(cx, base, low_count));
    high = algt_nat_add(
        cx, high, algt_nat_from_digit_values(cx, values + count - low_count, low_count, base));
    cx->unbilled = unbilled;
    return high;
  }
  mp_limb_t *limbs = algt_alloc_limbs(cx, room);
  if (!limbs || !reserve_conversion(cx, room, base))
    return ALGT_ZERO;
  return algt_nat_from_limbs(cx, limbs, (size_t)mpn_set_str(limbs, values, count, (int)base));
}

static algt_text without_hex_prefix(algt_text text) {
  algt_text rest = text;
  return algt_take(&rest, '0') && (algt_take(&rest, 'x') || algt_take(&rest, 'X')) ? rest : text;
}

algt_nat algt_nat_parse_in_base(algt_ctx *cx, algt_text text, unsigned base) {
  if (!algt_require(cx, text.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return ALGT_ZERO;
  text = base == 16 ? without_hex_prefix(algt_trim(text)) : algt_trim(text);
  uint8_t *values = algt_alloc(cx, text.size);
  if (!values || !algt_require(cx, text.size > 0, ALGT_BAD_DIGITS))
    return ALGT_ZERO;
  size_t count = 0;
  for (size_t at = 0; at < text.size; at++) {
    if (text.chars[at] == '_' && at > 0 && at + 1 < text.size && text.chars[at - 1] != '_')
      continue;
    unsigned value = algt_digit_value(text.chars[at]);
    if (!algt_require(cx, value < base, ALGT_BAD_DIGITS))
      return ALGT_ZERO;
    values[count++] = (uint8_t)value;
  }
  return algt_nat_from_digit_values(cx, values, count, base);
}
