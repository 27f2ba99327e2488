/* The cursor that walks a range of any sequence. */
#include "sequence/rule.h"

algt_nat algt_sequence_index(algt_ctx *cx, const algt_sequence *sequence) {
  return algt_recall_nat(cx, &sequence->index);
}

void algt_range_raise_first(algt_ctx *cx, algt_range *range, algt_nat first) {
  if (algt_nat_cmp(cx, first, range->first) > 0)
    range->first = first;
}

void algt_range_lower_end(algt_ctx *cx, algt_range *range, algt_nat end) {
  if (range->endless || algt_nat_cmp(cx, end, range->end) < 0)
    range->end = end;
  range->endless = false;
}

static void move_to(algt_ctx *cx, algt_sequence *s, algt_nat index, algt_nat last) {
  algt_keep_nat(cx, &s->index, index);
  s->quick_steps = 0;
  if (s->rule->advance || !algt_nat_below(index, ALGT_SMALL_INDEX_BOUND))
    return;
  algt_word bound = s->endless || !algt_nat_below(last, ALGT_SMALL_INDEX_BOUND)
                        ? ALGT_SMALL_INDEX_BOUND - 1
                        : last.word;
  s->quick_steps = (uint64_t)(s->descending ? index.word - bound : bound - index.word);
}

void algt_sequence_start(algt_ctx *cx, algt_sequence *sequence, algt_range range, bool descending) {
  sequence->endless = range.endless;
  sequence->descending = descending;
  sequence->done = !range.endless && algt_nat_cmp(cx, range.first, range.end) >= 0;
  if (sequence->done || !algt_ok(cx))
    return;
  if (sequence->rule->advance)
    range.first = ALGT_ZERO;
  algt_nat highest = range.endless ? ALGT_ZERO : algt_nat_pred(cx, range.end);
  algt_nat last = descending ? range.first : highest;
  algt_keep_nat(cx, &sequence->last, last);
  move_to(cx, sequence, descending ? highest : range.first, last);
}

void algt_sequence_step(algt_ctx *cx, algt_sequence *sequence) {
  algt_nat index = algt_sequence_index(cx, sequence), last = algt_recall_nat(cx, &sequence->last);
  sequence->done = (!sequence->endless && algt_nat_cmp(cx, index, last) == 0) ||
                   (sequence->rule->advance && !sequence->rule->advance(cx, sequence));
  if (!sequence->done)
    move_to(cx, sequence, algt_offset(cx, index, sequence->descending ? -1 : 1), last);
}

algt_rat algt_sequence_value(algt_ctx *cx, algt_sequence *sequence) {
  return sequence->rule->value(cx, sequence);
}

algt_blob algt_sequence_blob(algt_ctx *cx, algt_sequence *sequence) {
  if (sequence->rule->decode_index)
    return sequence->rule->decode_index(cx, algt_sequence_index(cx, sequence));
  return algt_blob_encode(cx, algt_sequence_value(cx, sequence));
}

algt_rat algt_sequence_detail(algt_ctx *cx, algt_sequence *sequence) {
  return sequence->rule->detail(cx, sequence);
}

void algt_sequence_clear(const algt_host *host, algt_sequence *sequence) {
  algt_clear_nat(host, &sequence->index);
  algt_clear_nat(host, &sequence->last);
  algt_clear_nat(host, &sequence->expansion);
  for (size_t i = 0; i < sizeof sequence->state / sizeof *sequence->state; i++)
    algt_clear_rat(host, &sequence->state[i]);
  *sequence = (algt_sequence){.done = true};
}
