/* The paper's generalized constructors, and the extractors that undo them. */
#include "natural/tiers.h"
#include "paper/paper.h"

algt_nat algt_nat_o(algt_ctx *cx, algt_nat a) {
  return algt_nat_succ(cx, algt_nat_double(cx, a));
}

algt_nat algt_nat_i(algt_ctx *cx, algt_nat a) {
  return algt_nat_succ(cx, algt_nat_o(cx, a));
}

algt_nat algt_nat_cons(algt_ctx *cx, algt_nat left, algt_nat right) {
  algt_nat pair = algt_nat_shl(cx, algt_nat_o(cx, right), left);
  ALGT_INVARIANT(!algt_ok(cx) || pair.big || algt_trailing_zeros(cx, pair).word == left.word);
  return pair;
}

bool algt_match_left(algt_ctx *cx, algt_nat *part, algt_nat a) {
  *part = algt_trailing_zeros(cx, a);
  return !algt_nat_is(a, 0);
}

bool algt_match_right(algt_ctx *cx, algt_nat *part, algt_nat a) {
  *part = algt_nat_shr(cx, a, algt_nat_succ(cx, algt_trailing_zeros(cx, a)));
  return !algt_nat_is(a, 0);
}

bool algt_match_s(algt_ctx *cx, algt_nat *part, algt_nat a) {
  if (algt_nat_is(a, 0))
    return false;
  *part = algt_nat_pred(cx, a);
  return true;
}

bool algt_match_d(algt_ctx *cx, algt_nat *part, algt_nat a) {
  if (algt_nat_is(a, 0) || algt_low_limb(a) % 2 == 1)
    return false;
  *part = algt_nat_shr(cx, a, ALGT_ONE);
  return true;
}

bool algt_match_o(algt_ctx *cx, algt_nat *part, algt_nat a) {
  if (algt_low_limb(a) % 2 == 0)
    return false;
  *part = algt_nat_shr(cx, a, ALGT_ONE);
  return true;
}

bool algt_match_i(algt_ctx *cx, algt_nat *part, algt_nat a) {
  return algt_match_d(cx, part, a) && algt_match_s(cx, part, *part);
}
