/* The pieces of the BLOB format. docs/format.md is their specification. */
#ifndef ALGT_FORMAT_H
#define ALGT_FORMAT_H

#include "natural/tiers.h"
#include "stored/bits.h"
#include "stored/stored.h"

enum {
  ALGT_TAG_WORD = 0xA0, /* plus the count of bytes */
  ALGT_TAG_LONG = 0xB1,
  ALGT_TAG_NEGATION = 0x3F,
  ALGT_ESCAPE_BITS = 16, /* a term of 2^16 or more is this many ones and a natural */
};

/* A flip is all zeros, or all ones for bits that are stored complemented. */
static inline uint64_t algt_flip_if(bool complemented) {
  return -(uint64_t)complemented;
}

/* nat(n), with its first byte XORed with `tag_flip` and the others with `flip`. */
void algt_write_nat(algt_ctx *cx, algt_bit_writer *out, algt_nat n, uint64_t tag_flip,
                    uint64_t flip);
algt_nat algt_read_nat(algt_ctx *cx, algt_bit_reader *in, uint64_t tag_flip, uint64_t flip);

/* A term from 1 to 2^16 - 1 is k ones, a zero and its low k bits. Returns those 2k+1 bits. */
ALGT_INLINE uint64_t algt_short_term_code(unsigned *length, uint64_t term) {
  unsigned k = 63 - (unsigned)__builtin_clzll(term);
  *length = 2 * k + 1;
  return (UINT64_C(2) << 2 * k) - (UINT64_C(3) << k) + term;
}

/* The term that left-aligned `bits` start with. Meaningless if `length` comes out over 32. */
ALGT_INLINE uint64_t algt_short_term_value(unsigned *length, uint64_t bits) {
  unsigned k = (unsigned)__builtin_clzll(~bits | UINT64_C(1) << (63 - ALGT_ESCAPE_BITS));
  *length = 2 * k + 1;
  return (bits << k | UINT64_C(1) << 63) >> (63 - k);
}

#endif
