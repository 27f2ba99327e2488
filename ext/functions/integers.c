/* The algt_* functions for number theory, bits, bases and bytes. */
#include "functions/functions.h"

const algt_function algt_integer_functions[] = {
    {0},
};
