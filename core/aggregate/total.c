/* Running sums and products, at a cost that follows their results.
**
** Small values gather in one small fraction. When that is full it joins a stack of partial
** results, each less than half the size of the one before, so that large operands only ever meet
** others of their own size. Dense integers never swell a sum, and are added in place.
**
** A sum is kept over a common denominator, which is far more than it needs if its terms cancel.
** Reducing would find that out, but doubles the cost when they do not. So a partial sum is reduced
** only when its denominator has grown to several times the length that the last reduction left.
**
** A window stores its total on every row. Once that is long its bytes are kept, and while only
** small values come and go, each row's total is one pass over the bytes of the row before.
*/
#include "aggregate/total.h"

#include "natural/tiers.h"
#include "stored/stored.h"

/* Sizes halve along the stack, so the limits on values keep it shallower than this. */
enum { MAX_PARTIALS = 24 };

enum {
  LOOSE_BITS = 2048,        /* denominators up to this are multiplied, with no search for a gcd */
  MAX_SWELLING = 4,         /* times the length that a denominator had when last reduced */
  MAX_TRIAL_BITS = 1 << 20, /* so that a reduction that finds nothing is never a long one */
  READS_PER_REDUCTION = 16, /* of a window that only grows */
};

struct algt_partial {
  algt_kept_rat value;
  uint64_t size;
};

/* ---- Small values ---- */

static bool replace_running(algt_total *total, algt_small running, algt_direction way) {
  if (!algt_small_ok(running))
    return false;
  total->running = running;
  algt_total_count(total, way);
  return true;
}

bool algt_total_sum_wide(algt_total *total, algt_signed_word num, algt_signed_word den,
                         algt_direction way) {
  algt_small x = {way == ALGT_LEAVE ? -num : num, den};
  if (algt_small_ok(total->running))
    x = algt_small_add_wide(total->running.num, total->running.den, x.num, x.den);
  return replace_running(total, x, way);
}

bool algt_total_multiply_small(algt_total *total, const algt_small *factor, algt_direction way) {
  algt_small x = *factor;
  if (x.num == 0 || (way == ALGT_LEAVE && total->dropped > 0))
    return false;
  if (way == ALGT_LEAVE)
    x = algt_small_inv(x);
  if (algt_small_ok(total->running))
    x = algt_small_mul(total->running, x);
  return replace_running(total, x, way);
}

/* ---- Merging ---- */

/* Runs do not count, or values that are mostly one long run would all seem alike in size, and each
** would be merged with the sum of those before it. */
static uint64_t size_of(algt_rat x) {
  return (algt_written_bits(x.num) + algt_written_bits(x.den)) / 64 + 1;
}

/* For denominators of a few limbs, a gcd takes longer than carrying their common factors along.
** Later merges find those factors, so the sum grows by only a bounded amount. */
static algt_rat add_partials(algt_ctx *cx, algt_rat x, algt_rat y) {
  uint64_t bits = algt_bit_length(x.den) + algt_bit_length(y.den);
  return bits > 64 && bits <= LOOSE_BITS ? algt_rat_add(cx, x, y) : algt_rat_add_tightly(cx, x, y);
}

static algt_rat reduce_total(algt_ctx *cx, algt_total *total, algt_rat x) {
  x = algt_rat_reduce(cx, x);
  total->needed_bits = algt_bit_length(x.den);
  return x;
}

static algt_rat reduce_if_swollen(algt_ctx *cx, algt_total *total, algt_rat sum) {
  uint64_t bits = algt_bit_length(sum.den);
  bool is_quick = bits + algt_bit_length(sum.num) <= MAX_TRIAL_BITS;
  return is_quick && bits > MAX_SWELLING * total->needed_bits ? reduce_total(cx, total, sum) : sum;
}

static algt_rat merge(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x,
                      algt_rat y) {
  algt_rat merged = kind == ALGT_SUM ? reduce_if_swollen(cx, total, add_partials(cx, x, y))
                                     : algt_rat_reduce(cx, algt_rat_mul(cx, x, y));
  if (merged.den.big && algt_written_bits(merged.den) > cx->budget->max_denominator_bits) {
    merged = algt_rat_reduce(cx, merged);
    algt_expect_denominator(cx, merged.den);
  }
  return merged;
}

static algt_rat merge_with_top(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x) {
  algt_rat top = algt_recall_rat(cx, &total->partials[--total->partial_count].value);
  return merge(cx, total, kind, top, x);
}

static void push_partial(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x);

