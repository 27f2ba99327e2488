/* The cost model: what a call may do before it is refused. docs/limits.md has it for users.
**
** 1. Cost follows from values. A natural is "writable" if it has at most ALGT_MAX_BITS, and
**    "sparse" if algt_is_sparse() says so. Its tier follows from those two, never from how it was
**    made. Size limits count its written bits, of which a sparse number's runs have none.
** 2. Time is estimated, in about nanoseconds, and never measured. So a call is refused on every
**    machine or on none.
** 3. One operation on writable values is bounded by the size limits, and never refused for its
**    time. That time is "unbilled". Modular powers and primality are the exception: they are priced
**    beforehand, against ALGT_MAX_PLANNED_WORK.
** 4. Nothing bounds the steps on other values, or the rounds of a loop that repeats operations.
**    These are "work", and a call may do ALGT_MAX_WORK. Such a loop bills its operations' time.
** 5. Where a sparse method may or may not pay, it gets algt_allowance() of the sure method's price,
**    and then gives way. So no operation costs much more than it would written out.
** 6. GMP aborts if it is refused memory. Every call that may allocate comes after algt_afford() or
**    algt_reserve(), with no allocation in between.
*/
#ifndef ALGT_BUDGET_H
#define ALGT_BUDGET_H

#include "context/stack.h"

/* ---- Limits. They may rise but never fall, and are macros so that messages can quote them. ----
 */

#define ALGT_MAX_INTEGER_BITS_LOG2 26
#define ALGT_MAX_DENOMINATOR_BITS_LOG2 23
#define ALGT_MAX_NESTING 300
#define ALGT_MAX_MEMORY_MIB 512
#define ALGT_MAX_PERIOD 2000000
#define ALGT_MAX_SIZE_MIB 64
#define ALGT_MAX_WORK UINT64_C(1200000000)
#define ALGT_MAX_PLANNED_WORK UINT64_C(20100000000)

/* The slack lets estimates err upwards without refusing anything within the stated limits. */
#define ALGT_MAX_BITS ((UINT64_C(1) << ALGT_MAX_INTEGER_BITS_LOG2) + 4096)
#define ALGT_MAX_DENOMINATOR_BITS ((UINT64_C(1) << ALGT_MAX_DENOMINATOR_BITS_LOG2) + 4096)
#define ALGT_MAX_LIMBS (ALGT_MAX_BITS / 64)
#define ALGT_MAX_SIZE ((size_t)ALGT_MAX_SIZE_MIB << 20)

/* A fraction whose parts are both over the denominator limit may still reduce. The search for their
** common factor gives up when the reduced form would have more bits than this: going as far as the
** limit would keep every such refusal waiting over twice as long. */
#define ALGT_MAX_SEARCHED_BITS (ALGT_MAX_DENOMINATOR_BITS / 2)

/* A tree at the nesting limit has more levels when written down: its leaves nest too, and so do
** the groups of terms in its formula. */
enum {
  ALGT_MAX_FORMULA_GROUPS = 64,
  ALGT_MAX_INPUT_NESTING = ALGT_MAX_NESTING + 16 + ALGT_MAX_FORMULA_GROUPS
};

/* For formulas over arguments: their bytes, and how deep parentheses, calls, powers and signs nest.
 */
enum { ALGT_MAX_FORMULA_SIZE = 10000, ALGT_MAX_FORMULA_NESTING = 200 };

/* Whether a text or BLOB of this size may be returned. Fails the context if not. */
ALGT_MUST_CHECK bool algt_expect_length(algt_ctx *cx, uint64_t size);

/* ---- Choices ---- */

enum { ALGT_MAX_SHORT_LIMBS = 32 };

/* Whether a number of this many limbs is mostly runs, given its nonzero digits and the blocks that
** they form (natural/tiers.h). A block is as much trouble as four digits. */
static inline bool algt_is_sparse(uint64_t limbs, uint64_t digits, uint64_t blocks) {
  return limbs > ALGT_MAX_SHORT_LIMBS && limbs > 4 * (digits + 4 * blocks);
}

