/* Stored values to small fractions. */
#include "small/cents.h"
#include "small/small.h"
#include "stored/format.h"

/* ---- Any terms ---- */

/* nat(n) in its short form, XORed with the flips. ALGT_SMALL_BOUND or more if it is not small. */
static algt_word take_word(algt_bit_reader *in, uint64_t tag_flip, uint64_t flip) {
  uint64_t size = ((algt_take_bits(in, 8, 0) ^ tag_flip) & 0xFF) - ALGT_TAG_WORD;
  if (size > sizeof(algt_word))
    return ALGT_SMALL_BOUND;
  unsigned bits = 8 * (unsigned)size;
  algt_word word = bits > 64 ? (algt_word)algt_take_bits(in, bits - 64, flip) << 64 : 0;
  if (bits > 0)
    word |= algt_take_bits(in, bits > 64 ? 64 : bits, flip);
  return algt_word_bits(word) + 8 > bits ? word : ALGT_SMALL_BOUND;
}

/* The two latest convergents of a continued fraction below 1. */
typedef struct {
  algt_word num, den, earlier_num, earlier_den;
} convergents;

ALGT_INLINE bool follow_term(convergents *c, algt_bit_reader *in, uint64_t flip) {
  unsigned length;
  algt_word term = algt_short_term_value(&length, algt_bits_at(in, in->at) ^ flip), den;
  if (length > 2 * ALGT_ESCAPE_BITS) {
    in->at += ALGT_ESCAPE_BITS;
    term = take_word(in, flip, flip);
    if (term >> ALGT_ESCAPE_BITS == 0)
      return false;
  } else {
    in->at += length;
  }
  if (__builtin_mul_overflow(term, c->den, &den) || den >= ALGT_SMALL_BOUND)
    return false;
  *c = (convergents){term * c->num + c->earlier_num, den + c->earlier_den, c->num, c->den};
  return c->den < ALGT_SMALL_BOUND;
}

/* Follows the terms from where the reader stands, and adds the floor. */
__attribute__((noinline)) static algt_small finish_decoding(algt_bit_reader in,
                                                            algt_signed_word floor, convergents c) {
  while (!algt_at_padding(&in)) {
    if (!follow_term(&c, &in, UINT64_MAX) || !follow_term(&c, &in, 0))
      return ALGT_NOT_SMALL;
  }
  algt_word whole;
  if (algt_overran(&in) || __builtin_mul_overflow(algt_word_magnitude(floor), c.den, &whole) ||
      whole >= ALGT_SMALL_BOUND - c.num)
    return ALGT_NOT_SMALL;
  return (algt_small){(algt_signed_word)(c.num + (floor < 0 ? -whole : whole)),
                      (algt_signed_word)c.den};
}

__attribute__((noinline)) static algt_small decode_long_floor(const uint8_t *bytes, size_t size) {
  algt_bit_reader in = {bytes, size, 0};
  uint64_t flip = algt_flip_if(bytes[0] < ALGT_TAG_WORD);
  algt_word stored = take_word(&in, flip & ALGT_TAG_NEGATION, flip);
  if (stored >= ALGT_SMALL_BOUND)
    return ALGT_NOT_SMALL;
  return finish_decoding(in, (algt_signed_word)stored ^ (int64_t)flip, (convergents){0, 1, 1, 0});
}

/* ---- Short terms, and a denominator that fits in a limb ---- */

/* A load has at least 57 good bits. A pair is read from those left by the pair before, so that it
** need not wait for its own load. */
enum { MAX_QUICK_PAIR_BITS = 28 };

