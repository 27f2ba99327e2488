/* The tree tier: arithmetic whose cost follows the size of the tree, not of the number. */
#ifndef ALGT_TREE_H
#define ALGT_TREE_H

#include "natural/tiers.h"

static inline int algt_block_sign(const algt_block *block) {
  return (int64_t)block->digits[block->count - 1] < 0 ? -1 : 1;
}

/* Writes a block as plain limbs. `fill` is what lies below it, all zeros or all ones, and the
** result is what lies above. */
static inline mp_limb_t algt_block_to_limbs(mp_limb_t *limbs, const algt_block *block,
                                            mp_limb_t fill) {
  for (size_t i = 0; i < block->count; i++) {
    limbs[i] = block->digits[i] + fill;
    fill = (mp_limb_t)((int64_t)block->digits[i] >> 63);
  }
  return fill;
}

/* The value of a block's digits, without its position. */
algt_int algt_block_value(algt_ctx *cx, const algt_block *block);

/* Whether position `to`, which is not below `from`, is at most `most` digits above it. */
bool algt_digits_apart(algt_ctx *cx, size_t *digits, algt_nat from, algt_nat to, size_t most);

/* Adopts the blocks of a value that is not negative, and picks its tier. */
algt_nat algt_nat_from_blocks(algt_ctx *cx, const algt_block *blocks, size_t count);

/* A dense value in the tier that it belongs in. */
algt_nat algt_settle(algt_ctx *cx, algt_nat dense);

/* The dense form of a tree that is no giant. */
algt_nat algt_tree_expand(algt_ctx *cx, const algt_big *tree);

int algt_tree_cmp(algt_ctx *cx, const algt_big *a, const algt_big *b);
algt_nat algt_tree_offset(algt_ctx *cx, algt_nat tree, int64_t delta);
algt_nat algt_tree_shr(algt_ctx *cx, algt_nat tree, algt_nat bits);

/* The highest one bit is this far from the top block's `top`: from -2 to 62. */
int algt_tree_top_bit(const algt_big *tree);

/* These take operands of any tier. A shift or a product takes no zero. */
algt_int algt_tree_add(algt_ctx *cx, algt_nat a, bool subtract, algt_nat b);
algt_nat algt_tree_shl(algt_ctx *cx, algt_nat a, algt_nat bits);
algt_nat algt_tree_mul(algt_ctx *cx, algt_nat a, algt_nat b);

/* Sets a mod m for a tree a, without the quotient, unless that would take over `most` time. */
bool algt_tree_residue(algt_ctx *cx, algt_nat *residue, algt_nat a, algt_nat m, uint64_t most);

/* The least time that algt_tree_residue() may take. */
uint64_t algt_residue_time(const algt_ctx *cx, algt_nat a, algt_nat m);

#endif
