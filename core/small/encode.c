/* Small fractions to stored values. */
#include "small/cents.h"
#include "small/small.h"
#include "stored/format.h"

/* Every step stores eight bytes, so that none has to ask whether a byte is full. */
typedef struct {
  uint8_t *at;
  uint64_t bits;  /* the latest, right-aligned */
  unsigned count; /* of those, in the byte that `at` points to */
} byte_writer;

/* From 1 to 56 bits. */
ALGT_INLINE void put_code(byte_writer *out, uint64_t code, unsigned length) {
  out->bits = out->bits << length | code;
  out->count += length;
  algt_store64(out->at, out->bits << (64 - out->count));
  out->at += out->count / 8;
  out->count %= 8;
}

/* nat(n), with its tag XORed with `tag_flip` and the rest with `flip`. */
__attribute__((noinline)) static byte_writer put_word(byte_writer out, algt_word n,
                                                      uint64_t tag_flip, uint64_t flip) {
  unsigned size = (algt_word_bits(n) + 7) / 8;
  put_code(&out, ((ALGT_TAG_WORD + size) ^ tag_flip) & 0xFF, 8);
  while (size > 0) {
    unsigned part = size < 7 ? size : 7;
    size -= part;
    put_code(&out, ((uint64_t)(n >> 8 * size) ^ flip) & UINT64_MAX >> (64 - 8 * part), 8 * part);
  }
  return out;
}

ALGT_INLINE void put_term(byte_writer *out, algt_word term, uint64_t flip) {
  if (term >> ALGT_ESCAPE_BITS) {
    put_code(out, ~flip >> (64 - ALGT_ESCAPE_BITS), ALGT_ESCAPE_BITS);
    *out = put_word(*out, term, flip, flip);
    return;
  }
  unsigned length;
  uint64_t code = algt_short_term_code(&length, (uint64_t)term);
  put_code(out, flip ? (UINT64_C(1) << length) - 1 - code : code, length);
}

/* Leaves the remainder in `a`. Most quotients are short, and the leading bits tell them. */
ALGT_INLINE algt_word divide_by_leading_bits(algt_word *a, algt_word b) {
  uint64_t high = (uint64_t)(*a >> 64);
  unsigned shift = 32 + algt_limb_bits(high);
  uint32_t a_lead = (uint32_t)(*a >> shift), b_lead = (uint32_t)(b >> shift);
  algt_word quotient = 0;
  if (b <= *a && b_lead < UINT32_MAX) {
    quotient = a_lead / (b_lead + 1);
    *a -= quotient * b;
  }
  if (*a >= b) {
    quotient += *a / b;
    *a %= b;
  }
  return quotient;
}

/* Writes the terms of 0 <= num/den < 1, and returns where they end. Taking one from den before
** each division, and giving it back after, keeps it from zero: so the terms come in pairs. */
static uint8_t *put_terms(uint8_t *at, algt_word num, algt_word den) {
  byte_writer out = {at, 0, 0};
  while (num != 0 && den >> 64) {
    den--;
    put_term(&out, divide_by_leading_bits(&den, num), UINT64_MAX);
    den++;
    put_term(&out, divide_by_leading_bits(&num, den), 0);
  }
  for (uint64_t a = (uint64_t)num, b = (uint64_t)den; a != 0;) {
    put_term(&out, algt_divide_limb(&b, b - 1, a), UINT64_MAX);
    b++;
    put_term(&out, algt_divide_limb(&a, a, b), 0);
  }
  return out.at + (out.count > 0);
}

/* Below zero, what is stored is -floor - 1, and its bits are inverted. */
ALGT_INLINE uint8_t *put_floor(uint8_t *bytes, algt_word stored, uint64_t flip) {
  if (stored >> 64)
    return put_word((byte_writer){bytes, 0, 0}, stored, flip & ALGT_TAG_NEGATION, flip).at;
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
  if (den == 100) {
    uint32_t key = algt_cent_keys[num];
    algt_store64(at, (uint64_t)key << 32);
    at += key & 0xFF;
  } else if (num != 0) {
    at = put_terms(at, num, den);
  }
  return (size_t)(at - bytes);
}

size_t algt_small_encode(uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY], const algt_small *x) {
  bool negative = x->num < 0;
  algt_word num = (algt_word)x->num ^ -(algt_word)negative, den = (algt_word)x->den;
  if (den == 0)
    return 0;
  if (den == 1)
    return encode_parts(bytes, negative, num, 0, 1);
  if ((num | den) >> 64)
    return encode_parts(bytes, negative, num / den, num % den, den);
  uint64_t remainder, quotient = algt_divide_limb(&remainder, (uint64_t)num, (uint64_t)den);
  return encode_parts(bytes, negative, quotient, remainder, den);
}

size_t algt_small_encode_rat(algt_ctx *cx, uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY], algt_rat x) {
  algt_small small = algt_small_of_rat(x);
  if (algt_small_ok(small))
    return algt_small_encode(bytes, &small);
  if (!algt_nat_below(x.den, ALGT_SMALL_BOUND) ||
      algt_bit_length(x.num) >= algt_word_bits(x.den.word) + 128)
    return 0;
  algt_division split = algt_nat_divide(cx, algt_offset(cx, x.num, -x.negative), x.den);
  if (!algt_ok(cx))
    return 0;
  return encode_parts(bytes, x.negative, split.quotient.word, split.remainder.word, x.den.word);
}
