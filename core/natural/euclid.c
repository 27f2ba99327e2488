/* The path to num/den is found by subtraction: a step right takes den from num, a step left takes
** num from den, until the two are equal.
**
** The leading bits of the two numbers give the first steps. Stopping while both of those are still
** over half their length makes each step right for the whole numbers too, so none is ever taken
** back (N. Moeller, "On Schoenhage's algorithm and subquadratic integer gcd computation", 2008).
** At worst a run is cut short, and the sink joins its parts. With two limbs as the leading
** bits this is Lehmer's method; with half of the limbs, and recursion, it is the half-gcd.
*/
#include "natural/euclid.h"

#include "natural/dense.h"

enum { RECURSION_BITS = 64 * 48, WHOLE_RECURSION_BITS = 64 * 256 };

/* Pairs are indexed by the side that shrinks them: [ALGT_LEFT] is den and [ALGT_RIGHT] is num.
** A matrix of steps gives the pair from before them: before[i] is the sum of m[i][j] after[j]. */
typedef struct {
  uint64_t m[2][2];
} limb_matrix;

typedef struct {
  mpz_t m[2][2];
} big_matrix;

typedef struct {
  algt_ctx *cx;
  algt_step_sink *sink;
  mpz_t quotient, scratch;
} euclid;

ALGT_INLINE void report_steps(algt_ctx *cx, algt_step_sink *sink, algt_side side, algt_nat steps) {
  if (sink)
    sink->take(cx, sink, side, &steps);
}

/* ---- Words ---- */

static algt_word finish_in_words(algt_ctx *cx, algt_step_sink *sink, algt_word num, algt_word den) {
  algt_side side = ALGT_RIGHT;
  for (algt_word shrinking = num, other = den;; side = algt_other_side(side)) {
    algt_word steps =
        (shrinking | other) >> 64 ? shrinking / other : (uint64_t)shrinking / (uint64_t)other;
    algt_word rest = shrinking - steps * other;
    report_steps(cx, sink, side, algt_nat_of(steps - (rest == 0)));
    if (rest == 0) {
      report_steps(cx, sink, ALGT_RIGHT, ALGT_ONE);
      return other;
    }
    shrinking = other;
    other = rest;
  }
}

/* Steps while both stay at or above `least`, multiplying `steps` by what it takes. */
static bool reduce_limbs(euclid *e, limb_matrix *steps, uint64_t den, uint64_t num,
                         uint64_t least) {
  if (den < least || num < least)
    return false;
  algt_side side = num > den ? ALGT_RIGHT : ALGT_LEFT;
  uint64_t shrinking = side == ALGT_RIGHT ? num : den, other = side == ALGT_RIGHT ? den : num;
  bool moved = false;
  while (shrinking - other >= least) {
    uint64_t run = shrinking / other, rest = shrinking % other;
    bool cut_short = rest < least;
    run -= cut_short;
    steps->m[0][!side] += run * steps->m[0][side];
    steps->m[1][!side] += run * steps->m[1][side];
    report_steps(e->cx, e->sink, side, algt_nat_of(run));
    moved = true;
    if (cut_short)
      break;
    shrinking = other;
    other = rest;
    side = algt_other_side(side);
  }
  return moved;
}

/* Steps on two words, a limb at a time, while both stay at or above 2^keep, for keep > 64. */
static bool reduce_words(euclid *e, limb_matrix *steps, algt_word den, algt_word num,
                         unsigned keep) {
  *steps = (limb_matrix){{{1, 0}, {0, 1}}};
  for (int round = 0; round < 2; round++) {
    algt_word now_den = steps->m[1][1] * den - steps->m[0][1] * num;
    algt_word now_num = steps->m[0][0] * num - steps->m[1][0] * den;
    unsigned bits = algt_word_bits(now_den | now_num);
    if (bits <= keep + 2)
      return round > 0;
    unsigned dropped = bits - 64, limb_keep = keep + 1 - dropped > 33 ? keep + 1 - dropped : 33;
    if (!reduce_limbs(e, steps, (uint64_t)(now_den >> dropped), (uint64_t)(now_num >> dropped),
                      UINT64_C(1) << limb_keep))
      return round > 0;
  }
  return true;
}

/* ---- Lehmer's method ---- */

static size_t bits_of(mpz_srcptr z) {
  size_t count = mpz_size(z);
  return count ? (count - 1) * 64 + algt_limb_bits(mpz_getlimbn(z, (mp_size_t)count - 1)) : 0;
}

static size_t longer_bits(mpz_t pair[2]) {
  size_t a = bits_of(pair[0]), b = bits_of(pair[1]);
  return a > b ? a : b;
}

static algt_word word_at(mpz_srcptr z, size_t bit) {
  mp_size_t limb = (mp_size_t)(bit / 64);
  algt_word high = (algt_word)mpz_getlimbn(z, limb + 2) << 64 | mpz_getlimbn(z, limb + 1);
  return high << (63 - bit % 64) << 1 | mpz_getlimbn(z, limb) >> bit % 64;
}

