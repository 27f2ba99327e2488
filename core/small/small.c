/* Rationals whose parts fit in 63 bits, and whose stored form fits in a register or two. */
#include "small/small.h"
#include "stored/format.h"

static const algt_small not_small = {0, 0};

typedef struct {
  uint64_t bits; /* unread, left-aligned */
  uint64_t left; /* how many; wraps around if the terms overrun them */
  uint64_t num, den, other_num, other_den;
} short_path;

/* Takes two terms, or nothing at the end. A term with an escape counts as an overrun. */
ALGT_INLINE void follow_pair(short_path *p) {
  uint64_t live = algt_flip_if(p->bits != 0);
  unsigned first_length, second_length;
  uint64_t first = algt_short_term_value(&first_length, ~p->bits) & live;
  p->bits <<= first_length;
  uint64_t second = algt_short_term_value(&second_length, p->bits) & live;
  p->bits <<= second_length;
  uint64_t escaped = (first_length | second_length) & 2 * ALGT_ESCAPE_BITS;
  p->left -= (first_length + second_length + escaped) & live;
  p->other_num += first * p->num;
  p->other_den += first * p->den;
  p->num += second * p->other_num;
  p->den += second * p->other_den;
}

algt_small algt_small_decode(const uint8_t *bytes, size_t size) {
  /* At most 56 bits follow the tag, and neither part of the value can be longer than they are. */
  if (size - 1 >= 8)
    return not_small;
  uint64_t bits = algt_load_short(bytes, size);
  uint64_t flip = algt_flip_if(bits >> 56 < ALGT_TAG_WORD);
  uint64_t floor_size = (bits >> 56 ^ (flip & ALGT_TAG_NEGATION)) - ALGT_TAG_WORD;
  if (floor_size >= size)
    return not_small;
  unsigned floor_bits = 8 * (unsigned)floor_size;
  uint64_t stored = ((bits ^ flip) << 8) >> 1 >> (63 - floor_bits);
  if (stored < (UINT64_C(1) << floor_bits) >> 8)
    return not_small;
  bits = bits << 8 << floor_bits;

  short_path path = {bits, 8 * size - 8 - floor_bits, stored ^ flip, 1, 1, 0};
  /* Two pairs at a time cover most prices without a branch that could be mispredicted. */
  while (path.bits != 0) {
    follow_pair(&path);
    follow_pair(&path);
  }
  return path.left < 8 ? (algt_small){(int64_t)path.num, (int64_t)path.den} : not_small;
}

/* Appends a term to left-aligned bits, unless it needs an escape or does not fit. */
ALGT_INLINE bool append_term(uint64_t *bits, unsigned *used, uint64_t term, uint64_t flip) {
  if (term >> ALGT_ESCAPE_BITS)
    return false;
  unsigned length;
  uint64_t code = algt_short_term_code(&length, term) ^ flip;
  if (*used + length > 64)
    return false;
  *bits |= code << (64 - length) >> *used;
  *used += length;
  return true;
}

size_t algt_small_encode(uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY], algt_small x) {
  if (x.den == 0)
    return 0;
  uint64_t flip = algt_flip_if(x.num < 0), den = (uint64_t)x.den;
  uint64_t stored = ((uint64_t)x.num ^ flip) / den, num = ((uint64_t)x.num ^ flip) % den;
  num = (num ^ flip) + (den & flip);
  unsigned floor_size = (algt_limb_bits(stored) + 7) / 8;
  bytes[0] = (uint8_t)((ALGT_TAG_WORD + floor_size) ^ (flip & ALGT_TAG_NEGATION));
  algt_store64(bytes + 1, (stored ^ flip) << ((64 - 8 * floor_size) % 64));

  /* Never letting den reach zero makes the terms come in pairs. */
  uint64_t bits = 0;
  unsigned used = 0;
  while (num != 0) {
    uint64_t first = (den - 1) / num;
    den = (den - 1) % num + 1;
    uint64_t second = num / den;
    num %= den;
    if (!append_term(&bits, &used, first, UINT64_MAX) || !append_term(&bits, &used, second, 0))
      return 0;
  }
  algt_store64(bytes + 1 + floor_size, bits);
  return 1 + floor_size + (used + 7) / 8;
}

/* Adds digits to `value`, and returns where they end. */
static const char *take_digits(uint64_t *value, const char *at, const char *end) {
  for (; at < end && (unsigned)(*at - '0') < 10; at++)
    *value = *value * 10 + (unsigned)(*at - '0');
  return at;
}

algt_small algt_small_parse(const char *chars, size_t size) {
  enum { MAX_SIZE = 18 };
  if (size - 1 >= MAX_SIZE)
    return not_small;
  const char *end = chars + size, *start = chars + (*chars == '-');
  uint64_t num = 0, den = 1;
  const char *mark = take_digits(&num, start, end);
  if (mark == start)
    return not_small;
  if (mark < end) {
    den = *mark == '.';
    if ((*mark != '.' && *mark != '/') || take_digits(den ? &num : &den, mark + 1, end) != end)
      return not_small;
    for (const char *digit = mark + 1; *mark == '.' && digit < end; digit++)
      den *= 10;
  }
  return (algt_small){start == chars ? (int64_t)num : -(int64_t)num, (int64_t)den};
}

algt_small algt_small_from_real(double real) {
  /* At most one decimal of up to 15 digits gives any double back, so it is the shortest. Both
  ** operands of the division are exact, which makes its rounding that of reading the decimal. */
  const double limit = 1e15;
  for (int64_t den = 1; den <= INT64_C(10000000000000000); den *= 100) {
    double scaled = real * (double)den;
    if (!(scaled > -limit && scaled < limit))
      break;
    int64_t num = (int64_t)(scaled < 0 ? scaled - 0.5 : scaled + 0.5);
    if ((double)num / (double)den == real)
      return (algt_small){num, den};
  }
  return not_small;
}

algt_small algt_small_add(algt_small x, algt_small y) {
  int64_t a, b;
  algt_small sum;
  if (__builtin_mul_overflow(x.num, y.den, &a) || __builtin_mul_overflow(y.num, x.den, &b) ||
      __builtin_add_overflow(a, b, &sum.num) || __builtin_mul_overflow(x.den, y.den, &sum.den))
    return not_small;
  return sum;
}

algt_small algt_small_sub(algt_small x, algt_small y) {
  return y.num == INT64_MIN ? not_small : algt_small_add(x, (algt_small){-y.num, y.den});
}

algt_small algt_small_mul(algt_small x, algt_small y) {
  algt_small product;
  if (__builtin_mul_overflow(x.num, y.num, &product.num) ||
      __builtin_mul_overflow(x.den, y.den, &product.den))
    return not_small;
  return product;
}

algt_small algt_small_div(algt_small x, algt_small y) {
  if (y.den == 0 || y.num == INT64_MIN)
    return not_small;
  return algt_small_mul(x, y.num < 0 ? (algt_small){-y.den, -y.num} : (algt_small){y.den, y.num});
}

int algt_small_cmp(algt_small x, algt_small y) {
  algt_signed_word a = (algt_signed_word)x.num * y.den, b = (algt_signed_word)y.num * x.den;
  return (a > b) - (a < b);
}
