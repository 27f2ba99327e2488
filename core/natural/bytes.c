/* Naturals as plain unsigned bytes, the way other programs keep them. */
#include "natural/dense.h"

/* Where the byte worth 256^place stands. */
static size_t index_of_place(size_t place, size_t size, algt_byte_order order) {
  return order == ALGT_LITTLE_ENDIAN ? place : size - 1 - place;
}

algt_blob algt_nat_to_bytes(algt_ctx *cx, algt_nat a, const algt_nat *size, algt_byte_order order) {
  uint64_t needed = (algt_bit_length(a) + 7) / 8;
  uint64_t count = size ? algt_saturate(*size) : needed + (needed == 0);
  algt_dense dense;
  if (!algt_require(cx, needed <= count, ALGT_TOO_FEW_BYTES) || !algt_expect_length(cx, count) ||
      !algt_to_dense(cx, &dense, a))
    return (algt_blob){NULL, 0};
  uint8_t *bytes = algt_alloc(cx, count);
  if (!bytes)
    return (algt_blob){NULL, 0};
  memset(bytes, 0, count);
  for (size_t place = 0; place < needed; place++)
    bytes[index_of_place(place, count, order)] = (uint8_t)(dense.limbs[place / 8] >> place % 8 * 8);
  return (algt_blob){bytes, count};
}

algt_nat algt_nat_from_bytes(algt_ctx *cx, algt_blob bytes, algt_byte_order order) {
  if (!algt_require(cx, bytes.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return ALGT_ZERO;
  size_t count = bytes.size / 8 + 1;
  mp_limb_t *limbs = algt_alloc_limbs(cx, count);
  if (!limbs)
    return ALGT_ZERO;
  memset(limbs, 0, count * sizeof *limbs);
  for (size_t place = 0; place < bytes.size; place++)
    limbs[place / 8] |= (mp_limb_t)bytes.bytes[index_of_place(place, bytes.size, order)]
                        << place % 8 * 8;
  return algt_nat_from_limbs(cx, limbs, count);
}
