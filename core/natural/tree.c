#include "natural/tree.h"

#include "natural/dense.h"
#include "natural/sparse_sum.h"

#include <string.h>

algt_int algt_block_value(algt_ctx *cx, const algt_block *block) {
  bool negative = algt_block_sign(block) < 0;
  if (block->count == 1)
    return algt_int_of(negative, algt_nat_of(algt_magnitude((int64_t)block->digits[0])));
  mp_limb_t *limbs = algt_alloc_limbs(cx, block->count);
  if (!limbs)
    return algt_int_of(false, ALGT_ZERO);
  algt_block_to_limbs(limbs, block, 0);
  if (negative)
    mpn_neg(limbs, limbs, (mp_size_t)block->count);
  return algt_int_of(negative, algt_dense_from_limbs(cx, limbs, block->count));
}

bool algt_digits_apart(algt_ctx *cx, size_t *digits, algt_nat from, algt_nat to, size_t most) {
  /* A small distance equals the distance of the low limbs, which leaves one case to check. */
  uint64_t bits = algt_low_limb(to) - algt_low_limb(from);
  *digits = (size_t)(bits / 64);
  return bits / 64 <= most && algt_nat_cmp(cx, algt_offset(cx, from, (int64_t)bits), to) == 0;
}

/* Compares blocks that end at the same position. The shorter is followed by a zero digit. */
static int compare_blocks(const algt_block *x, const algt_block *y) {
  for (size_t down = 1; down <= x->count || down <= y->count; down++) {
    int64_t a = down <= x->count ? (int64_t)x->digits[x->count - down] : 0;
    int64_t b = down <= y->count ? (int64_t)y->digits[y->count - down] : 0;
    if (a != b)
      return a < b ? -1 : 1;
  }
  return 0;
}

int algt_tree_cmp(algt_ctx *cx, const algt_big *a, const algt_big *b) {
  const algt_block *x = a->blocks + a->count, *y = b->blocks + b->count;
  while (x > a->blocks && y > b->blocks) {
    x--, y--;
    if (!algt_spend(cx, cx->budget->visit_time + x->count))
      return 0;
    int higher = algt_nat_cmp(cx, x->top, y->top);
    if (higher != 0)
      return higher > 0 ? algt_block_sign(x) : -algt_block_sign(y);
    int order = compare_blocks(x, y);
    if (order != 0)
      return order;
  }
  if (x > a->blocks)
    return algt_block_sign(x - 1);
  return y > b->blocks ? -algt_block_sign(y - 1) : 0;
}

/* Whether all that lies below a digit is negative, and so borrows one from it. */
static bool is_borrowed_from(const algt_big *tree, const algt_block *block, size_t digit) {
  if (digit > 0)
    return (int64_t)block->digits[digit - 1] < 0;
  return block > tree->blocks && algt_block_sign(block - 1) < 0;
}

int algt_tree_top_bit(const algt_big *tree) {
  const algt_block *block = &tree->blocks[tree->count - 1];
  size_t top = block->count - 1;
  mp_limb_t limb = block->digits[top] - is_borrowed_from(tree, block, top);
  if (limb != 0 || top == 0)
    return (int)algt_limb_bits(limb) - 1;
  limb = block->digits[top - 1] - is_borrowed_from(tree, block, top - 1);
  return (int)algt_limb_bits(limb) - 65;
}

bool algt_nat_bit(algt_ctx *cx, algt_nat a, algt_nat position) {
  uint64_t at = algt_saturate(position), bit = algt_low_limb(position) % 64;
  if (!algt_is_tree(a))
    return at < algt_bit_length(a) && (a.big ? a.big->limbs[at / 64] >> bit : a.word >> at) & 1;
  position = algt_offset(cx, position, -(int64_t)bit);
  for (size_t i = a.big->count, digit; i-- > 0;) {
    const algt_block *block = &a.big->blocks[i];
    if (algt_nat_cmp(cx, block->low, position) > 0)
      continue;
    if (!algt_digits_apart(cx, &digit, block->low, position, block->count - 1))
      return algt_block_sign(block) < 0;
    return (block->digits[digit] - is_borrowed_from(a.big, block, digit)) >> bit & 1;
  }
  return false;
}

