#include "stored/product.h"

#include "natural/dense.h"
#include "stored/strides.h"

/* Up to this many leaves are multiplied one by one. */
enum { SEQUENTIAL_LEAVES = 24 };

/* Entries stay below this, so that two products and a carry fit in a word. */
#define LEAF_BOUND (UINT64_C(1) << 63)

/* As many runs as fit in limbs, or one run that does not. */
typedef struct {
  uint64_t num[2], den[2];
  const algt_nat *long_run;
  algt_side side; /* of the long run */
} leaf;

static const leaf empty_leaf = {.num = {0, 1}, .den = {1, 0}};

typedef struct {
  algt_buffer leaves;
  uint64_t written_bits; /* a lower bound for the product */
} leaf_list;

static void push_leaf(algt_ctx *cx, leaf_list *list, const leaf *item) {
  list->written_bits += item->long_run
                            ? algt_written_bits(*item->long_run) - 1
                            : algt_limb_bits(item->den[0] | item->den[1] | item->num[1]) - 1;
  /* The margin is for a fraction at the limit: its writer counts the same runs another way. */
  algt_require(cx, list->written_bits <= cx->budget->max_denominator_bits / 8 * 9,
               ALGT_DENOMINATOR_LIMIT);
  algt_buffer_push(cx, &list->leaves, item, sizeof *item);
}

ALGT_INLINE bool extend_leaf(leaf *item, algt_side side, uint64_t steps) {
  algt_word num = (algt_word)steps * item->num[side] + item->num[!side];
  algt_word den = (algt_word)steps * item->den[side] + item->den[!side];
  if ((num | den) >= LEAF_BOUND)
    return false;
  item->num[!side] = (uint64_t)num;
  item->den[!side] = (uint64_t)den;
  return true;
}

/* Takes the next stride instead, if there is one that ends by `until` and the leaf has room for the
** 8 bits that it may add. Returns whether it did. */
ALGT_INLINE bool extend_by_stride(leaf *item, algt_path_reader *path, size_t until) {
  algt_side side = algt_other_side(path->side);
  uint64_t bits = algt_bits_at(&path->in, path->in.at) ^ algt_flip_if(side == ALGT_LEFT);
  const algt_read_stride *stride = &algt_read_strides[bits >> (64 - ALGT_READ_KEY_BITS)];
  const leaf old = *item;
  if (stride->length == 0 || path->in.at + stride->length > until ||
      (old.num[0] | old.num[1] | old.den[0] | old.den[1]) >= LEAF_BOUND >> 8)
    return false;
  path->in.at += stride->length;
  path->side = (algt_side)(path->side ^ stride->length % 2);
  item->num[!path->side] = stride->a * old.num[side] + stride->c * old.num[!side];
  item->den[!path->side] = stride->a * old.den[side] + stride->c * old.den[!side];
  item->num[path->side] = stride->b * old.num[side] + stride->d * old.num[!side];
  item->den[path->side] = stride->b * old.den[side] + stride->d * old.den[!side];
  return true;
}

static void push_long_run(algt_ctx *cx, leaf_list *list, algt_side side, algt_nat steps) {
  algt_nat *run = algt_alloc(cx, sizeof *run);
  if (!run)
    return;
  *run = steps;
  push_leaf(cx, list, &(leaf){.long_run = run, .side = side});
}

/* The denominator that the next leaf needs for that of the product to reach 2^bits. */
static uint64_t enough_in_leaf(const leaf_list *list, uint64_t bits) {
  uint64_t missing = bits > list->written_bits ? bits - list->written_bits : 0;
  return missing < 64 ? UINT64_C(1) << missing : UINT64_MAX;
}

/* Returns at least one leaf, or NULL on failure. */
static const leaf *gather_leaves(algt_ctx *cx, size_t *count, algt_path_reader *path, size_t until,
                                 uint64_t enough_bits) {
  leaf_list list = {0};
  leaf current = empty_leaf;
  uint64_t enough = enough_in_leaf(&list, enough_bits);
  while (path->in.at < until && (current.den[ALGT_LEFT] < enough || path->side == ALGT_LEFT) &&
         algt_path_continues(cx, path)) {
    if (extend_by_stride(&current, path, until))
      continue;
    algt_nat steps = algt_path_read(cx, path);
    bool is_short = algt_nat_below(steps, LEAF_BOUND);
    if (is_short && extend_leaf(&current, path->side, (uint64_t)steps.word))
      continue;
    push_leaf(cx, &list, &current);
    current = empty_leaf;
    if (is_short)
      extend_leaf(&current, path->side, (uint64_t)steps.word);
    else
      push_long_run(cx, &list, path->side, steps);
    enough = enough_in_leaf(&list, enough_bits);
  }
  push_leaf(cx, &list, &current);
  *count = list.leaves.size / sizeof(leaf);
  return algt_ok(cx) ? (leaf *)list.leaves.bytes : NULL;
}

