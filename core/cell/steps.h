/* The steps of reading a cell. None of them computes a value.
**
** 1. Fold: replace the digits and separators of other scripts with ASCII.
** 2. Peel: take the sign and the currency off both ends, which leaves the number.
** 3. Ungroup, in cell.c: remove its digit separators, and make its decimal mark a point.
*/
#ifndef ALGT_CELL_STEPS_H
#define ALGT_CELL_STEPS_H

#include "text/scan.h"

static inline bool algt_is_digit(uint32_t c) {
  return c >= '0' && c <= '9';
}

static inline bool algt_is_capital(uint32_t c) {
  return c >= 'A' && c <= 'Z';
}

static inline bool algt_is_letter(uint32_t c) {
  return algt_is_capital(c) || (c >= 'a' && c <= 'z');
}

static inline bool algt_is_mark(uint32_t c) {
  return c == '.' || c == ',';
}

/* ---- fold.c ---- */

typedef struct {
  algt_text text;
  bool other_script; /* the digits were neither ASCII nor full-width */
} algt_folded;

/* Drops direction marks, and turns digits, full-width forms and marks into ASCII. The Arabic
** decimal separator, which is nothing else, becomes `mark`. */
algt_status algt_fold_cell(algt_ctx *cx, algt_folded *folded, algt_text cell, char mark);

/* ---- currency.c ---- */

typedef enum {
  ALGT_NO_CURRENCY,
  ALGT_CURRENCY_SIGN,     /* $, US$, € */
  ALGT_CURRENCY_CODE,     /* USD */
  ALGT_CURRENCY_LETTERS,  /* kr, zł, $US */
  ALGT_DOUBTFUL_CURRENCY, /* K, D: after a number they may be a magnitude, or mark a debit */
  ALGT_CURRENCY_OR_DEBIT, /* D, S, Db before a number: how it is written decides which */
} algt_currency;

/* Each takes the longest currency that stands at that end of the text. */
algt_currency algt_take_currency(algt_text *text);
algt_currency algt_take_last_currency(algt_text *text, bool other_script);

/* ---- peel.c ---- */

typedef struct {
  algt_text number; /* empty for a blank */
  bool negative;
  bool currency_after;
  bool letters;      /* a currency that is not just a sign */
  bool may_be_debit; /* it has an ALGT_CURRENCY_OR_DEBIT */
} algt_peeled;

algt_status algt_peel_cell(algt_peeled *peeled, algt_folded cell);

/* ---- refusal.c ---- */

/* Whether the text is one of the words, which spaces divide. */
bool algt_is_one_of(algt_text text, const char *words);

/* Why what is left after peeling is not a number. */
algt_status algt_diagnose_cell(algt_text rest);

#endif