algt_int algt_tree_add(algt_ctx *cx, algt_nat a, bool subtract, algt_nat b) {
  algt_sparse_sum addends = {0};
  algt_sparse_add(cx, &addends, false, a, ALGT_ZERO);
  algt_sparse_add(cx, &addends, subtract, b, ALGT_ZERO);
  return algt_sparse_total(cx, &addends);
}

/* Positions are offset all the time, and that seldom changes more than the digit at zero. */
algt_nat algt_tree_offset(algt_ctx *cx, algt_nat tree, int64_t delta) {
  const algt_block *lowest = tree.big->blocks;
  bool has_units = algt_nat_is(lowest->top, 0);
  int64_t units = has_units ? (int64_t)lowest->digits[0] : 0;
  if ((!has_units && algt_nat_below(lowest->low, 128)) ||
      __builtin_add_overflow(units, delta, &units))
    return algt_tree_add(cx, tree, delta < 0, algt_nat_of(algt_magnitude(delta))).magnitude;
  size_t kept = tree.big->count - has_units;
  if (units == 0)
    return algt_spend(cx, kept) ? algt_nat_from_blocks(cx, lowest + has_units, kept) : ALGT_ZERO;
  mp_limb_t *digit = algt_alloc_limbs(cx, 1);
  algt_block *blocks = algt_alloc(cx, (kept + 1) * sizeof *blocks);
  if (!digit || !blocks || !algt_spend(cx, cx->budget->visit_time * (kept + 1)))
    return ALGT_ZERO;
  *digit = (mp_limb_t)units;
  blocks[0] = (algt_block){.digits = digit, .count = 1};
  memcpy(blocks + 1, lowest + has_units, kept * sizeof *blocks);
  return algt_nat_from_blocks(cx, blocks, kept + 1);
}

/* Every level of a tower is one digit, so this is worth a path of its own. */
static algt_nat from_one_digit(algt_ctx *cx, mp_limb_t value, algt_nat position) {
  algt_block *block = algt_alloc(cx, sizeof *block + sizeof value);
  if (!block || !algt_spend(cx, cx->budget->visit_time))
    return ALGT_ZERO;
  mp_limb_t *digit = (mp_limb_t *)(block + 1);
  *digit = value;
  *block = (algt_block){position, position, digit, 1};
  return algt_nat_from_blocks(cx, block, 1);
}

algt_nat algt_tree_shl(algt_ctx *cx, algt_nat a, algt_nat bits) {
  unsigned odd_bits = algt_low_limb(bits) % 64;
  if (algt_nat_below(a, UINT64_C(1) << (63 - odd_bits)))
    return from_one_digit(cx, (mp_limb_t)a.word << odd_bits,
                          algt_offset(cx, bits, -(int64_t)odd_bits));
  algt_sparse_sum addends = {0};
  algt_sparse_add(cx, &addends, false, a, bits);
  return algt_sparse_total(cx, &addends).magnitude;
}

/* Shifts right by a multiple of 64. */
static algt_nat drop_digits(algt_ctx *cx, algt_nat a, algt_nat bits) {
  if (!algt_is_tree(a))
    return algt_dense_shr(cx, a, algt_saturate(bits));
  algt_sparse_sum addends = {0};
  const algt_block *end = a.big->blocks + a.big->count, *first = end;
  while (first > a.big->blocks && algt_nat_cmp(cx, first[-1].top, bits) >= 0)
    first--;
  if (first == end)
    return ALGT_ZERO;
  bool split = algt_nat_cmp(cx, first->low, bits) < 0;
  size_t dropped = split ? (size_t)((algt_low_limb(bits) - algt_low_limb(first->low)) / 64) : 0;
  if (!algt_ok(cx))
    return ALGT_ZERO;
  if (is_borrowed_from(a.big, first, dropped))
    algt_sparse_add(cx, &addends, true, ALGT_ONE, ALGT_ZERO);
  if (split) {
    algt_sparse_add_digits(cx, &addends, first->digits + dropped, first->count - dropped,
                           ALGT_ZERO);
    first++;
  }
  for (; first < end && algt_ok(cx); first++)
    algt_sparse_add_digits(cx, &addends, first->digits, first->count,
                           algt_nat_sub(cx, first->low, bits));
  return algt_sparse_total(cx, &addends).magnitude;
}

