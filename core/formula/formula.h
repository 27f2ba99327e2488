/* Formulas over arguments: compiled once, and evaluated on row after row.
**
** - A compiled formula is one block of the host's memory. It outlives the context that made it,
**   and ends by being released.
** - It has a slot for each argument, number and step, and evaluating writes there. So it serves
**   one row at a time.
** - A row is evaluated in small fractions first. Only the steps that declined are done again, in
**   full, and only that can fail.
*/
#ifndef ALGT_FORMULA_H
#define ALGT_FORMULA_H

#include "small/small.h"
#include "text/grammar.h"

enum { ALGT_MAX_FORMULA_ARGUMENTS = 26 };

typedef struct {
  algt_operation operation;
  algt_rounding mode;
  algt_small *result;
  union {
    struct {
      const algt_small *x, *y; /* the same slot, if there is one operand */
    };
    algt_text number; /* one that is not small, and so is read each time */
  };
} algt_step;

typedef struct {
  algt_text text;
  size_t argument_count, slot_count, step_count;
  algt_step *steps;
  const algt_small *result;
  algt_small slots[]; /* the arguments come first */
} algt_formula;

/* What a formula was refused for. */
typedef struct {
  size_t position; /* in its text, in characters from 1; or 0 */
  size_t unused;   /* the argument that no letter uses, from 1; or 0 */
} algt_formula_fault;

/* NULL on failure. */
algt_formula *algt_formula_compile(algt_ctx *cx, algt_formula_fault *fault, algt_text text,
                                   size_t argument_count);

static inline bool algt_formula_is(const algt_formula *formula, algt_text text) {
  return formula->text.size == text.size && memcmp(formula->text.chars, text.chars, text.size) == 0;
}

/* Fills the other slots from those of the arguments, which the caller has set. Any may have been
** declined. The value is in `result`. */
void algt_formula_run_small(algt_formula *formula);

/* The value, after algt_formula_run_small() has declined it. `arguments` need hold only those
** whose slots were declined. */
algt_rat algt_formula_run_large(algt_ctx *cx, const algt_formula *formula,
                                const algt_rat *arguments);

#endif
