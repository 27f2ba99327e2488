/* A sparse sum is found by sorting its items, adding up each cluster of items that touch, and
** cutting the results into blocks. The gaps between clusters are never visited. */
#include "natural/sparse_sum.h"

#include "natural/dense.h"
#include "natural/tree.h"

#include <string.h>

enum { MIN_REVERSED = 8, MAX_RESERVED_BLOCKS = 4096, MAX_PACKED_GAP = 512 };

typedef struct {
  algt_nat low; /* a multiple of 64 */
  const mp_limb_t *digits;
  ALGT_WIDE const algt_block
      *source; /* the block that the item is, neither moved nor negated; or NULL */
  ALGT_WIDE uint32_t count;
  uint32_t offset; /* in digits from the start of its cluster */
  uint8_t shift;   /* further bits above `low` */
  bool negative;
  bool balanced; /* whether the digits are signed, as a block's are */
} addend;

static void push_item(algt_ctx *cx, algt_sparse_sum *addends, const addend *item) {
  if (algt_spend(cx, 2 * cx->budget->block_time +
                         (item->source ? 0 : cx->budget->digit_time * (uint64_t)item->count)))
    algt_buffer_push(cx, &addends->items, item, sizeof *item);
}

void algt_sparse_add_digits(algt_ctx *cx, algt_sparse_sum *addends, const mp_limb_t *digits,
                            size_t count, algt_nat position) {
  addend item = {.low = position, .digits = digits, .count = (uint32_t)count, .balanced = true};
  push_item(cx, addends, &item);
}

static void add_blocks(algt_ctx *cx, algt_sparse_sum *addends, const algt_big *tree, addend item) {
  algt_nat base = item.low;
  bool unchanged = !item.negative && item.shift == 0 && algt_nat_is(base, 0);
  item.balanced = true;
  if (!algt_buffer_grow(cx, &addends->items, (tree->count + 1) * sizeof item))
    return;
  for (size_t i = 0; i < tree->count && algt_ok(cx); i++) {
    const algt_block *block = &tree->blocks[i];
    item.low = algt_nat_add(cx, block->low, base);
    item.digits = block->digits;
    item.count = (uint32_t)block->count;
    item.source = unchanged ? block : NULL;
    push_item(cx, addends, &item);
  }
}

void algt_sparse_add(algt_ctx *cx, algt_sparse_sum *addends, bool negative, algt_nat value,
                     algt_nat position) {
  if (algt_nat_is(value, 0))
    return;
  addend item = {.shift = algt_low_limb(position) % 64, .negative = negative};
  item.low = algt_offset(cx, position, -(int64_t)item.shift);
  if (algt_is_tree(value)) {
    add_blocks(cx, addends, value.big, item);
    return;
  }
  if (value.big) {
    item.digits = value.big->limbs;
    item.count = (uint32_t)value.big->count;
  } else {
    mp_limb_t *limbs = algt_alloc_limbs(cx, 2);
    if (!limbs)
      return;
    limbs[0] = (mp_limb_t)value.word;
    limbs[1] = (mp_limb_t)(value.word >> 64);
    item.digits = limbs;
    item.count = limbs[1] ? 2 : 1;
  }
  push_item(cx, addends, &item);
}

void algt_sparse_move(algt_ctx *cx, algt_sparse_sum *addends) {
  addend *items = algt_buffer_move(cx, &addends->items);
  size_t count = addends->items.size / sizeof *items;
  algt_block *copy = algt_alloc(cx, (2 * count + 1) * sizeof *copy);
  const algt_block *next = NULL;
  for (size_t i = 0; copy && i < count && algt_ok(cx); i++) {
    algt_nat_move(cx, &items[i].low);
    items[i].digits = algt_copy(cx, items[i].digits, items[i].count * sizeof(mp_limb_t));
    if (!items[i].source)
      continue;
    copy += items[i].source == next ? 1 : 2; /* so that neighbours, and no others, stay so */
    next = items[i].source + 1;
    *copy = (algt_block){items[i].low, items[i].source->top, items[i].digits, items[i].count};
    algt_nat_move(cx, &copy->top);
    items[i].source = copy;
  }
}

/* Neighbouring blocks of one tree are in order and apart. Knowing so without looking at their
** positions keeps a small change to a tree from walking all of it. */
static bool are_neighbours(const addend *a, const addend *b) {
  return a->source && a->source + 1 == b->source;
}

