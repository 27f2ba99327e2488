/* Between limbs and trees. Every large value gets its tier here. */
#include "natural/dense.h"
#include "natural/tree.h"

/* Whether a number of this many limbs is a giant or sparse, given its nonzero digits and the blocks
** that they form. A block is as much trouble as four digits. */
static bool belongs_in_tree(const algt_ctx *cx, uint64_t limbs, uint64_t digits, uint64_t blocks) {
  return limbs > cx->budget->max_bits / 64 ||
         (limbs > ALGT_MAX_SHORT_LIMBS && limbs > 4 * (digits + 4 * blocks));
}

algt_nat algt_tree_expand(algt_ctx *cx, const algt_big *tree) {
  size_t count = (size_t)tree->blocks[tree->count - 1].top.word / 64 + 1, at = 0;
  mp_limb_t *limbs = algt_alloc_limbs(cx, count), fill = 0;
  if (!limbs)
    return ALGT_ZERO;
  for (size_t i = 0; i < tree->count; i++) {
    const algt_block *block = &tree->blocks[i];
    while (at < (size_t)block->low.word / 64)
      limbs[at++] = fill;
    fill = algt_block_to_limbs(limbs + at, block, fill);
    at += block->count;
  }
  return algt_dense_from_limbs(cx, limbs, count);
}

/* Compares positions by their low limbs alone, so that checking a tree takes no work. */
static bool is_well_formed(const algt_big *tree) {
  for (const algt_block *block = tree->blocks; block < tree->blocks + tree->count; block++) {
    uint64_t low = algt_low_limb(block->low);
    if (low % 64 != 0 || algt_low_limb(block->top) - low != 64 * (block->count - 1))
      return false;
    if (block > tree->blocks && !block->low.big &&
        (block[-1].top.big || block->low.word <= block[-1].top.word + 64))
      return false;
    for (size_t i = 0; i < block->count; i++) {
      if (block->digits[i] == 0)
        return false;
    }
  }
  return algt_block_sign(&tree->blocks[tree->count - 1]) > 0;
}

algt_nat algt_nat_from_blocks(algt_ctx *cx, const algt_block *blocks, size_t count) {
  algt_big *tree = algt_alloc(cx, sizeof *tree);
  if (!tree || count == 0)
    return ALGT_ZERO;
  *tree = (algt_big){.depth = 1, .count = count, .blocks = blocks};
  for (size_t i = 0; i < count; i++) {
    tree->written += blocks[i].count;
    if (blocks[i].top.big && blocks[i].top.big->depth >= tree->depth)
      tree->depth = blocks[i].top.big->depth + 1;
  }
  ALGT_INVARIANT(is_well_formed(tree));
  algt_nat a = {0, tree};
  if (!blocks[count - 1].top.big && !belongs_in_tree(cx, algt_limb_length(a), tree->written, count))
    return algt_tree_expand(cx, tree);
  bool accepted = algt_require(cx, tree->depth <= cx->budget->max_nesting, ALGT_NESTING_LIMIT) &&
                  algt_require(cx, tree->written <= cx->budget->max_bits / 64, ALGT_INTEGER_LIMIT);
  return accepted ? a : ALGT_ZERO;
}

/* The signed digits of limbs, lowest first. There is one more of them than there are limbs. */
ALGT_INLINE mp_limb_t next_digit(const algt_big *dense, size_t i, bool *carry) {
  mp_limb_t limb = i < dense->count ? dense->limbs[i] : 0, digit = limb + *carry;
  *carry = digit < limb || (int64_t)digit < 0;
  return digit;
}

static algt_nat cut_into_tree(algt_ctx *cx, const algt_big *dense, size_t digit_count,
                              size_t block_count) {
  mp_limb_t *digits = algt_alloc_limbs(cx, digit_count);
  algt_block *blocks = algt_alloc(cx, block_count * sizeof *blocks);
  if (!digits || !blocks)
    return ALGT_ZERO;
  bool carry = false, in_block = false;
  for (size_t i = 0, count = 0; i <= dense->count; i++) {
    mp_limb_t digit = next_digit(dense, i, &carry);
    algt_nat position = algt_nat_of((algt_word)i * 64);
    if (digit != 0) {
      if (!in_block)
        blocks[count++] = (algt_block){.low = position, .digits = digits};
      blocks[count - 1].top = position;
      blocks[count - 1].count++;
      *digits++ = digit;
    }
    in_block = digit != 0;
  }
  return algt_nat_from_blocks(cx, blocks, block_count);
}

algt_nat algt_settle(algt_ctx *cx, algt_nat dense) {
  const algt_big *big = dense.big;
  /* Limbs that are neither all zeros nor all ones are digits, and settle most values quickly. */
  size_t digits = 0, blocks = 0;
  for (size_t i = 0; i <= big->count / 4; i++)
    digits += big->limbs[i] + 1 > 1;
  if (!belongs_in_tree(cx, big->count, digits, 1))
    return dense;
  digits = 0;
  bool carry = false, in_block = false;
  for (size_t i = 0; i <= big->count; i++) {
    bool is_digit = next_digit(big, i, &carry) != 0;
    digits += is_digit;
    blocks += is_digit && !in_block;
    in_block = is_digit;
  }
  return belongs_in_tree(cx, big->count, digits, blocks) ? cut_into_tree(cx, big, digits, blocks)
                                                         : dense;
}

void algt_nat_move(algt_ctx *cx, algt_nat *a) {
  algt_big *old = (algt_big *)a->big,
           *copy = old && old->count ? algt_copy(cx, old, sizeof *old) : NULL;
  if (copy && old->depth == 0) {
    copy->limbs = algt_copy(cx, old->limbs, old->count * sizeof(mp_limb_t));
  } else if (copy) {
    algt_block *blocks = algt_copy(cx, old->blocks, old->count * sizeof *blocks);
    for (size_t i = 0; blocks && i < old->count; i++) {
      blocks[i].digits = algt_copy(cx, blocks[i].digits, blocks[i].count * sizeof(mp_limb_t));
      algt_nat_move(cx, &blocks[i].low);
      algt_nat_move(cx, &blocks[i].top);
    }
    copy->blocks = blocks;
  }
  if (copy)
    *old = (algt_big){.copy = copy};
  if (old)
    a->big = old->copy;
}