/* Opens both for writing, zero-extended to the same length plus `extra`, which it returns. */
static size_t open_limbs(mp_limb_t *limbs[2], mpz_t pair[2], size_t extra) {
  size_t a = mpz_size(pair[0]), b = mpz_size(pair[1]), count = (a > b ? a : b) + extra;
  for (int i = 0; i < 2; i++) {
    size_t used = mpz_size(pair[i]);
    limbs[i] = mpz_limbs_modify(pair[i], (mp_size_t)count);
    while (used < count)
      limbs[i][used++] = 0;
  }
  return count;
}

static void close_limbs(mpz_t pair[2], size_t count) {
  mpz_limbs_finish(pair[0], (mp_size_t)count);
  mpz_limbs_finish(pair[1], (mp_size_t)count);
}

/* Takes the steps on a pair. Entries below 2^63 keep the sums within a signed word. */
static void take_limb_steps(mpz_t pair[2], limb_matrix steps) {
  mp_limb_t *limbs[2];
  size_t count = open_limbs(limbs, pair, 0);
  algt_signed_word den = 0, num = 0;
  for (size_t i = 0; i < count; i++) {
    algt_word d = limbs[0][i], n = limbs[1][i];
    den += (algt_signed_word)(steps.m[1][1] * d - steps.m[0][1] * n);
    num += (algt_signed_word)(steps.m[0][0] * n - steps.m[1][0] * d);
    limbs[0][i] = (mp_limb_t)den;
    limbs[1][i] = (mp_limb_t)num;
    den >>= 64;
    num >>= 64;
  }
  close_limbs(pair, count);
}

static void append_limb_steps(mpz_t row[2], limb_matrix steps) {
  mp_limb_t *limbs[2];
  size_t count = open_limbs(limbs, row, 1);
  algt_word first = 0, second = 0;
  for (size_t i = 0; i < count; i++) {
    algt_word x = limbs[0][i], y = limbs[1][i];
    first += steps.m[0][0] * x + steps.m[1][0] * y;
    second += steps.m[0][1] * x + steps.m[1][1] * y;
    limbs[0][i] = (mp_limb_t)first;
    limbs[1][i] = (mp_limb_t)second;
    first >>= 64;
    second >>= 64;
  }
  close_limbs(row, count);
}

/* Before each stretch of GMP calls on a pair, since the sink may have taken memory meanwhile. A
** short pair's needs were made sure of at the start. */
static bool reserve_for(euclid *e, mpz_t pair[2], uint64_t time) {
  size_t limbs = longer_bits(pair) / 64;
  return algt_tick(e->cx, time) &&
         (limbs < RECURSION_BITS / 16 ||
          algt_afford(e->cx, (algt_price){.memory = algt_gcd_price(e->cx, limbs, limbs).memory}));
}

/* Takes one run by division, as far as the shrinking number stays at or above 2^keep. */
static bool divide_once(euclid *e, big_matrix *steps, mpz_t pair[2], size_t keep) {
  algt_side side = mpz_cmp(pair[ALGT_RIGHT], pair[ALGT_LEFT]) > 0 ? ALGT_RIGHT : ALGT_LEFT;
  mpz_ptr shrinking = pair[side], other = pair[!side];
  mpz_sub(e->scratch, shrinking, other);
  if (bits_of(e->scratch) <= keep)
    return false;
  mpz_tdiv_qr(e->quotient, shrinking, shrinking, other);
  if (bits_of(shrinking) <= keep) {
    mpz_add(shrinking, shrinking, other);
    mpz_sub_ui(e->quotient, e->quotient, 1);
  }
  for (int row = 0; steps && row < 2; row++)
    mpz_addmul(steps->m[row][!side], steps->m[row][side], e->quotient);
  if (e->sink && mpz_size(e->quotient) <= 2) {
    report_steps(e->cx, e->sink, side, algt_nat_of(word_at(e->quotient, 0)));
  } else if (e->sink) {
    report_steps(e->cx, e->sink, side, algt_nat_take_mpz(e->cx, e->quotient));
    mpz_init(e->quotient);
  }
  return true;
}

/* Takes about a limb's worth of steps, or one long run. Both numbers are and stay at or above
** 2^keep. Returns false if no step is left. */
static bool step(euclid *e, big_matrix *steps, mpz_t pair[2], size_t keep) {
  size_t bits = longer_bits(pair), dropped = bits > 128 ? bits - 128 : 0;
  size_t word_keep = keep + 1 > dropped + 65 ? keep + 1 - dropped : 65;
  limb_matrix taken;
  bool moved = reduce_words(e, &taken, word_at(pair[0], dropped), word_at(pair[1], dropped),
                            (unsigned)word_keep);
  if (!reserve_for(e, pair, 200 + bits / 16))
    return false;
  if (!moved)
    return divide_once(e, steps, pair, keep);
  take_limb_steps(pair, taken);
  for (int row = 0; steps && row < 2; row++)
    append_limb_steps(steps->m[row], taken);
  return true;
}

/* ---- The half-gcd ---- */

static void init_identity(big_matrix *steps) {
  for (unsigned i = 0; i < 4; i++)
    mpz_init_set_ui(steps->m[i / 2][i % 2], i / 2 == i % 2);
}

