/* The operations are done on x as an unknown, which gives the matrix to apply to its terms. */
#include "formula/one_pass.h"

/* slope x + offset, in small integers. It is declined if either is. */
typedef struct {
  algt_small slope, offset;
} linear;

typedef struct {
  linear num, den;
} linear_ratio;

static const linear zero_linear = {{0, 1}, {0, 1}}, declined_linear = {{0, 0}, {0, 0}};
static const linear_ratio the_unknown = {{.slope = {1, 1}, .offset = {0, 1}},
                                         {.slope = {0, 1}, .offset = {1, 1}}};

static linear_ratio constant_ratio(algt_small value) {
  if (!algt_small_ok(value))
    return (linear_ratio){declined_linear, declined_linear};
  return (linear_ratio){{.slope = {0, 1}, .offset = {value.num, 1}},
                        {.slope = {0, 1}, .offset = {value.den, 1}}};
}

static bool is_linear_ok(const linear *f) {
  return algt_small_ok(f->slope) && algt_small_ok(f->offset);
}

static linear linear_sum(linear f, linear g, bool subtract) {
  return (linear){algt_small_add_or_sub(f.slope, g.slope, subtract),
                  algt_small_add_or_sub(f.offset, g.offset, subtract)};
}

/* Declines a product in which x would be squared. */
static linear linear_product(const linear *f, const linear *g) {
  const linear *constant = f->slope.num == 0 ? f : g, *other = constant == f ? g : f;
  if (constant->slope.num != 0 || !is_linear_ok(constant))
    return declined_linear;
  return (linear){algt_small_mul(other->slope, constant->offset),
                  algt_small_mul(other->offset, constant->offset)};
}

static linear_ratio combine_ratios(algt_operation operation, const linear_ratio *f,
                                   const linear_ratio *g) {
  switch (operation) {
  case ALGT_OP_NEGATE: return (linear_ratio){linear_sum(zero_linear, f->num, true), f->den};
  case ALGT_OP_ADD:
  case ALGT_OP_SUBTRACT:
    return (linear_ratio){linear_sum(linear_product(&f->num, &g->den),
                                     linear_product(&g->num, &f->den),
                                     operation == ALGT_OP_SUBTRACT),
                          linear_product(&f->den, &g->den)};
  case ALGT_OP_MULTIPLY:
    return (linear_ratio){linear_product(&f->num, &g->num), linear_product(&f->den, &g->den)};
  case ALGT_OP_DIVIDE:
    /* Only a small x could make a divisor zero, unless the divisor is zero for every x. */
    if (g->num.slope.num != 0 || g->num.offset.num != 0)
      return (linear_ratio){linear_product(&f->num, &g->den), linear_product(&f->den, &g->num)};
    break;
  default: break;
  }
  return constant_ratio(ALGT_NOT_SMALL);
}

static algt_int int_of_small(algt_small integer) {
  return algt_int_of(integer.num < 0, algt_nat_of(algt_word_magnitude(integer.num)));
}

static bool apply_ratio(algt_ctx *cx, algt_blob *result, const linear_ratio *f, algt_blob x) {
  return is_linear_ok(&f->num) && is_linear_ok(&f->den) &&
         algt_blob_transform(
             cx, result, x,
             (algt_transform){int_of_small(f->num.slope), int_of_small(f->num.offset),
                              int_of_small(f->den.slope), int_of_small(f->den.offset)});
}

bool algt_operate_on_long(algt_ctx *cx, algt_blob *result, algt_operation operation, algt_blob x,
                          algt_small other, bool is_second) {
  linear_ratio constant = constant_ratio(other);
  linear_ratio f = is_second ? combine_ratios(operation, &constant, &the_unknown)
                             : combine_ratios(operation, &the_unknown, &constant);
  return apply_ratio(cx, result, &f, x);
}

/* Sets the value of one slot, by working out all of them in terms of the long argument. */
static bool apply_slot(algt_ctx *cx, algt_blob *result, const algt_long_row *row,
                       const algt_small *slot) {
  const algt_formula *formula = row->formula;
  linear_ratio *ratios = algt_alloc(cx, formula->slot_count * sizeof *ratios);
  if (!ratios)
    return false;
  for (size_t i = 0; i < formula->slot_count; i++) {
    bool is_given =
        i < formula->argument_count && i != row->index && !algt_small_ok(formula->slots[i]);
    ratios[i] = constant_ratio(is_given ? algt_small_of_rat(row->arguments[i]) : formula->slots[i]);
  }
  ratios[row->index] = the_unknown;
  const algt_step *end = formula->steps + formula->step_count;
  for (const algt_step *step = formula->steps; step < end; step++) {
    if (!algt_small_ok(*step->result) && step->operation != ALGT_OP_NUMBER)
      ratios[step->result - formula->slots] = combine_ratios(
          step->operation, &ratios[step->x - formula->slots], &ratios[step->y - formula->slots]);
  }
  return apply_ratio(cx, result, &ratios[slot - formula->slots], row->x);
}

bool algt_transform_long_row(algt_ctx *cx, algt_blob *result, const algt_long_row *row) {
  return apply_slot(cx, result, row, row->formula->result);
}

bool algt_round_long_row(algt_ctx *cx, algt_rat *result, const algt_long_row *row) {
  const algt_formula *formula = row->formula;
  if (formula->step_count == 0)
    return false;
  const algt_step *last = &formula->steps[formula->step_count - 1];
  algt_blob operand = row->x;
  if (last->operation != ALGT_OP_ROUND || last->y->den != 1 ||
      (last->x != &formula->slots[row->index] && !apply_slot(cx, &operand, row, last->x)))
    return false;
  algt_rat places = algt_rat_of_small(*last->y);
  algt_rat leading = algt_blob_decode_leading(cx, operand, algt_bits_for_places(places));
  *result = algt_rat_round(cx, leading, places, last->mode);
  return true;
}
