/* Amounts as spreadsheets and banks write them.
**
** - A cell is read right or refused. One that has two readings is refused, except that in a bare
**   1.234, or after a currency sign as in $3.459, the point is taken for the decimal mark.
** - The forms may grow, but a cell that is read keeps its value. If one was read wrongly it comes
**   to be refused, with a step in docs/upgrading.md.
** - What algt_rat_parse() reads is read the same, unless the mark is the comma.
*/
#ifndef ALGT_CELL_H
#define ALGT_CELL_H

#include "fraction/fraction.h"

/* Reads a spreadsheet cell; `mark` is '.', ',' or 0 to infer it. Returns false for a blank. */
bool algt_rat_parse_cell(algt_ctx *cx, algt_rat *x, algt_text cell, char mark);

/* What one cell tells about the decimal mark of its column. */
typedef enum {
  ALGT_ONLY_POINT,
  ALGT_ONLY_COMMA,
  ALGT_TWO_READINGS, /* each mark gives another amount */
  ALGT_NO_CLUE,      /* both give the same, or neither gives any */
} algt_mark_clue;

/* Fails the context only where algt_rat_parse_cell() would meet a limit. */
algt_mark_clue algt_cell_clue(algt_ctx *cx, algt_text cell);

#endif
