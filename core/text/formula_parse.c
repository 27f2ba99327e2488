/* The value of a formula in the frozen dialect, computed as it is read. An exponent must come out
** as a natural. */
#include "natural/sparse_sum.h"
#include "text/grammar.h"
#include "text/scan.h"

/* A sum adds its integers at its end, so that many terms take no more than sorting them. */
typedef struct {
  algt_rat value; /* in a sum, of the fractions so far */
  algt_sparse_sum integers;
  bool is_sum;
} operand;

typedef struct {
  algt_listener listener;
  algt_buffer operands; /* a stack */
} calculator;

static void add_term(algt_ctx *cx, operand *sum, algt_rat term) {
  if (!sum->is_sum) {
    algt_rat first = sum->value;
    *sum = (operand){algt_rat_integer(false, ALGT_ZERO), .is_sum = true};
    add_term(cx, sum, first);
  }
  if (algt_nat_is(term.den, 1))
    algt_sparse_add(cx, &sum->integers, term.negative, term.num, ALGT_ZERO);
  else
    sum->value = algt_rat_add(cx, sum->value, term);
}

static void combine(algt_ctx *cx, algt_operation operation, operand *x, algt_rat y) {
  if (operation == ALGT_OP_MULTIPLY)
    x->value = algt_rat_mul(cx, x->value, y);
  else if (operation == ALGT_OP_DIVIDE)
    x->value = algt_rat_div(cx, x->value, y);
  else if (operation == ALGT_OP_POWER)
    x->value = algt_rat_pow(cx, x->value, algt_rat_integer(false, algt_rat_as_natural(cx, y)));
  else
    add_term(cx, x, operation == ALGT_OP_SUBTRACT ? algt_rat_neg(y) : y);
}

static void calculate(algt_ctx *cx, algt_listener *self, const algt_symbol *symbol) {
  algt_buffer *operands = &((calculator *)self)->operands;
  if (symbol->operation == ALGT_OP_NUMBER) {
    operand number = {.value = algt_rat_integer(false, algt_digits_value(cx, symbol->text, 10))};
    algt_buffer_push(cx, operands, &number, sizeof number);
    return;
  }
  operand *top = (operand *)(operands->bytes + operands->size) - 1;
  if (symbol->operation == ALGT_OP_NEGATE) {
    top->value = algt_rat_neg(top->value);
  } else if (symbol->operation == ALGT_OP_END_SUM) {
    algt_rat integers = algt_rat_of_int(algt_sparse_total(cx, &top->integers));
    *top = (operand){.value = algt_rat_add(cx, top->value, integers)};
  } else {
    combine(cx, symbol->operation, top - 1, top->value);
    operands->size -= sizeof *top;
  }
}

algt_rat algt_formula_parse(algt_ctx *cx, algt_text text) {
  calculator c = {.listener = {calculate}};
  algt_grammar_read(cx, &c.listener, text, ALGT_POWER_NOTATION);
  const operand *result = (const operand *)c.operands.bytes;
  return result && algt_ok(cx) ? result->value : algt_rat_integer(false, ALGT_ZERO);
}
