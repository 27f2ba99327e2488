/* Naturals of any size.
**
** - A value below 2^128 is a word: `big` is NULL. Any other has a `big`, and its `word` is zero.
** - How a `big` holds its value follows from that value alone (tiers.h).
** - A giant is a value with too many bits to write out, which only a tree can hold.
** - An integer is a natural and a sign, and zero is never negative.
*/
#ifndef ALGT_NATURAL_H
#define ALGT_NATURAL_H

#include "context/budget.h"

typedef struct {
  algt_word word;
  const struct algt_big *big;
} algt_nat;

typedef struct {
  algt_nat magnitude;
  bool negative;
} algt_int;

typedef struct {
  algt_nat quotient, remainder;
} algt_division;

static inline algt_nat algt_nat_of(algt_word word) {
  return (algt_nat){word, NULL};
}

static inline bool algt_nat_is(algt_nat a, uint64_t value) {
  return !a.big && a.word == value;
}

static inline bool algt_nat_below(algt_nat a, algt_word bound) {
  return !a.big && a.word < bound;
}

static inline algt_int algt_int_of(bool negative, algt_nat magnitude) {
  return (algt_int){magnitude, negative && !algt_nat_is(magnitude, 0)};
}

/* The slow halves of the inline operations that follow. */
int algt_big_cmp(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_big_add(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_big_sub(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_big_mul(algt_ctx *cx, algt_nat a, algt_nat b);

ALGT_INLINE int algt_nat_cmp(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (a.big && b.big)
    return algt_big_cmp(cx, a, b);
  if (a.big || b.big)
    return a.big ? 1 : -1;
  return (a.word > b.word) - (a.word < b.word);
}

ALGT_INLINE algt_nat algt_nat_add(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_word sum;
  if (a.big || b.big || __builtin_add_overflow(a.word, b.word, &sum))
    return algt_big_add(cx, a, b);
  return algt_nat_of(sum);
}

/* Fails below zero. */
ALGT_INLINE algt_nat algt_nat_sub(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (a.big || b.big || a.word < b.word)
    return algt_big_sub(cx, a, b);
  return algt_nat_of(a.word - b.word);
}

ALGT_INLINE algt_nat algt_nat_mul(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_word product;
  if (a.big || b.big || __builtin_mul_overflow(a.word, b.word, &product))
    return algt_big_mul(cx, a, b);
  return algt_nat_of(product);
}

algt_int algt_difference(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_succ(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_pred(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_double(algt_ctx *cx, algt_nat a);

algt_division algt_nat_divide(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_div(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_mod(algt_ctx *cx, algt_nat a, algt_nat b); /* even if the quotient is too large */
algt_nat algt_nat_dot(algt_ctx *cx, algt_nat a, algt_nat b, algt_nat c, algt_nat d); /* ab + cd */
algt_nat algt_nat_gcd(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_lcm(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_pow(algt_ctx *cx, algt_nat base, algt_nat exponent);
algt_nat algt_nat_exp2(algt_ctx *cx, algt_nat exponent);
algt_nat algt_nat_shl(algt_ctx *cx, algt_nat a, algt_nat bits);
algt_nat algt_nat_shr(algt_ctx *cx, algt_nat a, algt_nat bits);
algt_nat algt_nat_log2(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_popcount(algt_ctx *cx, algt_nat a);

algt_nat algt_nat_sqrt(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_powmod(algt_ctx *cx, algt_nat base, algt_nat exponent, algt_nat modulus);
algt_nat algt_nat_factorial(algt_ctx *cx, algt_nat n);
algt_nat algt_nat_binomial(algt_ctx *cx, algt_nat n, algt_nat k);
bool algt_nat_is_prime(algt_ctx *cx, algt_nat n);       /* Baillie-PSW */
algt_nat algt_nat_next_prime(algt_ctx *cx, algt_nat a); /* the least above `a` */

/* Rounded down. A giant has a root only if that is 1, or if it is exact and the giant's odd part is
** no giant. */
algt_nat algt_nat_root(algt_ctx *cx, algt_nat a, algt_nat degree);

/* Whether the root is a natural, which is then set. The degree is not zero. */
bool algt_exact_root(algt_ctx *cx, algt_nat *root, algt_nat a, algt_nat degree);

/* Sets the inverse of `a` that is below the modulus, or returns false if there is none. Here and in
** the Jacobi symbol, either operand may be a giant if the other can reduce it. */
bool algt_nat_modinv(algt_ctx *cx, algt_nat *inverse, algt_nat a, algt_nat modulus);
int algt_nat_jacobi(algt_ctx *cx, algt_nat a, algt_nat n); /* fails unless n is odd */

algt_nat algt_nat_and(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_or(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_xor(algt_ctx *cx, algt_nat a, algt_nat b);
bool algt_nat_bit(algt_ctx *cx, algt_nat a, algt_nat position); /* the lowest is at 0 */

typedef enum { ALGT_BIG_ENDIAN, ALGT_LITTLE_ENDIAN } algt_byte_order;

typedef struct {
  algt_byte_order order;
  bool is_signed; /* in two's complement */
} algt_byte_layout;

/* Pads to `size` bytes, or fails if they are too few. With no size, takes as few as will do, and
** at least one. Only a signed layout takes a negative integer. */
algt_blob algt_int_to_bytes(algt_ctx *cx, algt_int a, const algt_nat *size,
                            algt_byte_layout layout);
algt_int algt_int_from_bytes(algt_ctx *cx, algt_blob bytes, algt_byte_layout layout);

#endif
