/* Stored values to small fractions. */
#include "small/cents.h"
#include "small/small.h"
#include "stored/format.h"
#include "stored/strides.h"

/* Reads a natural of up to 16 bytes, whose tag was XORed with `tag_flip` and the rest with `flip`.
** Returns ALGT_SMALL_BOUND or more if it is not small, or has a leading zero byte. */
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

/* ---- Terms ---- */

/* The terms are stored from first to last, but multiplying them out from last to first takes half
** the products. So they are listed first, several to a stride (strides.h). */

enum {
  /* A stride takes every term that ends within its key, so two in a row take more bits than a key
  ** has. Four more allow for those that are listed before the reader notices the end. */
  MAX_STRIDES = 2 * 8 * ALGT_MAX_SMALL_BLOB / ALGT_READ_KEY_BITS + 4,
  MAX_LONG_TERMS = 3,
  STRIDES_PER_LOAD = 64 / ALGT_READ_KEY_BITS,
};

typedef struct {
  algt_read_stride strides[MAX_STRIDES];
  algt_word long_terms[MAX_LONG_TERMS]; /* those over 32 bits, whose strides have a = 0 */
  size_t long_count;
} term_list;

/* Lists a term that the table does not have. Returns where it ends, or 0 to decline. */
__attribute__((noinline)) static size_t list_term(term_list *list, algt_read_stride *stride,
                                                  algt_bit_reader in, uint64_t flip) {
  unsigned length;
  algt_word term = algt_short_term_value(&length, algt_bits_at(&in, in.at) ^ flip);
  if (length < 2 * ALGT_ESCAPE_BITS) {
    in.at += length;
  } else {
    in.at += ALGT_ESCAPE_BITS;
    term = take_word(&in, flip, flip);
    if (term >> ALGT_ESCAPE_BITS == 0 || (term >> 32 && list->long_count == MAX_LONG_TERMS))
      return 0;
    if (term >> 32) {
      list->long_terms[list->long_count++] = term;
      term = 0;
    }
  }
  *stride = (algt_read_stride){.a = (uint32_t)term, .b = 1, .c = 1};
  return algt_overran(&in) ? 0 : in.at;
}

/* Returns where the strides end, or NULL to decline. The count of terms is even, so the padding is
** read inverted, as ones. That looks like the start of a very long term, and stops the table. */
ALGT_INLINE const algt_read_stride *list_terms(term_list *list, algt_bit_reader in) {
  algt_read_stride *next = list->strides;
  list->long_count = 0;
  for (uint64_t flip = UINT64_MAX;;) {
    uint64_t bits = algt_bits_at(&in, in.at) ^ flip;
    unsigned taken = 0, length = 1;
    for (int i = 0; i < STRIDES_PER_LOAD; i++) {
      const algt_read_stride *stride = &algt_read_strides[bits >> (64 - ALGT_READ_KEY_BITS)];
      length = stride->length;
      if (length == 0)
        break;
      *next++ = *stride;
      bits = bits << length ^ algt_flip_if(length % 2);
      taken += length;
    }
    in.at += taken;
    flip ^= algt_flip_if(taken % 2);
    if (length != 0)
      continue;
    /* The table has stopped, either at the padding or at a long term. */
    if (flip && in.at + 8 > 8 * in.size && ~bits >> 56 == 0)
      return algt_overran(&in) ? NULL : next;
    in.at = list_term(list, next++, in, flip);
    flip = ~flip;
    if (in.at == 0)
      return NULL;
  }
}

/* Puts the strides before `end` in front of num/den, and adds the floor. */
__attribute__((noinline)) static algt_small finish_wide(term_list *list,
                                                        const algt_read_stride *end, algt_word num,
                                                        algt_word den, algt_signed_word floor) {
  algt_word product;
  while (end > list->strides) {
    end--;
    algt_word a = end->a != 0 ? end->a : list->long_terms[--list->long_count];
    if (__builtin_mul_overflow(a, den, &product) || product >= ALGT_SMALL_BOUND)
      return ALGT_NOT_SMALL;
    product += end->b * num;
    num = end->c * den + end->d * num;
    den = product;
  }
  if (den >= ALGT_SMALL_BOUND ||
      __builtin_mul_overflow(algt_word_magnitude(floor), den, &product) ||
      product >= ALGT_SMALL_BOUND - num)
    return ALGT_NOT_SMALL;
  return (algt_small){(algt_signed_word)(num + (floor < 0 ? -product : product)),
                      (algt_signed_word)den};
}

/* The terms start at bit `at`. */
__attribute__((noinline)) static algt_small decode_terms(const uint8_t *bytes, size_t size,
                                                         size_t at, algt_signed_word floor) {
  term_list list;
  const algt_read_stride *end = list_terms(&list, (algt_bit_reader){bytes, size, at});
  if (!end)
    return ALGT_NOT_SMALL;
  if (list.long_count > 0 || floor != (int64_t)floor)
    return finish_wide(&list, end, 0, 1, floor);
  /* No element is above `a`, nor num above den. So if 2 a den fits in a limb, both sums do. */
  uint64_t num = 0, den = 1;
  for (; end > list.strides; end--) {
    const algt_read_stride *stride = end - 1;
    uint64_t product;
    if (__builtin_mul_overflow(den, 2 * (uint64_t)stride->a, &product))
      return finish_wide(&list, end, num, den, floor);
    product = product / 2 + stride->b * num;
    num = stride->c * den + stride->d * num;
    den = product;
  }
  return (algt_small){(algt_signed_word)(int64_t)floor * den + num, den};
}

__attribute__((noinline)) static algt_small decode_long_floor(const uint8_t *bytes, size_t size) {
  algt_bit_reader in = {bytes, size, 0};
  uint64_t flip = algt_flip_if(bytes[0] < ALGT_TAG_WORD);
  algt_word stored = take_word(&in, flip & ALGT_TAG_NEGATION, flip);
  if (stored >= ALGT_SMALL_BOUND || algt_overran(&in))
    return ALGT_NOT_SMALL;
  return decode_terms(bytes, size, in.at, (algt_signed_word)stored ^ (int64_t)flip);
}

/* ---- Cents ---- */

/* A perfect hash: this multiplier gives each key a slot of its own. If two shared one, the compiler
** would warn of the repeated initializer. */
#define CENT_SLOT(key) ((uint32_t)((key)*UINT32_C(0x6AC4D2D)) >> 23)
#define CENT_IN_SLOT(cents, bytes, size) [CENT_SLOT(ALGT_CENT_KEY(bytes, size))] = (cents),
#define KEY_OF_CENT(cents, bytes, size) [cents] = ALGT_CENT_KEY(bytes, size),

static const uint8_t cents_by_slot[512] = {ALGT_EACH_CENT(CENT_IN_SLOT)};
const uint32_t algt_cent_keys[100] = {ALGT_EACH_CENT(KEY_OF_CENT)};

algt_small algt_small_decode(const uint8_t *bytes, size_t size) {
  if (size - 1 >= ALGT_MAX_SMALL_BLOB)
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
  if (size == 1 + floor_size)
    return algt_small_of(floor, 1);

  uint32_t key = (uint32_t)(head << 8 << floor_bits >> 32) | (uint32_t)(size - 1 - floor_size);
  unsigned cents = cents_by_slot[CENT_SLOT(key)];
  if (size > 8 || algt_cent_keys[cents] != key)
    return decode_terms(bytes, size, 8 + floor_bits, floor);
  return algt_small_of(floor * 100 + cents, 100);
}
