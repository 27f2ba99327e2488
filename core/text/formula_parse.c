/* Formulas, the text form of numbers too large to write down:
**
**   sum     = [sign] product {sign product}
**   product = power {("*" | "/") power}
**   power   = atom ["^" power]
**   atom    = digits | "(" sum ")"
**
** An exponent must come out as a natural. Spaces may stand between any two symbols.
*/
#include "fraction/fraction.h"
#include "natural/sparse_sum.h"
#include "text/scan.h"

enum { OPERATION_COST = 100 };

typedef struct {
  algt_ctx *cx;
  algt_text rest;
  algt_text whole;
  algt_loop loop;
  unsigned parentheses, powers; /* how deep the parser is in each */
} formula;

static void parse_sum(formula *f, algt_rat *sum);

static bool take_symbol(formula *f, char symbol) {
  algt_take_spaces(&f->rest);
  return algt_take(&f->rest, symbol) && algt_loop_round(f->cx, f->loop, OPERATION_COST);
}

static void expect(formula *f, bool well_formed) {
  if (!well_formed && algt_ok(f->cx))
    algt_fail(f->cx, algt_diagnose(f->whole, ALGT_BAD_TEXT));
}

static bool go_deeper(formula *f, unsigned *depth) {
  return algt_require(f->cx, ++*depth <= ALGT_MAX_INPUT_NESTING, ALGT_NESTING_LIMIT);
}

/* The arithmetic stays out of line to keep the frames of the recursion small. */

__attribute__((noinline)) static void parse_digits(formula *f, algt_rat *atom) {
  algt_text digits = algt_take_digits(&f->rest, 10);
  expect(f, digits.size > 0);
  *atom = algt_rat_integer(false, algt_digits_value(f->cx, digits, 10));
}

__attribute__((noinline)) static void raise_to(algt_ctx *cx, algt_rat *base,
                                               const algt_rat *exponent) {
  *base = algt_rat_pow(cx, *base, algt_rat_integer(false, algt_rat_as_natural(cx, *exponent)));
}

__attribute__((noinline)) static void multiply_by(algt_ctx *cx, algt_rat *product,
                                                  const algt_rat *factor, bool divide) {
  *product = divide ? algt_rat_div(cx, *product, *factor) : algt_rat_mul(cx, *product, *factor);
}

/* Integers are added at the end, so that many terms take no more than sorting them. */
__attribute__((noinline)) static void add_term(algt_ctx *cx, algt_sparse_sum *integers,
                                               algt_rat *fractions, const algt_rat *term,
                                               bool subtract) {
  if (algt_nat_is(term->den, 1))
    algt_sparse_add(cx, integers, term->negative != subtract, term->num, ALGT_ZERO);
  else
    *fractions = algt_rat_add(cx, *fractions, subtract ? algt_rat_neg(*term) : *term);
}

__attribute__((noinline)) static void add_integers(algt_ctx *cx, algt_rat *sum,
                                                   algt_sparse_sum *integers) {
  *sum = algt_rat_add(cx, *sum, algt_rat_of_int(algt_sparse_total(cx, integers)));
}

static void parse_power(formula *f, algt_rat *power) {
  if (take_symbol(f, '(') && go_deeper(f, &f->parentheses)) {
    parse_sum(f, power);
    expect(f, take_symbol(f, ')'));
    f->parentheses--;
  } else {
    parse_digits(f, power);
  }
  if (take_symbol(f, '^') && go_deeper(f, &f->powers)) {
    algt_rat exponent;
    parse_power(f, &exponent);
    raise_to(f->cx, power, &exponent);
    f->powers--;
  }
}

static void parse_product(formula *f, algt_rat *product) {
  parse_power(f, product);
  for (;;) {
    bool divide = !take_symbol(f, '*');
    if (divide && !algt_take_class(&f->rest, algt_is_slash))
      return;
    algt_rat factor;
    parse_power(f, &factor);
    multiply_by(f->cx, product, &factor, divide);
    if (!algt_loop_round(f->cx, f->loop, OPERATION_COST))
      return;
  }
}

/* Takes a sign if one comes next. */
static bool take_operator(formula *f, bool *subtract) {
  *subtract = !take_symbol(f, '+');
  return !*subtract || algt_take_class(&f->rest, algt_is_minus);
}

static void parse_sum(formula *f, algt_rat *sum) {
  algt_sparse_sum integers = {0};
  algt_rat term;
  algt_take_spaces(&f->rest);
  bool subtract = algt_take_sign(&f->rest), negative = subtract;
  parse_product(f, &term);
  if (!take_operator(f, &subtract)) {
    *sum = term;
    sum->negative = term.negative != negative && !algt_nat_is(term.num, 0);
    return;
  }
  *sum = algt_rat_integer(false, ALGT_ZERO);
  add_term(f->cx, &integers, sum, &term, negative);
  do {
    parse_product(f, &term);
    add_term(f->cx, &integers, sum, &term, subtract);
  } while (algt_ok(f->cx) && take_operator(f, &subtract));
  add_integers(f->cx, sum, &integers);
}

algt_rat algt_formula_parse(algt_ctx *cx, algt_text text) {
  formula f = {.cx = cx, .rest = text, .whole = text, .loop = algt_loop_begin(cx)};
  algt_rat value;
  parse_sum(&f, &value);
  expect(&f, f.rest.size == 0);
  return value;
}
