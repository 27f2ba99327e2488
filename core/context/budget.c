/* The prices of GMP's operations, and the guard that stands before each of them. */
#include "context/budget.h"

#include <stdlib.h>

enum {
  LIMB_SIZE = 8,
  /* Less than this an mpn call takes from the stack. An mpz call always uses the heap, so its price
  ** starts here. */
  LEAST_HEAP = 16 << 10,
  /* A heap grows in steps. Smaller needs fit within one, and within the stack that a process starts
     with. */
  LARGE_NEED = 64 << 10,
  GROWTH_SLACK = 256 << 10,
};

/* Defined for a GMP that was configured with --enable-alloca=malloc-reentrant. */
#ifdef ALGT_GMP_WITHOUT_ALLOCA
enum { MAX_GMP_STACK = 24 << 10, LEAST_PROBED = 2 << 10 };
#else
enum { MAX_GMP_STACK = 256 << 10, LEAST_PROBED = LEAST_HEAP };
#endif

const algt_budget algt_general_budget = {
    /* The slack lets estimates err upwards without refusing anything within the stated limits. */
    .max_bits = (UINT64_C(1) << ALGT_MAX_INTEGER_BITS_LOG2) + 4096,
    .max_denominator_bits = (UINT64_C(1) << ALGT_MAX_DENOMINATOR_BITS_LOG2) + 4096,
    /* Searching as far as the limit would keep each refusal waiting over twice as long. */
    .max_searched_bits = (UINT64_C(1) << ALGT_MAX_DENOMINATOR_BITS_LOG2) / 2 + 2048,
    .max_work = 1200000000,
    .max_memory = (uint64_t)ALGT_MAX_MEMORY_MIB << 20,
    .max_nesting = ALGT_MAX_NESTING,
    /* Written down, a tree's leaves nest too, and power notation adds up to 64 groups of terms. */
    .max_input_nesting = ALGT_MAX_NESTING + 16 + 64,
    .poll_interval = 2000000,
    // clang-format off
    .byte_time = 1, .digit_time = 4, .visit_time = 10, .block_time = 30, .run_time = 50,
    .pair_time = 100, .operation_time = 500,
    .product_time = 1, .quotient_time = 3, .gcd_time = 32, .modular_time = 2};
// clang-format on

static uint64_t least_amount(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

uint64_t algt_sparse_time_limit(const algt_ctx *cx, uint64_t time, uint64_t limbs) {
  uint64_t one_pass = cx->budget->digit_time * limbs;
  return least_amount(time / 8 > one_pass ? time / 8 : one_pass, cx->budget->max_work / 8);
}

/* From schoolbook to FFT, GMP's nanoseconds per limb of the longer operand stay a little under the
** squared logarithm of the shorter one's length. */
uint64_t algt_product_steps(uint64_t a, uint64_t b) {
  uint64_t shorter = least_amount(a, b),
           log = shorter ? 64 - (unsigned)__builtin_clzll(shorter) : 0;
  return (a + b - shorter) * log * log;
}

/* The copies of its operands that GMP needs are few. Its FFT's scratch is what counts, and that
** follows the shorter operand, since a much longer one is taken in pieces. */
algt_price algt_product_price(const algt_ctx *cx, uint64_t a, uint64_t b) {
  return (algt_price){cx->budget->product_time * algt_product_steps(a, b),
                      6 * least_amount(a + b, 16 * least_amount(a, b)) * LIMB_SIZE};
}

algt_price algt_quotient_price(const algt_ctx *cx, uint64_t dividend, uint64_t divisor) {
  uint64_t quotient = dividend < divisor ? 0 : dividend - divisor + 1;
  return (algt_price){cx->budget->quotient_time * algt_product_steps(quotient, divisor),
                      (2 * dividend + 6 * least_amount(dividend, 16 * divisor)) * LIMB_SIZE};
}

algt_price algt_gcd_price(const algt_ctx *cx, uint64_t a, uint64_t b) {
  uint64_t shorter = least_amount(a, b);
  return (algt_price){cx->budget->quotient_time * algt_product_steps(a, b) +
                          cx->budget->gcd_time * algt_product_steps(shorter, shorter),
                      LEAST_HEAP + 10 * (a + b - shorter) * LIMB_SIZE};
}

algt_price algt_call_price(const algt_ctx *cx, algt_gmp_call call, uint64_t limbs) {
  static const struct {
    unsigned products, copies;
  } needs[] = {[ALGT_GMP_POWER] = {1, 10},
               [ALGT_GMP_BINOMIAL] = {1, 17},
               [ALGT_GMP_DIGITS] = {4, 11},
               [ALGT_GMP_INVERSE] = {64, 22}};
  return (algt_price){needs[call].products * algt_product_price(cx, limbs, limbs).time,
                      LEAST_HEAP + needs[call].copies * limbs * LIMB_SIZE};
}

algt_price algt_modular_product_price(const algt_ctx *cx, uint64_t modulus) {
  uint64_t time = cx->budget->modular_time * algt_product_steps(modulus, modulus);
  return (algt_price){2 * cx->budget->digit_time + time, LEAST_HEAP + 24 * modulus * LIMB_SIZE};
}

/* The time saturates. GMP's table of powers grows with the exponent, up to 512 entries. */
algt_price algt_modular_power_price(const algt_ctx *cx, uint64_t exponent_bits, uint64_t modulus) {
  algt_price step = algt_modular_product_price(cx, modulus);
  algt_word time = (algt_word)exponent_bits * step.time;
  return (algt_price){time >> 62 ? UINT64_C(1) << 62 : (uint64_t)time,
                      step.memory + least_amount(8 + exponent_bits / 4, 768) * modulus * LIMB_SIZE};
}

bool algt_never_interrupted(void *handle) {
  (void)handle;
  return false;
}

size_t algt_any_length(void *handle) {
  (void)handle;
  return SIZE_MAX;
}

void algt_poll(algt_ctx *cx) {
  cx->until_poll = cx->budget->poll_interval;
  if (algt_ok(cx) && cx->host->interrupted(cx->handle))
    algt_fail(cx, ALGT_INTERRUPTED);
}

/* GMP gives no way to recover, so ask malloc first, and hand the memory back for GMP to take. */
static bool can_allocate(uint64_t size) {
  bool is_large = size > LARGE_NEED;
  void *volatile memory =
      size < SIZE_MAX / 2 ? malloc((size_t)size + (is_large ? GROWTH_SLACK : 0)) : NULL;
  bool granted = memory != NULL && (!is_large || algt_stack_can_grow(MAX_GMP_STACK));
  free(memory);
  return granted;
}

bool algt_afford(algt_ctx *cx, algt_price price) {
  cx->spent.time += price.time;
  algt_expect_stack(cx, algt_size(least_amount(price.memory, MAX_GMP_STACK)));
  return algt_tick(cx, price.time) &&
         algt_require(cx, price.memory < LEAST_PROBED || can_allocate(price.memory),
                      ALGT_NO_MEMORY);
}

bool algt_expect_length(algt_ctx *cx, uint64_t size) {
  return algt_require(cx, size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT) &&
         algt_require(cx, size <= cx->host->max_length(cx->handle), ALGT_HOST_LENGTH_LIMIT);
}
