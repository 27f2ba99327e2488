/* nat(n): a natural as bytes that sort as it does. */
#include "stored/format.h"

#include "natural/abridged.h"
#include "natural/dense.h"
#include "natural/sparse_sum.h"

/* How a run of equal bits ends. */
enum { RUN_TO_THE_END, RUN_TO_POSITION, RUN_OF_LENGTH };

static bool is_run(uint64_t chunk) {
  return chunk + 1 <= 1;
}

static unsigned whole_bytes(unsigned bits) {
  return (bits + 7) / 8 * 8;
}

/* ---- Writing ---- */

static void write_word(algt_ctx *cx, algt_bit_writer *out, algt_word word, uint64_t tag_flip,
                       uint64_t flip) {
  unsigned bits = whole_bytes(algt_word_bits(word));
  algt_put_bits(cx, out, (ALGT_TAG_WORD + bits / 8) ^ tag_flip, 8);
  if (bits > 64)
    algt_put_bits(cx, out, (uint64_t)(word >> 64) ^ flip, bits - 64);
  if (bits > 0)
    algt_put_bits(cx, out, (uint64_t)word ^ flip, bits > 64 ? 64 : bits);
}

/* The 64 bits below bit `at`, which is at least 64 and not above the highest. */
static uint64_t chunk_below(const mp_limb_t *limbs, size_t at) {
  return limbs[at / 64 - 1] >> at % 64 | limbs[at / 64] << (63 - at % 64) << 1;
}

/* Moves `at` down to the highest bit below it that differs from the run, if there is one. */
static bool skip_run(const mp_limb_t *limbs, size_t *at, uint64_t run) {
  size_t limb = *at / 64;
  uint64_t changes = (limbs[limb] ^ run) & ((UINT64_C(1) << *at % 64) - 1);
  while (changes == 0 && limb > 0)
    changes = limbs[--limb] ^ run;
  *at = limb * 64 + algt_limb_bits(changes) - 1;
  return changes != 0;
}

/* Writes chunks downwards from bit `at`. Returns whether a run stopped it with bits to spare. */
static bool write_chunks(algt_ctx *cx, algt_bit_writer *out, const mp_limb_t *limbs, size_t *at,
                         uint64_t flip) {
  char *room = algt_room_for_bytes(cx, out, *at / 8 + 16);
  size_t count = 0, most = *at > 0 ? (*at - 1) / 64 : 0;
  bool in_run = false;
  for (size_t top = *at; count < most && !in_run; count++) {
    uint64_t chunk = chunk_below(limbs + top / 64 - count - 1, 64 + top % 64);
    if (room)
      algt_store64(room + 8 * count, chunk ^ flip);
    else
      algt_put_bits(cx, out, chunk ^ flip, 64);
    in_run = is_run(chunk);
  }
  out->buffer.size += room ? 8 * count : 0;
  *at -= 64 * count;
  if (in_run)
    return true;
  unsigned width = (unsigned)*at, padded = whole_bytes(width);
  if (width > 0)
    algt_put_bits(cx, out, (limbs[0] << (padded - width)) ^ flip, padded);
  return false;
}

static bool is_one_bit(algt_nat n) {
  if (!algt_is_tree(n) || n.big->written > 1)
    return false;
  mp_limb_t digit = n.big->blocks[0].digits[0];
  return (digit & (digit - 1)) == 0;
}

