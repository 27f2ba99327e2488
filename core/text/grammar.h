/* The grammar of power notation, and of formulas, which extend it:
**
**   sum     = [sign] product {sign product}
**   product = factor {("*" | "/") factor}
**   factor  = atom ["^" factor]            | sign factor
**   atom    = digits | "(" sum ")"         | decimal | letter | name "(" sum {"," sum} ")"
**
** Power notation is the left column: the text of numbers too large to write down, which
** algt_rat_parse() reads, and so is frozen. Formulas add the right column. Spaces may stand between
** any two symbols.
*/
#ifndef ALGT_GRAMMAR_H
#define ALGT_GRAMMAR_H

#include "text/text.h"

typedef enum { ALGT_POWER_NOTATION, ALGT_FORMULA } algt_language;

typedef enum {
  /* No operands. */
  ALGT_OP_NUMBER,
  ALGT_OP_LETTER,
  /* One. */
  ALGT_OP_NEGATE,
  ALGT_OP_ABS,
  ALGT_OP_EXP,
  ALGT_OP_LN,
  ALGT_OP_END_SUM, /* follows the last addition or subtraction of a sum, and changes nothing */
  /* Two. */
  ALGT_OP_ADD,
  ALGT_OP_SUBTRACT,
  ALGT_OP_MULTIPLY,
  ALGT_OP_DIVIDE,
  ALGT_OP_POWER, /* sqrt comes as this too */
  ALGT_OP_LOG,   /* a base and a value; log10 comes as this too */
  ALGT_OP_MOD,
  ALGT_OP_MIN,
  ALGT_OP_MAX,
  ALGT_OP_ROUND,      /* a value and its places; floor, ceil and trunc come as this too */
  ALGT_OP_SIGNIFICANT /* a value and how many of its digits to keep */
} algt_operation;

typedef struct {
  algt_operation operation;
  algt_rounding mode; /* of a rounding */
  algt_text text;     /* of a number or a letter */
} algt_symbol;

/* Is given the symbols in postfix order as they are read, until the context fails. Leaving out
** ALGT_OP_END_SUM, there are no more of them than the text has bytes. */
typedef struct algt_listener {
  void (*hear)(algt_ctx *cx, struct algt_listener *self, const algt_symbol *symbol);
} algt_listener;

/* Returns where it stopped: after a failure, at the symbol to blame. */
const char *algt_grammar_read(algt_ctx *cx, algt_listener *listener, algt_text text,
                              algt_language language);

#endif
