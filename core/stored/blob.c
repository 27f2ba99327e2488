/* Rationals to stored values and back. */
#include "natural/euclid.h"
#include "stored/product.h"
#include "stored/stored.h"
#include "stored/strides.h"

/* There are two ways to find a fraction's terms. Plain division finds one at a time, and works on
** sparse numbers as they are. Euclid's fast algorithm finds all, but needs both written out. */

/* A fraction over the limit gets this many plain divisions, in case it has no more terms. */
enum { FEW_TERMS = 16 };

/* A fraction below 1, part of the way through Euclid's algorithm. */
typedef struct {
  algt_nat rest[2];      /* denominator and numerator, by the side whose steps shrink each */
  algt_side side;        /* of the next term; rest[side] is the larger */
  unsigned short_terms;  /* how many of the terms so far are not sparse */
  uint64_t written_bits; /* in the terms so far, which is what the denominator limit counts */
} expansion;

/* Writes one term. Returns whether more follow. */
static bool write_term(algt_ctx *cx, algt_path_writer *path, expansion *e) {
  algt_spend(cx, 2 * cx->budget->operation_time);
  algt_division step = algt_nat_divide(cx, e->rest[e->side], e->rest[!e->side]);
  e->written_bits += algt_written_bits(step.quotient) - 1;
  if (algt_nat_is(step.remainder, 0)) {
    algt_path_write(cx, path, e->side, algt_nat_pred(cx, step.quotient));
    algt_path_write(cx, path, ALGT_RIGHT, ALGT_ONE);
    return false;
  }
  algt_path_write(cx, path, e->side, step.quotient);
  e->rest[e->side] = step.remainder;
  e->side = algt_other_side(e->side);
  e->short_terms += !algt_is_tree(step.quotient);
  return algt_ok(cx);
}

/* Writes all the terms that are left, or nothing if they have more than `max_bits`. */
static bool write_all_terms(algt_ctx *cx, algt_path_writer *path, const expansion *e,
                            uint64_t max_bits) {
  algt_path_writer before = *path;
  algt_nat gcd = algt_euclid(cx, &path->sink, e->rest[ALGT_RIGHT], e->rest[ALGT_LEFT], max_bits);
  if (algt_nat_is(gcd, 0))
    *path = before;
  return !algt_nat_is(gcd, 0);
}

/* The same for parts that are over the limit, and must have a long common factor. */
static bool search_for_terms(algt_ctx *cx, algt_path_writer *path, const expansion *e) {
  uint64_t room = cx->budget->max_denominator_bits - e->written_bits;
  return write_all_terms(
      cx, path, e, room < cx->budget->max_searched_bits ? room : cx->budget->max_searched_bits);
}

static bool is_dense(const expansion *e) {
  return !algt_is_tree(e->rest[ALGT_LEFT]) && !algt_is_tree(e->rest[ALGT_RIGHT]);
}

static bool is_within_limit_now(const algt_ctx *cx, const expansion *e) {
  return e->written_bits + algt_bit_length(e->rest[e->side]) <= cx->budget->max_denominator_bits;
}

/* Writes terms until the rest is sure to be within the limit. Returns whether there is a rest. */
static bool write_until_within_limit(algt_ctx *cx, algt_path_writer *path, expansion *e) {
  bool has_searched = false;
  for (unsigned terms = 0; !is_within_limit_now(cx, e); terms++) {
    if (is_dense(e) && terms >= FEW_TERMS) {
      algt_require(cx, search_for_terms(cx, path, e), ALGT_DENOMINATOR_LIMIT);
      return false;
    }
    /* If this search finds nothing, runs in later terms may yet keep them within the limit. */
    if (!has_searched && e->short_terms >= FEW_TERMS && !algt_is_giant(cx, e->rest[e->side])) {
      if (search_for_terms(cx, path, e))
        return false;
      has_searched = true;
    }
    bool more = write_term(cx, path, e);
    if (!algt_require(cx, e->written_bits <= cx->budget->max_denominator_bits,
                      ALGT_DENOMINATOR_LIMIT) ||
        !more)
      return false;
  }
  return true;
}