static void write_long(algt_ctx *cx, algt_bit_writer *out, algt_nat n, uint64_t flip) {
  if (is_one_bit(n) && algt_spend(cx, cx->budget->run_time)) {
    /* The same bytes as below, for the common level of a tower. */
    algt_write_nat(cx, out, algt_nat_log2(cx, n), flip, flip);
    algt_put_bits(cx, out, flip, 64);
    algt_put_bits(cx, out, RUN_TO_THE_END ^ flip, 8);
    return;
  }
  algt_abridged abridged = algt_abridge(cx, n);
  if (!algt_ok(cx))
    return;
  size_t at = abridged.bits - 1;
  algt_nat top = algt_nat_log2(cx, n);
  algt_write_nat(cx, out, top, flip, flip);
  for (size_t start = at; write_chunks(cx, out, abridged.limbs, &at, flip); start = at) {
    uint64_t run = chunk_below(abridged.limbs, at + 64), code_flip = flip ^ run;
    int64_t written = (int64_t)(start - at);
    if (!skip_run(abridged.limbs, &at, run) || !algt_spend(cx, cx->budget->run_time)) {
      algt_put_bits(cx, out, RUN_TO_THE_END ^ code_flip, 8);
      return;
    }
    algt_nat position = algt_abridged_position(cx, &abridged, at);
    algt_nat skipped = algt_nat_sub(cx, algt_offset(cx, top, -written - 1), position);
    if (algt_nat_cmp(cx, position, skipped) <= 0) {
      algt_put_bits(cx, out, RUN_TO_POSITION ^ code_flip, 8);
      algt_write_nat(cx, out, position, code_flip, code_flip);
    } else {
      algt_put_bits(cx, out, RUN_OF_LENGTH ^ code_flip, 8);
      algt_write_nat(cx, out, skipped, ~code_flip, ~code_flip);
    }
    top = position;
  }
}

void algt_write_nat(algt_ctx *cx, algt_bit_writer *out, algt_nat n, uint64_t tag_flip,
                    uint64_t flip) {
  if (!n.big) {
    write_word(cx, out, n.word, tag_flip, flip);
    return;
  }
  algt_put_bits(cx, out, ALGT_TAG_LONG ^ tag_flip, 8);
  write_long(cx, out, n, flip);
}

/* ---- Reading ---- */

static algt_nat read_long(algt_ctx *cx, algt_bit_reader *in, uint64_t flip, unsigned depth);

ALGT_INLINE algt_nat read_word(algt_ctx *cx, algt_bit_reader *in, unsigned bits, uint64_t flip) {
  algt_word word = 0;
  if (bits > 64)
    word = (algt_word)algt_take_bits(in, bits - 64, flip) << 64;
  if (bits > 0)
    word |= algt_take_bits(in, bits > 64 ? 64 : bits, flip);
  algt_require(cx, whole_bytes(algt_word_bits(word)) == bits && !algt_overran(in), ALGT_BAD_BLOB);
  return algt_nat_of(word);
}

ALGT_INLINE algt_nat read_nested(algt_ctx *cx, algt_bit_reader *in, uint64_t tag_flip,
                                 uint64_t flip, unsigned depth) {
  uint64_t tag = (algt_take_bits(in, 8, 0) ^ tag_flip) & 0xFF;
  if (!algt_require(cx, tag >= ALGT_TAG_WORD && tag <= ALGT_TAG_LONG, ALGT_BAD_BLOB))
    return ALGT_ZERO;
  if (tag != ALGT_TAG_LONG)
    return read_word(cx, in, 8 * (unsigned)(tag - ALGT_TAG_WORD), flip);
  if (!algt_require(cx, depth < cx->budget->max_input_nesting, ALGT_NESTING_LIMIT) ||
      !algt_spend(cx, 0))
    return ALGT_ZERO;
  return read_long(cx, in, flip, depth);
}

/* How many of the `left` bits come before a chunk that starts a run, as the BLOB's end does. */
static uint64_t measure_chunks(const algt_bit_reader *in, uint64_t left) {
  uint64_t most = left > 0 ? (left - 1) / 64 : 0; /* of a giant, far more than a size_t holds */
  size_t count = 0, aligned = algt_aligned_chunks(in);
  for (; count < most && count < aligned; count++) {
    if (is_run(algt_load64(algt_next_byte(in) + 8 * count)))
      return 64 * count;
  }
  for (; count < most; count++) {
    if (is_run(algt_bits_at(in, in->at + 64 * count)))
      return 64 * count;
  }
  return left;
}

