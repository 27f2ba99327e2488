/* Formulas as arguments: what is read, and what an error blames. */
#include "call/formula_call.h"

algt_formula *algt_compile_argument(const char *name, sqlite3_context *context, int argc,
                                    sqlite3_value **argv) {
  int type = sqlite3_value_type(argv[0]);
  if (type == SQLITE_NULL)
    return NULL;
  algt_call call;
  algt_call_begin_function(&call, name, context, argc, argv);
  algt_formula *formula = NULL;
  if (type == SQLITE_TEXT) {
    algt_formula_fault fault;
    algt_text text = algt_value_text(&call.cx, argv[0]);
    formula = algt_formula_compile(&call.cx, &fault, text, (size_t)argc - 1);
    call.position = fault.position;
    algt_blame(&call, (int)fault.unused);
  } else {
    algt_misuse(&call, "the first argument must be a formula in quotes, such as 'a * b'", argv[0]);
  }
  algt_call_end(&call);
  return formula;
}

algt_rat algt_finish_row(algt_call *call, const algt_formula *formula) {
  if (algt_small_ok(*formula->result))
    return algt_rat_of_small(*formula->result);
  algt_rat arguments[ALGT_MAX_FORMULA_ARGUMENTS];
  for (int i = 1; i < call->argc && algt_ok(&call->cx); i++) {
    if (!algt_small_ok(formula->slots[i - 1]))
      arguments[i - 1] = algt_read_large(call, i, sqlite3_value_type(call->argv[i]));
    algt_blame(call, i);
  }
  algt_rat x = algt_formula_run_large(&call->cx, formula, arguments);
  algt_blame(call, 0);
  return x;
}