static void write_within_limit(algt_ctx *cx, algt_path_writer *path, expansion *e) {
  uint64_t start = cx->spent.time, limbs = algt_limb_length(e->rest[e->side]);
  uint64_t all_at_once = algt_gcd_price(cx, limbs, limbs).time;
  while (!is_dense(e) && cx->spent.time - start <= algt_sparse_time_limit(cx, all_at_once, limbs)) {
    if (!write_term(cx, path, e))
      return;
  }
  if (algt_afford(cx, (algt_price){.time = all_at_once}))
    write_all_terms(cx, path, e, ALGT_VAST);
}

/* Writes the terms of 0 < num/den < 1, which need not be reduced. */
static void write_fraction(algt_ctx *cx, algt_path_writer *path, algt_nat num, algt_nat den) {
  expansion e = {.rest = {[ALGT_LEFT] = den, [ALGT_RIGHT] = num}, .side = ALGT_LEFT};
  if (write_until_within_limit(cx, path, &e))
    write_within_limit(cx, path, &e);
}

/* A shared power of two is free to find, so it never counts against the denominator limit. */
static void cancel_twos(algt_ctx *cx, algt_nat *num, algt_nat *den) {
  algt_nat num_zeros = algt_trailing_zeros(cx, *num), den_zeros = algt_trailing_zeros(cx, *den);
  algt_nat twos = algt_nat_cmp(cx, num_zeros, den_zeros) < 0 ? num_zeros : den_zeros;
  *num = algt_nat_shr(cx, *num, twos);
  *den = algt_nat_shr(cx, *den, twos);
}

algt_blob algt_blob_encode(algt_ctx *cx, algt_rat x) {
  /* Below zero, the floor is stored as -floor-1, which is (|num| - 1) / den rounded down. */
  algt_division split = algt_nat_divide(cx, x.negative ? algt_nat_pred(cx, x.num) : x.num, x.den);
  if (x.negative)
    split.remainder = algt_nat_sub(cx, algt_nat_pred(cx, x.den), split.remainder);
  algt_path_writer path;
  algt_path_create(cx, &path, x.negative);
  path.run = split.quotient;
  if (!algt_nat_is(split.remainder, 0)) {
    if (algt_bit_length(x.den) > cx->budget->max_denominator_bits && !algt_is_giant(cx, x.den))
      cancel_twos(cx, &split.remainder, &x.den);
    write_fraction(cx, &path, split.remainder, x.den);
  }
  return algt_path_close(cx, &path);
}

/* Passes over as many strides as 64 bits are sure to hold. Inverted, the padding starts a term that
** never ends, so this stops there by itself. If it overruns a damaged path, the next read fails. */
ALGT_INLINE void skip_strides(algt_path_reader *path) {
  uint64_t bits = algt_bits_at(&path->in, path->in.at) ^ algt_flip_if(path->side == ALGT_RIGHT);
  unsigned skipped = 0;
  for (int i = 0; i < 64 / ALGT_READ_KEY_BITS; i++) {
    unsigned length = algt_read_strides[bits >> (64 - ALGT_READ_KEY_BITS)].length;
    bits = bits << length ^ algt_flip_if(length % 2);
    skipped += length;
  }
  path->in.at += skipped;
  path->side = (algt_side)(path->side ^ skipped % 2);
}

static void check_rest(algt_ctx *cx, algt_path_reader *path) {
  while (algt_path_continues(cx, path)) {
    algt_path_read(cx, path);
    skip_strides(path);
  }
}