algt_nat algt_tree_shr(algt_ctx *cx, algt_nat tree, algt_nat bits) {
  uint64_t odd_bits = algt_low_limb(bits) % 64;
  algt_nat high = drop_digits(cx, tree, algt_offset(cx, bits, -(int64_t)odd_bits));
  if (odd_bits == 0)
    return high;
  if (!algt_is_tree(high))
    return algt_dense_shr(cx, high, odd_bits);
  return drop_digits(cx, algt_tree_shl(cx, high, algt_nat_of(64 - odd_bits)), algt_nat_of(64));
}

/* One term of a factor: a dense value at a position. */
typedef struct {
  algt_nat value, position;
  bool negative;
} summand;

static size_t count_summands(algt_nat a) {
  return algt_is_tree(a) ? a.big->count : 1;
}

static summand *split_into_summands(algt_ctx *cx, algt_nat a) {
  summand *summands = algt_alloc(cx, count_summands(a) * sizeof *summands);
  if (!summands)
    return NULL;
  if (!algt_is_tree(a)) {
    size_t zeros = a.big ? mpn_scan1(a.big->limbs, 0) / 64 : 0;
    if (zeros > 0)
      a = algt_dense_from_limbs(cx, a.big->limbs + zeros, a.big->count - zeros);
    summands[0] = (summand){a, algt_nat_of((algt_word)zeros * 64), false};
    return summands;
  }
  for (size_t i = 0; i < a.big->count; i++) {
    algt_int value = algt_block_value(cx, &a.big->blocks[i]);
    summands[i] = (summand){value.magnitude, a.big->blocks[i].low, value.negative};
  }
  return summands;
}

static algt_nat multiply_pairs(algt_ctx *cx, algt_nat a, algt_nat b) {
  size_t a_count = count_summands(a), b_count = count_summands(b);
  if (!algt_spend(cx, cx->budget->pair_time * a_count * b_count))
    return ALGT_ZERO;
  const summand *x = split_into_summands(cx, a), *y = split_into_summands(cx, b);
  if (!x || !y)
    return ALGT_ZERO;
  algt_sparse_sum addends = {0};
  algt_cost loop = cx->spent;
  for (size_t i = 0; i < a_count; i++) {
    for (size_t j = 0; j < b_count && algt_spend_since(cx, loop, 0); j++) {
      algt_nat product = x[i].value.big || y[j].value.big
                             ? algt_dense_mul(cx, x[i].value, y[j].value)
                             : algt_nat_mul(cx, x[i].value, y[j].value);
      algt_sparse_add(cx, &addends, x[i].negative != y[j].negative, product,
                      algt_nat_add(cx, x[i].position, y[j].position));
    }
  }
  return algt_sparse_total(cx, &addends).magnitude;
}

/* Each pair is multiplied and added up, and so is each digit, once for every block it meets. */
static uint64_t pairs_time(const algt_ctx *cx, algt_nat a, algt_nat b) {
  uint64_t a_count = count_summands(a), b_count = count_summands(b);
  uint64_t a_limbs = algt_written_bits(a) / 64, b_limbs = algt_written_bits(b) / 64;
  return 4 * (cx->budget->pair_time * a_count * b_count +
              cx->budget->digit_time * (a_count * b_limbs + b_count * a_limbs)) +
         2 * algt_product_price(cx, a_limbs, b_limbs).time;
}

algt_nat algt_tree_mul(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (algt_bit_length(a) + algt_bit_length(b) > cx->budget->max_bits)
    return multiply_pairs(cx, a, b);
  if (algt_product_price(cx, algt_limb_length(a), algt_limb_length(b)).time < pairs_time(cx, a, b))
    return algt_dense_mul(cx, a, b);
  algt_cost start = cx->spent;
  algt_nat product = multiply_pairs(cx, a, b);
  algt_refund(cx, start);
  return product;
}
