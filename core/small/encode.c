/* Small fractions to stored values. */
#include "small/cents.h"
#include "small/small.h"
#include "stored/term_writer.h"

/* Writes a natural, with its tag XORed with `tag_flip` and the rest with `flip`. */
static void put_word(algt_term_writer *out, algt_word n, uint64_t tag_flip, uint64_t flip) {
  unsigned size = (algt_word_bits(n) + 7) / 8;
  algt_put_code(out, (uint8_t)((ALGT_TAG_WORD + size) ^ tag_flip), 8);
  while (size-- > 0)
    algt_put_code(out, (uint8_t)((uint64_t)(n >> 8 * size) ^ flip), 8);
}

__attribute__((noinline)) static algt_term_writer put_escaped(algt_term_writer out,
                                                              algt_word term) {
  algt_put_code(&out, 0, ALGT_ESCAPE_BITS);
  put_word(&out, term, UINT64_MAX, UINT64_MAX);
  out.bits = ~out.bits;
  out.flip = ~out.flip;
  return out;
}

ALGT_INLINE void put_term(algt_term_writer *out, algt_word term) {
  if (__builtin_expect(term >= 1 << ALGT_ESCAPE_BITS, 0))
    *out = put_escaped(*out, term);
  else
    algt_put_short_term(out, (uint64_t)term);
}

/* To make the count of terms even, a last term t may be written as t - 1 and 1. The 1 is a zero
** bit, like the padding that is already there. Returns where the terms end. */
ALGT_INLINE uint8_t *put_last_term(algt_term_writer *out, algt_word term) {
  unsigned is_split = out->flip == 0;
  put_term(out, term - is_split);
  if (out->count == 0)
    *out->at = 0;
  return out->at + (out->count + is_split > 0);
}

/* Euclid's algorithm, on 0 < num < den < 2^127. Returns where the terms end. */
static uint8_t *put_terms(uint8_t *at, algt_word num, algt_word den) {
  algt_term_writer out = {.at = at};
  while (den >> 64) {
    /* The leading bits give a quotient that is never too large, and seldom too small. */
    unsigned shift = den >> 96 ? 64 : 33;
    algt_word term = (uint64_t)(den >> shift) / ((uint64_t)(num >> shift) + 1);
    algt_word rest = den - term * num;
    if (rest >= num) {
      term = den / num;
      rest = den % num;
    }
    if (rest == 0)
      return put_last_term(&out, term);
    put_term(&out, term);
    den = num;
    num = rest;
  }
  for (uint64_t a = (uint64_t)den, b = (uint64_t)num;;) {
    uint64_t rest, term = algt_divide_limb(&rest, a, b);
    if (rest == 0)
      return put_last_term(&out, term);
    put_term(&out, term);
    a = b;
    b = rest;
  }
}

/* Below zero, what is stored is -floor - 1, and its bits are inverted. */
ALGT_INLINE uint8_t *put_floor(uint8_t *bytes, algt_word stored, uint64_t flip) {
  if (stored >> 64) {
    algt_term_writer out = {.at = bytes};
    put_word(&out, stored, flip & ALGT_TAG_NEGATION, flip);
    return out.at;
  }
  unsigned size = (algt_limb_bits((uint64_t)stored) + 7) / 8;
  bytes[0] = (uint8_t)((ALGT_TAG_WORD + size) ^ (flip & ALGT_TAG_NEGATION));
  algt_store64(bytes + 1, ((uint64_t)stored ^ flip) << ((64 - 8 * size) % 64));
  return bytes + 1 + size;
}

/* Takes the quotient and remainder of the numerator by den. Below zero they are those of
** -numerator - 1, and the fraction above the floor is then (den - 1 - remainder) / den. */
ALGT_INLINE size_t encode_parts(uint8_t *bytes, bool negative, algt_word quotient,
                                algt_word remainder, algt_word den) {
  uint8_t *at = put_floor(bytes, quotient, algt_flip_if(negative));
  algt_word mask = -(algt_word)negative, num = (remainder ^ mask) + (den & mask);
  if (den == 100 || den == 10) {
    uint32_t key = algt_cent_keys[den == 10 ? 10 * num : num];
    algt_store64(at, (uint64_t)key << 32);
    at += key & 0xFF;
  } else if (num != 0) {
    at = put_terms(at, num, den);
  }
  ALGT_INVARIANT(at + 8 <= bytes + ALGT_SMALL_BLOB_CAPACITY);
  return (size_t)(at - bytes);
}

size_t algt_small_encode(uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY], const algt_small *x) {
  bool negative = x->num < 0;
  algt_word num = (algt_word)x->num ^ -(algt_word)negative, den = (algt_word)x->den;
  ALGT_INVARIANT(x->den >= 0 && algt_word_magnitude(x->num) < ALGT_SMALL_BOUND);
  if (den == 0)
    return 0;
  if (den == 1)
    return encode_parts(bytes, negative, num, 0, 1);
  if ((num | den) >> 64)
    return encode_parts(bytes, negative, num / den, num % den, den);
  uint64_t remainder, quotient = algt_divide_limb(&remainder, (uint64_t)num, (uint64_t)den);
  return encode_parts(bytes, negative, quotient, remainder, den);
}

size_t algt_small_encode_long(algt_ctx *cx, uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY],
                              const algt_rat *x) {
  if (!algt_nat_below(x->den, ALGT_SMALL_BOUND) ||
      algt_bit_length(x->num) >= algt_word_bits(x->den.word) + 128)
    return 0;
  algt_division split = algt_nat_divide(cx, algt_offset(cx, x->num, -x->negative), x->den);
  if (!algt_ok(cx))
    return 0;
  return encode_parts(bytes, x->negative, split.quotient.word, split.remainder.word, x->den.word);
}
