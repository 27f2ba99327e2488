/* The rows of each sequence. */
#include "fraction/fraction.h"
#include "sequence/rule.h"
#include "stored/path.h"

static algt_rat reduced(bool negative, algt_nat num, algt_nat den) {
  return (algt_rat){num, den, negative && !algt_nat_is(num, 0), true};
}

/* ---- Calkin-Wilf ----
**
** Row n is a/b and row n+1 is b/c, where a + c = (2k+1) b and k is the count of trailing zeros in
** n+2. So either neighbour of the latest row is one multiplication away.
*/

enum { CW_LATEST_INDEX, CW_LATEST_VALUE };

static uint64_t odd_multiplier(uint64_t lower_index) {
  return 2 * (uint64_t)__builtin_ctzll(lower_index + 2) + 1;
}

void algt_cw_pair_move(algt_cw_pair *pair, uint64_t index) {
  uint64_t num = pair->num, den = pair->den;
  if (index == pair->index + 1) {
    *pair = (algt_cw_pair){index, den, odd_multiplier(pair->index) * den - num};
  } else if (index + 1 == pair->index) {
    *pair = (algt_cw_pair){index, odd_multiplier(index) * num - den, num};
  } else if (index != pair->index) {
    *pair = (algt_cw_pair){index, 1, 1};
    for (unsigned bit = 63 - (unsigned)__builtin_clzll(index + 1); bit-- > 0;)
      *((index + 1) >> bit & 1 ? &pair->num : &pair->den) = pair->num + pair->den;
  }
}

static algt_nat far_neighbour(algt_ctx *cx, algt_nat lower_index, algt_nat shared, algt_nat near) {
  algt_nat multiplier = algt_nat_o(cx, algt_trailing_zeros(cx, algt_offset(cx, lower_index, 2)));
  return algt_nat_sub(cx, algt_nat_mul(cx, multiplier, shared), near);
}

static algt_rat cw_at(algt_ctx *cx, algt_sequence *s, algt_nat index) {
  if (algt_nat_below(index, ALGT_SMALL_INDEX_BOUND)) {
    algt_cw_pair_move(&s->pair, (uint64_t)index.word);
    return reduced(false, algt_nat_of(s->pair.num), algt_nat_of(s->pair.den));
  }
  algt_nat latest = algt_recall_rat(cx, &s->state[CW_LATEST_INDEX]).num;
  algt_rat x = algt_recall_rat(cx, &s->state[CW_LATEST_VALUE]);
  algt_int distance = algt_difference(cx, index, latest);
  if (algt_nat_is(distance.magnitude, 0))
    return x;
  if (!algt_nat_is(distance.magnitude, 1))
    x = algt_blob_decode(cx, algt_cw_decode(cx, index));
  else if (distance.negative)
    x = reduced(false, far_neighbour(cx, index, x.num, x.den), x.num);
  else
    x = reduced(false, x.den, far_neighbour(cx, latest, x.den, x.num));
  algt_keep_rat(cx, &s->state[CW_LATEST_INDEX], algt_rat_integer(false, index));
  algt_keep_rat(cx, &s->state[CW_LATEST_VALUE], x);
  return x;
}

static algt_rat cw_value(algt_ctx *cx, algt_sequence *s) {
  return cw_at(cx, s, algt_sequence_index(cx, s));
}

static algt_rat cw_depth(algt_ctx *cx, algt_sequence *s) {
  return algt_rat_integer(false, algt_nat_log2(cx, algt_nat_succ(cx, algt_sequence_index(cx, s))));
}

static algt_rat signed_cw_value(algt_ctx *cx, algt_sequence *s) {
  algt_nat index = algt_sequence_index(cx, s), rest;
  if (algt_match_o(cx, &rest, index))
    return algt_rat_neg(cw_at(cx, s, rest));
  return algt_match_i(cx, &rest, index) ? cw_at(cx, s, rest) : algt_rat_integer(false, ALGT_ZERO);
}

static const struct algt_sequence_rule cw_rule = {
    .value = cw_value, .detail = cw_depth, .decode_index = algt_cw_decode};
static const struct algt_sequence_rule signed_cw_rule = {.value = signed_cw_value,
                                                         .decode_index = algt_cw_decode_signed};

void algt_sequence_open_cw(algt_sequence *sequence, bool with_signs) {
  sequence->rule = with_signs ? &signed_cw_rule : &cw_rule;
  sequence->is_plain_cw = !with_signs;
  sequence->pair = (algt_cw_pair){0, 1, 1};
}

/* ---- Arithmetic series ---- */

enum { SERIES_START, SERIES_STEP };

static algt_rat series_value(algt_ctx *cx, algt_sequence *s) {
  algt_rat travelled = algt_rat_mul(cx, algt_recall_rat(cx, &s->state[SERIES_STEP]),
                                    algt_rat_integer(false, algt_sequence_index(cx, s)));
  algt_rat start = algt_recall_rat(cx, &s->state[SERIES_START]);
  return algt_rat_reduce(cx, algt_rat_add(cx, start, travelled));
}

static const struct algt_sequence_rule series_rule = {.value = series_value};

void algt_sequence_open_series(algt_ctx *cx, algt_sequence *sequence, algt_range *range,
                               algt_rat start, algt_rat stop, algt_rat step) {
  sequence->rule = &series_rule;
  algt_require(cx, !algt_nat_is(step.num, 0), ALGT_ZERO_STEP);
  algt_keep_rat(cx, &sequence->state[SERIES_START], start);
  algt_keep_rat(cx, &sequence->state[SERIES_STEP], step);
  algt_rat steps = algt_rat_div(cx, algt_rat_sub(cx, stop, start), step);
  algt_range_lower_end(cx, range,
                       steps.negative ? ALGT_ZERO
                                      : algt_nat_succ(cx, algt_nat_div(cx, steps.num, steps.den)));
}

