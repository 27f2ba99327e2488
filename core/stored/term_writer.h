/* Writing terms with no branch, into room that the caller has made sure of. */
#ifndef ALGT_TERM_WRITER_H
#define ALGT_TERM_WRITER_H

#include "stored/format.h"

/* Every other term is stored inverted. To spare a mask, the writer inverts all the bits that it
** holds at each term, and `flip` turns them back as they are stored. Every step stores eight bytes,
** so that none has to ask whether a byte is full. */
typedef struct {
  uint8_t *at;
  uint64_t bits;  /* the latest, right-aligned, and XORed with `flip` */
  uint64_t flip;  /* all ones after an odd count of terms */
  unsigned count; /* of bits in the byte that `at` points to */
} algt_term_writer;

/* Writes from 1 to 56 bits. Any ones above them in `code` invert the bits already held. */
ALGT_INLINE void algt_put_code(algt_term_writer *out, uint64_t code, unsigned length) {
  out->bits = out->bits << length ^ code;
  out->count += length;
  algt_store64(out->at, (out->bits ^ out->flip) << (64 - out->count));
  out->at += out->count / 8;
  out->count %= 8;
}

/* For a term from 1 to 2^16 - 1. */
ALGT_INLINE void algt_put_short_term(algt_term_writer *out, uint64_t term) {
  /* This is what algt_short_term_code() gives, with ones in all the bits above it. */
  unsigned k = 63 ^ (unsigned)__builtin_clzll(term);
  out->flip = ~out->flip;
  algt_put_code(out, term - (UINT64_C(3) << k), 2 * k + 1);
}

#endif
