/* Small fractions: everyday values, in machine words and with no context.
**
** - Both parts are below 2^127 in magnitude, and need not be in lowest terms. Most fit a signed
**   limb of 64 bits, and then no single operation can overflow. The others are called wide.
** - These never fail. Where the answer is not small, or the input is unusual or wrong, they
**   decline, and the caller asks the general function instead. A declined operand gives a
**   declined result, so a chain of operations needs one check, at its end.
** - What they do answer is what the general function would have.
*/
#ifndef ALGT_SMALL_H
#define ALGT_SMALL_H

#include "fraction/fraction.h"

typedef struct {
  algt_signed_word num, den; /* den is positive, or zero to decline */
} algt_small;

#define ALGT_NOT_SMALL ((algt_small){0, 0})
#define ALGT_SMALL_BOUND ((algt_word)1 << 127)

/* The denominator must be positive. */
static inline algt_small algt_small_of(int64_t num, int64_t den) {
  return (algt_small){num, den};
}

static inline bool algt_small_ok(algt_small x) {
  return x.den != 0;
}

static inline algt_word algt_word_magnitude(algt_signed_word value) {
  return value < 0 ? -(algt_word)value : (algt_word)value;
}

static inline algt_rat algt_rat_of_small(algt_small x) {
  return (algt_rat){algt_nat_of(algt_word_magnitude(x.num)), algt_nat_of((algt_word)x.den),
                    x.num < 0, x.den == 1};
}

static inline algt_small algt_small_of_rat(algt_rat x) {
  if (x.num.big || x.den.big || (x.num.word | x.den.word) >= ALGT_SMALL_BOUND)
    return ALGT_NOT_SMALL;
  algt_signed_word num = (algt_signed_word)x.num.word;
  return (algt_small){x.negative ? -num : num, (algt_signed_word)x.den.word};
}

/* ---- arithmetic.c ---- */

/* Zero unless x is wide. */
ALGT_INLINE uint64_t algt_wide_bits(algt_small x) {
  return ((uint64_t)(x.num >> 64) + ((uint64_t)x.num >> 63)) | (uint64_t)(x.den >> 64) |
         (uint64_t)x.den >> 63;
}

ALGT_INLINE bool algt_fit_limbs(algt_small x, algt_small y) {
  return __builtin_expect((algt_wide_bits(x) | algt_wide_bits(y)) == 0, 1);
}

ALGT_INLINE algt_signed_word algt_limb_product(int64_t a, int64_t b) {
#ifdef __wasm__
  /* There the full product is a call, so it pays to notice one that fits a limb. */
  if (__builtin_clzll(algt_magnitude(a) | 1) + __builtin_clzll(algt_magnitude(b) | 1) > 64)
    return (algt_signed_word)(a * b);
#endif
  return (algt_signed_word)a * b;
}

/* Many processors divide in 32 bits much sooner than in 64. */
ALGT_INLINE uint64_t algt_divide_limb(uint64_t *remainder, uint64_t a, uint64_t b) {
  if ((a | b) >> 32) {
    *remainder = a % b;
    return a / b;
  }
  *remainder = (uint32_t)a % (uint32_t)b;
  return (uint32_t)a / (uint32_t)b;
}

/* The slow halves of the inline operations that follow: a/b + c/d over the least common
** denominator, and a/b * c/d. They take parts, since whole structures would be copied to
** the stack even on the quick path. */
algt_small algt_small_add_wide(algt_signed_word a, algt_signed_word b, algt_signed_word c,
                               algt_signed_word d);
algt_small algt_small_mul_wide(algt_signed_word a, algt_signed_word b, algt_signed_word c,
                               algt_signed_word d);

ALGT_INLINE algt_small algt_small_neg(algt_small x) {
  return (algt_small){-x.num, x.den};
}

ALGT_INLINE algt_small algt_small_add_or_sub(algt_small x, algt_small y, bool subtract) {
  if (!algt_fit_limbs(x, y))
    return algt_small_add_wide(x.num, x.den, subtract ? -y.num : y.num, y.den);
  /* A mask keeps a shared denominator without a branch, which data would make unpredictable. */
  int64_t x_den = (int64_t)x.den, y_den = (int64_t)y.den, alike = -(int64_t)(x_den == y_den);
  int64_t x_factor = y_den ^ ((y_den ^ 1) & alike), y_factor = x_den ^ ((x_den ^ 1) & alike);
  return (algt_small){algt_limb_product((int64_t)x.num, x_factor) +
                          algt_limb_product((int64_t)y.num, subtract ? -y_factor : y_factor),
                      algt_limb_product(x_den, x_factor)};
}

