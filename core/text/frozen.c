/* Sizes and prices as the collation counts them. See frozen.h before changing anything here. */
#include "text/frozen.h"

#include "natural/abridged.h"
#include "stored/stored.h"

enum {
  FROZEN_LIMBS = ALGT_FROZEN_BITS / 64,
  FROZEN_SHORT_LIMBS = 32,
  FROZEN_SPARSE_EXPONENT = 1 << 16,
  FROZEN_FEW_TERMS = 16,

  /* Work. */
  FROZEN_LIMB = 24,
  FROZEN_LONG_LIMB = 8, /* in a value of more than FROZEN_MANY_LIMBS */
  FROZEN_MANY_LIMBS = 1 << 17,
  FROZEN_BLOCK = 200,
  FROZEN_POSITION_LIMB = 400, /* for each block, where positions are long numbers themselves */
  FROZEN_PAIR = 400,          /* beyond the two blocks */
  FROZEN_PAIR_LIMB = 32,
  FROZEN_BLOCKS_IN_SHIFT = 12, /* for each block of a giant over a power of two */
  FROZEN_BLOCKS_IN_STEP = 40,  /* and of any other quotient, beyond its operands' blocks */
};

bool algt_frozen_charge(algt_meter *meter, algt_word work) {
  algt_ctx *cx = meter->cx;
  algt_renew(cx);
  meter->work += work;
  return algt_require(cx, meter->work <= ALGT_FROZEN_WORK, ALGT_WORK_LIMIT);
}

bool algt_frozen_expect_digits(algt_ctx *cx, algt_text digits, unsigned base) {
  while (algt_take(&digits, '0') || algt_take(&digits, '_'))
    continue;
  uint64_t count = algt_count_digits(digits);
  uint64_t bits = base == 10 ? count * 332193 / 100000 + 1 : count * (base == 16 ? 4 : 1);
  return algt_require(cx, bits <= ALGT_FROZEN_FRESH_BITS, ALGT_INTEGER_LIMIT);
}

/* ---- Sizes ---- */

/* In base 2^64 with digits from -2^63 to 2^63-1, a sparse number is mostly zeros, and its other
** digits form blocks. Any other number counts as one block of all its limbs. */
typedef struct {
  uint64_t bits, limbs, blocks;
  bool is_sparse;
} bulk;

static bulk bulk_of(algt_ctx *cx, algt_nat a) {
  uint64_t bits = algt_bit_length(a), length = (bits + 63) / 64;
  bulk dense = {bits, length, 1, false}, sparse = {bits, 0, 0, true};
  if (length <= FROZEN_SHORT_LIMBS)
    return dense;
  algt_abridged abridged = algt_abridge(cx, a);
  bool carry = false, in_block = false;
  for (size_t i = 0, count = (abridged.bits + 63) / 64; i < count || carry; i++) {
    uint64_t digit = (i < count ? abridged.limbs[i] : 0) + carry;
    carry = digit >> 63 || (carry && digit == 0);
    sparse.limbs += digit != 0;
    sparse.blocks += digit != 0 && !in_block;
    in_block = digit != 0;
  }
  return bits > ALGT_FROZEN_BITS || length > 4 * (sparse.limbs + 4 * sparse.blocks) ? sparse
                                                                                    : dense;
}

static uint64_t counted_bits(bulk size) {
  return size.is_sparse ? 64 * size.limbs : size.bits;
}

void algt_frozen_expect_height(algt_meter *meter, algt_nat a) {
  algt_ctx *cx = meter->cx;
  for (unsigned height = 1; algt_ok(cx) && bulk_of(cx, a).is_sparse; height++) {
    algt_require(cx, height <= ALGT_FROZEN_TOWER_HEIGHT, ALGT_NESTING_LIMIT);
    a = algt_nat_log2(cx, a);
  }
}

/* ---- Work ---- */

static uint64_t product_work(uint64_t a_limbs, uint64_t b_limbs) {
  uint64_t log = algt_limb_bits(a_limbs < b_limbs ? a_limbs : b_limbs);
  return (a_limbs + b_limbs - (a_limbs < b_limbs ? a_limbs : b_limbs)) * log * log;
}

static uint64_t block_work(algt_ctx *cx, algt_nat a) {
  algt_nat top = a.big ? algt_nat_log2(cx, a) : ALGT_ZERO;
  return FROZEN_BLOCK + (top.big ? FROZEN_POSITION_LIMB * (bulk_of(cx, top).limbs + 1) : 0);
}

