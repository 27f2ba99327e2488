/* Between its blocks a tree is all zeros or all ones. So two operands are walked upwards together,
** a stretch of limbs at a time, and wherever both are between blocks the result is a run too. */
#include "natural/dense.h"
#include "natural/sparse_sum.h"
#include "natural/tree.h"

typedef enum { BOTH, EITHER, JUST_ONE } bit_rule;

ALGT_INLINE algt_word apply_rule(bit_rule rule, algt_word a, algt_word b) {
  return rule == BOTH ? a & b : rule == EITHER ? a | b : a ^ b;
}

/* The limbs of an operand that are yet to be read. A dense one is like a single block at zero. */
typedef struct {
  algt_nat position; /* of `digits` */
  const mp_limb_t *digits;
  size_t count;                       /* 0 at the end */
  mp_limb_t fill;                     /* all zeros or all ones: what lies below `digits` */
  const algt_block *next_block, *end; /* NULL if dense */
} limb_reader;

static void open_next_block(limb_reader *reader) {
  if (reader->next_block == reader->end)
    return;
  const algt_block *block = reader->next_block++;
  reader->position = block->low;
  reader->digits = block->digits;
  reader->count = block->count;
}

static limb_reader reader_of(algt_ctx *cx, algt_dense *view, algt_nat a) {
  if (!algt_is_tree(a)) {
    algt_to_dense(cx, view, a);
    return (limb_reader){.digits = view->limbs, .count = view->count};
  }
  limb_reader reader = {.next_block = a.big->blocks, .end = a.big->blocks + a.big->count};
  open_next_block(&reader);
  return reader;
}

static mp_limb_t read_limb(limb_reader *reader) {
  mp_limb_t digit = *reader->digits++, limb = digit + reader->fill;
  if (reader->end)
    reader->fill = (mp_limb_t)((int64_t)digit >> 63);
  return limb;
}

static void note_read(algt_ctx *cx, limb_reader *reader, size_t count) {
  reader->count -= count;
  if (reader->count > 0)
    reader->position = algt_offset(cx, reader->position, (int64_t)count * 64);
  else
    open_next_block(reader);
}

/* A run of ones is 2^top - 2^bottom. The stretches at its two ends account for those terms. */
static void add_stretch(algt_ctx *cx, algt_sparse_sum *result, mp_limb_t *limbs, size_t count,
                        algt_nat position, bool ones_below, bool ones_above) {
  limbs[count] = mpn_add_1(limbs, limbs, (mp_size_t)count, ones_below) - ones_above;
  bool negative = limbs[count] == GMP_NUMB_MAX;
  if (negative)
    mpn_neg(limbs, limbs, (mp_size_t)count + 1);
  algt_sparse_add(cx, result, negative, algt_dense_from_limbs(cx, limbs, count + 1), position);
}

/* Reads from `lower` up to where either operand starts or ends a block. If `level`, the other is
** at the same position. */
static void combine_stretch(algt_ctx *cx, algt_sparse_sum *result, bit_rule rule,
                            limb_reader *lower, limb_reader *other, bool level) {
  size_t count = lower->count, apart;
  if (level && other->count < count)
    count = other->count;
  if (!level && other->count > 0 &&
      algt_digits_apart(cx, &apart, lower->position, other->position, count))
    count = apart;
  mp_limb_t *limbs = algt_alloc_limbs(cx, count + 1);
  if (!limbs)
    return;
  bool ones_below = apply_rule(rule, lower->fill, other->fill) != 0;
  for (size_t i = 0; i < count; i++)
    limbs[i] =
        (mp_limb_t)apply_rule(rule, read_limb(lower), level ? read_limb(other) : other->fill);
  bool ones_above = apply_rule(rule, lower->fill, other->fill) != 0;
  add_stretch(cx, result, limbs, count, lower->position, ones_below, ones_above);
  note_read(cx, lower, count);
  if (level)
    note_read(cx, other, count);
}

static algt_nat combine_trees(algt_ctx *cx, bit_rule rule, algt_nat a, algt_nat b) {
  algt_dense views[2];
  limb_reader x = reader_of(cx, &views[0], a), y = reader_of(cx, &views[1], b);
  algt_sparse_sum result = {0};
  while ((x.count > 0 || y.count > 0) && algt_ok(cx)) {
    int order = x.count == 0 ? 1 : y.count == 0 ? -1 : algt_nat_cmp(cx, x.position, y.position);
    combine_stretch(cx, &result, rule, order <= 0 ? &x : &y, order <= 0 ? &y : &x, order == 0);
  }
  return algt_sparse_total(cx, &result).magnitude;
}

static algt_nat combine_dense(algt_ctx *cx, bit_rule rule, algt_nat a, algt_nat b) {
  bool in_order = algt_bit_length(a) <= algt_bit_length(b);
  algt_dense shorter, longer;
  algt_to_dense(cx, &shorter, in_order ? a : b);
  algt_to_dense(cx, &longer, in_order ? b : a);
  size_t count = rule == BOTH ? shorter.count : longer.count;
  mp_limb_t *limbs = algt_alloc_limbs(cx, count);
  if (!limbs)
    return ALGT_ZERO;
  for (size_t i = 0; i < shorter.count; i++)
    limbs[i] = (mp_limb_t)apply_rule(rule, shorter.limbs[i], longer.limbs[i]);
  memcpy(limbs + shorter.count, longer.limbs + shorter.count,
         (count - shorter.count) * sizeof *limbs);
  return algt_nat_from_limbs(cx, limbs, count);
}

static algt_nat combine_bits(algt_ctx *cx, bit_rule rule, algt_nat a, algt_nat b) {
  if (!a.big && !b.big)
    return algt_nat_of(apply_rule(rule, a.word, b.word));
  return (algt_is_tree(a) || algt_is_tree(b) ? combine_trees : combine_dense)(cx, rule, a, b);
}

algt_nat algt_nat_and(algt_ctx *cx, algt_nat a, algt_nat b) {
  return combine_bits(cx, BOTH, a, b);
}

algt_nat algt_nat_or(algt_ctx *cx, algt_nat a, algt_nat b) {
  return combine_bits(cx, EITHER, a, b);
}

algt_nat algt_nat_xor(algt_ctx *cx, algt_nat a, algt_nat b) {
  return combine_bits(cx, JUST_ONE, a, b);
}