ALGT_INLINE algt_small algt_small_add(algt_small x, algt_small y) {
  return algt_small_add_or_sub(x, y, false);
}

ALGT_INLINE algt_small algt_small_sub(algt_small x, algt_small y) {
  return algt_small_add_or_sub(x, y, true);
}

ALGT_INLINE algt_small algt_small_mul(algt_small x, algt_small y) {
  if (!algt_fit_limbs(x, y))
    return algt_small_mul_wide(x.num, x.den, y.num, y.den);
  return (algt_small){algt_limb_product((int64_t)x.num, (int64_t)y.num),
                      algt_limb_product((int64_t)x.den, (int64_t)y.den)};
}

ALGT_INLINE algt_small algt_small_inv(algt_small x) {
  if (!algt_small_ok(x))
    return x;
  return x.num < 0 ? (algt_small){-x.den, -x.num} : (algt_small){x.den, x.num};
}

ALGT_INLINE algt_small algt_small_div(algt_small x, algt_small y) {
  return algt_small_mul(x, algt_small_inv(y));
}

algt_small algt_small_mod(algt_small x, algt_small y);
algt_small algt_small_pow(algt_small x, algt_small exponent);
algt_small algt_small_round(const algt_small *x, const algt_small *places, algt_rounding mode);

/* Neither may have been declined. */
int algt_small_cmp(algt_small x, algt_small y);

/* ---- decode.c, encode.c: the stored form ---- */

/* Longer values are seldom small, and trying would slow them all. */
enum { ALGT_MAX_SMALL_BLOB = 40 };

/* Cents come as hundredths, so that prices share a denominator. All else is in lowest terms. */
algt_small algt_small_decode(const uint8_t *bytes, size_t size);

/* What algt_small_decode() gave, in lowest terms. */
static inline algt_rat algt_rat_of_decoded(algt_small x) {
  algt_rat reduced = algt_rat_of_small(x);
  reduced.reduced = true;
  if (x.den == 100 && reduced.num.word >> 64 == 0) {
    uint64_t num = (uint64_t)reduced.num.word;
    unsigned twos = (unsigned)__builtin_ctzll(num | 4);
    int fives = (num % 5 == 0) + (num % 25 == 0);
    num >>= twos;
    reduced.num.word = fives == 0 ? num : fives == 1 ? num / 5 : num / 25;
    reduced.den.word = (fives == 0 ? 100U : fives == 1 ? 20U : 4U) >> twos;
  }
  return reduced;
}

/* A tag and 16 bytes; at most 3.1 bits of terms for each bit of denominator; 8 bytes of slack. */
enum { ALGT_SMALL_BLOB_CAPACITY = 80 };

/* These return the size, or 0 to decline. The second takes a numerator that is not small, as long
** as the floor is: the product of two amounts with 18 places is such a value. */
size_t algt_small_encode(uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY], const algt_small *x);
size_t algt_small_encode_long(algt_ctx *cx, uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY],
                              const algt_rat *x);

/* ---- decimal.c ---- */

algt_small algt_small_parse(const char *chars, size_t size);
algt_small algt_small_from_real(double real);

/* A sign, 39 digits and a point. */
enum { ALGT_SMALL_TEXT_CAPACITY = 41 };

/* All the digits of what algt_small_decode() gave, padded to at least that many places, at the end
** of `room`. Empty to decline, as for digits that never end. */
algt_text algt_small_print_exact(char room[ALGT_SMALL_TEXT_CAPACITY], const algt_small *decoded,
                                 int least_places);

/* x rounded and padded to that many places, at the end of `room`. Empty to decline. */
algt_text algt_small_print_fixed(char room[ALGT_SMALL_TEXT_CAPACITY], const algt_small *x,
                                 const algt_small *places, algt_rounding mode);

#endif