static void clear_matrix(big_matrix *steps) {
  for (unsigned i = 0; i < 4; i++)
    mpz_clear(steps->m[i / 2][i % 2]);
}

static void append_steps(euclid *e, mpz_t row[2], const big_matrix *more) {
  mpz_mul(e->scratch, row[0], more->m[0][1]);
  mpz_addmul(e->scratch, row[1], more->m[1][1]);
  mpz_mul(row[0], row[0], more->m[0][0]);
  mpz_addmul(row[0], row[1], more->m[1][0]);
  mpz_swap(row[1], e->scratch);
}

static bool halve(euclid *e, big_matrix *steps, mpz_t pair[2]);

/* Halves what lies above the low `dropped` bits, and takes the same steps on the whole pair. */
static bool halve_top(euclid *e, big_matrix *steps, mpz_t pair[2], size_t dropped) {
  big_matrix taken;
  mpz_t top[2];
  if (!reserve_for(e, pair, 0))
    return false;
  init_identity(&taken);
  for (int i = 0; i < 2; i++) {
    mpz_init(top[i]);
    mpz_tdiv_q_2exp(top[i], pair[i], dropped);
  }
  uint64_t limbs = mpz_size(top[0]), time = 4 * algt_product_price(e->cx, limbs, limbs).time;
  bool moved = halve(e, &taken, top) && reserve_for(e, pair, time);
  if (moved) {
    for (int i = 0; i < 2; i++)
      mpz_tdiv_r_2exp(pair[i], pair[i], dropped);
    for (int i = 0; i < 2; i++) {
      mpz_mul_2exp(top[i], top[i], dropped);
      mpz_addmul(top[i], taken.m[!i][!i], pair[i]);
      mpz_submul(top[i], taken.m[i][!i], pair[!i]);
    }
    for (int i = 0; i < 2; i++)
      mpz_swap(pair[i], top[i]);
    for (int row = 0; steps && row < 2 && algt_tick(e->cx, time); row++)
      append_steps(e, steps->m[row], &taken);
  }
  mpz_clears(top[0], top[1], NULL);
  clear_matrix(&taken);
  return moved;
}

/* Takes every step that leaves both numbers over half as long as the longer is now. */
static bool halve(euclid *e, big_matrix *steps, mpz_t pair[2]) {
  size_t bits = longer_bits(pair), keep = bits / 2 + 1;
  bool moved = false;
  if (bits_of(pair[0]) <= keep || bits_of(pair[1]) <= keep)
    return false;
  if (bits > RECURSION_BITS) {
    moved = halve_top(e, steps, pair, bits / 2);
    for (; longer_bits(pair) > bits / 4 * 3 + 4; moved = true) {
      if (!step(e, steps, pair, keep))
        return moved;
    }
    if (longer_bits(pair) > keep + 2)
      moved |= halve_top(e, steps, pair, 2 * keep - longer_bits(pair) + 1);
  }
  while (step(e, steps, pair, keep))
    moved = true;
  return moved;
}

algt_nat algt_euclid(algt_ctx *cx, algt_step_sink *sink, algt_nat num, algt_nat den,
                     uint64_t max_bits) {
  if (!algt_ok(cx))
    return ALGT_ONE;
  if (!num.big && !den.big)
    return algt_nat_of(finish_in_words(cx, sink, num.word, den.word));
  algt_dense dense[2];
  if (!algt_to_dense(cx, &dense[ALGT_LEFT], den) || !algt_to_dense(cx, &dense[ALGT_RIGHT], num) ||
      !algt_afford(
          cx, (algt_price){.memory = algt_gcd_price(cx, dense[0].count, dense[1].count).memory}))
    return ALGT_ONE;
  euclid e = {.cx = cx, .sink = sink};
  mpz_t pair[2];
  mpz_inits(e.quotient, e.scratch, NULL);
  for (int i = 0; i < 2; i++)
    mpz_init_set(pair[i], algt_dense_mpz(&dense[i]));

  size_t bits = longer_bits(pair), least = bits > max_bits ? algt_size(bits - max_bits) : 0;
  for (bool moved = true; moved && bits > 128 && bits >= least; bits = longer_bits(pair)) {
    size_t window = 2 * (bits - least) + RECURSION_BITS;
    size_t dropped = window < bits / 2 ? bits - window : bits / 2;
    moved = (bits > WHOLE_RECURSION_BITS && halve_top(&e, NULL, pair, dropped)) ||
            step(&e, NULL, pair, 0);
  }

  algt_word num_left = word_at(pair[ALGT_RIGHT], 0), den_left = word_at(pair[ALGT_LEFT], 0);
  mpz_clears(e.quotient, e.scratch, pair[ALGT_LEFT], NULL);
  algt_nat gcd = algt_nat_take_mpz(cx, pair[ALGT_RIGHT]);
  if (bits < least)
    return ALGT_ZERO;
  if (bits <= 128)
    return algt_nat_of(finish_in_words(cx, sink, num_left, den_left));
  report_steps(cx, sink, ALGT_RIGHT, ALGT_ONE);
  return gcd;
}
