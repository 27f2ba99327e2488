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

static algt_rat read_declined(algt_call *call, int i) {
  algt_rat x = algt_read_large(call, i, sqlite3_value_type(call->argv[i]));
  algt_blame(call, i);
  return x;
}

algt_rat algt_finish_row(algt_call *call, const algt_formula *formula, algt_blob *stored) {
  algt_ctx *cx = &call->cx;
  algt_rat arguments[ALGT_MAX_FORMULA_ARGUMENTS], x = ALGT_RAT_ZERO;
  algt_long_row row = {formula, .arguments = arguments};
  for (int i = 1; i < call->argc && algt_ok(cx); i++) {
    if (algt_small_ok(formula->slots[i - 1]))
      continue;
    if (row.x.size == 0 && (row.x = algt_long_argument(call, i)).size > 0)
      row.index = (size_t)i - 1;
    else
      arguments[i - 1] = read_declined(call, i);
  }
  if (row.x.size > 0 && algt_ok(cx)) {
    int i = (int)row.index + 1;
    if (algt_round_long_row(cx, &x, &row) ||
        (stored && algt_transform_long_row(cx, stored, &row))) {
      algt_blame(call, cx->status == ALGT_BAD_BLOB ? i : 0);
      return x;
    }
    arguments[row.index] = read_declined(call, i);
  }
  x = algt_formula_run_large(cx, formula, arguments);
  algt_blame(call, 0);
  return x;
}
