/* A cursor over an indexed sequence of rationals.
**
** - It starts as all zero bytes. Open it, start it, step until `done`, and clear it.
** - It outlives each context that it is used in.
** - Its values are reduced.
*/
#ifndef ALGT_SEQUENCE_H
#define ALGT_SEQUENCE_H

#include "kept/kept.h"

typedef struct {
  algt_nat first, end; /* `end` is one past the last index, and ignored if endless */
  bool endless;
} algt_range;

typedef struct {
  uint64_t index, num, den;
} algt_cw_pair;

/* To any index below 2^63, and in constant time to a neighbour. */
void algt_cw_pair_move(algt_cw_pair *pair, uint64_t index);

typedef struct {
  const struct algt_sequence_rule *rule;
  bool done, endless, descending;
  bool is_plain_cw;     /* so that `pair` at the index is the row */
  uint64_t quick_steps; /* how many more steps change nothing but a small index */
  algt_kept_nat index, last;
  algt_cw_pair pair;       /* the latest small Calkin-Wilf row */
  algt_kept_rat state[3];  /* the rule's own */
  algt_kept_nat expansion; /* the BLOB whose convergents these are */
  size_t expansion_at;     /* the bit offset of its next term, or 0 after the last */
} algt_sequence;

void algt_sequence_open_cw(algt_sequence *sequence, bool with_signs);

/* Narrows `range` to the indexes that exist. */
void algt_sequence_open_series(algt_ctx *cx, algt_sequence *sequence, algt_range *range,
                               algt_rat start, algt_rat stop, algt_rat step);

/* These two can only be walked upwards, and start at index 0 wherever the range does. */
void algt_sequence_open_farey(algt_ctx *cx, algt_sequence *sequence, algt_nat order);
void algt_sequence_open_convergents(algt_ctx *cx, algt_sequence *sequence, algt_blob checked);

void algt_range_raise_first(algt_ctx *cx, algt_range *range, algt_nat first);
void algt_range_lower_end(algt_ctx *cx, algt_range *range, algt_nat end);

/* A descending range must have an end. */
void algt_sequence_start(algt_ctx *cx, algt_sequence *sequence, algt_range range, bool descending);
void algt_sequence_step(algt_ctx *cx, algt_sequence *sequence);
algt_nat algt_sequence_index(algt_ctx *cx, const algt_sequence *sequence);
algt_rat algt_sequence_value(algt_ctx *cx, algt_sequence *sequence); /* reduced */
algt_blob algt_sequence_blob(algt_ctx *cx, algt_sequence *sequence);
algt_rat algt_sequence_detail(algt_ctx *cx, algt_sequence *sequence); /* the depth, or the term */
void algt_sequence_clear(const algt_host *host, algt_sequence *sequence);

/* The small counterparts of algt_sequence_value() and algt_sequence_step(), which may decline. */

static inline const algt_cw_pair *algt_sequence_small_value(algt_sequence *sequence) {
  if (!sequence->is_plain_cw || sequence->quick_steps == 0)
    return NULL;
  if (sequence->pair.index != (uint64_t)sequence->index.word)
    algt_cw_pair_move(&sequence->pair, (uint64_t)sequence->index.word);
  return &sequence->pair;
}

ALGT_MUST_CHECK static inline bool algt_sequence_small_step(algt_sequence *sequence) {
  if (sequence->quick_steps == 0)
    return false;
  sequence->quick_steps--;
  sequence->index.word = (uint64_t)sequence->index.word + (sequence->descending ? UINT64_MAX : 1);
  return true;
}

#endif
