/* General limits and prices as a later release might set them. test_collation.py loads a build that
** has these, to show that the collation's order does not follow them. */
#include "context/budget.h"

// clang-format off
const algt_budget algt_general_budget = {
    .max_bits = 1 << 27, .max_denominator_bits = 1 << 24, .max_searched_bits = 1 << 24,
    .max_work = 4000000000, .max_memory = 1 << 30,
    .max_nesting = 400, .max_input_nesting = 480, .poll_interval = 1000000,
    .byte_time = 2, .digit_time = 3, .visit_time = 17, .block_time = 20, .run_time = 90,
    .pair_time = 50, .operation_time = 900,
    .product_time = 2, .quotient_time = 2, .gcd_time = 50, .modular_time = 3};
// clang-format on
