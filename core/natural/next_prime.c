/* Odd candidates are sieved a stretch at a time, and those that are left are tested in turn. */
#include "natural/dense.h"

enum {
  MAX_SEARCH_BITS = 5000, /* where an average search takes a third of the time allowed */
  SIEVE_SHARE = 32,       /* divisors go up to the squared length over this */
};

/* Each test is priced in full, but a composite fails a third of the way through. */
#define MAX_SEARCH_TIME (3 * ALGT_MAX_PLANNED_WORK)

/* Marks each i for which first + 2i has a small factor. No divisor is as large as `first`. */
static void sieve(algt_ctx *cx, bool *composite, size_t count, algt_nat first) {
  uint64_t bits = algt_bit_length(first);
  algt_dense dense;
  algt_to_dense(cx, &dense, first);
  memset(composite, false, count * sizeof *composite);
  for (mp_limb_t divisor = 3; divisor < bits * bits / SIEVE_SHARE && algt_tick(cx, 20 + bits / 32);
       divisor += 2) {
    mp_limb_t distance =
        (divisor - mpn_mod_1(dense.limbs, (mp_size_t)dense.count, divisor)) % divisor;
    for (uint64_t i = (distance + distance % 2 * divisor) / 2; i < count; i += divisor)
      composite[i] = true;
  }
}

algt_nat algt_nat_next_prime(algt_ctx *cx, algt_nat a) {
  if (!algt_require(cx, algt_bit_length(a) <= MAX_SEARCH_BITS, ALGT_WORK_LIMIT) ||
      algt_nat_below(a, 2))
    return algt_nat_of(2);
  algt_nat first = algt_offset(cx, a, 1 + (int64_t)(algt_low_limb(a) % 2));
  size_t count = 2 * algt_size(algt_bit_length(first)); /* spans about six average gaps */
  uint64_t start = cx->spent.time;
  bool *composite = algt_alloc(cx, count * sizeof *composite);
  for (; composite && algt_ok(cx); first = algt_offset(cx, first, 2 * (int64_t)count)) {
    sieve(cx, composite, count, first);
    for (size_t i = 0; i < count && algt_ok(cx); i++) {
      if (composite[i])
        continue;
      algt_nat candidate = algt_offset(cx, first, 2 * (int64_t)i);
      if (algt_nat_is_prime(cx, candidate))
        return candidate;
      algt_require(cx, cx->spent.time - start <= MAX_SEARCH_TIME, ALGT_WORK_LIMIT);
    }
  }
  return first;
}
