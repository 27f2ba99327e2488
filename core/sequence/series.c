/* Arithmetic series. */
#include "sequence/rule.h"

enum { SERIES_START, SERIES_STEP };

static algt_rat series_value(algt_ctx *cx, algt_sequence *s) {
  algt_rat travelled = algt_rat_mul(cx, algt_recall_rat(cx, &s->state[SERIES_STEP]),
                                    algt_rat_integer(false, algt_sequence_index(cx, s)));
  algt_rat start = algt_recall_rat(cx, &s->state[SERIES_START]);
  return algt_rat_reduce(cx, algt_rat_add(cx, start, travelled));
}

static void series_find(algt_ctx *cx, algt_sequence *s, algt_blob checked) {
  algt_rat start = algt_recall_rat(cx, &s->state[SERIES_START]);
  algt_rat travelled = algt_rat_sub(cx, algt_blob_decode(cx, checked), start);
  algt_rat steps = algt_rat_div(cx, travelled, algt_recall_rat(cx, &s->state[SERIES_STEP]));
  algt_division whole = algt_nat_divide(cx, steps.num, steps.den);
  if (steps.negative || !algt_nat_is(whole.remainder, 0))
    algt_sequence_want_nothing(cx, s);
  else
    algt_sequence_want_only(cx, s, whole.quotient);
}

static const struct algt_sequence_rule series_rule = {.value = series_value, .find = series_find};

void algt_sequence_open_series(algt_ctx *cx, algt_sequence *sequence, algt_rat start, algt_rat stop,
                               algt_rat step) {
  sequence->rule = &series_rule;
  algt_require(cx, !algt_nat_is(step.num, 0), ALGT_ZERO_STEP);
  algt_keep_rat(cx, &sequence->state[SERIES_START], start);
  algt_keep_rat(cx, &sequence->state[SERIES_STEP], step);
  algt_rat steps = algt_rat_div(cx, algt_rat_sub(cx, stop, start), step);
  algt_range_lower_end(cx, &sequence->whole,
                       steps.negative ? ALGT_ZERO
                                      : algt_nat_succ(cx, algt_nat_div(cx, steps.num, steps.den)));
}
