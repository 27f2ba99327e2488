/* The digits in a text: words are converted here, and longer numbers by radix.c. */
#include "text/radix.h"
#include "text/scan.h"

#define TEN_TO_THE_19 UINT64_C(10000000000000000000)

algt_text algt_take_digits(algt_text *text, unsigned base) {
  algt_text digits = {text->chars, 0};
  for (size_t at = 0; at < text->size; at++) {
    if (algt_digit_value(text->chars[at]) < base)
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
static uint64_t bits_in_digits(uint64_t count, unsigned base) {
  return base == 10 ? count * 332193 / 100000 + 1 : count * (base == 2 ? 1 : 4);
}

algt_nat algt_digits_value(algt_ctx *cx, algt_text digits, unsigned base) {
  while (algt_take(&digits, '0') || algt_take(&digits, '_'))
    continue;
  algt_word word = 0;
  size_t count = 0;
  for (; count < digits.size; count++) {
    if (digits.chars[count] != '_' &&
        (__builtin_mul_overflow(word, base, &word) ||
         __builtin_add_overflow(word, algt_digit_value(digits.chars[count]), &word)))
      break;
  }
  if (count == digits.size)
    return algt_nat_of(word);

  uint64_t bits = bits_in_digits(algt_count_digits(digits), base);
  algt_require(cx, bits <= cx->budget->max_bits - 128, ALGT_INTEGER_LIMIT);
  return algt_nat_from_digits(cx, digits, base);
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

void algt_append_digits(algt_ctx *cx, algt_buffer *out, algt_nat a, size_t width) {
  if (!a.big) {
    append_word(cx, out, a.word, width);
    return;
  }
  algt_text digits = algt_nat_print_in_base(cx, a, 10);
  append_padded(cx, out, digits.chars, digits.size, width);
}
