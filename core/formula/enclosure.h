/* Enclosures: a lower and an upper bound on a number that is irrational, or too long to write.
**
** Either both bounds are the number itself, or it lies strictly between them. So an enclosure can
** show that 1 - exp(-10^30) is below 1, though its upper bound is 1.
*/
#ifndef ALGT_ENCLOSURE_H
#define ALGT_ENCLOSURE_H

#include "formula/bound.h"
#include "text/grammar.h"

typedef struct {
  algt_rat low, high;
} algt_enclosure;

/* Encloses the result of any operation but a rounding. With one operand, x and y are the same.
** Fails the context if they are surely outside its domain. Returns false, without failing, if they
** are too wide to tell: for a divisor whose bounds differ in sign, say. */
bool algt_enclose(const algt_precision *p, algt_enclosure *result, algt_operation operation,
                  const algt_enclosure *x, const algt_enclosure *y);

/* Whether the bounds are equal. */
bool algt_is_exact(algt_ctx *cx, const algt_enclosure *x);

/* Whether both bounds are on one side of zero, and neither is zero. */
bool algt_is_clear_of_zero(const algt_enclosure *x);

#endif