/* `head` is the first eight bytes, or all there are, and the terms start at bit `at`. */
__attribute__((noinline)) static algt_small decode_terms(const uint8_t *bytes, size_t size,
                                                         uint64_t head, size_t at, int64_t floor) {
  uint8_t padded[8];
  algt_store64(padded, head);
  const uint8_t *source = size < 8 ? padded : bytes;
  size_t last_load = size < 8 ? 0 : size - 8;
  size_t end = 8 * size - (unsigned)__builtin_ctz(bytes[size - 1] | 0x80U);
  int64_t num = 0, den = 1, earlier_num = 1, earlier_den = 0;
  uint64_t bits = at <= 64 - MAX_QUICK_PAIR_BITS || size <= 8
                      ? head << 8 << (at - 8)
                      : algt_bits_at(&(algt_bit_reader){bytes, size, at}, at);
  while (at < end) {
    size_t byte = at / 8 < last_load ? at / 8 : last_load;
    uint64_t loaded = algt_load64(source + byte) << (at - 8 * byte);
    unsigned first_length, second_length;
    int64_t first = (int64_t)algt_short_term_value(&first_length, ~bits);
    int64_t second = (int64_t)algt_short_term_value(&second_length, bits << first_length);
    unsigned length = first_length + second_length;
    int64_t middle_den, next_den;
    if (length > MAX_QUICK_PAIR_BITS || __builtin_mul_overflow(first, den, &middle_den) ||
        __builtin_add_overflow(middle_den, earlier_den, &middle_den) ||
        __builtin_mul_overflow(second, middle_den, &next_den) ||
        __builtin_add_overflow(next_den, den, &next_den))
      return finish_decoding((algt_bit_reader){bytes, size, at}, floor,
                             (convergents){(uint64_t)num, (uint64_t)den, (uint64_t)earlier_num,
                                           (uint64_t)earlier_den});
    earlier_num += first * num;
    num += second * earlier_num;
    earlier_den = middle_den;
    den = next_den;
    bits = loaded << length;
    at += length;
  }
  return at <= 8 * size ? (algt_small){(algt_signed_word)floor * den + num, den} : ALGT_NOT_SMALL;
}

/* ---- Cents ---- */

/* The multiplier is one that gives each key a slot of its own. Two in one slot draw a warning. */
#define CENT_SLOT(key) ((uint32_t)((key)*UINT32_C(0x6AC4D2D)) >> 23)
#define CENT_IN_SLOT(cents, bytes, size) [CENT_SLOT(ALGT_CENT_KEY(bytes, size))] = (cents),
#define KEY_OF_CENT(cents, bytes, size) [cents] = ALGT_CENT_KEY(bytes, size),

static const uint8_t cents_by_slot[512] = {ALGT_EACH_CENT(CENT_IN_SLOT)};
const uint32_t algt_cent_keys[100] = {ALGT_EACH_CENT(KEY_OF_CENT)};

algt_small algt_small_decode(const uint8_t *bytes, size_t size) {
  if (size - 1 >= ALGT_SMALL_BLOB_CAPACITY)
    return ALGT_NOT_SMALL;
  uint64_t head = size < 8 ? algt_load_short(bytes, size) : algt_load64(bytes);
  uint64_t flip = algt_flip_if(head >> 56 < ALGT_TAG_WORD);
  uint64_t floor_size = (head >> 56 ^ (flip & ALGT_TAG_NEGATION)) - ALGT_TAG_WORD;
  if (floor_size >= 8)
    return floor_size <= sizeof(algt_word) ? decode_long_floor(bytes, size) : ALGT_NOT_SMALL;
  unsigned floor_bits = 8 * (unsigned)floor_size;
  uint64_t stored = ((head ^ flip) << 8) >> 1 >> (63 - floor_bits);
  if (floor_size >= size || stored < (UINT64_C(1) << floor_bits) >> 8)
    return ALGT_NOT_SMALL;
  int64_t floor = (int64_t)(stored ^ flip);

  uint32_t key = (uint32_t)(head << 8 << floor_bits >> 32) | (uint32_t)(size - 1 - floor_size);
  unsigned cents = cents_by_slot[CENT_SLOT(key)];
  if (size > 8 || algt_cent_keys[cents] != key)
    return decode_terms(bytes, size, head, 8 + floor_bits, floor);
  int64_t den = 1 + (99 & -(int64_t)(cents != 0));
  return algt_small_of(floor * den + cents, den);
}
