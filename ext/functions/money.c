/* The rat_* functions for money and reports. */
#include "fraction/root.h"
#include "functions/functions.h"

static void rational_pow(algt_call *call) {
  algt_rat x = algt_read_rat(call, 0), y = algt_read_rat(call, 1);
  algt_return_rat(call, algt_rat_power(&call->cx, x, y));
}

const algt_function algt_money_functions[] = {
    {"rat_pow", 2, 2, .body = rational_pow},
    {0},
};
