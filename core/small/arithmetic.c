/* Arithmetic on small fractions that may overflow. */
#include "natural/tiers.h"
#include "small/small.h"

/* These two return false if the result is not small. Not every compiler's library has a checked
** product of signed words. */
ALGT_INLINE bool multiply_words(algt_signed_word *product, algt_signed_word a, algt_signed_word b) {
  algt_word magnitude;
  if (__builtin_mul_overflow(algt_word_magnitude(a), algt_word_magnitude(b), &magnitude) ||
      magnitude >= ALGT_SMALL_BOUND)
    return false;
  *product = (a ^ b) < 0 ? -(algt_signed_word)magnitude : (algt_signed_word)magnitude;
  return true;
}

ALGT_INLINE bool add_words(algt_signed_word *sum, algt_signed_word a, algt_signed_word b) {
  return !__builtin_add_overflow(a, b, sum) && (algt_word)*sum != ALGT_SMALL_BOUND;
}

ALGT_INLINE algt_word divide_words(algt_word *remainder, algt_word a, algt_word b) {
  if ((a | b) >> 64) {
    algt_word quotient = a / b;
    *remainder = a - quotient * b;
    return quotient;
  }
  uint64_t rest, quotient = algt_divide_limb(&rest, (uint64_t)a, (uint64_t)b);
  *remainder = rest;
  return quotient;
}

/* Divides both by their gcd. If b fits a limb, only the first division is of a whole word. */
ALGT_INLINE void cancel_words(algt_word *a, algt_word *b) {
  algt_word rest, quotient = divide_words(&rest, *a, *b), gcd = *b, none;
  if (rest == 0) {
    *a = quotient;
    *b = 1;
    return;
  }
  for (algt_word next = rest; next != 0;) {
    algt_word larger = gcd;
    gcd = next;
    divide_words(&next, larger, gcd);
  }
  if (gcd != 1) {
    *b = divide_words(&none, *b, gcd);
    *a = quotient * *b + divide_words(&none, rest, gcd);
  }
}

algt_small algt_small_add_wide(algt_signed_word a, algt_signed_word b, algt_signed_word c,
                               algt_signed_word d) {
  if (b == 0 || d == 0)
    return ALGT_NOT_SMALL;
  algt_word c_factor = (algt_word)b, a_factor = (algt_word)d;
  cancel_words(&c_factor, &a_factor);
  bool fits = multiply_words(&b, b, (algt_signed_word)a_factor) &&
              multiply_words(&a, a, (algt_signed_word)a_factor) &&
              multiply_words(&c, c, (algt_signed_word)c_factor) && add_words(&a, a, c);
  return fits ? (algt_small){a, b} : ALGT_NOT_SMALL;
}

algt_small algt_small_mul_wide(algt_signed_word a, algt_signed_word b, algt_signed_word c,
                               algt_signed_word d) {
  bool fits = multiply_words(&a, a, c) && multiply_words(&b, b, d);
  return fits ? (algt_small){a, b} : ALGT_NOT_SMALL;
}

ALGT_INLINE algt_small round_to_integer(algt_small x, algt_rounding mode) {
  if (!algt_small_ok(x))
    return x;
  algt_word rest, den = (algt_word)x.den;
  algt_word whole = divide_words(&rest, algt_word_magnitude(x.num), den);
  /* The least that twice the remainder must be, for the magnitude to go up. */
  algt_word threshold = den, always = 1, never = 2 * den;
  switch (mode) {
  case ALGT_HALF_UP: break;
  case ALGT_HALF_EVEN: threshold += whole % 2 == 0; break;
  case ALGT_HALF_DOWN: threshold++; break;
  case ALGT_UP: threshold = always; break;
  case ALGT_DOWN: threshold = never; break;
  case ALGT_CEILING: threshold = x.num < 0 ? never : always; break;
  case ALGT_FLOOR: threshold = x.num < 0 ? always : never; break;
  }
  whole += 2 * rest >= threshold;
  return (algt_small){x.num < 0 ? -(algt_signed_word)whole : (algt_signed_word)whole, 1};
}

