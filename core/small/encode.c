/* Small fractions to stored values. */
#include "small/cents.h"
#include "small/small.h"
#include "small/strides.h"
#include "stored/format.h"

#include <float.h>

/* Every step stores eight bytes, so that none has to ask whether a byte is full. */
typedef struct {
  uint8_t *at;
  uint64_t bits;  /* the latest, right-aligned, and XORed with `flip` */
  uint64_t flip;  /* all ones after an odd count of terms */
  unsigned count; /* of bits in the byte that `at` points to */
} term_writer;

/* Writes from 1 to 56 bits, inverted after an odd count of terms. A code that is given inverted in
** all its 64 bits also changes that count, from even to odd or back. */
ALGT_INLINE void put_code(term_writer *out, int64_t code, unsigned length) {
  out->bits = out->bits << length ^ (uint64_t)code;
  out->flip ^= algt_flip_if(code < 0);
  out->count += length;
  algt_store64(out->at, (out->bits ^ out->flip) << (64 - out->count));
  out->at += out->count / 8;
  out->count %= 8;
}

/* Writes a natural, with its tag XORed with `tag_flip` and the rest with `flip`. */
static void put_word(term_writer *out, algt_word n, uint64_t tag_flip, uint64_t flip) {
  unsigned size = (algt_word_bits(n) + 7) / 8;
  put_code(out, (uint8_t)((ALGT_TAG_WORD + size) ^ tag_flip), 8);
  while (size-- > 0)
    put_code(out, (uint8_t)((uint64_t)(n >> 8 * size) ^ flip), 8);
}

__attribute__((noinline)) static term_writer put_escaped(term_writer out, algt_word term) {
  put_code(&out, 0, ALGT_ESCAPE_BITS);
  put_word(&out, term, UINT64_MAX, UINT64_MAX);
  out.bits = ~out.bits;
  out.flip = ~out.flip;
  return out;
}

ALGT_INLINE void put_term(term_writer *out, algt_word term) {
  if (term >> ALGT_ESCAPE_BITS) {
    *out = put_escaped(*out, term);
    return;
  }
  unsigned length;
  uint64_t code = algt_short_term_code(&length, (uint64_t)term);
  put_code(out, (int64_t)(code | UINT64_MAX << length), length);
}

/* To make the count of terms even, a last term t may be written as t - 1 and 1. The 1 is a zero
** bit, like the padding that is already there. Returns where the terms end. */
ALGT_INLINE uint8_t *put_last_term(term_writer *out, algt_word term) {
  unsigned is_split = out->flip == 0;
  put_term(out, term - is_split);
  if (out->count == 0)
    *out->at = 0;
  return out->at + (out->count + is_split > 0);
}

/* A guess at the next terms of num/den, from their leading bits, or NULL. It is right if it leaves
** a value strictly between 0 and 1, so no rounding here can change what is written. */
ALGT_INLINE const algt_write_stride *guess_stride(int64_t num, int64_t den) {
  float ratio = (float)den / (float)num, one = 1;
  uint32_t ratio_bits, one_bits;
  memcpy(&ratio_bits, &ratio, sizeof ratio);
  memcpy(&one_bits, &one, sizeof one);
  uint32_t key = (ratio_bits - one_bits) >> (FLT_MANT_DIG - 1 - ALGT_WRITE_KEY_BITS);
  return key < ALGT_WRITE_OCTAVES << ALGT_WRITE_KEY_BITS ? &algt_write_strides[key] : NULL;
}

/* Euclid's algorithm, on 0 < num < den < 2^63. */
ALGT_INLINE uint8_t *put_narrow_terms(term_writer out, uint64_t num, uint64_t den) {
  for (;;) {
    const algt_write_stride *s = guess_stride((int64_t)num, (int64_t)den);
    if (s) {
      int64_t next_num = (int64_t)((uint64_t)s->a * num + (uint64_t)s->b * den);
      int64_t next_den = (int64_t)((uint64_t)s->c * num + (uint64_t)s->d * den);
      if (next_num > 0 && next_num < next_den) {
        put_code(&out, s->code, s->length);
        num = (uint64_t)next_num;
        den = (uint64_t)next_den;
        continue;
      }
    }
    uint64_t rest, term = algt_divide_limb(&rest, den, num);
    if (rest == 0)
      return put_last_term(&out, term);
    put_term(&out, term);
    den = num;
    num = rest;
  }
}

/* The same on 0 < num < den < 2^127. Returns where the terms end. */
static uint8_t *put_terms(uint8_t *at, algt_word num, algt_word den) {
  term_writer out = {.at = at};
  while (den >> 63) {
    const algt_write_stride *s = den >> 94
                                     ? guess_stride((int64_t)(num >> 64 | 1), (int64_t)(den >> 64))
                                     : guess_stride((int64_t)(num >> 32 | 1), (int64_t)(den >> 32));
    if (s) {
      algt_signed_word next_num = (algt_signed_word)((algt_word)s->a * num + (algt_word)s->b * den);
      algt_signed_word next_den = (algt_signed_word)((algt_word)s->c * num + (algt_word)s->d * den);
      if (next_num > 0 && next_num < next_den) {
        put_code(&out, s->code, s->length);
        num = (algt_word)next_num;
        den = (algt_word)next_den;
        continue;
      }
    }
    algt_word term = den / num, rest = den - term * num;
    if (rest == 0)
      return put_last_term(&out, term);
    put_term(&out, term);
    den = num;
    num = rest;
  }
  return put_narrow_terms(out, (uint64_t)num, (uint64_t)den);
}

/* Below zero, what is stored is -floor - 1, and its bits are inverted. */
ALGT_INLINE uint8_t *put_floor(uint8_t *bytes, algt_word stored, uint64_t flip) {
  if (stored >> 64) {
    term_writer out = {.at = bytes};
    put_word(&out, stored, flip & ALGT_TAG_NEGATION, flip);
    return out.at;
  }
  unsigned size = (algt_limb_bits((uint64_t)stored) + 7) / 8;
  bytes[0] = (uint8_t)((ALGT_TAG_WORD + size) ^ (flip & ALGT_TAG_NEGATION));
  algt_store64(bytes + 1, ((uint64_t)stored ^ flip) << ((64 - 8 * size) % 64));
  return bytes + 1 + size;
}

/* Takes the quotient and remainder of the numerator by den or, below zero, of -numerator - 1. */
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