algt_nat algt_frozen_made(algt_meter *meter, algt_nat a) {
  if (!a.big || !algt_frozen_charge(meter, 0))
    return a;
  bulk size = bulk_of(meter->cx, a);
  if (algt_require(meter->cx, size.limbs <= FROZEN_LIMBS, ALGT_INTEGER_LIMIT))
    algt_frozen_charge(
        meter, size.limbs * (size.limbs > FROZEN_MANY_LIMBS ? FROZEN_LONG_LIMB : FROZEN_LIMB) +
                   (size.is_sparse ? size.blocks * block_work(meter->cx, a) : 0));
  return a;
}

/* Block by block, or written out, whichever is less work. */
algt_nat algt_frozen_multiply(algt_meter *meter, algt_nat a, algt_nat b) {
  algt_ctx *cx = meter->cx;
  if (algt_nat_is(a, 1) || algt_nat_is(b, 1))
    return algt_nat_mul(cx, a, b);
  bulk x = bulk_of(cx, a), y = bulk_of(cx, b);
  algt_word work = product_work(x.limbs, y.limbs);
  if (x.is_sparse || y.is_sparse)
    work += (algt_word)x.blocks * y.blocks * (FROZEN_PAIR + block_work(cx, a) + block_work(cx, b)) +
            (algt_word)FROZEN_PAIR_LIMB * (x.blocks * y.limbs + y.blocks * x.limbs);
  uint64_t written_out = product_work((x.bits + 63) / 64, (y.bits + 63) / 64);
  if (x.bits + y.bits <= ALGT_FROZEN_BITS && written_out < work)
    work = written_out;
  if (!algt_frozen_charge(meter, work))
    return ALGT_ONE;
  return algt_frozen_made(meter, algt_nat_mul(cx, a, b));
}

/* A giant is divided block by block, and only the quotient shows how much work that was. */
static algt_division frozen_divide(algt_meter *meter, algt_nat a, algt_nat b) {
  algt_ctx *cx = meter->cx;
  algt_frozen_charge(meter, 0);
  algt_division split = algt_nat_divide(cx, a, b);
  algt_frozen_made(meter, split.quotient);
  algt_frozen_made(meter, split.remainder);
  if (algt_bit_length(a) <= ALGT_FROZEN_BITS || algt_nat_is(b, 1) || !algt_ok(cx))
    return split;
  algt_word block = block_work(cx, a), step = FROZEN_BLOCKS_IN_SHIFT * block;
  if (!algt_is_power_of_two(cx, b))
    step = FROZEN_BLOCKS_IN_STEP * block +
           (FROZEN_PAIR + block) * (bulk_of(cx, a).blocks + bulk_of(cx, b).blocks);
  algt_frozen_charge(meter, step * bulk_of(cx, split.quotient).blocks);
  return split;
}

static algt_rat frozen_reduce(algt_meter *meter, algt_rat x) {
  if (x.reduced || algt_nat_is(x.den, 1))
    return x;
  uint64_t a = bulk_of(meter->cx, x.num).limbs, b = bulk_of(meter->cx, x.den).limbs;
  uint64_t shorter = a < b ? a : b;
  if (!algt_frozen_charge(meter, 3 * product_work(a, b) + 32 * product_work(shorter, shorter)))
    return x;
  algt_nat gcd = algt_nat_gcd(meter->cx, x.num, x.den);
  x.num = frozen_divide(meter, x.num, gcd).quotient;
  x.den = frozen_divide(meter, x.den, gcd).quotient;
  return x;
}

/* ---- Powers ---- */

/* A little over 2^32 log2(a), for a dense a > 1: each squaring of its top limb gives one bit. */
static uint64_t frozen_log2(algt_ctx *cx, algt_nat a) {
  uint64_t bits = algt_bit_length(a), log = bits - 1;
  uint64_t top = bits > 64 ? algt_low_limb(algt_nat_shr(cx, a, algt_nat_of(bits - 64)))
                           : algt_low_limb(a) << (64 - bits);
  for (int digit = 0; digit < 32; digit++) {
    algt_word square = (algt_word)top * top;
    log = 2 * log + (uint64_t)(square >> 127);
    top = (uint64_t)(square >> (63 + log % 2));
  }
  return log + 2;
}

