/* Amounts as spreadsheets and banks write them.
**
** - A cell is read right or refused. One that has two readings is refused.
** - The forms may grow, but a cell that is read keeps its value.
*/
#ifndef ALGT_CELL_H
#define ALGT_CELL_H

#include "fraction/fraction.h"

/* Reads a spreadsheet cell; `mark` is '.', ',' or 0 to infer it. Returns false for a blank. */
bool algt_rat_parse_cell(algt_ctx *cx, algt_rat *x, algt_text cell, char mark);

#endif
