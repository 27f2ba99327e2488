/* See order_limits.h before changing anything here. Every context is that of a sort key. */
#include "text/order_limits.h"
#include "text/order.h"

#include "natural/abridged.h"
#include "stored/stored.h"
#include "text/notation.h"

// clang-format off
const algt_budget algt_order_budget = {
    .max_bits = (1 << 26) + 4096, .max_denominator_bits = (1 << 23) + 4096,
    .max_searched_bits = (1 << 22) + 2048, .max_work = 1200000000, .max_memory = 512 << 20,
    .max_nesting = 300, .max_input_nesting = 380, .poll_interval = 100000,
    .byte_time = 1, .digit_time = 4, .visit_time = 10, .block_time = 30, .run_time = 50,
    .pair_time = 100, .operation_time = 500,
    .product_time = 1, .quotient_time = 3, .gcd_time = 32, .modular_time = 2};
// clang-format on

enum {
  MAX_TEXT_WORK = 1000000000,
  SYMBOL_WORK = 100,
  TERM_WORK = 140,
  LIMB_WORK = 24,
  LONG_LIMB_WORK = 8, /* in a value of more than MANY_LIMBS */
  MANY_LIMBS = 1 << 17,
  BLOCK_WORK = 200,
  POSITION_LIMB_WORK = 400, /* for each block, where positions are long numbers themselves */
  PAIR_WORK = 400,          /* beyond the two blocks */
  PAIR_LIMB_WORK = 32,
  BLOCKS_IN_SHIFT = 12, /* for each block of a giant over a power of two */
  BLOCKS_IN_STEP = 40,  /* and of any other quotient, beyond its operands' blocks */
  MAX_SPARSE_EXPONENT = 1 << 16,
  TERMS_ONE_BY_ONE = 16,
  MAX_GARBAGE = 64 << 20,
};

/* Adds to the text's work, and gives the next operation a whole budget. Returns algt_ok(). */
static bool charge(algt_ctx *cx, algt_word work) {
  algt_sort_key *key = (algt_sort_key *)cx;
  key->garbage += (int64_t)cx->heap_size;
  algt_renew(cx);
  key->work += work;
  return algt_require(cx, key->work <= MAX_TEXT_WORK, ALGT_WORK_LIMIT);
}

/* ---- Memory. No limit counts what earlier operations took, so that must be given back. ---- */

static void move_fraction(algt_ctx *cx, algt_rat *x) {
  algt_nat_move(cx, &x->num);
  algt_nat_move(cx, &x->den);
}

static void move_key(algt_ctx *cx) {
  algt_sort_key *key = (algt_sort_key *)cx;
  algt_operand *operands = algt_buffer_move(cx, &key->operands);
  for (size_t i = 0; operands && i < key->operands.size / sizeof *operands; i++) {
    move_fraction(cx, &operands[i].value);
    algt_sparse_move(cx, &operands[i].integers);
  }
  move_fraction(cx, &key->x);
  move_fraction(cx, &key->scaled);
  move_fraction(cx, &key->rest);
}

/* Charges, and may free every value that is not in the key. After a failure even those are gone. */
static bool charge_and_tidy(algt_ctx *cx, algt_word work) {
  algt_sort_key *key = (algt_sort_key *)cx;
  if (charge(cx, work) && key->garbage > MAX_GARBAGE) {
    algt_keep_only(cx, move_key);
    key->garbage = -(int64_t)cx->heap_size;
    algt_renew(cx);
  }
  return algt_ok(cx);
}

/* ---- The work of each operation ---- */

/* A number that is not a tree counts as one block of all its limbs. */
typedef struct {
  uint64_t bits, limbs, blocks;
  bool is_sparse;
} bulk;

static bulk bulk_of(algt_ctx *cx, algt_nat a) {
  if (!algt_is_tree(a))
    return (bulk){algt_bit_length(a), algt_limb_length(a), 1, false};
  algt_abridge(cx, a); /* only for its cost, which is part of the order */
  return (bulk){algt_bit_length(a), a.big->written, a.big->count, true};
}

static uint64_t counted_bits(bulk size) {
  return size.is_sparse ? 64 * size.limbs : size.bits;
}

static uint64_t block_work(algt_ctx *cx, algt_nat a) {
  algt_nat top = a.big ? algt_nat_log2(cx, a) : ALGT_ZERO;
  return BLOCK_WORK + (top.big ? POSITION_LIMB_WORK * (bulk_of(cx, top).limbs + 1) : 0);
}

/* Charges for a value that has been made, and returns it. */
static algt_nat counted(algt_ctx *cx, algt_nat a) {
  if (a.big && charge(cx, 0)) {
    bulk size = bulk_of(cx, a);
    charge(cx, size.limbs * (size.limbs > MANY_LIMBS ? LONG_LIMB_WORK : LIMB_WORK) +
                   (size.is_sparse ? size.blocks * block_work(cx, a) : 0));
  }
  return a;
}

