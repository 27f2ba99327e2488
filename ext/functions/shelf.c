#include "functions/shelf.h"

algt_shelf *algt_shelf_create(const struct algt_function *function) {
  algt_shelf *shelf = sqlite3_malloc64(sizeof *shelf);
  if (shelf)
    *shelf = (algt_shelf){.function = function};
  return shelf;
}

static algt_formula *take_from_shelf(algt_shelf *shelf, size_t index) {
  algt_formula *formula = shelf->formulas[index];
  shelf->count--;
  for (size_t i = index; i < shelf->count; i++)
    shelf->formulas[i] = shelf->formulas[i + 1];
  return formula;
}

void algt_shelf_destroy(void *memory) {
  algt_shelf *shelf = memory;
  while (shelf->count > 0)
    sqlite3_free(take_from_shelf(shelf, 0));
  sqlite3_free(shelf);
}

algt_formula *algt_shelf_take(algt_shelf *shelf, algt_text text) {
  for (size_t i = shelf->count; i-- > 0;) {
    if (algt_formula_is(shelf->formulas[i], text))
      return take_from_shelf(shelf, i);
  }
  return NULL;
}

void algt_shelf_put(algt_shelf *shelf, algt_formula *formula) {
  if (!formula)
    return;
  if (shelf->count == ALGT_SHELF_CAPACITY)
    sqlite3_free(take_from_shelf(shelf, 0));
  shelf->formulas[shelf->count++] = formula;
}
