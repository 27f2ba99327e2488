/* Exact statistics, as aggregates and as window functions. */
#include "functions/functions.h"

const algt_function algt_statistic_functions[] = {
    {0},
};
