/* A shelf is a small cache of compiled formulas, where an aggregate leaves its own for the next
** group. SQLite keeps nothing from one group to the next but the function's user data, so that is
** the shelf: one for each name and count of arguments. The connection's mutex guards it. */
#ifndef ALGT_SHELF_H
#define ALGT_SHELF_H

#include "call/formula_call.h"

enum { ALGT_SHELF_CAPACITY = 16 };

typedef struct {
  const struct algt_function *function;
  size_t count;
  algt_formula *formulas[ALGT_SHELF_CAPACITY]; /* oldest first; none is in use */
} algt_shelf;

/* NULL if there is no memory. */
algt_shelf *algt_shelf_create(const struct algt_function *function);
void algt_shelf_destroy(void *memory);

/* Hands over the formula with that text, or NULL. */
algt_formula *algt_shelf_take(algt_shelf *shelf, algt_text text);

/* Takes over a formula, which may be NULL. */
void algt_shelf_put(algt_shelf *shelf, algt_formula *formula);

#endif