/* With denominator 1, or declined. */
ALGT_INLINE algt_small as_small_integer(algt_small x) {
  if (x.den <= 1)
    return x;
  return x.num % x.den == 0 ? (algt_small){x.num / x.den, 1} : ALGT_NOT_SMALL;
}

ALGT_INLINE algt_small round_to_multiple(algt_small x, algt_small step, algt_small inverse,
                                         algt_rounding mode) {
  return algt_small_mul(round_to_integer(algt_small_mul(x, inverse), mode), step);
}

__attribute__((noinline)) static algt_small round_to_any_places(algt_small x, algt_small places,
                                                                algt_rounding mode) {
  algt_small scale = algt_small_pow(algt_small_of(10, 1), places);
  return round_to_multiple(x, algt_small_inv(scale), scale, mode);
}

algt_small algt_small_round(const algt_small *x, const algt_small *places, algt_rounding mode) {
  enum { LIMB_PLACES = 18 };
  if (places->den != 1 || (algt_word)places->num > LIMB_PLACES)
    return round_to_any_places(*x, *places, mode);
  int64_t scale = 1;
  for (int i = (int)places->num; i > 0; i--)
    scale *= 10;
  return round_to_multiple(*x, algt_small_of(1, scale), algt_small_of(scale, 1), mode);
}

algt_small algt_small_mod(algt_small x, algt_small y) {
  return algt_small_sub(x, algt_small_mul(y, round_to_integer(algt_small_div(x, y), ALGT_FLOOR)));
}

algt_small algt_small_pow(algt_small x, algt_small exponent) {
  exponent = as_small_integer(exponent);
  if (exponent.num < 0)
    x = algt_small_inv(x);
  if (!algt_small_ok(x) || !algt_small_ok(exponent))
    return ALGT_NOT_SMALL;
  /* Reduce first: (21/20)^n stays small up to n = 28, but (105/100)^n only up to 18. */
  algt_word num = algt_word_magnitude(x.num), den = (algt_word)x.den;
  cancel_words(&num, &den);
  x = (algt_small){x.num < 0 ? -(algt_signed_word)num : (algt_signed_word)num,
                   (algt_signed_word)den};
  algt_small power = {1, 1};
  for (algt_word bits = algt_word_magnitude(exponent.num); bits != 0; bits /= 2) {
    if (!algt_small_ok(x))
      return x;
    if (bits % 2 == 1)
      power = algt_small_mul(power, x);
    x = algt_small_mul(x, x);
  }
  return power;
}

static void multiply_in_full(mp_limb_t product[4], algt_word a, algt_word b) {
  const mp_limb_t a_limbs[] = {(mp_limb_t)a, (mp_limb_t)(a >> 64)};
  const mp_limb_t b_limbs[] = {(mp_limb_t)b, (mp_limb_t)(b >> 64)};
  mpn_mul_n(product, a_limbs, b_limbs, 2);
}

int algt_small_cmp(algt_small x, algt_small y) {
  if (algt_fit_limbs(x, y)) {
    x.num = algt_limb_product((int64_t)x.num, (int64_t)y.den);
    y.num = algt_limb_product((int64_t)y.num, (int64_t)x.den);
  } else if (x.den != y.den && (x.num < 0) == (y.num < 0)) {
    mp_limb_t a[4], b[4];
    multiply_in_full(a, algt_word_magnitude(x.num), (algt_word)y.den);
    multiply_in_full(b, algt_word_magnitude(y.num), (algt_word)x.den);
    int order = x.num < 0 ? mpn_cmp(b, a, 4) : mpn_cmp(a, b, 4);
    return (order > 0) - (order < 0);
  }
  return (x.num > y.num) - (x.num < y.num);
}
