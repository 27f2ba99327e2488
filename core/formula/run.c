/* The steps of a formula, in small fractions and in full. */
#include "formula/formula.h"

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
  default: return small_extreme(x, y, step->operation == ALGT_OP_MIN);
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

static algt_rat run_large_step(algt_ctx *cx, const algt_step *step, algt_rat x, algt_rat y) {
  switch (step->operation) {
  case ALGT_OP_NEGATE: return algt_rat_neg(x);
  case ALGT_OP_ABS: return x.negative ? algt_rat_neg(x) : x;
  case ALGT_OP_ADD: return algt_rat_add(cx, x, y);
  case ALGT_OP_SUBTRACT: return algt_rat_sub(cx, x, y);
  case ALGT_OP_MULTIPLY: return algt_rat_mul(cx, x, y);
  case ALGT_OP_DIVIDE: return algt_rat_div(cx, x, y);
  case ALGT_OP_POWER: return algt_rat_power(cx, x, y);
  case ALGT_OP_MOD: return algt_rat_mod(cx, x, y);
  case ALGT_OP_ROUND: return algt_rat_round(cx, x, algt_rat_as_integer(cx, y), step->mode);
  default: return algt_rat_sub(cx, x, y).negative == (step->operation == ALGT_OP_MIN) ? x : y;
  }
}

/* `large` runs beside the slots, and has the values of those that were declined. */
static algt_rat value_in(const algt_small *slot, const algt_formula *formula,
                         const algt_rat *large) {
  return algt_small_ok(*slot) ? algt_rat_of_small(*slot) : large[slot - formula->slots];
}

algt_rat algt_formula_run_large(algt_ctx *cx, const algt_formula *formula,
                                const algt_rat *arguments) {
  algt_rat zero = algt_rat_integer(false, algt_nat_of(0));
  algt_rat *large = algt_alloc(cx, formula->slot_count * sizeof *large);
  if (!large)
    return zero;
  memcpy(large, arguments, formula->argument_count * sizeof *large);
  algt_cost loop = cx->spent;
  const algt_step *end = formula->steps + formula->step_count;
  for (const algt_step *step = formula->steps; step < end; step++) {
    /* The round comes first, so that one operation is accepted just as its own function is. */
    if (algt_small_ok(*step->result) || !algt_spend_since(cx, loop, cx->budget->operation_time))
      continue;
    large[step->result - formula->slots] =
        step->operation == ALGT_OP_NUMBER
            ? algt_rat_parse(cx, step->number)
            : run_large_step(cx, step, value_in(step->x, formula, large),
                             value_in(step->y, formula, large));
  }
  return algt_ok(cx) ? value_in(formula->result, formula, large) : zero;
}
