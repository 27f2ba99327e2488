/* Bit strings, most significant bit first. */
#ifndef ALGT_BITS_H
#define ALGT_BITS_H

#include "context.h"

#include <gmp.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "needs a little-endian platform");

static inline uint64_t algt_load64(const uint8_t *bytes) {
  uint64_t bits;
  memcpy(&bits, bytes, sizeof bits);
  return __builtin_bswap64(bits);
}

static inline uint32_t algt_load32(const uint8_t *bytes) {
  uint32_t bits;
  memcpy(&bits, bytes, sizeof bits);
  return __builtin_bswap32(bits);
}

static inline void algt_store64(void *bytes, uint64_t bits) {
  bits = __builtin_bswap64(bits);
  memcpy(bytes, &bits, sizeof bits);
}

/* From one to eight bytes, left-aligned, without touching any beyond them. */
static inline uint64_t algt_load_short(const uint8_t *bytes, size_t size) {
  if (size >= 4)
    return (uint64_t)algt_load32(bytes) << 32 | (uint64_t)algt_load32(bytes + size - 4)
                                                    << (64 - 8 * size);
  return (uint64_t)bytes[0] << 56 | (uint64_t)bytes[size / 2] << (56 - 8 * (size / 2)) |
         (uint64_t)bytes[size - 1] << (64 - 8 * size);
}

/* Reads zeros past the end, so that callers need check algt_overran() only once in a while. */
typedef struct {
  const uint8_t *bytes;
  size_t size;
  size_t at; /* in bits */
} algt_bit_reader;

static inline bool algt_overran(const algt_bit_reader *in) {
  return in->at > in->size * 8;
}

/* 64 bits from nine bytes, after skipping fewer than eight. */
ALGT_INLINE uint64_t algt_bits_within(const uint8_t *bytes, unsigned skipped) {
  return algt_load64(bytes) << skipped | (uint64_t)bytes[8] << skipped >> 8;
}

/* The 64 bits that start at a bit offset. */
ALGT_INLINE uint64_t algt_bits_at(const algt_bit_reader *in, size_t at) {
  size_t byte = at / 8;
  if (byte + 8 < in->size)
    return algt_bits_within(in->bytes + byte, at % 8);
  return byte < in->size ? algt_load_short(in->bytes + byte, in->size - byte) << at % 8 : 0;
}

/* From 1 to 64 bits, XORed with `flip`, which is all zeros or all ones. */
ALGT_INLINE uint64_t algt_take_bits(algt_bit_reader *in, unsigned count, uint64_t flip) {
  uint64_t bits = algt_bits_at(in, in->at) ^ flip;
  in->at += count;
  return bits >> (64 - count);
}

/* `count` times 64 bits, the last into limbs[0]. */
static inline void algt_take_limbs(algt_bit_reader *in, mp_limb_t *limbs, size_t count,
                                   uint64_t flip) {
  const algt_bit_reader from = *in;
  size_t at = from.at;
  for (; count > 1 && at / 8 + 8 < from.size; at += 64)
    limbs[--count] = algt_bits_within(from.bytes + at / 8, from.at % 8) ^ flip;
  for (; count > 0; at += 64)
    limbs[--count] = algt_bits_at(&from, at) ^ flip;
  in->at = at;
}

/* Whether all that is left is the zero padding of the last byte. */
ALGT_INLINE bool algt_at_padding(const algt_bit_reader *in) {
  return in->at + 8 > in->size * 8 && algt_bits_at(in, in->at) == 0;
}

/* Starts zeroed. */
typedef struct {
  algt_buffer buffer;
  uint64_t pending; /* left-aligned */
  unsigned pending_count;
} algt_bit_writer;

/* Writes the low `count` bits, from 1 to 64, of `bits`. */
ALGT_INLINE void algt_put_bits(algt_ctx *cx, algt_bit_writer *out, uint64_t bits, unsigned count) {
  bits <<= 64 - count;
  out->pending |= bits >> out->pending_count;
  out->pending_count += count;
  if (out->pending_count < 64)
    return;
  void *slot = algt_buffer_extend(cx, &out->buffer, 8);
  if (slot)
    algt_store64(slot, out->pending);
  out->pending_count -= 64;
  out->pending = bits << (count - out->pending_count - 1) << 1;
}

/* Writes `count` times 64 bits, each XORed with `flip`. */
static inline void algt_put_chunks(algt_ctx *cx, algt_bit_writer *out, const uint64_t *chunks,
                                   size_t count, uint64_t flip) {
  char *slot = algt_buffer_extend(cx, &out->buffer, 8 * count);
  uint64_t pending = out->pending;
  unsigned shift = out->pending_count;
  for (size_t i = 0; slot && i < count; i++) {
    algt_store64(slot + 8 * i, pending | (chunks[i] ^ flip) >> shift);
    pending = (chunks[i] ^ flip) << (63 - shift) << 1;
  }
  out->pending = pending;
}

/* Pads to a byte with zeros. Empty on failure. */
static inline algt_blob algt_finish_bits(algt_ctx *cx, algt_bit_writer *out) {
  void *slot = algt_buffer_extend(cx, &out->buffer, 8);
  if (!slot || !algt_require(cx, out->buffer.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return (algt_blob){NULL, 0};
  algt_store64(slot, out->pending);
  return (algt_blob){(uint8_t *)out->buffer.bytes,
                     out->buffer.size - 8 + (out->pending_count + 7) / 8};
}

#endif