/* Block by block, or written out, whichever is less work. */
static algt_nat counted_product(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (algt_nat_is(a, 1) || algt_nat_is(b, 1))
    return algt_nat_mul(cx, a, b);
  bulk x = bulk_of(cx, a), y = bulk_of(cx, b);
  algt_word work = algt_product_steps(x.limbs, y.limbs);
  if (x.is_sparse || y.is_sparse)
    work += (algt_word)x.blocks * y.blocks * (PAIR_WORK + block_work(cx, a) + block_work(cx, b)) +
            (algt_word)PAIR_LIMB_WORK * (x.blocks * y.limbs + y.blocks * x.limbs);
  uint64_t written_out = algt_product_steps((x.bits + 63) / 64, (y.bits + 63) / 64);
  if (x.bits + y.bits <= cx->budget->max_bits && written_out < work)
    work = written_out;
  return charge(cx, work) ? counted(cx, algt_nat_mul(cx, a, b)) : ALGT_ONE;
}

/* A giant is divided block by block, and only the quotient shows how much work that was. */
static algt_division counted_division(algt_ctx *cx, algt_nat a, algt_nat b) {
  charge(cx, 0);
  algt_division split = algt_nat_divide(cx, a, b);
  counted(cx, split.quotient);
  counted(cx, split.remainder);
  if (!algt_is_giant(cx, a) || algt_nat_is(b, 1) || !algt_ok(cx))
    return split;
  algt_word block = block_work(cx, a), step = BLOCKS_IN_SHIFT * block;
  if (!algt_is_power_of_two(cx, b))
    step = BLOCKS_IN_STEP * block +
           (PAIR_WORK + block) * (bulk_of(cx, a).blocks + bulk_of(cx, b).blocks);
  charge(cx, step * bulk_of(cx, split.quotient).blocks);
  return split;
}

static algt_rat counted_reduction(algt_ctx *cx, algt_rat x) {
  if (x.reduced)
    return x;
  uint64_t a = bulk_of(cx, x.num).limbs, b = bulk_of(cx, x.den).limbs;
  if (!charge(cx, algt_gcd_price(cx, a, b).time))
    return x;
  algt_nat gcd = algt_nat_gcd(cx, x.num, x.den);
  x.num = counted_division(cx, x.num, gcd).quotient;
  x.den = counted_division(cx, x.den, gcd).quotient;
  return x;
}

static algt_nat counted_odd_power(algt_ctx *cx, algt_nat odd, uint64_t exponent) {
  if (algt_nat_is(odd, 1) || exponent == 1 || !algt_ok(cx))
    return odd;
  if (bulk_of(cx, odd).is_sparse) {
    algt_require(cx, exponent < MAX_SPARSE_EXPONENT, ALGT_INTEGER_LIMIT);
    algt_nat root = counted_odd_power(cx, odd, exponent / 2);
    algt_nat square = counted_product(cx, root, root);
    return exponent % 2 ? counted_product(cx, square, odd) : square;
  }
  uint64_t dropped = algt_bit_length(odd) > 64 ? algt_bit_length(odd) - 64 : 0;
  algt_nat top = algt_nat_shr(cx, odd, algt_nat_of(dropped));
  bool fits_limb = (algt_word)algt_bit_length(odd) * exponent < 64;
  algt_word bits =
      fits_limb ? 0 : (algt_word)(algt_scaled_log2(cx, top) + (dropped << 32)) * exponent >> 32;
  uint64_t limbs = algt_saturate(algt_nat_of(bits / 64));
  return charge(cx, algt_product_steps(limbs, limbs)) ? algt_power(cx, odd, algt_nat_of(exponent))
                                                      : odd;
}

static algt_nat counted_power(algt_ctx *cx, algt_nat base, algt_nat exponent) {
  if (algt_nat_is(exponent, 0) || algt_nat_is(base, 0) || !algt_ok(cx))
    return algt_nat_is(exponent, 0) ? ALGT_ONE : base;
  algt_nat zeros = algt_trailing_zeros(cx, base);
  algt_nat odd = counted_odd_power(cx, algt_nat_shr(cx, base, zeros), algt_saturate(exponent));
  algt_nat power = counted(cx, algt_nat_shl(cx, odd, counted_product(cx, zeros, exponent)));

  /* A tower's height is how often its logarithm is sparse, which may be one more than its depth. */
  algt_nat log = power.big && power.big->depth == cx->budget->max_nesting ? power : ALGT_ZERO;
  for (unsigned height = 1; algt_ok(cx) && bulk_of(cx, log).is_sparse; height++) {
    algt_require(cx, height <= cx->budget->max_nesting, ALGT_NESTING_LIMIT);
    log = algt_nat_log2(cx, log);
  }
  return power;
}

