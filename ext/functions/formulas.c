/* rat_eval. The aggregates of a formula are in totals.c. */
#include "call/formula_call.h"
#include "functions/functions.h"

static const char eval_name[] = "rat_eval";

__attribute__((noinline)) static void evaluate_in_full(sqlite3_context *context,
                                                       const algt_formula *formula, int argc,
                                                       sqlite3_value **argv) {
  algt_call call;
  algt_call_begin_function(&call, eval_name, context, argc, argv);
  call.may_cache = true;
  algt_blob stored = {NULL, 0};
  algt_rat x = algt_finish_row(&call, formula, &stored);
  if (stored.size > 0)
    algt_return_blob(&call, stored);
  else
    algt_return_rat(&call, x);
  algt_call_end(&call);
}

/* SQLite holds on to the compiled formula for as long as its text stays constant. */
static void run_formula(sqlite3_context *context, int argc, sqlite3_value **argv) {
  algt_formula *kept = sqlite3_get_auxdata(context, 0);
  algt_formula *formula = kept ? kept : algt_compile_argument(eval_name, context, argc, argv);
  if (!formula)
    return;
  if (algt_start_row(formula, argc, argv) && !algt_return_small(context, *formula->result))
    evaluate_in_full(context, formula, argc, argv);
  if (!kept)
    sqlite3_set_auxdata(context, 0, formula, algt_sqlite_host.release);
}

const algt_function algt_formula_functions[] = {
    {eval_name, -1, -1, .run = run_formula},
    {0},
};