static bool in_order(algt_ctx *cx, const addend *a, const addend *b) {
  algt_spend(cx, cx->budget->visit_time);
  return are_neighbours(a, b) || algt_nat_cmp(cx, a->low, b->low) <= 0;
}

/* A merge sort, quick on the sorted stretches that most sums consist of. `spare` holds half. */
static void sort_items(algt_ctx *cx, addend *items, size_t count, addend *spare) {
  if (count < 2 || !spare || !algt_ok(cx))
    return;
  size_t half = count / 2;
  sort_items(cx, items, half, spare);
  sort_items(cx, items + half, count - half, spare);
  if (in_order(cx, &items[half - 1], &items[half]))
    return;
  memcpy(spare, items, half * sizeof *items);
  for (size_t left = 0, right = half, out = 0; left < half; out++) {
    bool from_left = right == count || in_order(cx, &spare[left], &items[right]);
    items[out] = from_left ? spare[left++] : items[right++];
  }
}

/* Stored values and power notation come highest first, which is the merge sort's worst case. */
static bool reverse_if_falling(algt_ctx *cx, addend *items, size_t count) {
  for (size_t i = 1; i < count; i++) {
    if (are_neighbours(&items[i - 1], &items[i]) || !in_order(cx, &items[i], &items[i - 1]))
      return false;
  }
  for (size_t i = 0; i < count / 2; i++) {
    addend swapped = items[i];
    items[i] = items[count - 1 - i];
    items[count - 1 - i] = swapped;
  }
  return true;
}

static size_t item_length(const addend *item) {
  return (size_t)item->count + (item->shift != 0);
}

/* Counts the leading items that touch, sets their offsets, and measures them in digits. One digit
** more is left for a carry, and another to keep the blocks apart. */
static size_t find_cluster(algt_ctx *cx, size_t *length, addend *items, size_t count) {
  size_t taken = 1;
  items[0].offset = 0;
  *length = item_length(&items[0]);
  if (count > 1 && are_neighbours(&items[0], &items[1]))
    return 1;
  for (; taken < count; taken++) {
    size_t offset;
    if (!algt_digits_apart(cx, &offset, items[0].low, items[taken].low, *length + 1))
      break;
    items[taken].offset = (uint32_t)offset;
    if (*length < offset + item_length(&items[taken]))
      *length = offset + item_length(&items[taken]);
  }
  return taken;
}

static void accumulate(algt_signed_word *columns, const addend *item) {
  for (size_t i = 0; i < item->count; i++) {
    algt_signed_word digit = item->digits[i];
    if (item->balanced)
      digit = (int64_t)item->digits[i];
    if (item->negative)
      digit = -digit;
    if (item->shift == 0) {
      columns[i] += digit;
    } else {
      columns[i] += (uint64_t)digit << item->shift;
      columns[i + 1] += digit >> (64 - item->shift);
    }
  }
}

static void cut_into_blocks(algt_ctx *cx, algt_buffer *blocks, algt_nat base,
                            const mp_limb_t *digits, size_t count) {
  for (size_t from = 0; from < count; from++) {
    if (digits[from] == 0)
      continue;
    size_t to = from + 1;
    while (to < count && digits[to] != 0)
      to++;
    algt_block block = {.digits = digits + from, .count = to - from};
    block.low = algt_offset(cx, base, (int64_t)from * 64);
    block.top = algt_offset(cx, block.low, (int64_t)(block.count - 1) * 64);
    algt_buffer_push(cx, blocks, &block, sizeof block);
    if (!algt_spend(cx, cx->budget->block_time))
      return;
    from = to;
  }
}

static void sum_cluster(algt_ctx *cx, algt_buffer *blocks, const addend *items, size_t count,
                        size_t length) {
  algt_signed_word *columns = algt_alloc(cx, (length + 1) * sizeof *columns);
  mp_limb_t *digits = algt_alloc_limbs(cx, length + 1);
  if (!columns || !digits)
    return;
  memset(columns, 0, (length + 1) * sizeof *columns);
  for (size_t i = 0; i < count; i++)
    accumulate(columns + items[i].offset, &items[i]);
  algt_signed_word carry = 0;
  for (size_t i = 0; i <= length; i++) {
    carry += columns[i];
    digits[i] = (mp_limb_t)carry;
    carry = (carry - (int64_t)digits[i]) >> 64;
  }
  cut_into_blocks(cx, blocks, items[0].low, digits, length + 1);
}