static algt_blob stored_bytes(const algt_total *total) {
  return (algt_blob){total->stored.memory, total->stored.size};
}

static void keep_stored(algt_ctx *cx, algt_total *total, algt_blob bytes, int64_t divisor) {
  algt_keep_blob(cx, &total->stored, bytes);
  total->divisor = divisor;
}

/* Before the partials are used or changed. If the bytes have replaced them, brings them back. */
static void give_up_stored(algt_ctx *cx, algt_total *total, algt_total_kind kind) {
  algt_blob bytes = stored_bytes(total);
  total->stored.size = 0;
  if (bytes.size > 0 && total->partial_count == 0)
    push_partial(cx, total, kind,
                 algt_rat_mul(cx, algt_blob_decode(cx, bytes),
                              algt_rat_integer(false, algt_nat_of((uint64_t)total->divisor))));
}

static void push_partial(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x) {
  give_up_stored(cx, total, kind);
  if (!total->partials) {
    total->partials = cx->host->allocate(MAX_PARTIALS * sizeof *total->partials);
    if (!total->partials) {
      algt_fail(cx, ALGT_NO_MEMORY);
      return;
    }
    memset(total->partials, 0, MAX_PARTIALS * sizeof *total->partials);
  }
  uint64_t size = size_of(x);
  while (total->partial_count == MAX_PARTIALS ||
         (total->partial_count > 0 && total->partials[total->partial_count - 1].size <= 2 * size)) {
    x = merge_with_top(cx, total, kind, x);
    size = size_of(x);
  }
  struct algt_partial *top = &total->partials[total->partial_count++];
  algt_keep_rat(cx, &top->value, x);
  top->size = size;
  ALGT_INVARIANT(total->partial_count == 1 || top[-1].size > 2 * size);
}

/* Makes x the running value, or else a partial with no running value. */
static void restart_with(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x) {
  total->running = algt_small_of_rat(x);
  if (!algt_small_ok(total->running))
    push_partial(cx, total, kind, x);
}

/* ---- Any values ---- */

static void update_fraction(algt_ctx *cx, algt_total *total, algt_total_kind kind, algt_rat x,
                            algt_direction way) {
  if (way == ALGT_LEAVE)
    x = kind == ALGT_SUM ? algt_rat_neg(x) : algt_rat_inv(cx, x);
  if (!algt_small_ok(total->running))
    restart_with(cx, total, kind, x);
  else if (algt_small_ok(algt_small_of_rat(x)))
    restart_with(cx, total, kind, merge(cx, total, kind, algt_rat_of_small(total->running), x));
  else
    push_partial(cx, total, kind, x);
}

static void update_sum(algt_ctx *cx, algt_total *total, const algt_rat *x, algt_direction way) {
  if (x->num.big && !algt_is_tree(x->num) && algt_nat_is(x->den, 1)) {
    algt_add_to_kept(cx, &total->integers[x->negative != (way == ALGT_LEAVE)], x->num.big);
    total->has_integers = true;
  } else {
    update_fraction(cx, total, ALGT_SUM, *x, way);
  }
}

/* Forgets the product so far. Its factors are the `count` oldest values. */
static void drop_factors(algt_total *total, int64_t count) {
  total->dropped = count;
  total->running = ALGT_NOT_SMALL;
  total->partial_count = 0;
  total->stored.size = 0;
}

/* A limit is no error yet: a zero may come, or the factors may leave before the product is read. */
static bool drop_if_outgrown(algt_ctx *cx, algt_total *total) {
  if (!algt_is_limit(cx->status))
    return false;
  total->outgrown_limit = cx->status;
  cx->status = ALGT_OK;
  drop_factors(total, total->count);
  return true;
}

static void update_product(algt_ctx *cx, algt_total *total, algt_rat x, algt_direction way) {
  bool is_zero = algt_nat_is(x.num, 0);
  total->zeros += is_zero ? way : 0;
  if (way == ALGT_LEAVE && total->dropped > 0) {
    total->dropped--;
  } else if (is_zero) {
    /* The older factors leave before this zero does, so no answer will need them. */
    drop_factors(total, total->count);
    total->outgrown_limit = ALGT_OK;
  } else {
    /* A plain aggregate, which no value leaves, would multiply its large factors in vain. */
    if (total->outgrown_limit && !total->has_shrunk && !algt_small_ok(algt_small_of_rat(x)))
      drop_factors(total, total->count - 1);
    update_fraction(cx, total, ALGT_PRODUCT, x, way);
    if (drop_if_outgrown(cx, total) && way == ALGT_ENTER) {
      total->dropped--;
      restart_with(cx, total, ALGT_PRODUCT, x);
      drop_if_outgrown(cx, total);
    }
  }
}

