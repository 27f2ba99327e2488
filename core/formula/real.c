/* Exact steps, and putting off those that are irrational or long. */
#include "formula/deferred.h"
#include "formula/logarithm.h"
#include "natural/tiers.h"

typedef enum { STEP_TAKEN, STEP_IS_LONG, STEP_IS_IRRATIONAL } step_outcome;

/* ---- One step on fractions ---- */

/* Leaves out words, which are too short to matter. */
ALGT_INLINE uint64_t limbs_written_in(const algt_rat *x) {
  return (uint64_t)(x->num.big ? x->num.big->written : 0) + (x->den.big ? x->den.big->written : 0);
}

/* About the bits that each of this many factors adds to a power. A power of two adds only to a run
** of zeros. In the power of a tree, both the count of terms and their length grow. */
static uint64_t bits_per_factor(algt_ctx *cx, algt_nat a, uint64_t factors) {
  if (!a.big)
    return a.word & (a.word - 1) ? algt_word_bits(a.word) : 0;
  if (algt_is_power_of_two(cx, a))
    return 0;
  algt_word as_terms = (algt_word)algt_written_bits(a) * factors;
  return as_terms < algt_bit_length(a) ? (uint64_t)as_terms : algt_bit_length(a);
}

static step_outcome take_power(algt_ctx *cx, algt_rat *result, algt_rat x, algt_rat y,
                               uint64_t max_bits) {
  if (!algt_simplify_power(cx, &x, &y))
    return STEP_IS_IRRATIONAL;
  uint64_t factors = algt_saturate(y.num);
  algt_word factor_bits = bits_per_factor(cx, x.num, factors) + bits_per_factor(cx, x.den, factors);
  if (max_bits < UINT64_MAX && factor_bits * factors > max_bits)
    return STEP_IS_LONG;
  *result = algt_rat_pow(cx, x, y);
  return STEP_TAKEN;
}

static step_outcome take_log(algt_ctx *cx, algt_rat *result, algt_rat base, algt_rat x,
                             uint64_t max_bits) {
  /* Dividing one giant by another may use up all the work of a call. */
  if (algt_bit_length(base.num) + algt_bit_length(base.den) > max_bits)
    return STEP_IS_LONG;
  return algt_rat_log(cx, result, base, x) ? STEP_TAKEN : STEP_IS_IRRATIONAL;
}

static bool is_arithmetic(algt_operation operation) {
  return operation >= ALGT_OP_ADD && operation <= ALGT_OP_DIVIDE;
}

ALGT_INLINE step_outcome take_exact_step(algt_ctx *cx, algt_rat *result, algt_operation operation,
                                         const algt_rat *x, const algt_rat *y, uint64_t max_bits) {
  if (is_arithmetic(operation) && 64 * (limbs_written_in(x) + limbs_written_in(y)) > max_bits)
    return STEP_IS_LONG;
  switch (operation) {
  case ALGT_OP_POWER: return take_power(cx, result, *x, *y, max_bits);
  case ALGT_OP_LOG: return take_log(cx, result, *x, *y, max_bits);
  case ALGT_OP_EXP:
    *result = ALGT_RAT_ONE;
    return algt_nat_is(x->num, 0) ? STEP_TAKEN : STEP_IS_IRRATIONAL;
  case ALGT_OP_LN:
    *result = ALGT_RAT_ZERO;
    algt_expect_logarithm(cx, *x);
    return algt_nat_cmp(cx, x->num, x->den) == 0 ? STEP_TAKEN : STEP_IS_IRRATIONAL;
  case ALGT_OP_NEGATE: *result = algt_rat_neg(*x); break;
  case ALGT_OP_ABS: *result = x->negative ? algt_rat_neg(*x) : *x; break;
  case ALGT_OP_ADD: *result = algt_rat_add(cx, *x, *y); break;
  case ALGT_OP_SUBTRACT: *result = algt_rat_sub(cx, *x, *y); break;
  case ALGT_OP_MULTIPLY: *result = algt_rat_mul(cx, *x, *y); break;
  case ALGT_OP_DIVIDE: *result = algt_rat_div(cx, *x, *y); break;
  case ALGT_OP_MOD: *result = algt_rat_mod(cx, *x, *y); break;
  default: *result = algt_rat_sub(cx, *x, *y).negative == (operation == ALGT_OP_MIN) ? *x : *y;
  }
  return STEP_TAKEN;
}

/* Why a step was not taken, if it never can be. A refusal for its size is no failure yet. */
static algt_status obstacle_of(algt_ctx *cx, step_outcome outcome) {
  algt_status status = cx->status;
  if (status != ALGT_INTEGER_LIMIT && status != ALGT_DENOMINATOR_LIMIT)
    return outcome == STEP_IS_IRRATIONAL ? ALGT_IRRATIONAL_STEP : ALGT_OK;
  cx->status = ALGT_OK;
  return status;
}

/* ---- Putting steps off ---- */

