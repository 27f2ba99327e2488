/* The Calkin-Wilf sequences.
**
** Row n is a/b and row n+1 is b/c, where a + c = (2k+1) b and k is the count of trailing zeros in
** n+2. So either neighbour of the latest row is one multiplication away.
*/
#include "sequence/rule.h"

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
    return algt_rat_reduced(false, algt_nat_of(s->pair.num), algt_nat_of(s->pair.den));
  }
  algt_nat latest = algt_recall_rat(cx, &s->state[CW_LATEST_INDEX]).num;
  algt_rat x = algt_recall_rat(cx, &s->state[CW_LATEST_VALUE]);
  algt_int distance = algt_difference(cx, index, latest);
  if (algt_nat_is(distance.magnitude, 0))
    return x;
  if (!algt_nat_is(distance.magnitude, 1))
    x = algt_blob_decode(cx, algt_cw_decode(cx, index));
  else if (distance.negative)
    x = algt_rat_reduced(false, far_neighbour(cx, index, x.num, x.den), x.num);
  else
    x = algt_rat_reduced(false, x.den, far_neighbour(cx, latest, x.den, x.num));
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
  return algt_match_i(cx, &rest, index) ? cw_at(cx, s, rest) : ALGT_RAT_ZERO;
}

static void cw_find(algt_ctx *cx, algt_sequence *s, algt_blob checked) {
  if (algt_blob_sign(checked) > 0)
    algt_sequence_want_only(cx, s, algt_cw_encode(cx, checked));
  else
    algt_sequence_want_nothing(cx, s);
}

static void signed_cw_find(algt_ctx *cx, algt_sequence *s, algt_blob checked) {
  algt_sequence_want_only(cx, s, algt_cw_encode_signed(cx, checked));
}

static const struct algt_sequence_rule cw_rule = {
    .value = cw_value, .detail = cw_depth, .decode_index = algt_cw_decode, .find = cw_find};
static const struct algt_sequence_rule signed_cw_rule = {
    .value = signed_cw_value, .decode_index = algt_cw_decode_signed, .find = signed_cw_find};

void algt_sequence_open_cw(algt_sequence *sequence, bool with_signs) {
  sequence->rule = with_signs ? &signed_cw_rule : &cw_rule;
  sequence->is_plain_cw = !with_signs;
  sequence->pair = (algt_cw_pair){0, 1, 1};
}