static bool is_sequential(const leaf *leaves, size_t count) {
  if (count > SEQUENTIAL_LEAVES)
    return false;
  for (size_t i = 0; i < count; i++) {
    if (leaves[i].long_run)
      return false;
  }
  return true;
}

/* One bound of a product of limb leaves, built from the last leaf to the first. */
static algt_fraction sequential_bound(algt_ctx *cx, const leaf *leaves, size_t count,
                                      algt_side side) {
  mp_limb_t *nums = algt_alloc_limbs(cx, 2 * count);
  if (!nums)
    return ALGT_ROOT_INTERVAL.bound[side];
  mp_limb_t *dens = nums + count;
  nums[0] = leaves[count - 1].num[side];
  dens[0] = leaves[count - 1].den[side];
  for (size_t used = 1; used < count; used++) {
    const leaf outer = leaves[count - 1 - used];
    algt_word num = 0, den = 0;
    for (size_t i = 0; i < used; i++) {
      algt_word n = nums[i], d = dens[i];
      num += outer.num[ALGT_RIGHT] * n + outer.num[ALGT_LEFT] * d;
      den += outer.den[ALGT_RIGHT] * n + outer.den[ALGT_LEFT] * d;
      nums[i] = (mp_limb_t)num;
      dens[i] = (mp_limb_t)den;
      num >>= 64;
      den >>= 64;
    }
    nums[used] = (mp_limb_t)num;
    dens[used] = (mp_limb_t)den;
  }
  return (algt_fraction){algt_dense_from_limbs(cx, nums, count),
                         algt_dense_from_limbs(cx, dens, count)};
}

/* Where a fraction lands when the root interval is mapped onto `outer`. */
static algt_fraction place_within(algt_ctx *cx, const algt_interval *outer, algt_fraction inner) {
  const algt_fraction *left = &outer->bound[ALGT_LEFT], *right = &outer->bound[ALGT_RIGHT];
  return (algt_fraction){algt_nat_dot(cx, right->num, inner.num, left->num, inner.den),
                         algt_nat_dot(cx, right->den, inner.num, left->den, inner.den)};
}

static algt_interval nest(algt_ctx *cx, const algt_interval *outer, const algt_interval *inner) {
  return (algt_interval){{place_within(cx, outer, inner->bound[ALGT_LEFT]),
                          place_within(cx, outer, inner->bound[ALGT_RIGHT])}};
}

static algt_interval multiply_leaves(algt_ctx *cx, const leaf *leaves, size_t count) {
  algt_interval outer = ALGT_ROOT_INTERVAL;
  if (!algt_ok(cx))
    return outer;
  if (is_sequential(leaves, count))
    return (algt_interval){{sequential_bound(cx, leaves, count, ALGT_LEFT),
                            sequential_bound(cx, leaves, count, ALGT_RIGHT)}};
  if (count == 1) {
    algt_interval_step(cx, &outer, leaves->side, *leaves->long_run);
    return outer;
  }
  outer = multiply_leaves(cx, leaves, count / 2);
  algt_interval inner = multiply_leaves(cx, leaves + count / 2, count - count / 2);
  return nest(cx, &outer, &inner);
}

/* Half the work of multiply_leaves(). The last leaf is never a long run. */
static algt_fraction left_bound(algt_ctx *cx, const leaf *leaves, size_t count) {
  if (is_sequential(leaves, count))
    return sequential_bound(cx, leaves, count, ALGT_LEFT);
  algt_interval outer = multiply_leaves(cx, leaves, count / 2);
  return place_within(cx, &outer, left_bound(cx, leaves + count / 2, count - count / 2));
}

void algt_interval_step(algt_ctx *cx, algt_interval *interval, algt_side side, algt_nat steps) {
  algt_fraction fixed = interval->bound[side], *moving = &interval->bound[!side];
  moving->num = algt_nat_add(cx, moving->num, algt_nat_mul(cx, steps, fixed.num));
  moving->den = algt_nat_add(cx, moving->den, algt_nat_mul(cx, steps, fixed.den));
}

void algt_interval_follow(algt_ctx *cx, algt_interval *interval, algt_path_reader *path,
                          size_t until) {
  size_t count;
  const leaf *leaves = gather_leaves(cx, &count, path, until, ALGT_ALL_BITS);
  if (!leaves)
    return;
  algt_interval inner = multiply_leaves(cx, leaves, count);
  *interval = nest(cx, interval, &inner);
}

algt_fraction algt_path_value(algt_ctx *cx, algt_path_reader *path, uint64_t enough_bits) {
  size_t count;
  const leaf *leaves = gather_leaves(cx, &count, path, SIZE_MAX, enough_bits);
  return leaves ? left_bound(cx, leaves, count) : ALGT_ROOT_INTERVAL.bound[ALGT_LEFT];
}
