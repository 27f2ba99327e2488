/* Arithmetic between one long stored value and small ones, in one pass over its terms.
**
** `x` is a BLOB for which algt_blob_is_long() holds. These decline, by returning false, whatever
** algt_blob_transform() does or cannot express; the caller then takes the general path.
*/
#ifndef ALGT_ONE_PASS_H
#define ALGT_ONE_PASS_H

#include "formula/formula.h"
#include "stored/stored.h"

/* x and `other` under one of the four operators, with x as the second operand if `is_second`. */
bool algt_operate_on_long(algt_ctx *cx, algt_blob *result, algt_operation operation, algt_blob x,
                          algt_small other, bool is_second);

/* A row that algt_formula_run_small() has declined, and whose argument at `index` is x. */
typedef struct {
  const algt_formula *formula;
  const algt_rat *arguments; /* the others whose slots were declined */
  size_t index;
  algt_blob x;
} algt_long_row;

/* The first is for a formula that comes to (ax + b) / (cx + d), the second for its rounding. */
bool algt_transform_long_row(algt_ctx *cx, algt_blob *result, const algt_long_row *row);
bool algt_round_long_row(algt_ctx *cx, algt_rat *result, const algt_long_row *row);

#endif
