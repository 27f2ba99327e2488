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

/* A formula whose argument at `index` is x, after algt_formula_run_small(). It may end in a
** rounding. `arguments` hold the others whose slots were declined. */
bool algt_formula_run_on_long(algt_ctx *cx, algt_blob *result, const algt_formula *formula,
                              const algt_rat *arguments, size_t index, algt_blob x);

#endif
