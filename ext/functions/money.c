/* The rat_* functions for money and reports. */
#include "functions/functions.h"

static void rational_pow(algt_call *call) {
  algt_rat x = algt_read_rat(call, 0), exponent = algt_read_integer(call, 1);
  algt_return_rat(call, algt_rat_pow(&call->cx, x, exponent));
}

const algt_function algt_money_functions[] = {
    {"rat_pow", 2, 2, .body = rational_pow},
    {0},
};
