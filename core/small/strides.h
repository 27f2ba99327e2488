/* Strides: several terms of a continued fraction in one step.
**
** A term at a time costs a division to write and two multiplications to read, each waiting for the
** one before. But most terms are short, so a few leading bits settle two or three of them, and a
** table gives their product as a 2x2 matrix. make_strides.py writes the tables, in strides.c.
**
** A short term has an odd count of bits, so a stride's length is odd just if its count of terms is.
*/
#ifndef ALGT_STRIDES_H
#define ALGT_STRIDES_H

#include <stdint.h>

/* For reading, by the next bits, inverted if the first term's are. Puts its terms in front of those
** of num/den, which gives (c den + d num) / (a den + b num). */
typedef struct {
  uint32_t a;
  uint8_t b, c, d;
  uint8_t length; /* in bits; 0 if the first term is longer than the key */
} algt_read_stride;

enum { ALGT_READ_KEY_BITS = 11 };

extern const algt_read_stride algt_read_strides[1 << ALGT_READ_KEY_BITS];

/* For writing, by the exponent and leading bits of den/num as a float. Takes its terms off the
** front of num/den, which leaves (a num + b den) / (c num + d den). */
typedef struct {
  int8_t a, b, c, d;
  int16_t code; /* its bits, the first term's inverted; all 16 inverted again if length is odd */
  uint16_t length;
} algt_write_stride;

enum { ALGT_WRITE_KEY_BITS = 7, ALGT_WRITE_OCTAVES = 6 };

extern const algt_write_stride algt_write_strides[ALGT_WRITE_OCTAVES << ALGT_WRITE_KEY_BITS];

#endif
