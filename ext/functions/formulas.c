/* Formulas over the arguments of a call. */
#include "functions/functions.h"

const algt_function algt_formula_functions[] = {
    {0},
};
