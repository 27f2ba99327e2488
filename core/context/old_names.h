/* The former names of the cost model, until their last uses are converted. */
#define ALGT_MAX_WORK UINT64_C(1200000000)
#define ALGT_MAX_BITS ((UINT64_C(1) << ALGT_MAX_INTEGER_BITS_LOG2) + 4096)
#define ALGT_MAX_DENOMINATOR_BITS ((UINT64_C(1) << ALGT_MAX_DENOMINATOR_BITS_LOG2) + 4096)
#define ALGT_MAX_LIMBS (ALGT_MAX_BITS / 64)
#define ALGT_MAX_SEARCHED_BITS (ALGT_MAX_DENOMINATOR_BITS / 2)
#define ALGT_MAX_INPUT_NESTING 380
enum {
  ALGT_DIGIT_TIME = 4,
  ALGT_VISIT_TIME = 10,
  ALGT_BLOCK_TIME = 30,
  ALGT_PAIR_TIME = 100,
  ALGT_OPERATION_TIME = 500
};
#define algt_loop algt_cost
#define algt_loop_begin(cx) ((cx)->spent)
#define algt_loop_round algt_spend_since
#define algt_time(cx) ((cx)->spent.time)
#define algt_reserve(cx, ...)                                                                      \
  (algt_tick(cx, (__VA_ARGS__).time) &&                                                            \
   algt_afford(cx, (algt_price){.memory = (__VA_ARGS__).memory}))
#define algt_is_writable(a) (algt_bit_length(a) <= ALGT_MAX_BITS)
#define algt_flat algt_dense
#define algt_flatten algt_to_dense
#define algt_flat_mpz algt_dense_mpz
#define algt_flat_from_limbs algt_dense_from_limbs
extern const algt_ctx algt_old_cx;
#define algt_allowance(...) algt_sparse_time_limit(&algt_old_cx, __VA_ARGS__)
#ifndef ALGT_NO_OLD_PRICES
#define ALGT_OLD_3RD(a, b, c, ...) c
#define ALGT_OLD_NEW(f, ...) (f)(__VA_ARGS__)
#define ALGT_OLD_OLD(f, ...) (f)(&algt_old_cx, __VA_ARGS__)
#define ALGT_OLD_4TH(a, b, c, d, ...) d
#define ALGT_OLD_1(f, ...) ALGT_OLD_3RD(__VA_ARGS__, ALGT_OLD_NEW, ALGT_OLD_OLD, 0)(f, __VA_ARGS__)
#define ALGT_OLD_2(f, ...) ALGT_OLD_4TH(__VA_ARGS__, ALGT_OLD_NEW, ALGT_OLD_OLD, 0)(f, __VA_ARGS__)
#define algt_product_price(...) ALGT_OLD_2(algt_product_price, __VA_ARGS__)
#define algt_quotient_price(...) ALGT_OLD_2(algt_quotient_price, __VA_ARGS__)
#define algt_gcd_price(...) ALGT_OLD_2(algt_gcd_price, __VA_ARGS__)
#define algt_power_price(...) ALGT_OLD_1(algt_power_price, __VA_ARGS__)
#define algt_conversion_price(...) ALGT_OLD_1(algt_conversion_price, __VA_ARGS__)
#define algt_modular_product_price(...) ALGT_OLD_1(algt_modular_product_price, __VA_ARGS__)
#endif
