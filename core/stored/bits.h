/* Bit strings, most significant bit first. */
#ifndef ALGT_BITS_H
#define ALGT_BITS_H

#include "context/context.h"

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

/* The 64 bits that start at a bit offset. */
ALGT_INLINE uint64_t algt_bits_at(const algt_bit_reader *in, size_t at) {
  size_t byte = at / 8;
  if (byte + 8 < in->size)
    return algt_load64(in->bytes + byte) << at % 8 | (uint64_t)in->bytes[byte + 8] << at % 8 >> 8;
  return byte < in->size ? algt_load_short(in->bytes + byte, in->size - byte) << at % 8 : 0;
}

/* How many 64-bit chunks come next that are whole, and start on a byte at algt_next_byte(). */
static inline size_t algt_aligned_chunks(const algt_bit_reader *in) {
  return in->at % 8 == 0 && !algt_overran(in) ? (in->size - in->at / 8) / 8 : 0;
}

static inline const uint8_t *algt_next_byte(const algt_bit_reader *in) {
  return in->bytes + in->at / 8;
}

/* From 1 to 64 bits, XORed with `flip`, which is all zeros or all ones. */
ALGT_INLINE uint64_t algt_take_bits(algt_bit_reader *in, unsigned count, uint64_t flip) {
  uint64_t bits = algt_bits_at(in, in->at) ^ flip;
  in->at += count;
  return bits >> (64 - count);
}

/* Whether all that is left is the zero padding of the last byte. False after an overrun. */
ALGT_INLINE bool algt_at_padding(const algt_bit_reader *in) {
  return in->size * 8 - in->at < 8 && algt_bits_at(in, in->at) == 0;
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

/* If the writer is at a byte boundary, room for `size` bytes that the caller stores directly and
** then adds to `buffer.size`. Otherwise NULL. */
static inline char *algt_room_for_bytes(algt_ctx *cx, algt_bit_writer *out, size_t size) {
  if (out->pending_count % 8 != 0 || !algt_buffer_grow(cx, &out->buffer, size + 8))
    return NULL;
  algt_store64(out->buffer.bytes + out->buffer.size, out->pending);
  out->buffer.size += out->pending_count / 8;
  out->pending = 0;
  out->pending_count = 0;
  return out->buffer.bytes + out->buffer.size;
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
