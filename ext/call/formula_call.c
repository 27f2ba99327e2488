/* Formulas as arguments: what is read, and what an error blames. */
#include "call/formula_call.h"

#include "formula/one_pass.h"

algt_formula *algt_compile_argument(const char *name, sqlite3_context *context, int argc,
                                    sqlite3_value **argv) {
  algt_call call;
  algt_call_begin_function(&call, name, context, argc, argv);
  algt_formula *formula = NULL;
  if (argc < 1 || argc > 1 + ALGT_MAX_FORMULA_ARGUMENTS) {
    algt_misuse(&call, "wrong number of arguments (a formula takes up to 26)", NULL);
  } else if (sqlite3_value_type(argv[0]) == SQLITE_TEXT) {
    algt_formula_fault fault;
    algt_text text = algt_value_text(&call.cx, argv[0]);
    formula = algt_formula_compile(&call.cx, &fault, text, (size_t)argc - 1);
    call.position = fault.position;
    algt_blame(&call, (int)fault.unused);
  } else if (sqlite3_value_type(argv[0]) != SQLITE_NULL) {
    algt_misuse(&call, "the first argument must be a formula in quotes, such as 'a * b'", argv[0]);
  }
  algt_call_end(&call);
  return formula;
}

/* Reads the arguments from index `first` to before `end` whose slots were declined. */
static void read_declined(algt_call *call, const algt_formula *formula, algt_rat *arguments,
                          int first, int end) {
  for (int i = first; i < end && algt_ok(&call->cx); i++) {
    if (!algt_small_ok(formula->slots[i - 1]))
      arguments[i - 1] = algt_read_large(call, i, sqlite3_value_type(call->argv[i]));
    algt_blame(call, i);
  }
}

static algt_rat run_in_full(algt_call *call, const algt_formula *formula,
                            const algt_rat *arguments) {
  algt_rat x = algt_formula_run_large(&call->cx, formula, arguments);
  algt_blame(call, 0);
  return x;
}

algt_rat algt_finish_row(algt_call *call, const algt_formula *formula) {
  algt_rat arguments[ALGT_MAX_FORMULA_ARGUMENTS];
  read_declined(call, formula, arguments, 1, call->argc);
  return run_in_full(call, formula, arguments);
}

void algt_return_row(algt_call *call, const algt_formula *formula) {
  algt_rat arguments[ALGT_MAX_FORMULA_ARGUMENTS];
  algt_blob x = {NULL, 0}, result;
  int i = 1;
  while (i < call->argc &&
         (algt_small_ok(formula->slots[i - 1]) || (x = algt_long_argument(call, i)).size == 0))
    i++;
  read_declined(call, formula, arguments, 1, i);
  if (x.size > 0) {
    read_declined(call, formula, arguments, i + 1, call->argc);
    if (algt_formula_run_on_long(&call->cx, &result, formula, arguments, (size_t)i - 1, x)) {
      algt_blame(call, call->cx.status == ALGT_BAD_BLOB ? i : 0);
      algt_return_blob(call, result);
      return;
    }
    read_declined(call, formula, arguments, i, i + 1);
  }
  algt_return_rat(call, run_in_full(call, formula, arguments));
}
