/* The prices of GMP's operations, and the guard that stands before each of them. */
#include "context/budget.h"

#include <stdlib.h>

enum {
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

static uint64_t least_amount(uint64_t a, uint64_t b) {
  return a < b ? a : b;
}

uint64_t algt_allowance(uint64_t time, uint64_t limbs) {
  uint64_t one_pass = ALGT_DIGIT_TIME * limbs;
  return least_amount(time / 8 > one_pass ? time / 8 : one_pass, ALGT_MAX_WORK / 8);
}

/* From schoolbook to FFT, GMP's time per limb of the longer operand stays a little under the
** squared logarithm of the shorter one's length. */
static uint64_t product_time(uint64_t a, uint64_t b) {
  uint64_t shorter = least_amount(a, b),
           log = shorter ? 64 - (unsigned)__builtin_clzll(shorter) : 0;
  return (a + b - shorter) * log * log;
}

static uint64_t bytes_in(uint64_t limbs) {
  return 8 * limbs;
}

/* The copies of its operands that GMP needs are few. Its FFT's scratch is what counts, and that
** follows the shorter operand, since a much longer one is taken in pieces. */
algt_price algt_product_price(uint64_t a, uint64_t b) {
  return (algt_price){product_time(a, b),
                      6 * bytes_in(least_amount(a + b, 16 * least_amount(a, b)))};
}

algt_price algt_quotient_price(uint64_t dividend, uint64_t divisor) {
  uint64_t quotient = dividend < divisor ? 0 : dividend - divisor + 1;
  return (algt_price){3 * product_time(quotient, divisor),
                      bytes_in(2 * dividend + 6 * least_amount(dividend, 16 * divisor))};
}

algt_price algt_gcd_price(uint64_t a, uint64_t b) {
  uint64_t shorter = least_amount(a, b);
  return (algt_price){3 * product_time(a, b) + 32 * product_time(shorter, shorter),
                      LEAST_HEAP + 10 * bytes_in(a + b - shorter)};
}

algt_price algt_inverse_price(uint64_t modulus) {
  return (algt_price){64 * product_time(modulus, modulus), LEAST_HEAP + 22 * bytes_in(modulus)};
}

algt_price algt_power_price(uint64_t result) {
  return (algt_price){product_time(result, result), LEAST_HEAP + 10 * bytes_in(result)};
}

algt_price algt_binomial_price(uint64_t result) {
  return (algt_price){product_time(result, result), LEAST_HEAP + 17 * bytes_in(result)};
}

algt_price algt_conversion_price(uint64_t limbs) {
  return (algt_price){4 * product_time(limbs, limbs), LEAST_HEAP + 11 * bytes_in(limbs)};
}

algt_price algt_modular_product_price(uint64_t modulus) {
  return (algt_price){8 + 2 * product_time(modulus, modulus), LEAST_HEAP + 24 * bytes_in(modulus)};
}

/* GMP's table of powers grows with the exponent, up to 512 entries. */
algt_price algt_modular_power_price(uint64_t exponent_bits, uint64_t modulus) {
  algt_price step = algt_modular_product_price(modulus);
  algt_word time = (algt_word)exponent_bits * step.time;
  return (algt_price){time >> 62 ? UINT64_C(1) << 62 : (uint64_t)time,
                      step.memory + least_amount(8 + exponent_bits / 4, 768) * bytes_in(modulus)};
}

void algt_poll(algt_ctx *cx) {
  cx->until_poll = ALGT_POLL_INTERVAL;
  if (algt_ok(cx) && cx->host->interrupted(cx->handle))
    algt_fail(cx, ALGT_INTERRUPTED);
}

/* GMP gives no way to recover, so ask malloc first, and hand the memory back for GMP to take. */
static bool can_allocate(uint64_t size) {
  bool is_large = size > LARGE_NEED;
  void *volatile memory = malloc(size + (is_large ? GROWTH_SLACK : 0));
  bool granted = memory != NULL && (!is_large || algt_stack_can_grow(MAX_GMP_STACK));
  free(memory);
  return granted;
}

bool algt_reserve(algt_ctx *cx, algt_price price) {
  algt_expect_stack(cx, least_amount(price.memory, MAX_GMP_STACK));
  return algt_tick(cx, price.time) &&
         algt_require(cx, price.memory < LEAST_PROBED || can_allocate(price.memory),
                      ALGT_NO_MEMORY);
}

bool algt_afford(algt_ctx *cx, algt_price price) {
  cx->unbilled += price.time;
  return algt_reserve(cx, price);
}

bool algt_expect_length(algt_ctx *cx, uint64_t size) {
  return algt_require(cx, size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT) &&
         algt_require(cx, size <= cx->host->max_length(cx->handle), ALGT_HOST_LENGTH_LIMIT);
}