static algt_deferred *defer(algt_ctx *cx, algt_operation operation, const algt_real *x,
                            const algt_real *y, algt_status obstacle) {
  algt_deferred *step = algt_alloc(cx, sizeof *step);
  if (!step)
    return NULL;
  step->operation = operation;
  step->is_exact = false;
  step->obstacle = obstacle;
  step->x = *x;
  step->y = *y;
  step->first = step;
  step->next = NULL;
  algt_deferred *const operands[] = {y == x ? NULL : y->steps, x->steps};
  for (int i = 0; i < 2; i++) {
    if (operands[i]) {
      operands[i]->next = step->first;
      step->first = operands[i]->first;
    }
  }
  return step;
}

/* Whether x is a fraction, or a long rational power of a positive one. Sets it as base^exponent. */
static bool split_power(const algt_real *x, algt_rat *base, algt_rat *exponent) {
  const algt_deferred *step = x->steps;
  *base = step ? step->x.value : x->value;
  *exponent = step ? step->y.value : ALGT_RAT_ONE;
  return !step ||
         (step->operation == ALGT_OP_POWER && step->first == step &&
          step->obstacle != ALGT_IRRATIONAL_STEP && !base->negative && !algt_nat_is(base->num, 0));
}

/* A logarithm or a root of a long power may be short, and follows from the exponent. */
static bool undo_long_power(algt_ctx *cx, algt_real *result, algt_operation operation,
                            const algt_real *x, const algt_real *y) {
  algt_rat a, m, b, n, log;
  if (!split_power(x, &a, &m) || !split_power(y, &b, &n))
    return false;
  if (operation == ALGT_OP_POWER && !y->steps) {
    algt_real base = {a, NULL}, exponent = {algt_rat_mul(cx, m, b), NULL};
    if (algt_ok(cx))
      algt_real_apply(cx, result, operation, &base, &exponent);
    return algt_ok(cx);
  }
  if (operation != ALGT_OP_LOG || take_log(cx, &log, a, b, ALGT_SHORT_STEP_BITS) != STEP_TAKEN)
    return false;
  *result = (algt_real){algt_rat_mul(cx, log, algt_rat_div(cx, n, m)), NULL};
  return true;
}

/* Out of line, so that steps which are taken at once do not pay for its variables. */
__attribute__((noinline)) static void put_off(algt_ctx *cx, algt_real *result,
                                              algt_operation operation, const algt_real *x,
                                              const algt_real *y, step_outcome outcome) {
  algt_status obstacle = obstacle_of(cx, outcome);
  bool has_fractions = !x->steps && !y->steps;
  if (!has_fractions && undo_long_power(cx, result, operation, x, y))
    return;
  algt_deferred *step = defer(cx, operation, x, y, obstacle);
  *result = (algt_real){x->value, step};
  /* A rounding may take a power by an integer root, for which it must be in its simplest form. */
  if (step && has_fractions && operation == ALGT_OP_POWER) {
    step->y.value = algt_rat_reduce(cx, y->value);
    if (outcome != STEP_IS_IRRATIONAL) {
      step->x.value = algt_rat_reduce(cx, x->value);
      algt_simplify_power(cx, &step->x.value, &step->y.value);
    }
  }
}

void algt_real_apply(algt_ctx *cx, algt_real *result, algt_operation operation, const algt_real *x,
                     const algt_real *y) {
  ALGT_INVARIANT(algt_ok(cx));
  step_outcome outcome = x->steps || y->steps
                             ? STEP_IS_LONG
                             : take_exact_step(cx, &result->value, operation, &x->value, &y->value,
                                               ALGT_SHORT_STEP_BITS);
  result->steps = NULL;
  if (outcome != STEP_TAKEN || !algt_ok(cx))
    put_off(cx, result, operation, x, y, outcome);
}

/* ---- Taking them after all ---- */

/* Whether the operand is a fraction by now. */
static bool settle_operand(algt_real *x) {
  if (x->steps && x->steps->is_exact)
    *x = (algt_real){x->steps->bounds.low, NULL};
  return !x->steps;
}

bool algt_take_short_steps(algt_ctx *cx, algt_deferred *last, uint64_t max_bits) {
  algt_cost loop = cx->spent;
  for (algt_deferred *step = last->first; step; step = step->next) {
    if (step->is_exact || step->obstacle != ALGT_OK || !settle_operand(&step->x) ||
        !settle_operand(&step->y) || !algt_spend_since(cx, loop, cx->budget->operation_time))
      continue;
    step_outcome outcome = take_exact_step(cx, &step->bounds.low, step->operation, &step->x.value,
                                           &step->y.value, max_bits);
    step->bounds.high = step->bounds.low;
    step->is_exact = outcome == STEP_TAKEN && algt_ok(cx);
    step->obstacle = obstacle_of(cx, outcome);
  }
  return last->is_exact;
}

static algt_status first_obstacle(const algt_deferred *step) {
  while (step->next && step->obstacle == ALGT_OK)
    step = step->next;
  return step->obstacle;
}

algt_rat algt_real_exact(algt_ctx *cx, const algt_real *x) {
  if (!x->steps)
    return x->value;
  const algt_deferred *first = x->steps->first;
  if (first_obstacle(first) == ALGT_OK && algt_take_short_steps(cx, x->steps, UINT64_MAX))
    return x->steps->bounds.low;
  algt_fail(cx, first_obstacle(first));
  return x->value;
}