/* Every value within 2^-17 of zero has a term of 2^16 or more first or, below zero, after a 1. */
static bool may_be_tiny(algt_blob x) {
  return x.size >= 3 &&
         (memcmp(x.bytes, "\xA0\x00\x00", 3) == 0 || memcmp(x.bytes, "\x9F\xFF\xFF", 3) == 0);
}

/* A value lies between any two of its convergents in a row, and every other fraction there has a
** larger denominator than both. */
algt_rat algt_blob_decode_leading(algt_ctx *cx, algt_blob x, uint64_t bits) {
  algt_path_reader path;
  algt_nat whole = algt_path_open(cx, &path, x);
  if (path.negative)
    whole = algt_nat_succ(cx, whole);
  if (algt_path_ended(&path))
    return algt_rat_integer(path.negative, whole);
  enum { BITS_FOR_ANY_REAL = 1076 };
  if (bits < BITS_FOR_ANY_REAL && may_be_tiny(x))
    bits = BITS_FOR_ANY_REAL;
  algt_fraction part = algt_path_value(cx, &path, bits);
  check_rest(cx, &path);
  whole = algt_nat_mul(cx, whole, part.den);
  algt_nat num =
      path.negative ? algt_nat_sub(cx, whole, part.num) : algt_nat_add(cx, whole, part.num);
  return (algt_rat){num, part.den, path.negative, true};
}

algt_rat algt_blob_decode(algt_ctx *cx, algt_blob x) {
  return algt_blob_decode_leading(cx, x, ALGT_ALL_BITS);
}

uint64_t algt_bits_for_places(algt_rat integer) {
  return (integer.negative ? 0 : algt_saturate(integer.num) * 10 / 3) + 3;
}

void algt_blob_check(algt_ctx *cx, algt_blob x) {
  algt_path_reader path;
  algt_path_open(cx, &path, x);
  check_rest(cx, &path);
}

algt_rat algt_blob_to_integer(algt_ctx *cx, algt_blob x, algt_rounding mode) {
  algt_path_reader path;
  algt_nat stored = algt_path_open(cx, &path, x);
  bool upwards = mode == ALGT_CEILING || (mode == ALGT_DOWN && path.negative);
  bool above_floor = upwards && !algt_path_ended(&path);
  check_rest(cx, &path);
  return algt_rat_integer(path.negative,
                          above_floor != path.negative ? algt_nat_succ(cx, stored) : stored);
}

int algt_blob_cmp(algt_blob x, algt_blob y) {
  size_t shared = x.size < y.size ? x.size : y.size;
  int order = shared ? memcmp(x.bytes, y.bytes, shared) : 0;
  if (order != 0)
    return order < 0 ? -1 : 1;
  return (x.size > y.size) - (x.size < y.size);
}

int algt_blob_sign(algt_blob checked) {
  if (checked.size == 0 || checked.bytes[0] < ALGT_TAG_WORD)
    return -1;
  return checked.size > 1;
}

static int compare_stored(algt_ctx *cx, algt_nat n, algt_blob bytes) {
  return algt_blob_cmp(algt_blob_encode(cx, algt_rat_integer(false, n)), bytes);
}

bool algt_blob_first_natural(algt_ctx *cx, algt_nat *n, algt_blob bytes, bool strictly) {
  int least_order = strictly;
  if (bytes.size > 0 && bytes.bytes[0] > ALGT_TAG_LONG)
    return false;
  if (bytes.size > 0 && bytes.bytes[0] == ALGT_TAG_LONG) {
    *n = algt_blob_to_integer(cx, bytes, ALGT_FLOOR).num;
  } else {
    /* The bytes need not be a value, so search for the last word that falls short. */
    *n = ALGT_ZERO;
    for (algt_word bit = (algt_word)1 << 127; bit != 0; bit >>= 1) {
      if (compare_stored(cx, algt_nat_of(n->word | bit), bytes) < least_order)
        n->word |= bit;
    }
  }
  *n = algt_offset(cx, *n, compare_stored(cx, *n, bytes) < least_order);
  return true;
}
