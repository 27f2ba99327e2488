/* The value of power notation, computed as it is read. */
#include "text/grammar.h"
#include "text/notation.h"
#include "text/scan.h"

typedef struct {
  algt_listener listener;
  const algt_arithmetic *use;
  algt_buffer *operands;
} calculator;

static algt_rat natural_power(algt_ctx *cx, algt_rat x, algt_rat y) {
  return algt_rat_pow(cx, x, algt_rat_integer(false, algt_rat_as_natural(cx, y)));
}

static algt_rat new_integer(algt_ctx *cx, const algt_arithmetic *use, algt_int n) {
  return algt_rat_integer(n.negative,
                          use->after_integer ? use->after_integer(cx, n.magnitude) : n.magnitude);
}

static void add_term(algt_ctx *cx, const algt_arithmetic *use, algt_operand *sum, algt_rat term) {
  if (!sum->is_sum) {
    algt_rat first = sum->value;
    *sum = (algt_operand){ALGT_RAT_ZERO, .is_sum = true};
    add_term(cx, use, sum, first);
  }
  if (!algt_nat_is(term.den, 1)) {
    sum->value = use->add(cx, sum->value, term);
    return;
  }
  if (use->before_term)
    use->before_term(cx);
  algt_sparse_add(cx, &sum->integers, term.negative, term.num, ALGT_ZERO);
}

static void combine(algt_ctx *cx, const algt_arithmetic *use, algt_operation operation,
                    algt_operand *x, algt_rat y) {
  if (operation == ALGT_OP_POWER)
    x->value = use->power(cx, x->value, y);
  else if (operation == ALGT_OP_MULTIPLY || operation == ALGT_OP_DIVIDE)
    x->value = use->multiply(cx, x->value, operation == ALGT_OP_DIVIDE ? algt_rat_inv(cx, y) : y);
  else
    add_term(cx, use, x, operation == ALGT_OP_SUBTRACT ? algt_rat_neg(y) : y);
}

static void calculate(algt_ctx *cx, algt_listener *self, const algt_symbol *symbol) {
  const algt_arithmetic *use = ((calculator *)self)->use;
  algt_buffer *operands = ((calculator *)self)->operands;
  if (symbol->operation == ALGT_OP_NUMBER) {
    algt_int number = algt_int_of(false, algt_digits_value(cx, symbol->text, 10));
    algt_buffer_push(cx, operands, &(algt_operand){.value = new_integer(cx, use, number)},
                     sizeof(algt_operand));
  } else {
    algt_operand *top = (algt_operand *)(operands->bytes + operands->size) - 1;
    if (symbol->operation == ALGT_OP_NEGATE) {
      top->value = algt_rat_neg(top->value);
    } else if (symbol->operation == ALGT_OP_END_SUM) {
      algt_rat integers = new_integer(cx, use, algt_sparse_total(cx, &top->integers));
      *top = (algt_operand){.value = use->add(cx, top->value, integers)};
    } else {
      combine(cx, use, symbol->operation, top - 1, top->value);
      operands->size -= sizeof *top;
    }
  }
  if (use->after_symbol)
    use->after_symbol(cx);
}

algt_rat algt_notation_parse(algt_ctx *cx, algt_text text, const algt_arithmetic *arithmetic,
                             algt_buffer *operands) {
  static const algt_arithmetic general = {algt_rat_add, algt_rat_mul, .power = natural_power};
  calculator c = {{calculate}, arithmetic ? arithmetic : &general, operands};
  algt_grammar_read(cx, &c.listener, text, ALGT_POWER_NOTATION);
  return algt_ok(cx) ? ((algt_operand *)operands->bytes)->value : ALGT_RAT_ZERO;
}
