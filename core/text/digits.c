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
  size_t count = digits.size;
  for (size_t i = algt_contains(digits, '_') ? digits.size : 0; i-- > 0;)
    count -= digits.chars[i] == '_';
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

/* Writes backwards from `end`, and returns where the digits start. */
static char *put_word_digits(char *end, algt_word word) {
  char *start = end;
  uint64_t limb = (uint64_t)(word >> 64 ? word % TEN_TO_THE_19 : word);
  do {
    *--start = (char)('0' + limb % 10);
    limb /= 10;
  } while (limb != 0 || (word >> 64 && start > end - 19));
  return word >> 64 ? put_word_digits(start, word / TEN_TO_THE_19) : start;
}

void algt_append_digits(algt_ctx *cx, algt_buffer *out, algt_nat a, size_t width) {
  char room[39], *end = room + sizeof room, *start = put_word_digits(end, a.word);
  algt_text digits =
      a.big ? algt_nat_print_in_base(cx, a, 10) : (algt_text){start, (size_t)(end - start)};
  char *zeros = digits.size < width ? algt_buffer_extend(cx, out, width - digits.size) : NULL;
  if (zeros)
    memset(zeros, '0', width - digits.size);
  algt_append(cx, out, digits.chars, digits.size);
}
