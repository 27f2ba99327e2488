/* Rationals to stored values and back. */
#include "natural/euclid.h"
#include "stored/product.h"
#include "stored/stored.h"

enum {
  QUICK_STEPS = 16, /* of Euclid's, tried on any fraction in the hope that it ends there */
  SPARSE_STEP_COST = 1000,
};

static bool exceeds_denominator_limit(uint64_t bits) {
  return bits > ALGT_MAX_DENOMINATOR_BITS;
}

/* Writes the path to 0 < num/den < 1. Trees, and fractions that are over the limit until they are
** reduced, start one division at a time; the rest goes to the fast algorithm. */
static void write_fraction(algt_ctx *cx, algt_path_writer *path, algt_nat num, algt_nat den) {
  algt_nat pair[2] = {[ALGT_LEFT] = den, [ALGT_RIGHT] = num};
  bool within_limit = !exceeds_denominator_limit(algt_bit_length(den));
  uint64_t written = 0;
  algt_side side = ALGT_LEFT;
  for (unsigned steps = 0; algt_ok(cx); steps++, side = algt_other_side(side)) {
    algt_nat larger = pair[side], smaller = pair[!side];
    bool flat = !algt_is_tree(larger) && !algt_is_tree(smaller);
    bool fits = within_limit || !exceeds_denominator_limit(written + algt_bit_length(larger));
    if (fits ? flat || steps >= QUICK_STEPS : flat && steps >= QUICK_STEPS) {
      uint64_t room = ALGT_MAX_DENOMINATOR_BITS - written;
      uint64_t max_bits = fits                           ? ALGT_VAST
                          : room < ALGT_MAX_RESCUED_BITS ? room
                                                         : ALGT_MAX_RESCUED_BITS;
      algt_nat gcd = algt_euclid(cx, &path->sink, pair[ALGT_RIGHT], pair[ALGT_LEFT], max_bits);
      algt_require(cx, !algt_nat_is(gcd, 0), ALGT_DENOMINATOR_LIMIT);
      return;
    }
    algt_spend(cx, SPARSE_STEP_COST);
    algt_division step = algt_nat_divide(cx, larger, smaller);
    written += algt_written_bits(step.quotient) - 1;
    algt_require(cx, within_limit || !exceeds_denominator_limit(written), ALGT_DENOMINATOR_LIMIT);
    if (algt_nat_is(step.remainder, 0)) {
      algt_path_write(cx, path, side, algt_nat_pred(cx, step.quotient));
      algt_path_write(cx, path, ALGT_RIGHT, ALGT_ONE);
      return;
    }
    algt_path_write(cx, path, side, step.quotient);
    pair[side] = step.remainder;
  }
}

algt_blob algt_blob_encode(algt_ctx *cx, algt_rat x) {
  /* Below zero, the floor is stored as -floor-1, which is (|num| - 1) / den rounded down. */
  algt_division split = algt_nat_divide(cx, x.negative ? algt_nat_pred(cx, x.num) : x.num, x.den);
  if (x.negative)
    split.remainder = algt_nat_sub(cx, algt_nat_pred(cx, x.den), split.remainder);
  algt_path_writer path;
  algt_path_create(cx, &path, x.negative);
  path.run = split.quotient;
  if (!algt_nat_is(split.remainder, 0))
    write_fraction(cx, &path, split.remainder, x.den);
  return algt_path_close(cx, &path);
}

algt_rat algt_blob_decode(algt_ctx *cx, algt_blob x) {
  algt_path_reader path;
  algt_nat whole = algt_path_open(cx, &path, x);
  if (path.negative)
    whole = algt_nat_succ(cx, whole);
  if (algt_path_ended(&path))
    return algt_rat_integer(path.negative, whole);
  algt_fraction part = algt_path_value(cx, &path);
  whole = algt_nat_mul(cx, whole, part.den);
  algt_nat num =
      path.negative ? algt_nat_sub(cx, whole, part.num) : algt_nat_add(cx, whole, part.num);
  return (algt_rat){num, part.den, path.negative, true};
}

static void check_rest(algt_ctx *cx, algt_path_reader *path) {
  while (algt_path_continues(cx, path))
    algt_path_read(cx, path);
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