/* ---- Power notation. Only a power reduces a fraction. ---- */

static algt_rat key_add(algt_ctx *cx, algt_rat x, algt_rat y) {
  if (algt_nat_cmp(cx, x.den, y.den) != 0) {
    x.num = counted_product(cx, x.num, y.den);
    y.num = counted_product(cx, y.num, x.den);
    x.den = counted_product(cx, x.den, y.den);
  }
  if (algt_nat_is(x.num, 0) || algt_nat_is(y.num, 0))
    return algt_nat_is(y.num, 0) ? algt_rat_of(x.negative, x.num, x.den)
                                 : algt_rat_of(y.negative, y.num, x.den);
  algt_int sum = x.negative == y.negative ? algt_int_of(false, algt_nat_add(cx, x.num, y.num))
                                          : algt_difference(cx, x.num, y.num);
  return algt_rat_of(x.negative != sum.negative, counted(cx, sum.magnitude), x.den);
}

static algt_rat key_multiply(algt_ctx *cx, algt_rat x, algt_rat y) {
  algt_nat num = counted_product(cx, x.num, y.num);
  return algt_rat_of(x.negative != y.negative, num, counted_product(cx, x.den, y.den));
}

static algt_rat key_power(algt_ctx *cx, algt_rat base, algt_rat exponent) {
  algt_division whole = {exponent.num, ALGT_ZERO};
  if (!algt_nat_is(exponent.den, 1))
    whole = counted_division(cx, exponent.num, exponent.den);
  algt_require(cx, !exponent.negative && algt_nat_is(whole.remainder, 0), ALGT_NOT_NATURAL);
  base = counted_reduction(cx, base);
  algt_nat den = counted_power(cx, base.den, whole.quotient);
  algt_require(cx, counted_bits(bulk_of(cx, den)) <= cx->budget->max_denominator_bits,
               ALGT_DENOMINATOR_LIMIT);
  return (algt_rat){counted_power(cx, base.num, whole.quotient), den,
                    base.negative && algt_low_limb(whole.quotient) % 2, true};
}

static void count_term(algt_ctx *cx) {
  charge(cx, TERM_WORK);
}

static void count_symbol(algt_ctx *cx) {
  charge_and_tidy(cx, SYMBOL_WORK);
}

void algt_key_calculate(algt_sort_key *key, algt_text text) {
  static const algt_arithmetic own = {key_add, key_multiply, key_power,
                                      counted, count_term,   count_symbol};
  key->x = algt_notation_parse(&key->cx, text, &own, &key->operands);
}

/* ---- Fractions ---- */

/* Whether the terms of `rest`, which is below 1, keep within the limit on denominators. Each counts
** for its bits less one, until what is left is sure to fit, or has no runs and is judged whole. */
static bool terms_fit(algt_ctx *cx, algt_rat *rest) {
  uint64_t room = cx->budget->max_denominator_bits;
  for (unsigned terms = 0; !algt_nat_is(rest->num, 0) && algt_bit_length(rest->den) > room;
       terms++) {
    if (terms >= TERMS_ONE_BY_ONE && !bulk_of(cx, rest->num).is_sparse &&
        !bulk_of(cx, rest->den).is_sparse) {
      room = room < cx->budget->max_searched_bits ? room : cx->budget->max_searched_bits;
      return !rest->den.big ||
             algt_bit_length(rest->den) <=
                 room + algt_bit_length(algt_bounded_gcd(cx, rest->num, rest->den, room,
                                                         ALGT_DENOMINATOR_LIMIT));
    }
    algt_division step = counted_division(cx, rest->den, rest->num);
    uint64_t bits = counted_bits(bulk_of(cx, step.quotient)) - 1;
    *rest = algt_rat_of(false, step.remainder, rest->num);
    if (bits > room || !charge_and_tidy(cx, 0))
      return false;
    room -= bits;
  }
  return true;
}

void algt_key_store(algt_sort_key *key, algt_rat scaled) {
  algt_ctx *cx = &key->cx;
  algt_rat x = key->scaled = scaled;
  key->rest = algt_rat_of(false, counted_division(cx, x.num, x.den).remainder, x.den);
  if (x.negative && !algt_nat_is(key->rest.num, 0) &&
      algt_bit_length(x.den) > cx->budget->max_denominator_bits)
    key->rest.num = algt_nat_sub(cx, x.den, key->rest.num); /* what it has above its floor */
  if (algt_require(cx, algt_ok(cx) && terms_fit(cx, &key->rest), ALGT_DENOMINATOR_LIMIT) &&
      charge_and_tidy(cx, 0))
    key->stored = algt_blob_encode(cx, key->scaled);
}
