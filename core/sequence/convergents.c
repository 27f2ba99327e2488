/* The convergents of a continued fraction, read term by term from its stored form. */
#include "sequence/rule.h"
#include "stored/path.h"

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
  algt_keep_rat(cx, &s->state[CONVERGENT_CURRENT], algt_rat_reduced(num.negative, num.num, den));
  algt_keep_rat(cx, &s->state[CONVERGENT_PREVIOUS], x);
  algt_keep_rat(cx, &s->state[CONVERGENT_TERM], term);
  s->expansion_at = algt_path_ended(&path) ? 0 : path.in.at;
  algt_keep_nat(cx, &s->index, algt_nat_succ(cx, algt_sequence_index(cx, s)));
  return true;
}

static void go_to_floor(algt_ctx *cx, algt_sequence *s) {
  algt_path_reader path;
  algt_nat stored = algt_path_open(cx, &path, (algt_blob){s->expansion.memory, s->expansion.size});
  algt_rat floor = algt_path_floor(cx, &path, stored);
  s->expansion_at = algt_path_ended(&path) ? 0 : path.in.at;
  algt_keep_rat(cx, &s->state[CONVERGENT_CURRENT], floor);
  algt_keep_rat(cx, &s->state[CONVERGENT_PREVIOUS], algt_rat_reduced(false, ALGT_ONE, ALGT_ZERO));
  algt_keep_rat(cx, &s->state[CONVERGENT_TERM], floor);
  algt_keep_nat(cx, &s->index, ALGT_ZERO);
}

/* Goes on from the latest row, unless that is past the first one wanted. */
static bool convergent_approach(algt_ctx *cx, algt_sequence *s) {
  if (algt_nat_cmp(cx, algt_sequence_index(cx, s), algt_recall_nat(cx, &s->wanted.first)) > 0)
    go_to_floor(cx, s);
  return true;
}

static const struct algt_sequence_rule convergent_rule = {.value = convergent_value,
                                                          .detail = convergent_term,
                                                          .approach = convergent_approach,
                                                          .advance = convergent_advance};

void algt_sequence_open_convergents(algt_ctx *cx, algt_sequence *sequence, algt_blob checked) {
  sequence->rule = &convergent_rule;
  algt_keep_blob(cx, &sequence->expansion, checked);
  if (algt_ok(cx))
    go_to_floor(cx, sequence);
}
