/* A call whose first argument is a formula over the others. */
#ifndef ALGT_FORMULA_CALL_H
#define ALGT_FORMULA_CALL_H

#include "call/call.h"
#include "formula/formula.h"

/* The first argument, compiled, for sqlite3_free(). NULL if it is NULL, or after reporting why. */
algt_formula *algt_compile_argument(const char *name, sqlite3_context *context, int argc,
                                    sqlite3_value **argv);

/* Evaluates the row in small fractions. Returns false if an argument is NULL. */
ALGT_INLINE bool algt_start_row(algt_formula *formula, int argc, sqlite3_value **argv) {
  for (int i = 1; i < argc; i++) {
    int type = sqlite3_value_type(argv[i]);
    if (type == SQLITE_NULL)
      return false;
    formula->slots[i - 1] = algt_read_small(argv[i], type);
  }
  algt_formula_run_small(formula);
  return true;
}

/* The value of the row that was started, if it is not small. Unless `stored` is NULL, a value that
** one pass over a long argument gives is put there instead, and the result means nothing. */
algt_rat algt_finish_row(algt_call *call, const algt_formula *formula, algt_blob *stored);

#endif