void algt_total_update(algt_ctx *cx, algt_total *total, algt_total_kind kind, const algt_rat *x,
                       algt_direction way) {
  if (!algt_ok(cx))
    return;
  algt_total_count(total, way);
  ALGT_INVARIANT(total->count >= 0);
  if (kind == ALGT_SUM)
    update_sum(cx, total, x, way);
  else
    update_product(cx, total, *x, way);
}

static void push_integers(algt_ctx *cx, algt_total *total) {
  for (int negative = 0; negative < 2; negative++) {
    algt_nat integer = algt_recall_nat(cx, &total->integers[negative]);
    algt_keep_nat(cx, &total->integers[negative], ALGT_ZERO);
    if (!algt_nat_is(integer, 0))
      push_partial(cx, total, ALGT_SUM, algt_rat_integer(negative, integer));
  }
  total->has_integers = false;
}

/* Reducing sheds the denominators of values that have left or been cancelled, but costs about what
** storing the value will. So a window that only grows is reduced on its second read, and now and
** then after that. A plain aggregate is read once, and never reduced. */
static bool should_reduce_when_read(const algt_ctx *cx, algt_total *total, algt_rat x) {
  bool is_due = total->reads++ % READS_PER_REDUCTION == 1;
  return total->has_shrunk || (is_due && !algt_is_giant(cx, x.num) && !algt_is_giant(cx, x.den));
}

static algt_rat running_value(const algt_total *total, algt_total_kind kind) {
  return algt_rat_of_small(algt_small_ok(total->running) ? total->running
                                                         : algt_small_of(kind == ALGT_PRODUCT, 1));
}

algt_rat algt_total_value(algt_ctx *cx, algt_total *total, algt_total_kind kind) {
  if (total->zeros > 0 || !algt_require(cx, total->dropped == 0, total->outgrown_limit))
    return ALGT_RAT_ZERO;
  algt_rat x = running_value(total, kind);
  give_up_stored(cx, total, kind);
  if (total->has_integers)
    push_integers(cx, total);
  if (total->partial_count == 0)
    return x;
  while (total->partial_count > 0)
    x = merge_with_top(cx, total, kind, x);
  if (should_reduce_when_read(cx, total, x))
    x = reduce_total(cx, total, x);
  restart_with(cx, total, kind, x);
  return x;
}

algt_blob algt_total_store(algt_ctx *cx, algt_total *total, algt_rat quotient, int64_t divisor) {
  algt_blob bytes = algt_blob_encode(cx, quotient);
  if (algt_blob_is_long(bytes) && !algt_small_ok(total->running))
    keep_stored(cx, total, bytes, divisor);
  return bytes;
}

bool algt_total_in_one_pass(algt_ctx *cx, algt_blob *quotient, algt_total *total,
                            algt_total_kind kind, int64_t divisor) {
  if (total->has_integers || !algt_blob_is_long(stored_bytes(total)))
    return false;
  /* With x the stored value, m its divisor and p/q the running value: (mx + p/q) / n, or xp/q. */
  algt_rat running = running_value(total, kind);
  algt_int p = algt_int_of(running.negative, running.num), zero = {0};
  algt_int qm = {algt_nat_mul(cx, running.den, algt_nat_of((uint64_t)total->divisor)), false};
  algt_int qn = {algt_nat_mul(cx, running.den, algt_nat_of((uint64_t)divisor)), false};
  algt_transform step =
      kind == ALGT_SUM ? (algt_transform){qm, p, zero, qn} : (algt_transform){p, zero, zero, qn};
  if (!algt_blob_transform(cx, quotient, stored_bytes(total), step))
    return false;
  keep_stored(cx, total, *quotient, divisor);
  total->running = ALGT_NOT_SMALL;
  total->partial_count = 0;
  return true;
}

void algt_total_clear(const algt_host *host, algt_total *total) {
  if (total->partials) {
    for (size_t i = 0; i < MAX_PARTIALS; i++)
      algt_clear_rat(host, &total->partials[i].value);
    host->release(total->partials);
  }
  algt_clear_nat(host, &total->stored);
  algt_clear_nat(host, &total->integers[false]);
  algt_clear_nat(host, &total->integers[true]);
  *total = (algt_total){0};
}