static algt_nat frozen_odd_power(algt_meter *meter, algt_nat odd, uint64_t exponent) {
  algt_ctx *cx = meter->cx;
  if (algt_nat_is(odd, 1) || exponent == 1 || !algt_ok(cx))
    return odd;
  if (bulk_of(cx, odd).is_sparse) {
    algt_require(cx, exponent < FROZEN_SPARSE_EXPONENT, ALGT_INTEGER_LIMIT);
    algt_nat root = frozen_odd_power(meter, odd, exponent / 2);
    algt_nat square = algt_frozen_multiply(meter, root, root);
    return exponent % 2 ? algt_frozen_multiply(meter, square, odd) : square;
  }
  algt_word bits = (algt_word)frozen_log2(cx, odd) * exponent >> 32;
  if (!algt_require(cx, bits < ALGT_FROZEN_FRESH_BITS, ALGT_INTEGER_LIMIT) ||
      !algt_frozen_charge(meter, product_work((uint64_t)bits / 64, (uint64_t)bits / 64)))
    return odd;
  return algt_power(cx, odd, algt_nat_of(exponent));
}

static algt_nat frozen_natural_power(algt_meter *meter, algt_nat base, algt_nat exponent) {
  algt_ctx *cx = meter->cx;
  if (algt_nat_is(exponent, 0) || algt_nat_is(base, 0) || !algt_ok(cx))
    return algt_nat_is(exponent, 0) ? ALGT_ONE : base;
  algt_nat zeros = algt_trailing_zeros(cx, base);
  algt_nat odd = frozen_odd_power(meter, algt_nat_shr(cx, base, zeros), algt_saturate(exponent));
  algt_nat shift = algt_frozen_multiply(meter, zeros, exponent);
  return algt_frozen_made(meter, algt_nat_shl(cx, odd, shift));
}

algt_rat algt_frozen_power(algt_meter *meter, algt_rat base, algt_rat exponent) {
  algt_ctx *cx = meter->cx;
  algt_division whole = {exponent.num, ALGT_ZERO};
  if (!algt_nat_is(exponent.den, 1))
    whole = frozen_divide(meter, exponent.num, exponent.den);
  algt_require(cx, !exponent.negative && algt_nat_is(whole.remainder, 0), ALGT_NOT_NATURAL);
  base = frozen_reduce(meter, base);
  algt_nat den = frozen_natural_power(meter, base.den, whole.quotient);
  algt_require(cx, counted_bits(bulk_of(cx, den)) <= ALGT_FROZEN_DENOMINATOR_BITS,
               ALGT_DENOMINATOR_LIMIT);
  return (algt_rat){frozen_natural_power(meter, base.num, whole.quotient), den,
                    base.negative && algt_low_limb(whole.quotient) % 2, true};
}

/* ---- Fractions ---- */

/* Whether what is left of a long continued fraction, which has no runs to skip, reduces enough. */
static bool frozen_rest_fits(algt_ctx *cx, algt_nat num, algt_nat den, uint64_t room) {
  if (room > ALGT_FROZEN_DENOMINATOR_BITS / 2)
    room = ALGT_FROZEN_DENOMINATOR_BITS / 2;
  return !den.big ||
         algt_bit_length(den) <=
             room + algt_bit_length(algt_bounded_gcd(cx, num, den, room, ALGT_DENOMINATOR_LIMIT));
}

/* Whether the terms of num/den < 1 keep within the limit on denominators. Each counts for its bits
** less one, until the rest is sure to fit, or is long and has to be judged whole. */
static bool frozen_terms_fit(algt_meter *meter, algt_nat num, algt_nat den) {
  algt_ctx *cx = meter->cx;
  uint64_t room = ALGT_FROZEN_DENOMINATOR_BITS;
  for (unsigned terms = 0; !algt_nat_is(num, 0) && algt_bit_length(den) > room; terms++) {
    if (terms >= FROZEN_FEW_TERMS && !bulk_of(cx, num).is_sparse && !bulk_of(cx, den).is_sparse)
      return frozen_rest_fits(cx, num, den, room);
    algt_division step = frozen_divide(meter, den, num);
    uint64_t bits = counted_bits(bulk_of(cx, step.quotient)) - 1;
    if (!algt_ok(cx) || bits > room)
      return false;
    room -= bits;
    den = num;
    num = step.remainder;
  }
  return true;
}

algt_blob algt_frozen_encode(algt_meter *meter, algt_rat x) {
  algt_ctx *cx = meter->cx;
  algt_nat rest = frozen_divide(meter, x.num, x.den).remainder;
  if (x.negative && !algt_nat_is(rest, 0) && algt_bit_length(x.den) > ALGT_FROZEN_DENOMINATOR_BITS)
    rest = algt_nat_sub(cx, x.den, rest); /* what it has above its floor */
  algt_require(cx, algt_ok(cx) && frozen_terms_fit(meter, rest, x.den), ALGT_DENOMINATOR_LIMIT);
  return algt_frozen_charge(meter, 0) ? algt_blob_encode(cx, x) : (algt_blob){NULL, 0};
}
