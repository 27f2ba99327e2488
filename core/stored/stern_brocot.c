/* Operations that are edits of a path: negation, inversion, and the search for simple fractions. */
#include "stored/path.h"
#include "stored/product.h"

/* Writes the rest of a path with its sides swapped, starting with `steps` of the run just read.
** The closing step to the right is no part of the path, and stays as it is. */
static algt_blob mirror_rest(algt_ctx *cx, algt_path_writer *out, algt_path_reader *in,
                             algt_nat steps) {
  while (algt_path_continues(cx, in)) {
    algt_path_write(cx, out, algt_other_side(in->side), steps);
    steps = algt_path_read(cx, in);
  }
  algt_path_write(cx, out, ALGT_LEFT, algt_nat_pred(cx, steps));
  algt_path_write(cx, out, ALGT_RIGHT, ALGT_ONE);
  return algt_path_close(cx, out);
}

algt_blob algt_blob_neg(algt_ctx *cx, algt_blob x) {
  algt_path_reader in;
  algt_nat floor = algt_path_open(cx, &in, x);
  if (algt_path_ended(&in))
    return algt_blob_encode(cx, algt_rat_neg(algt_path_floor(cx, &in, floor)));
  /* The stored floor stays, and the fraction f becomes 1 - f: its mirror image under 1/2. */
  algt_path_writer out;
  algt_path_create(cx, &out, !in.negative);
  algt_path_write(cx, &out, ALGT_RIGHT, floor);
  algt_path_write(cx, &out, ALGT_LEFT, ALGT_ONE);
  return mirror_rest(cx, &out, &in, algt_nat_pred(cx, algt_path_read(cx, &in)));
}

algt_blob algt_blob_abs(algt_ctx *cx, algt_blob checked) {
  return algt_blob_sign(checked) < 0 ? algt_blob_neg(cx, checked) : checked;
}

algt_blob algt_blob_inv(algt_ctx *cx, algt_blob checked) {
  int sign = algt_blob_sign(checked);
  if (!algt_require(cx, sign != 0, ALGT_DIVISION_BY_ZERO))
    return checked;
  algt_path_reader in;
  algt_path_writer out;
  algt_nat floor = algt_path_open(cx, &in, algt_blob_abs(cx, checked));
  algt_path_create(cx, &out, false);
  algt_blob inverse = mirror_rest(cx, &out, &in, floor);
  return sign < 0 ? algt_blob_neg(cx, inverse) : inverse;
}

/* The endless path to a point just inside one end of an interval. Just above x it is the path to
** x, a step right, and left for ever; just below x, the same with the last two swapped. */
typedef struct {
  algt_path_reader in;
  algt_side outward; /* the side that it ends on for ever */
  enum { ON_PATH, ON_LAST_STEP, FOR_EVER } stage;
  algt_side side;
  algt_nat steps; /* left in the current run */
} edge;

static void set_run(algt_ctx *cx, edge *e, algt_nat steps) {
  e->side = e->in.side;
  e->steps = steps;
  if (algt_path_ended(&e->in) && e->outward == ALGT_RIGHT)
    e->steps = algt_nat_pred(cx, steps);
}

static void open_edge(algt_ctx *cx, edge *e, const algt_blob *end, algt_side outward) {
  *e = (edge){.outward = outward, .stage = end ? ON_PATH : FOR_EVER, .side = outward};
  if (end)
    set_run(cx, e, algt_path_open(cx, &e->in, *end));
}

static void refill_edge(algt_ctx *cx, edge *e) {
  while (e->stage != FOR_EVER && algt_nat_is(e->steps, 0)) {
    if (algt_path_continues(cx, &e->in)) {
      set_run(cx, e, algt_path_read(cx, &e->in));
    } else if (e->stage == ON_PATH && e->outward == ALGT_RIGHT) {
      e->stage = ON_LAST_STEP;
      e->side = ALGT_LEFT;
      e->steps = ALGT_ONE;
    } else {
      e->stage = FOR_EVER;
      e->side = e->outward;
    }
  }
}

