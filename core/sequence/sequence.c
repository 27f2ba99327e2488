/* The cursor that walks a range of any sequence. */
#include "sequence/rule.h"

algt_nat algt_sequence_index(algt_ctx *cx, const algt_sequence *sequence) {
  return algt_recall_nat(cx, &sequence->index);
}

/* ---- Ranges ---- */

void algt_range_raise_first(algt_ctx *cx, algt_range *range, algt_nat first) {
  if (algt_nat_cmp(cx, first, algt_recall_nat(cx, &range->first)) > 0 && algt_ok(cx))
    algt_keep_nat(cx, &range->first, first);
}

void algt_range_lower_end(algt_ctx *cx, algt_range *range, algt_nat end) {
  bool is_lower = !range->has_end || algt_nat_cmp(cx, end, algt_recall_nat(cx, &range->end)) < 0;
  if (is_lower && algt_ok(cx))
    algt_keep_nat(cx, &range->end, end);
  range->has_end |= algt_ok(cx);
}

static bool range_ends_by(const algt_range *range, algt_word end) {
  return range->has_end && range->end.form == ALGT_KEPT_WORD && range->end.word <= end;
}

bool algt_sequence_ends_by(const algt_sequence *sequence, algt_word end) {
  return range_ends_by(&sequence->whole, end) || range_ends_by(&sequence->wanted, end);
}

static void clear_range(const algt_host *host, algt_range *range) {
  algt_clear_nat(host, &range->first);
  algt_clear_nat(host, &range->end);
  range->has_end = false;
}

/* ---- What is wanted ---- */

void algt_sequence_rewind(const algt_host *host, algt_sequence *sequence) {
  clear_range(host, &sequence->wanted);
  sequence->done = true;
  sequence->quick_steps = 0;
  if (sequence->rule && sequence->rule->forget)
    sequence->rule->forget(sequence);
}

void algt_sequence_want_only(algt_ctx *cx, algt_sequence *sequence, algt_nat index) {
  algt_nat end = algt_nat_succ(cx, index);
  algt_range_raise_first(cx, &sequence->wanted, index);
  algt_range_lower_end(cx, &sequence->wanted, end);
}

void algt_sequence_find(algt_ctx *cx, algt_sequence *sequence, algt_blob checked) {
  if (sequence->rule->find && algt_ok(cx))
    sequence->rule->find(cx, sequence, checked);
}

/* ---- A pass ---- */

/* The index at which the pass stops. Going up without an end, it means nothing. */
static algt_nat last_index(algt_ctx *cx, const algt_sequence *s) {
  if (s->descending || !s->wanted.has_end)
    return algt_recall_nat(cx, &s->wanted.first);
  return algt_nat_pred(cx, algt_recall_nat(cx, &s->wanted.end));
}

static void move_to(algt_ctx *cx, algt_sequence *s, algt_nat index, algt_nat last) {
  algt_keep_nat(cx, &s->index, index);
  s->quick_steps = 0;
  if (!algt_nat_below(index, ALGT_SMALL_INDEX_BOUND) || !algt_ok(cx))
    return;
  algt_word bound = s->wanted.has_end && algt_nat_below(last, ALGT_SMALL_INDEX_BOUND)
                        ? last.word
                        : ALGT_SMALL_INDEX_BOUND - 1;
  s->quick_steps = (uint64_t)(s->descending ? index.word - bound : bound - index.word);
}

void algt_sequence_start(algt_ctx *cx, algt_sequence *sequence, bool descending) {
  algt_range *wanted = &sequence->wanted;
  algt_range_raise_first(cx, wanted, algt_recall_nat(cx, &sequence->whole.first));
  if (sequence->whole.has_end)
    algt_range_lower_end(cx, wanted, algt_recall_nat(cx, &sequence->whole.end));
  algt_nat first = algt_recall_nat(cx, &wanted->first), end = algt_recall_nat(cx, &wanted->end);
  sequence->descending = descending;
  sequence->done = (wanted->has_end && algt_nat_cmp(cx, first, end) >= 0) || !algt_ok(cx);
  if (sequence->done)
    return;
  if (sequence->rule->approach)
    sequence->done = !sequence->rule->approach(cx, sequence);
  else
    move_to(cx, sequence, descending ? algt_nat_pred(cx, end) : first, last_index(cx, sequence));
}

void algt_sequence_step(algt_ctx *cx, algt_sequence *sequence) {
  algt_nat index = algt_sequence_index(cx, sequence), last = last_index(cx, sequence);
  if (sequence->wanted.has_end && algt_nat_cmp(cx, index, last) == 0)
    sequence->done = true;
  else if (sequence->rule->advance)
    sequence->done = !sequence->rule->advance(cx, sequence);
  else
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
  clear_range(host, &sequence->whole);
  clear_range(host, &sequence->wanted);
  algt_clear_nat(host, &sequence->index);
  algt_clear_nat(host, &sequence->expansion);
  for (size_t i = 0; i < sizeof sequence->state / sizeof *sequence->state; i++)
    algt_clear_rat(host, &sequence->state[i]);
  for (size_t i = 0; i < sequence->share_count; i++)
    algt_clear_nat(host, &sequence->shares[i].units);
  if (sequence->shares)
    host->release(sequence->shares);
  if (sequence->walk)
    host->release(sequence->walk);
  *sequence = (algt_sequence){.done = true};
}
