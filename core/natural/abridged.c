#include "natural/abridged.h"

#include "natural/dense.h"
#include "natural/tree.h"

enum { MAX_GAP_LIMBS = 2 };

static size_t gap_below(algt_ctx *cx, const algt_big *tree, size_t i) {
  algt_nat low = tree->blocks[i].low;
  size_t digits;
  if (i == 0)
    return algt_saturate(low) / 64 < MAX_GAP_LIMBS ? (size_t)low.word / 64 : MAX_GAP_LIMBS;
  return algt_digits_apart(cx, &digits, tree->blocks[i - 1].top, low, 2) ? 1 : MAX_GAP_LIMBS;
}

static algt_abridged abridge_tree(algt_ctx *cx, const algt_big *tree) {
  mp_limb_t *limbs = algt_alloc_limbs(cx, tree->written + MAX_GAP_LIMBS * tree->count), fill = 0;
  algt_anchor *anchors = algt_alloc(cx, tree->count * sizeof *anchors);
  if (!limbs || !anchors || !algt_spend(cx, cx->budget->block_time * tree->count + tree->written))
    return (algt_abridged){0};
  size_t count = 0;
  for (size_t i = 0; i < tree->count; i++) {
    size_t gap = gap_below(cx, tree, i);
    for (size_t filled = 0; filled < gap; filled++)
      limbs[count++] = fill;
    anchors[i] = (algt_anchor){(count - (gap > 0)) * 64, count * 64, tree->blocks[i].low};
    fill = algt_block_to_limbs(limbs + count, &tree->blocks[i], fill);
    count += tree->blocks[i].count;
  }
  while (limbs[count - 1] == 0)
    count--;
  return (algt_abridged){limbs, (count - 1) * 64 + algt_limb_bits(limbs[count - 1]), anchors,
                         tree->count};
}

algt_abridged algt_abridge(algt_ctx *cx, algt_nat a) {
  if (algt_is_tree(a))
    return abridge_tree(cx, a.big);
  if (a.big)
    return (algt_abridged){.limbs = a.big->limbs, .bits = algt_size(algt_bit_length(a))};
  mp_limb_t *limbs = algt_alloc_limbs(cx, 2);
  if (!limbs)
    return (algt_abridged){0};
  limbs[0] = (mp_limb_t)a.word;
  limbs[1] = (mp_limb_t)(a.word >> 64);
  return (algt_abridged){.limbs = limbs, .bits = algt_word_bits(a.word)};
}

algt_nat algt_abridged_position(algt_ctx *cx, const algt_abridged *abridged, size_t bit) {
  size_t below = 0, above = abridged->anchor_count;
  while (below < above) {
    size_t middle = (below + above) / 2;
    if (abridged->anchors[middle].from <= bit)
      below = middle + 1;
    else
      above = middle;
  }
  if (below == 0)
    return algt_nat_of(bit);
  const algt_anchor *anchor = &abridged->anchors[below - 1];
  return algt_offset(cx, anchor->position, (int64_t)bit - (int64_t)anchor->bit);
}
