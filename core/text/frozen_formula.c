/* A formula as the collation computes it. See frozen.h before changing anything here. */
#include "natural/sparse_sum.h"
#include "text/frozen.h"
#include "text/grammar.h"

enum { FROZEN_SYMBOL = 100, FROZEN_TERM = 140 };

typedef struct {
  algt_rat value;           /* never reduced but by a power; in a sum, of the fractions so far */
  algt_sparse_sum integers; /* of a sum */
  bool is_sum;
  unsigned powers; /* how deep they nest in its text */
} frozen_operand;

typedef struct {
  algt_listener listener;
  algt_meter *meter;
  algt_buffer stack;
} frozen_calculator;

static algt_rat frozen_product(algt_meter *meter, algt_rat x, algt_rat y) {
  algt_nat num = algt_frozen_multiply(meter, x.num, y.num);
  return algt_rat_of(x.negative != y.negative, num, algt_frozen_multiply(meter, x.den, y.den));
}

static algt_rat frozen_sum(algt_meter *meter, algt_rat x, algt_rat y) {
  algt_ctx *cx = meter->cx;
  if (algt_nat_cmp(cx, x.den, y.den) != 0) {
    x.num = algt_frozen_multiply(meter, x.num, y.den);
    y.num = algt_frozen_multiply(meter, y.num, x.den);
    x.den = algt_frozen_multiply(meter, x.den, y.den);
  }
  if (algt_nat_is(x.num, 0) || algt_nat_is(y.num, 0))
    return algt_nat_is(y.num, 0) ? algt_rat_of(x.negative, x.num, x.den)
                                 : algt_rat_of(y.negative, y.num, x.den);
  algt_int sum = x.negative == y.negative ? algt_int_of(false, algt_nat_add(cx, x.num, y.num))
                                          : algt_difference(cx, x.num, y.num);
  return algt_rat_of(x.negative != sum.negative, algt_frozen_made(meter, sum.magnitude), x.den);
}

static void frozen_add_term(algt_meter *meter, frozen_operand *sum, algt_rat term) {
  if (!algt_nat_is(term.den, 1))
    sum->value = frozen_sum(meter, sum->value, term);
  else if (algt_frozen_charge(meter, FROZEN_TERM))
    algt_sparse_add(meter->cx, &sum->integers, term.negative, term.num, ALGT_ZERO);
}

static void frozen_extend_sum(algt_meter *meter, frozen_operand *x, algt_rat term) {
  if (!x->is_sum) {
    algt_rat first = x->value;
    x->value = algt_rat_integer(false, ALGT_ZERO);
    x->is_sum = true;
    frozen_add_term(meter, x, first);
  }
  frozen_add_term(meter, x, term);
}

static void frozen_end_sum(algt_meter *meter, frozen_operand *sum) {
  algt_rat integers = algt_rat_of_int(algt_sparse_total(meter->cx, &sum->integers));
  algt_frozen_made(meter, integers.num);
  *sum = (frozen_operand){frozen_sum(meter, sum->value, integers), .powers = sum->powers};
}

static void frozen_combine(algt_meter *meter, algt_operation operation, frozen_operand *x,
                           const frozen_operand *y) {
  unsigned powers = y->powers + (operation == ALGT_OP_POWER);
  x->powers = powers > x->powers ? powers : x->powers;
  if (!algt_require(meter->cx, powers <= ALGT_FROZEN_NESTING, ALGT_NESTING_LIMIT))
    return;
  if (operation == ALGT_OP_POWER)
    x->value = algt_frozen_power(meter, x->value, y->value);
  else if (operation == ALGT_OP_MULTIPLY)
    x->value = frozen_product(meter, x->value, y->value);
  else if (operation == ALGT_OP_DIVIDE)
    x->value = frozen_product(meter, x->value, algt_rat_inv(meter->cx, y->value));
  else
    frozen_extend_sum(meter, x, operation == ALGT_OP_ADD ? y->value : algt_rat_neg(y->value));

  /* Only a power adds a level to a tower, and digits start it at no more than one. */
  if (operation == ALGT_OP_POWER && powers >= ALGT_FROZEN_TOWER_HEIGHT) {
    algt_frozen_expect_height(meter, x->value.num);
    algt_frozen_expect_height(meter, x->value.den);
  }
}

static void frozen_hear(algt_ctx *cx, algt_listener *self, const algt_symbol *symbol) {
  algt_meter *meter = ((frozen_calculator *)self)->meter;
  algt_buffer *stack = &((frozen_calculator *)self)->stack;
  if (symbol->operation != ALGT_OP_NUMBER) {
    frozen_operand *top = (frozen_operand *)(stack->bytes + stack->size) - 1;
    if (symbol->operation == ALGT_OP_NEGATE) {
      top->value = algt_rat_neg(top->value);
    } else if (symbol->operation == ALGT_OP_END_SUM) {
      frozen_end_sum(meter, top);
    } else {
      frozen_combine(meter, symbol->operation, top - 1, top);
      stack->size -= sizeof *top;
    }
  } else if (algt_frozen_expect_digits(cx, symbol->text, 10)) {
    algt_nat number = algt_frozen_made(meter, algt_digits_value(cx, symbol->text, 10));
    algt_buffer_push(cx, stack, &(frozen_operand){.value = algt_rat_integer(false, number)},
                     sizeof(frozen_operand));
  }
  algt_frozen_charge(meter, FROZEN_SYMBOL);
}

static bool has_few_parentheses(algt_text text) {
  int64_t depth = 0;
  for (size_t i = 0; i < text.size && depth <= ALGT_FROZEN_NESTING; i++)
    depth += (text.chars[i] == '(') - (text.chars[i] == ')');
  return depth <= ALGT_FROZEN_NESTING;
}

algt_rat algt_frozen_formula(algt_meter *meter, algt_text text) {
  frozen_calculator calculator = {{frozen_hear}, .meter = meter};
  if (algt_require(meter->cx, has_few_parentheses(text), ALGT_NESTING_LIMIT))
    algt_grammar_read(meter->cx, &calculator.listener, text, ALGT_POWER_NOTATION);
  if (!algt_ok(meter->cx) || !calculator.stack.bytes)
    return algt_rat_integer(false, ALGT_ZERO);
  return ((const frozen_operand *)calculator.stack.bytes)->value;
}
