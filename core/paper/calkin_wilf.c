/* The Calkin-Wilf bijection. Read from its lowest bit, index + 1 is the stored path of its
** rational, with ones as steps to the right. So neither direction does any arithmetic. */
#include "natural/abridged.h"
#include "natural/sparse_sum.h"
#include "paper/paper.h"
#include "stored/path.h"

algt_blob algt_cw_decode(algt_ctx *cx, algt_nat index) {
  algt_path_writer path;
  algt_path_create(cx, &path, false);
  for (algt_runs runs = algt_runs_of(cx, algt_nat_succ(cx, index)); algt_runs_next(cx, &runs);)
    algt_path_write(cx, &path, runs.ones ? ALGT_RIGHT : ALGT_LEFT, algt_run_length(cx, &runs));
  return algt_path_close(cx, &path);
}

algt_nat algt_cw_encode(algt_ctx *cx, algt_blob checked) {
  if (!algt_require(cx, algt_blob_sign(checked) > 0, ALGT_NOT_POSITIVE))
    return ALGT_ZERO;
  algt_path_reader path;
  algt_rising_sum index = {0};
  algt_nat steps = algt_path_open(cx, &path, checked);
  algt_rising_add(&index, -1);
  for (;;) {
    /* A run of ones from position p up to q is 2^q - 2^p. */
    int ones = path.side == ALGT_RIGHT;
    algt_rising_add(&index, -ones);
    algt_rising_advance(cx, &index, steps);
    algt_rising_add(&index, ones);
    if (!algt_path_continues(cx, &path))
      return algt_rising_total(cx, &index);
    steps = algt_path_read(cx, &path);
  }
}

algt_blob algt_cw_decode_signed(algt_ctx *cx, algt_nat index) {
  algt_nat rest;
  if (algt_match_o(cx, &rest, index))
    return algt_blob_neg(cx, algt_cw_decode(cx, rest));
  if (algt_match_i(cx, &rest, index))
    return algt_cw_decode(cx, rest);
  return algt_blob_encode(cx, ALGT_RAT_ZERO);
}

algt_nat algt_cw_encode_signed(algt_ctx *cx, algt_blob checked) {
  int sign = algt_blob_sign(checked);
  if (sign == 0)
    return ALGT_ZERO;
  algt_nat index = algt_cw_encode(cx, algt_blob_abs(cx, checked));
  return sign < 0 ? algt_nat_o(cx, index) : algt_nat_i(cx, index);
}

algt_nat algt_cw_first_at_depth(algt_ctx *cx, algt_nat depth) {
  return algt_nat_pred(cx, algt_nat_exp2(cx, depth));
}