/* The time for a sparse attempt, when the sure method takes `time` on this many limbs. */
uint64_t algt_allowance(uint64_t time, uint64_t limbs);

/* Whether output that took the work done since `start` might be too much work to read. Writers
** then read it back, so that nothing is handed out which would later be refused. */
static inline bool algt_needs_proofreading(const algt_ctx *cx, uint64_t start) {
  return algt_ok(cx) && cx->work - start > ALGT_MAX_WORK / 128;
}

/* ---- Prices. Sizes are in limbs. ---- */

enum {
  ALGT_DIGIT_TIME = 4,       /* to move one digit of a tree */
  ALGT_VISIT_TIME = 10,      /* to look at a block, or at a symbol of a term */
  ALGT_BLOCK_TIME = 30,      /* to make a block, or to cross a gap */
  ALGT_PAIR_TIME = 100,      /* to multiply two short blocks */
  ALGT_OPERATION_TIME = 500, /* for a few operations on trees, beyond their own steps */
};

typedef struct {
  uint64_t time;
  uint64_t memory; /* in bytes: half as much again as GMP 6.2 was seen to need */
} algt_price;

algt_price algt_product_price(uint64_t a, uint64_t b);
algt_price algt_quotient_price(uint64_t dividend, uint64_t divisor);
algt_price algt_gcd_price(uint64_t a, uint64_t b); /* or a Jacobi symbol */
algt_price algt_inverse_price(uint64_t modulus);
algt_price algt_power_price(uint64_t result); /* or a factorial, or the root of one */
algt_price algt_binomial_price(uint64_t result);
algt_price algt_conversion_price(uint64_t limbs); /* to or from digits */
algt_price algt_modular_product_price(uint64_t modulus);
algt_price algt_modular_power_price(uint64_t exponent_bits, uint64_t modulus); /* saturates */

/* ---- Paying. Whatever returns a bool returns algt_ok(). ---- */

static inline uint64_t algt_time(const algt_ctx *cx) {
  return cx->work + cx->unbilled;
}

enum { ALGT_POLL_INTERVAL = 2000000 };

void algt_poll(algt_ctx *cx);

/* Only lets the host interrupt: for a loop whose length a size limit bounds. */
static inline bool algt_tick(algt_ctx *cx, uint64_t time) {
  cx->until_poll -= (int64_t)time;
  if (cx->until_poll < 0)
    algt_poll(cx);
  return algt_ok(cx);
}

/* Pays for a step of work. Every recursion over a tree or a text takes one at each level, so this
** is also where a small stack is noticed. */
static inline bool algt_spend(algt_ctx *cx, uint64_t time) {
  cx->work += time;
  if (cx->work > ALGT_MAX_WORK)
    algt_fail(cx, ALGT_WORK_LIMIT);
  algt_expect_stack(cx, 0);
  return algt_tick(cx, time);
}

/* Makes sure that a GMP call can have its memory, and counts its time as unbilled. */
ALGT_MUST_CHECK bool algt_afford(algt_ctx *cx, algt_price price);

/* The same without counting, for one call in an operation that is priced as a whole. */
ALGT_MUST_CHECK bool algt_reserve(algt_ctx *cx, algt_price price);

/* A loop that repeats operations an unknown number of times. Loops may nest. */
typedef struct {
  uint64_t unbilled; /* before it */
} algt_loop;

static inline algt_loop algt_loop_begin(const algt_ctx *cx) {
  return (algt_loop){cx->unbilled};
}

/* Spends `time`, and the unbilled time of all operations since the loop's last round. */
static inline bool algt_loop_round(algt_ctx *cx, algt_loop loop, uint64_t time) {
  cx->work += cx->unbilled - loop.unbilled;
  cx->unbilled = loop.unbilled;
  return algt_spend(cx, time);
}

/* Ends an operation on writable values: the work since `start` becomes unbilled time. */
static inline void algt_unbill(algt_ctx *cx, uint64_t start) {
  cx->unbilled += cx->work - start;
  cx->work = start;
}

#endif