/* Returns whether the sum is negative. */
static bool sum_sorted(algt_ctx *cx, algt_buffer *blocks, addend *items, size_t count) {
  blocks->size = 0;
  for (size_t at = 0; at < count && algt_ok(cx);) {
    size_t length, taken = find_cluster(cx, &length, items + at, count - at);
    if (taken == 1 && items[at].source)
      algt_buffer_push(cx, blocks, items[at].source, sizeof(algt_block));
    else
      sum_cluster(cx, blocks, items + at, taken, length);
    at += taken;
  }
  return blocks->size > 0 && algt_block_sign((algt_block *)(blocks->bytes + blocks->size) - 1) < 0;
}

algt_int algt_sparse_total(algt_ctx *cx, algt_sparse_sum *addends) {
  addend *items = (addend *)addends->items.bytes;
  size_t count = addends->items.size / sizeof *items;
  algt_buffer blocks = {0};
  size_t reserved = count < MAX_RESERVED_BLOCKS ? count : MAX_RESERVED_BLOCKS;
  if (!algt_buffer_grow(cx, &blocks, reserved * sizeof(algt_block)))
    return algt_int_of(false, ALGT_ZERO);
  if (count < MIN_REVERSED || !reverse_if_falling(cx, items, count))
    sort_items(cx, items, count, algt_alloc(cx, count / 2 * sizeof *items));
  bool negative = sum_sorted(cx, &blocks, items, count);
  if (negative) {
    for (size_t i = 0; i < count; i++) {
      items[i].negative = !items[i].negative;
      items[i].source = NULL;
    }
    sum_sorted(cx, &blocks, items, count);
  }
  return algt_int_of(negative, algt_nat_from_blocks(cx, (algt_block *)blocks.bytes,
                                                    blocks.size / sizeof(algt_block)));
}

/* Moves the limbs and the window to the sparse sum, and returns the position of the window. */
static algt_nat flush_packed(algt_ctx *cx, algt_rising_sum *rising) {
  size_t count = rising->limbs.size / sizeof(mp_limb_t);
  algt_nat limbs = algt_dense_from_limbs(cx, (mp_limb_t *)rising->limbs.bytes, count);
  algt_nat above = algt_offset(cx, rising->base, (int64_t)count * 64);
  bool negative = rising->window < 0;
  algt_nat window = algt_nat_of((algt_word)(negative ? -rising->window : rising->window));
  algt_sparse_add(cx, &rising->far_apart, false, limbs, rising->base);
  algt_sparse_add(cx, &rising->far_apart, negative, window, above);
  rising->limbs = (algt_buffer){0};
  rising->window = 0;
  return above;
}

static void finish_limb(algt_ctx *cx, algt_rising_sum *rising) {
  mp_limb_t limb = (mp_limb_t)rising->window;
  algt_buffer_push(cx, &rising->limbs, &limb, sizeof limb);
  rising->window >>= 64;
  algt_require(cx, rising->limbs.size / sizeof limb <= cx->budget->max_bits / 64,
               ALGT_INTEGER_LIMIT);
}

void algt_rising_advance_far(algt_ctx *cx, algt_rising_sum *rising, algt_nat bits) {
  if (!algt_nat_below(bits, MAX_PACKED_GAP)) {
    algt_nat window = flush_packed(cx, rising);
    rising->base = algt_nat_add(cx, algt_offset(cx, window, rising->offset), bits);
    rising->offset = 0;
    return;
  }
  for (rising->offset += (unsigned)bits.word; rising->offset >= 64; rising->offset -= 64)
    finish_limb(cx, rising);
}

algt_nat algt_rising_total(algt_ctx *cx, algt_rising_sum *rising) {
  if (rising->far_apart.items.size > 0 || !algt_nat_is(rising->base, 0)) {
    flush_packed(cx, rising);
    return algt_sparse_total(cx, &rising->far_apart).magnitude;
  }
  if (rising->limbs.size == 0)
    return algt_nat_of((algt_word)rising->window);
  finish_limb(cx, rising);
  finish_limb(cx, rising);
  return algt_nat_from_limbs(cx, (mp_limb_t *)rising->limbs.bytes,
                             rising->limbs.size / sizeof(mp_limb_t));
}
