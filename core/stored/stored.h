/* The stored form, which docs/format.md specifies: a continued fraction as bytes.
**
** - A number has exactly one stored form, and byte order is numeric order.
** - Every reader is strict. A BLOB named `checked` must have passed algt_blob_check().
** - Only encoding, decoding and approximating need a numerator and denominator. The rest take
**   linear time, and work on fractions too large to have either written out.
*/
#ifndef ALGT_STORED_H
#define ALGT_STORED_H

#include "fraction/fraction.h"

algt_blob algt_blob_encode(algt_ctx *cx, algt_rat x);
algt_rat algt_blob_decode(algt_ctx *cx, algt_blob x);
void algt_blob_check(algt_ctx *cx, algt_blob x);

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

/* The simplest number strictly between two checked BLOBs; NULL is an open end. */
algt_blob algt_blob_between(algt_ctx *cx, const algt_blob *low, const algt_blob *high);

/* The nearest fraction whose denominator is at most `max_den`. */
algt_rat algt_blob_approx(algt_ctx *cx, algt_blob x, algt_nat max_den);

#endif
