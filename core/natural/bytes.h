/* Naturals as plain unsigned bytes, the way other programs keep them. */
#ifndef ALGT_BYTES_H
#define ALGT_BYTES_H

#include "natural/natural.h"

typedef enum { ALGT_BIG_ENDIAN, ALGT_LITTLE_ENDIAN } algt_byte_order;

/* Pads to `size` bytes, or fails if they are too few. With no size, takes as few as will do, and
** at least one. */
algt_blob algt_nat_to_bytes(algt_ctx *cx, algt_nat a, const algt_nat *size, algt_byte_order order);

algt_nat algt_nat_from_bytes(algt_ctx *cx, algt_blob bytes, algt_byte_order order);

#endif
