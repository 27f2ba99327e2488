/* A stride is several terms of a continued fraction, read in one step.
**
** Reading a term at a time costs two multiplications, each waiting for the one before. But most
** terms are short, so the next few bits of a stored value hold two or three of them, and a table
** gives their product as a 2x2 matrix. make_strides.py writes the tables, in strides.c.
*/
#ifndef ALGT_STRIDES_H
#define ALGT_STRIDES_H

#include <stdint.h>

/* With these terms in front of its own, num/den becomes (c den + d num) / (a den + b num). */
typedef struct {
  uint32_t a;
  uint8_t b, c, d;
  /* In bits; 0 if the first term is longer than the key. Each term has an odd count of bits, so
  ** this is odd just if the count of terms is. */
  uint8_t length;
} algt_read_stride;

enum { ALGT_READ_KEY_BITS = 11 };

/* The key is the next bits, inverted if the first term is stored inverted. */
extern const algt_read_stride algt_read_strides[1 << ALGT_READ_KEY_BITS];

/* For writing the commonest terms with no arithmetic, by the term. `bits` is its code, with ones in
** all the bits above that. */
typedef struct {
  int16_t bits;
  uint8_t length;
} algt_term_code;

enum { ALGT_TERM_CODES = 256 };

extern const algt_term_code algt_term_codes[ALGT_TERM_CODES];

#endif