/* ---- Farey sequences ---- */

enum { FAREY_CURRENT, FAREY_NEXT, FAREY_ORDER };

static algt_rat farey_value(algt_ctx *cx, algt_sequence *s) {
  return algt_recall_rat(cx, &s->state[FAREY_CURRENT]);
}

static bool farey_advance(algt_ctx *cx, algt_sequence *s) {
  algt_rat x = farey_value(cx, s), y = algt_recall_rat(cx, &s->state[FAREY_NEXT]);
  if (algt_nat_cmp(cx, x.num, x.den) == 0)
    return false;
  algt_nat order = algt_recall_rat(cx, &s->state[FAREY_ORDER]).num;
  algt_nat k = algt_nat_div(cx, algt_nat_add(cx, order, x.den), y.den);
  algt_keep_rat(cx, &s->state[FAREY_CURRENT], y);
  algt_keep_rat(cx, &s->state[FAREY_NEXT],
                reduced(false, algt_nat_sub(cx, algt_nat_mul(cx, k, y.num), x.num),
                        algt_nat_sub(cx, algt_nat_mul(cx, k, y.den), x.den)));
  return true;
}

static const struct algt_sequence_rule farey_rule = {.value = farey_value,
                                                     .advance = farey_advance};

void algt_sequence_open_farey(algt_ctx *cx, algt_sequence *sequence, algt_nat order) {
  sequence->rule = &farey_rule;
  algt_require(cx, !algt_nat_is(order, 0), ALGT_ZERO_ORDER);
  algt_keep_rat(cx, &sequence->state[FAREY_CURRENT], algt_rat_integer(false, ALGT_ZERO));
  algt_keep_rat(cx, &sequence->state[FAREY_NEXT], reduced(false, ALGT_ONE, order));
  algt_keep_rat(cx, &sequence->state[FAREY_ORDER], algt_rat_integer(false, order));
}

/* ---- Convergents ---- */

enum { CONVERGENT_CURRENT, CONVERGENT_PREVIOUS, CONVERGENT_TERM };

static algt_rat convergent_value(algt_ctx *cx, algt_sequence *s) {
  return algt_recall_rat(cx, &s->state[CONVERGENT_CURRENT]);
}

static algt_rat convergent_term(algt_ctx *cx, algt_sequence *s) {
  return algt_recall_rat(cx, &s->state[CONVERGENT_TERM]);
}

/* The next term of the shorter expansion, in which a final 1 joins the term before it. */
static algt_nat read_short_term(algt_ctx *cx, algt_path_reader *path) {
  algt_nat term = algt_path_read(cx, path);
  algt_path_reader ahead = *path;
  if (path->side == ALGT_RIGHT || !algt_nat_is(algt_path_read(cx, &ahead), 1) ||
      !algt_path_ended(&ahead))
    return term;
  *path = ahead;
  return algt_nat_succ(cx, term);
}

static bool convergent_advance(algt_ctx *cx, algt_sequence *s) {
  algt_path_reader path = {{s->expansion.memory, s->expansion.size, s->expansion_at},
                           false,
                           algt_low_limb(algt_sequence_index(cx, s)) % 2 ? ALGT_LEFT : ALGT_RIGHT};
  if (s->expansion_at == 0)
    return false;
  algt_rat term = algt_rat_integer(false, read_short_term(cx, &path));
  algt_rat x = convergent_value(cx, s),
           before = algt_recall_rat(cx, &s->state[CONVERGENT_PREVIOUS]);
  algt_rat num = algt_rat_add(cx, algt_rat_mul(cx, term, algt_rat_integer(x.negative, x.num)),
                              algt_rat_integer(before.negative, before.num));
  algt_nat den = algt_nat_add(cx, algt_nat_mul(cx, term.num, x.den), before.den);
  algt_expect_denominator(cx, den);
  algt_keep_rat(cx, &s->state[CONVERGENT_CURRENT], reduced(num.negative, num.num, den));
  algt_keep_rat(cx, &s->state[CONVERGENT_PREVIOUS], x);
  algt_keep_rat(cx, &s->state[CONVERGENT_TERM], term);
  s->expansion_at = algt_path_ended(&path) ? 0 : path.in.at;
  return true;
}

static const struct algt_sequence_rule convergent_rule = {
    .value = convergent_value, .detail = convergent_term, .advance = convergent_advance};

void algt_sequence_open_convergents(algt_ctx *cx, algt_sequence *sequence, algt_blob checked) {
  sequence->rule = &convergent_rule;
  algt_path_reader path;
  algt_nat stored = algt_path_open(cx, &path, checked);
  algt_rat floor = algt_path_floor(cx, &path, stored);
  algt_keep_blob(cx, &sequence->expansion, checked);
  sequence->expansion_at = algt_path_ended(&path) ? 0 : path.in.at;
  algt_keep_rat(cx, &sequence->state[CONVERGENT_CURRENT], floor);
  algt_keep_rat(cx, &sequence->state[CONVERGENT_PREVIOUS], reduced(false, ALGT_ONE, ALGT_ZERO));
  algt_keep_rat(cx, &sequence->state[CONVERGENT_TERM], floor);
}
