/* The stored form, which docs/format.md specifies: a continued fraction as bytes.
**
** - A number has exactly one stored form, and byte order is numeric order.
** - Every reader is strict. A BLOB named `checked` must have passed algt_blob_check().
** - Only encoding, decoding and approximating need a numerator and denominator. The rest take
**   linear time, and all but the transform work on fractions too large to have either written out.
*/
#ifndef ALGT_STORED_H
#define ALGT_STORED_H

#include "fraction/fraction.h"

algt_blob algt_blob_encode(algt_ctx *cx, algt_rat x);
algt_rat algt_blob_decode(algt_ctx *cx, algt_blob x);
void algt_blob_check(algt_ctx *cx, algt_blob x);

/* The value of as few leading terms as will stand for x in a rounding: x itself, or else a fraction
** such that none with a denominator below 2^bits equals it or lies between it and x. Close to zero,
** `bits` is raised to the precision of the least double. The other terms are only checked. */
algt_rat algt_blob_decode_leading(algt_ctx *cx, algt_blob x, uint64_t bits);

/* Values for `bits`. A rounding changes only at multiples of half its last place, which for a
** double of at least 2^-17 is 2^-70 or more. */
uint64_t algt_bits_for_places(algt_rat integer);
enum { ALGT_BITS_FOR_REAL = 72 };
#define ALGT_ALL_BITS UINT64_MAX

/* Byte order, which is numeric order for checked BLOBs. */
int algt_blob_cmp(algt_blob x, algt_blob y);
int algt_blob_sign(algt_blob checked);

/* Sets the least natural whose stored form is at or, if `strictly`, above any string of bytes.
** Returns false if there is none. */
bool algt_blob_first_natural(algt_ctx *cx, algt_nat *n, algt_blob bytes, bool strictly);

/* `mode` is ALGT_FLOOR, ALGT_CEILING or ALGT_DOWN. */
algt_rat algt_blob_to_integer(algt_ctx *cx, algt_blob x, algt_rounding mode);
algt_blob algt_blob_neg(algt_ctx *cx, algt_blob x);
algt_blob algt_blob_abs(algt_ctx *cx, algt_blob checked);
algt_blob algt_blob_inv(algt_ctx *cx, algt_blob checked);

/* Whether any bytes, if they are a value, have many terms after the floor. Such a value is "long",
** and its numerator or denominator has over 127 bits. Takes constant time. */
bool algt_blob_is_long(algt_blob x);
enum { ALGT_LONG_SIZE = 72 };

/* (ax + b) / (cx + d) */
typedef struct {
  algt_int a, b, c, d;
} algt_transform;

/* Sets y to the transform of x, for entries below 2^256, in one or two passes over the terms. Or it
** declines, by returning false: if x is damaged or mostly a few huge terms, if the determinant is
** zero or large, or if y might be over a limit. It fails only on an interrupt or lack of memory. */
bool algt_blob_transform(algt_ctx *cx, algt_blob *y, algt_blob x, algt_transform transform);

/* The simplest number strictly between two checked BLOBs; NULL is an open end. */
algt_blob algt_blob_between(algt_ctx *cx, const algt_blob *low, const algt_blob *high);

/* The nearest fraction whose denominator is at most `max_den`. */
algt_rat algt_blob_approx(algt_ctx *cx, algt_blob x, algt_nat max_den);

#endif
