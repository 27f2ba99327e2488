/* rat_numeric: a value as a column of SQL's NUMERIC type stores it. */
#include "fraction/numeric.h"
#include "functions/functions.h"

static void numeric_unconstrained(algt_call *call) {
  enum { ROUNDED, EXACT };
  static const algt_options options = {"the option must be 'rounded' or 'exact'",
                                       {"rounded", "exact"}};
  algt_rat x = algt_read_rat(call, 0);
  int option = algt_read_option(call, 1, &options);
  if (algt_rat_has_finite_decimal(&call->cx, x))
    algt_return_rat(call, x);
  else if (option == ROUNDED)
    algt_return_rat(call, algt_rat_round_significant(&call->cx, x));
  else
    algt_misuse(call, "the value has no finite decimal (round it)", NULL);
}

static void numeric_constrained(algt_call *call) {
  algt_rat x = algt_read_rat(call, 0);
  algt_rat digits = algt_read_integer(call, 1), places = algt_read_integer(call, 2);
  algt_rat rounded = algt_rat_fit(&call->cx, x, digits, places);
  if (call->cx.status == ALGT_NUMERIC_OVERFLOW)
    algt_blame(call, 0);
  algt_return_rat(call, rounded);
}

const algt_function algt_numeric_functions[] = {
    {"rat_numeric", 1, 2, .body = numeric_unconstrained},
    {"rat_numeric", 3, 3, .body = numeric_constrained},
    {0},
};
