/* Power notation: how text spells a giant, as in 3*2^(2^100)+1. grammar.h has its syntax. */
#ifndef ALGT_NOTATION_H
#define ALGT_NOTATION_H

#include "fraction/fraction.h"
#include "natural/sparse_sum.h"

/* A sum adds its integers at its end, so that many terms take no more than sorting them. */
typedef struct {
  algt_rat value; /* in a sum, of the fractions so far */
  algt_sparse_sum integers;
  bool is_sum;
} algt_operand;

typedef algt_rat algt_rat_operation(algt_ctx *cx, algt_rat x, algt_rat y);

/* How to compute. The collation has its own way, and sets the last three to count the work. */
typedef struct {
  algt_rat_operation *add, *multiply, *power;
  algt_nat (*after_integer)(algt_ctx *cx, algt_nat read_or_summed);
  void (*before_term)(algt_ctx *cx);
  void (*after_symbol)(algt_ctx *cx);
} algt_arithmetic;

/* `operands` is an empty stack to work on. With no arithmetic, uses the general one. */
algt_rat algt_notation_parse(algt_ctx *cx, algt_text text, const algt_arithmetic *arithmetic,
                             algt_buffer *operands);

/* When the notation is put in parentheses. */
typedef enum {
  ALGT_BARE,        /* never */
  ALGT_WRAP_SUM,    /* if it has several terms, as after a minus sign */
  ALGT_WRAP_ALWAYS, /* as in a fraction */
} algt_wrapping;

/* Writes digits, or the notation for a long number that is nearly all runs. Returns whether it was
** the notation. */
bool algt_append_natural(algt_ctx *cx, algt_buffer *out, algt_nat a, algt_wrapping wrapping);

#endif
