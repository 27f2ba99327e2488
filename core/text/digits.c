/* Naturals to and from digits. Very long ones are split, so that the host can interrupt. */
#include "natural/dense.h"
#include "text/scan.h"

enum { MAX_UNINTERRUPTED_DIGITS = 1 << 21, NOT_A_DIGIT = 16 };

#define TEN_TO_THE_19 UINT64_C(10000000000000000000)

static unsigned digit_value(char c) {
  if (c >= '0' && c <= '9')
    return (unsigned)(c - '0');
  unsigned letter = (unsigned)((c | 0x20) - 'a');
  return letter < 6 ? letter + 10 : NOT_A_DIGIT;
}

algt_text algt_take_digits(algt_text *text, unsigned base) {
  algt_text digits = {text->chars, 0};
  for (size_t at = 0; at < text->size; at++) {
    if (digit_value(text->chars[at]) < base)
      digits.size = at + 1;
    else if (text->chars[at] != '_' || at == 0 || digits.size != at)
      break;
  }
  algt_skip(text, digits.size);
  return digits;
}

size_t algt_count_digits(algt_text digits) {
  size_t count = 0;
  for (size_t i = 0; i < digits.size; i++)
    count += digits.chars[i] != '_';
  return count;
}

/* A little over the bits in that many digits. */
static size_t bits_in_digits(size_t count, unsigned base) {
  return base == 10 ? count * 332193 / 100000 + 1 : count * (base == 2 ? 1 : 4);
}

static algt_nat convert(algt_ctx *cx, const uint8_t *values, size_t count, unsigned base) {
  if (base == 10 && count > MAX_UNINTERRUPTED_DIGITS && algt_ok(cx)) {
    /* The length of the text bounds these products, so no loop around this may bill them. */
    uint64_t unbilled = cx->unbilled;
    size_t low_count = count / 2;
    algt_nat high = convert(cx, values, count - low_count, base);
    high = algt_nat_mul(cx, high, algt_power_of_ten(cx, algt_nat_of(low_count)));
    high = algt_nat_add(cx, high, convert(cx, values + count - low_count, low_count, base));
    cx->unbilled = unbilled;
    return high;
  }
  size_t length = bits_in_digits(count, base) / 64 + 2;
  mp_limb_t *limbs = algt_alloc_limbs(cx, length);
  if (!limbs || (base == 10 && !algt_reserve(cx, algt_conversion_price(length))))
    return ALGT_ZERO;
  return algt_nat_from_limbs(cx, limbs, (size_t)mpn_set_str(limbs, values, count, (int)base));
}

algt_nat algt_digits_value(algt_ctx *cx, algt_text digits, unsigned base) {
  while (algt_take(&digits, '0') || algt_take(&digits, '_'))
    continue;
  algt_word word = 0;
  size_t count = 0;
  for (; count < digits.size; count++) {
    if (digits.chars[count] != '_' &&
        (__builtin_mul_overflow(word, base, &word) ||
         __builtin_add_overflow(word, digit_value(digits.chars[count]), &word)))
      break;
  }
  if (count == digits.size)
    return algt_nat_of(word);

  count = algt_count_digits(digits);
  algt_require(cx, bits_in_digits(count, base) <= ALGT_MAX_BITS - 128, ALGT_INTEGER_LIMIT);
  uint8_t *values = algt_alloc(cx, count);
  if (!values)
    return ALGT_ZERO;
  for (size_t i = 0, filled = 0; i < digits.size; i++) {
    if (digits.chars[i] != '_')
      values[filled++] = (uint8_t)digit_value(digits.chars[i]);
  }
  return convert(cx, values, count, base);
}

static void append_padded(algt_ctx *cx, algt_buffer *out, const char *digits, size_t count,
                          size_t width) {
  if (count < width) {
    char *zeros = algt_buffer_extend(cx, out, width - count);
    if (zeros)
      memset(zeros, '0', width - count);
  }
  algt_append(cx, out, digits, count);
}

static void append_word(algt_ctx *cx, algt_buffer *out, algt_word word, size_t width) {
  if (word >> 64) {
    append_word(cx, out, word / TEN_TO_THE_19, width > 19 ? width - 19 : 0);
    word %= TEN_TO_THE_19;
    width = 19;
  }
  char digits[20];
  size_t start = sizeof digits;
  uint64_t rest = (uint64_t)word;
  do {
    digits[--start] = (char)('0' + rest % 10);
    rest /= 10;
  } while (rest != 0);
  append_padded(cx, out, digits + start, sizeof digits - start, width);
}

void algt_append_scratch_digits(algt_ctx *cx, algt_buffer *out, algt_nat a, size_t width) {
  if (!a.big) {
    append_word(cx, out, a.word, width);
    return;
  }
  algt_flat flat;
  if (!algt_flatten(cx, &flat, a))
    return;
  size_t count = mpz_sizeinbase(algt_flat_mpz(&flat), 10); /* exact, or one too many */
  if (count > MAX_UNINTERRUPTED_DIGITS) {
    algt_division halves = algt_dense_divide(cx, a, algt_power_of_ten(cx, algt_nat_of(count / 2)));
    algt_append_scratch_digits(cx, out, halves.quotient, width > count / 2 ? width - count / 2 : 0);
    algt_append_scratch_digits(cx, out, halves.remainder, count / 2);
    return;
  }
  char *digits = algt_alloc(cx, count + 2);
  if (!digits || !algt_reserve(cx, algt_conversion_price(flat.count)))
    return;
  mpz_get_str(digits, 10, algt_flat_mpz(&flat));
  append_padded(cx, out, digits, strlen(digits), width);
}

void algt_append_digits(algt_ctx *cx, algt_buffer *out, algt_nat a, size_t width) {
  /* 0.30102 is a little under log10(2). */
  if (!a.big || !algt_is_writable(a) ||
      algt_expect_length(cx, out->size + algt_bit_length(a) * 30102 / 100000))
    algt_append_scratch_digits(cx, out, a, width);
}
