/* The cost model: what a call may do before it is refused. docs/limits.md has it for users.
**
** 1. Cost follows from values, never from how they were made. The size limits count a number's
**    written bits, and the long runs of a sparse number have none.
** 2. Time is estimated, in about nanoseconds, and never measured. So a call is refused on every
**    machine or on none.
** 3. The size limits bound one operation on numbers that are not giants, so it is never refused for
**    its time. Modular powers and primality are the exception: they are priced beforehand, against
**    ALGT_MAX_PLANNED_WORK.
** 4. Nothing bounds the steps on giants, or the rounds of a loop that repeats operations. Their
**    time counts as "work", of which a call may do only so much.
** 5. Where a sparse method may or may not pay, it gets a share of the time that the dense one would
**    take, and then gives way. So no operation costs much more than it would written out.
** 6. GMP aborts if it is refused memory. Every call that may allocate comes after algt_afford(),
**    with no allocation in between.
*/
#ifndef ALGT_BUDGET_H
#define ALGT_BUDGET_H

#include "context/stack.h"

/* ---- Limits and prices ---- */

/* A context takes these from its host. There are two sets: the general one, and the collation's,
** which never changes. So code reads them from `cx->budget` alone. */
typedef struct algt_budget {
  uint64_t max_bits, max_denominator_bits;
  uint64_t max_searched_bits; /* of a reduced denominator, if both parts start over the limit */
  uint64_t max_work, max_memory;
  unsigned max_nesting, max_input_nesting; /* of a tree, and of the text or bytes that spell one */
  int64_t poll_interval;                   /* the time between two looks for an interrupt */

  uint64_t byte_time;      /* to touch a byte of fresh memory */
  uint64_t digit_time;     /* to move one digit of a tree */
  uint64_t visit_time;     /* to look at a block, or at a symbol of a term */
  uint64_t block_time;     /* to make a block, or to cross a gap */
  uint64_t run_time;       /* to read or write a run in a stored value */
  uint64_t pair_time;      /* to multiply two short blocks */
  uint64_t operation_time; /* for a few operations on trees, beyond their own steps */
  uint64_t product_time, quotient_time, gcd_time, modular_time; /* per algt_product_steps() */
} algt_budget;

extern const algt_budget algt_general_budget;

/* The general limits that messages quote. They may rise but never fall. */
#define ALGT_MAX_INTEGER_BITS_LOG2 26
#define ALGT_MAX_DENOMINATOR_BITS_LOG2 23
#define ALGT_MAX_NESTING 300
#define ALGT_MAX_MEMORY_MIB 512

/* Limits that the collation never meets. */
#define ALGT_MAX_PERIOD 2000000
#define ALGT_MAX_SIZE_MIB 64
#define ALGT_MAX_SIZE ((size_t)ALGT_MAX_SIZE_MIB << 20)
#define ALGT_MAX_PLANNED_WORK UINT64_C(20100000000)

/* A formula's bytes, and how deep its parentheses, calls, powers and signs nest. */
enum { ALGT_MAX_FORMULA_SIZE = 10000, ALGT_MAX_FORMULA_NESTING = 200 };

/* Whether a text or BLOB of this size may be returned. Fails the context if not. */
ALGT_MUST_CHECK bool algt_expect_length(algt_ctx *cx, uint64_t size);

/* The time for a sparse method, when the dense one takes `time` on this many limbs. */
uint64_t algt_sparse_time_limit(const algt_ctx *cx, uint64_t time, uint64_t limbs);

/* Whether output that took the work done since `start` might be too much work to read. Writers
** then read it back, so that nothing is handed out which would later be refused. */
static inline bool algt_needs_proofreading(const algt_ctx *cx, uint64_t start) {
  return algt_ok(cx) && cx->spent.work - start > cx->budget->max_work / 128;
}

/* ---- The prices of GMP's operations. Sizes are in limbs. ---- */

typedef struct {
  uint64_t time;
  uint64_t memory; /* in bytes: half as much again as GMP 6.2 was seen to need */
} algt_price;

/* Calls on one long number: the result of a power or binomial, the digits' value, or the modulus. A
** factorial or a root goes as a power. */
typedef enum { ALGT_GMP_POWER, ALGT_GMP_BINOMIAL, ALGT_GMP_DIGITS, ALGT_GMP_INVERSE } algt_gmp_call;

uint64_t algt_product_steps(uint64_t a, uint64_t b);
algt_price algt_product_price(const algt_ctx *cx, uint64_t a, uint64_t b);
algt_price algt_quotient_price(const algt_ctx *cx, uint64_t dividend, uint64_t divisor);
algt_price algt_gcd_price(const algt_ctx *cx, uint64_t a, uint64_t b); /* or a Jacobi symbol */
algt_price algt_call_price(const algt_ctx *cx, algt_gmp_call call, uint64_t limbs);
algt_price algt_modular_product_price(const algt_ctx *cx, uint64_t modulus);
algt_price algt_modular_power_price(const algt_ctx *cx, uint64_t exponent_bits, uint64_t modulus);

/* ---- Paying. Only these change `cx->spent`, and those that return a bool return algt_ok(). ----
 */

void algt_poll(algt_ctx *cx);

/* Counts nothing, but lets the host interrupt: for a loop whose length a size limit bounds. */
static inline bool algt_tick(algt_ctx *cx, uint64_t time) {
  cx->until_poll -= (int64_t)time;
  if (cx->until_poll < 0)
    algt_poll(cx);
  return algt_ok(cx);
}

/* Makes sure that a GMP call can have its memory, and counts its time, though not as work. A call
** within an operation that is priced as a whole gives only the memory. */
ALGT_MUST_CHECK bool algt_afford(algt_ctx *cx, algt_price price);

/* Counts a step as work. Every recursion over a tree or a text takes one at each level, so this is
** also where a small stack is noticed. */
static inline bool algt_spend(algt_ctx *cx, uint64_t time) {
  cx->spent.time += time;
  cx->spent.work += time;
  if (cx->spent.work > cx->budget->max_work)
    algt_fail(cx, ALGT_WORK_LIMIT);
  algt_expect_stack(cx, 0);
  return algt_tick(cx, time);
}

/* For each round of a loop that repeats operations: counts all the time since `start`, an earlier
** copy of `cx->spent`, as work, and spends `time` more. */
static inline bool algt_spend_since(algt_ctx *cx, algt_cost start, uint64_t time) {
  cx->spent.work = start.work + (cx->spent.time - start.time);
  return algt_spend(cx, time);
}

/* The opposite, after an operation that the size limits bound: none of that time is work. */
static inline void algt_refund(algt_ctx *cx, algt_cost start) {
  cx->spent.work = start.work;
}

#endif