/* The next `width` bits, under a leading bit that is not stored. */
static algt_nat read_chunks(algt_ctx *cx, algt_bit_reader *in, uint64_t width, bool leading,
                            uint64_t flip) {
  if (width == 0 || !algt_require(cx, width <= cx->budget->max_bits, ALGT_INTEGER_LIMIT))
    return algt_nat_of(leading);
  size_t whole = (size_t)(width / 64);
  unsigned odd_bits = width % 64;
  mp_limb_t *limbs = algt_alloc_limbs(cx, whole + 1);
  if (!limbs)
    return ALGT_ZERO;
  /* The chunks go in as they lie, left-aligned, and then all move down together. */
  size_t aligned = algt_aligned_chunks(in) < whole ? algt_aligned_chunks(in) : whole;
  const uint8_t *bytes = aligned ? algt_next_byte(in) : NULL;
  mp_limb_t *chunks = limbs + (odd_bits > 0);
  for (size_t i = 0; i < aligned; i++)
    chunks[whole - 1 - i] = algt_load64(bytes + 8 * i) ^ flip;
  in->at += 64 * aligned;
  for (size_t i = aligned; i < whole; i++)
    chunks[whole - 1 - i] = algt_take_bits(in, 64, flip);
  mp_limb_t padding = 0;
  if (odd_bits > 0) {
    limbs[0] = algt_take_bits(in, whole_bytes(odd_bits), flip) << (64 - whole_bytes(odd_bits));
    padding = mpn_rshift(limbs, limbs, (mp_size_t)whole + 1, 64 - odd_bits);
  }
  limbs[whole] = (odd_bits > 0 ? limbs[whole] : 0) | (mp_limb_t)leading << odd_bits;
  algt_require(cx, padding == 0 && !algt_overran(in), ALGT_BAD_BLOB);
  return algt_dense_from_limbs(cx, limbs, whole + 1);
}

/* Reads where a run stops, given the position `top` just above its first chunk. Returns false if
** it goes to the end. */
static bool read_run_end(algt_ctx *cx, algt_bit_reader *in, algt_nat *top, uint64_t code_flip,
                         unsigned depth) {
  uint64_t code = algt_take_bits(in, 8, code_flip);
  if (!algt_require(cx, code <= RUN_OF_LENGTH && !algt_overran(in), ALGT_BAD_BLOB) ||
      code == RUN_TO_THE_END)
    return false;
  uint64_t flip = code == RUN_TO_POSITION ? code_flip : ~code_flip;
  algt_nat stored = read_nested(cx, in, flip, flip, depth + 1);
  algt_int other = algt_difference(cx, algt_offset(cx, *top, -65), stored);
  int order = other.negative ? 1 : algt_nat_cmp(cx, stored, other.magnitude);
  *top = code == RUN_TO_POSITION ? stored : other.magnitude;
  return algt_require(cx, order < 0 || (order == 0 && code == RUN_TO_POSITION), ALGT_BAD_BLOB);
}

/* A run of ones from position p up to q is added as 2^q - 2^p. */
static algt_nat read_long(algt_ctx *cx, algt_bit_reader *in, uint64_t flip, unsigned depth) {
  algt_nat top = read_nested(cx, in, flip, flip, depth + 1);
  algt_sparse_sum addends = {0};
  algt_require(cx, !algt_nat_below(top, 128), ALGT_BAD_BLOB);
  for (bool leading = true; algt_spend(cx, cx->budget->run_time);) {
    uint64_t left = algt_saturate(top), width = measure_chunks(in, left);
    algt_nat bits = read_chunks(cx, in, width, leading, flip);
    if (width == left) {
      if (addends.items.size == 0)
        return bits;
      algt_sparse_add(cx, &addends, false, bits, ALGT_ZERO);
      break;
    }
    uint64_t run = algt_take_bits(in, 64, flip);
    top = algt_offset(cx, top, -(int64_t)width);
    algt_nat position = top;
    bool to_the_end = !read_run_end(cx, in, &top, flip ^ run, depth);
    if (to_the_end && !run && addends.items.size == 0)
      return algt_nat_shl(cx, bits, position);
    algt_sparse_add(cx, &addends, false, run ? algt_nat_succ(cx, bits) : bits, position);
    if (to_the_end) {
      algt_sparse_add(cx, &addends, true, algt_nat_of(run & 1), ALGT_ZERO);
      break;
    }
    algt_sparse_add(cx, &addends, true, algt_nat_of(run & 2), top);
    leading = !run;
  }
  return algt_sparse_total(cx, &addends).magnitude;
}

algt_nat algt_read_nat(algt_ctx *cx, algt_bit_reader *in, uint64_t tag_flip, uint64_t flip) {
  return read_nested(cx, in, tag_flip, flip, 0);
}
