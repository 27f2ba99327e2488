/* Integers as plain bytes, the way other programs keep them. In two's complement, -n has the bytes
** of n - 1, inverted. */
#include "natural/dense.h"

/* Where the byte worth 256^place stands. */
static size_t index_of_place(size_t place, size_t size, algt_byte_order order) {
  return order == ALGT_LITTLE_ENDIAN ? place : size - 1 - place;
}

algt_blob algt_int_to_bytes(algt_ctx *cx, algt_int a, const algt_nat *size,
                            algt_byte_layout layout) {
  algt_nat bits = algt_offset(cx, a.magnitude, -a.negative);
  uint64_t length = algt_bit_length(bits), sign = layout.is_signed && !algt_nat_is(a.magnitude, 0);
  uint64_t needed = (length + sign + 7) / 8;
  uint64_t wanted = size ? algt_saturate(*size) : needed + (needed == 0);
  algt_dense dense;
  if (!algt_require(cx, needed <= wanted, ALGT_TOO_FEW_BYTES) || !algt_expect_length(cx, wanted) ||
      !algt_to_dense(cx, &dense, bits))
    return (algt_blob){NULL, 0};
  size_t count = (size_t)wanted, used = (size_t)((length + 7) / 8);
  uint8_t *bytes = algt_alloc(cx, count);
  if (!bytes)
    return (algt_blob){NULL, 0};
  memset(bytes, a.negative ? 0xFF : 0, count);
  for (size_t place = 0; place < used; place++)
    bytes[index_of_place(place, count, layout.order)] ^=
        (uint8_t)(dense.limbs[place / 8] >> place % 8 * 8);
  return (algt_blob){bytes, count};
}

algt_int algt_int_from_bytes(algt_ctx *cx, algt_blob bytes, algt_byte_layout layout) {
  size_t size = bytes.size, count = size / 8 + 1;
  algt_require(cx, size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT);
  mp_limb_t *limbs = algt_alloc_limbs(cx, count);
  if (!limbs)
    return algt_int_of(false, ALGT_ZERO);
  bool negative = layout.is_signed && size > 0 &&
                  bytes.bytes[index_of_place(size - 1, size, layout.order)] >= 0x80;
  memset(limbs, 0, count * sizeof *limbs);
  for (size_t place = 0; place < size; place++) {
    mp_limb_t byte = bytes.bytes[index_of_place(place, size, layout.order)];
    limbs[place / 8] |= (negative ? 0xFF - byte : byte) << place % 8 * 8;
  }
  return algt_int_of(negative, algt_offset(cx, algt_nat_from_limbs(cx, limbs, count), negative));
}
