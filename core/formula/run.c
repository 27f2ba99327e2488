/* The steps of a formula, in small fractions and in full. */
#include "formula/formula.h"
#include "formula/real.h"
#include "fraction/numeric.h"

static algt_small small_extreme(algt_small x, algt_small y, bool least) {
  if (!algt_small_ok(x) || !algt_small_ok(y))
    return ALGT_NOT_SMALL;
  return (algt_small_cmp(x, y) < 0) == least ? x : y;
}

/* Out of line, so that the four operators keep the registers. */
__attribute__((noinline)) static algt_small run_small_function(const algt_step *step) {
  if (step->operation == ALGT_OP_NUMBER)
    return ALGT_NOT_SMALL;
  algt_small x = *step->x, y = *step->y;
  switch (step->operation) {
  case ALGT_OP_NEGATE: return algt_small_neg(x);
  case ALGT_OP_ABS: return x.num < 0 ? algt_small_neg(x) : x;
  case ALGT_OP_DIVIDE: return algt_small_div(x, y);
  case ALGT_OP_POWER: return algt_small_pow(x, y);
  case ALGT_OP_MOD: return algt_small_mod(x, y);
  case ALGT_OP_ROUND: return algt_small_round(step->x, step->y, step->mode);
  case ALGT_OP_MIN: return small_extreme(x, y, true);
  case ALGT_OP_MAX: return small_extreme(x, y, false);
  default: return ALGT_NOT_SMALL;
  }
}

void algt_formula_run_small(algt_formula *formula) {
  const algt_step *end = formula->steps + formula->step_count;
  for (const algt_step *step = formula->steps; step < end; step++) {
    if (step->operation == ALGT_OP_MULTIPLY)
      *step->result = algt_small_mul(*step->x, *step->y);
    else if (step->operation == ALGT_OP_ADD)
      *step->result = algt_small_add(*step->x, *step->y);
    else if (step->operation == ALGT_OP_SUBTRACT)
      *step->result = algt_small_sub(*step->x, *step->y);
    else
      *step->result = run_small_function(step);
  }
}

/* `large` runs beside the slots. It has the values of those that were declined, and takes any other
** that is asked for. */
ALGT_INLINE const algt_real *value_in(const algt_small *slot, const algt_formula *formula,
                                      algt_real *large) {
  algt_real *value = &large[slot - formula->slots];
  if (algt_small_ok(*slot))
    *value = (algt_real){algt_rat_of_small(*slot), NULL};
  return value;
}

static void run_large_step(algt_ctx *cx, const algt_step *step, const algt_formula *formula,
                           algt_real *large) {
  algt_real *result = &large[step->result - formula->slots];
  if (step->operation == ALGT_OP_NUMBER) {
    *result = (algt_real){algt_rat_parse(cx, step->number), NULL};
    return;
  }
  const algt_real *x = value_in(step->x, formula, large), *y = value_in(step->y, formula, large);
  if (step->operation == ALGT_OP_ROUND) {
    algt_rat places = algt_rat_as_integer(cx, y->steps ? algt_real_exact(cx, y) : y->value);
    result->value = x->steps ? algt_real_round(cx, x, places, step->mode)
                             : algt_rat_round(cx, x->value, places, step->mode);
    result->steps = NULL;
  } else if (step->operation == ALGT_OP_SIGNIFICANT) {
    algt_rat digits = algt_rat_as_integer(cx, algt_real_exact(cx, y));
    *result =
        (algt_real){algt_rat_round_to_digits(cx, algt_real_exact(cx, x), digits, step->mode), NULL};
  } else {
    algt_real_apply(cx, result, step->operation, x, y);
  }
}

algt_rat algt_formula_run_large(algt_ctx *cx, const algt_formula *formula,
                                const algt_rat *arguments) {
  algt_real *large = algt_alloc(cx, formula->slot_count * sizeof *large);
  if (!large)
    return ALGT_RAT_ZERO;
  for (size_t i = 0; i < formula->argument_count; i++) {
    if (!algt_small_ok(formula->slots[i]))
      large[i] = (algt_real){arguments[i], NULL};
  }
  algt_cost start = cx->spent;
  const algt_step *end = formula->steps + formula->step_count;
  for (const algt_step *step = formula->steps; step < end; step++) {
    /* Earlier steps count as work, but the last does not. So a formula of one operation is accepted
    ** whenever the function for that operation is. */
    if (!algt_small_ok(*step->result) && algt_spend_since(cx, start, cx->budget->operation_time))
      run_large_step(cx, step, formula, large);
  }
  return algt_ok(cx) ? algt_real_exact(cx, value_in(formula->result, formula, large))
                     : ALGT_RAT_ZERO;
}