/* For 0 <= low < high, the answer is where the paths to the two edges part. */
static algt_blob between_positive(algt_ctx *cx, const algt_blob *low, const algt_blob *high) {
  edge a, b;
  algt_path_writer out;
  open_edge(cx, &a, low, ALGT_LEFT);
  open_edge(cx, &b, high, ALGT_RIGHT);
  algt_path_create(cx, &out, false);
  for (;;) {
    refill_edge(cx, &a);
    refill_edge(cx, &b);
    if (a.side != b.side)
      break;
    bool a_is_shorter =
        b.stage == FOR_EVER || (a.stage != FOR_EVER && algt_nat_cmp(cx, a.steps, b.steps) < 0);
    algt_nat shared = a_is_shorter ? a.steps : b.steps;
    algt_path_write(cx, &out, a.side, shared);
    if (a.stage != FOR_EVER)
      a.steps = algt_nat_sub(cx, a.steps, shared);
    if (b.stage != FOR_EVER)
      b.steps = algt_nat_sub(cx, b.steps, shared);
    if (!algt_ok(cx))
      break;
  }
  algt_path_write(cx, &out, ALGT_RIGHT, ALGT_ONE);
  return algt_path_close(cx, &out);
}

algt_blob algt_blob_between(algt_ctx *cx, const algt_blob *low, const algt_blob *high) {
  algt_require(cx, !low || !high || algt_blob_cmp(*low, *high) < 0, ALGT_EMPTY_INTERVAL);
  if (low && algt_blob_sign(*low) >= 0)
    return between_positive(cx, low, high);
  if (!high || algt_blob_sign(*high) > 0)
    return algt_blob_encode(cx, ALGT_RAT_ZERO);
  algt_blob near = algt_blob_neg(cx, *high), far = low ? algt_blob_neg(cx, *low) : near;
  return algt_blob_neg(cx, between_positive(cx, &near, low ? &far : NULL));
}

/* The bit offset after as many runs as are sure to lengthen a denominator by at most `room`. */
static size_t runs_within(algt_ctx *cx, algt_path_reader path, int64_t room) {
  size_t until = path.in.at;
  while (algt_path_continues(cx, &path) &&
         (room -= (int64_t)algt_bit_length(algt_path_read(cx, &path))) >= 0)
    until = path.in.at;
  return until;
}

/* Follows a path below 1 as far as denominators stay within the bound. Runs go in batches, each of
** which takes a good share of the room that is left. */
static void follow_within(algt_ctx *cx, algt_interval *interval, algt_path_reader *path,
                          algt_nat max_den) {
  while (algt_path_continues(cx, path)) {
    uint64_t used = algt_bit_length(interval->bound[!path->side].den);
    size_t until = runs_within(cx, *path, (int64_t)algt_bit_length(max_den) - (int64_t)used - 1);
    if (until > path->in.at) {
      algt_interval_follow(cx, interval, path, until);
      continue;
    }
    algt_nat steps = algt_path_read(cx, path);
    algt_nat stride = interval->bound[path->side].den;
    algt_nat room = algt_nat_sub(cx, max_den, interval->bound[!path->side].den);
    bool fits = algt_nat_cmp(cx, algt_nat_mul(cx, steps, stride), room) <= 0;
    algt_interval_step(cx, interval, path->side, fits ? steps : algt_nat_div(cx, room, stride));
    if (!fits)
      return;
  }
}

algt_rat algt_blob_approx(algt_ctx *cx, algt_blob x, algt_nat max_den) {
  algt_rat exact = algt_blob_decode(cx, x);
  if (!algt_require(cx, !algt_nat_is(max_den, 0), ALGT_ZERO_BOUND) ||
      algt_nat_cmp(cx, exact.den, max_den) <= 0)
    return exact;
  algt_path_reader path;
  algt_nat stored = algt_path_open(cx, &path, x);
  algt_rat floor = algt_path_floor(cx, &path, stored);
  algt_interval interval = ALGT_ROOT_INTERVAL;
  follow_within(cx, &interval, &path, max_den);

  algt_rat ends[2];
  for (int side = 0; side < 2; side++) {
    algt_fraction end = interval.bound[side];
    ends[side] = algt_rat_add(cx, floor, (algt_rat){end.num, end.den, false, true});
  }
  /* Each distance is a cross product over its own and x's denominators. */
  algt_nat weighted[2];
  for (int side = 0; side < 2; side++) {
    algt_int gap = algt_difference(cx, algt_nat_mul(cx, exact.num, ends[side].den),
                                   algt_nat_mul(cx, ends[side].num, exact.den));
    weighted[side] = algt_nat_mul(cx, gap.magnitude, ends[!side].den);
  }
  int order = algt_nat_cmp(cx, weighted[ALGT_LEFT], weighted[ALGT_RIGHT]);
  if (order == 0)
    order = algt_nat_cmp(cx, ends[ALGT_LEFT].den, ends[ALGT_RIGHT].den);
  return ends[order <= 0 ? ALGT_LEFT : ALGT_RIGHT];
}
