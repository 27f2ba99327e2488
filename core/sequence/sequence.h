/* A cursor over an indexed sequence of rationals.
**
** - It starts as all zero bytes. Open it once. For each pass, rewind it, narrow what is wanted,
**   start it, and step until `done`. Clear it at the end, and after a failure to open or move.
** - It outlives each context that it is used in.
** - A pass yields every wanted row, once and in order. Where rows can only be reached by walking,
**   it also yields some on the way there, so that no one step takes long.
** - Its values are reduced.
*/
#ifndef ALGT_SEQUENCE_H
#define ALGT_SEQUENCE_H

#include "aggregate/kept.h"
#include "text/json.h"

/* A range of indexes. All zero bytes stand for every index. */
typedef struct {
  algt_kept_nat first, end; /* `end` is one past the last */
  bool has_end;
} algt_range;

void algt_range_raise_first(algt_ctx *cx, algt_range *range, algt_nat first);
void algt_range_lower_end(algt_ctx *cx, algt_range *range, algt_nat end);

typedef struct {
  uint64_t index, num, den;
} algt_cw_pair;

/* To any index below 2^63, and in constant time to a neighbour. */
void algt_cw_pair_move(algt_cw_pair *pair, uint64_t index);

typedef struct {
  algt_kept_nat units;
  bool opposes_total; /* in sign */
} algt_share;

typedef struct {
  const struct algt_sequence_rule *rule;
  algt_range whole; /* has no end if the sequence has none, or finds its own */

  /* The current pass. */
  algt_range wanted;
  bool done, descending;
  uint64_t quick_steps; /* how many more steps need only count, in an index below 2^63 */
  algt_kept_nat index;

  /* What each kind of sequence keeps for itself (rule.h). */
  bool is_plain_cw;  /* the unsigned Calkin-Wilf sequence, whose row is just `pair` */
  algt_cw_pair pair; /* the latest small Calkin-Wilf row */
  algt_kept_rat state[3];
  algt_kept_nat expansion; /* the BLOB whose convergents these are */
  size_t expansion_at;     /* the bit offset of its next term, or 0 after the last */
  struct algt_farey_walk *walk;
  algt_share *shares;
  size_t share_count;
} algt_sequence;

/* The caller may narrow `whole` after this one. */
void algt_sequence_open_cw(algt_sequence *sequence, bool with_signs);

void algt_sequence_open_series(algt_ctx *cx, algt_sequence *sequence, algt_rat start, algt_rat stop,
                               algt_rat step);

/* These two can only be walked upwards. */
void algt_sequence_open_farey(algt_ctx *cx, algt_sequence *sequence, algt_nat order);
void algt_sequence_open_convergents(algt_ctx *cx, algt_sequence *sequence, algt_blob checked);

/* A total as a count of units, each 10^-places. Fails if the total has more places. */
typedef struct {
  algt_int count;
  algt_rat unit;
} algt_amount;

algt_amount algt_amount_of(algt_ctx *cx, algt_rat total, algt_rat places);

/* Shares that add up to the amount. Each is rounded down, and the units left over go to the
** largest remainders, the earlier on a tie. A negative amount mirrors the positive one. Weights may
** have either sign, but must not add up to zero. */
void algt_sequence_open_equal_shares(algt_ctx *cx, algt_sequence *sequence, algt_amount amount,
                                     algt_nat count);
void algt_sequence_open_shares(algt_ctx *cx, algt_sequence *sequence, algt_amount amount,
                               algt_weights weights);

/* Makes every row wanted. */
void algt_sequence_rewind(const algt_host *host, algt_sequence *sequence);

static inline void algt_sequence_want_nothing(algt_ctx *cx, algt_sequence *sequence) {
  algt_range_lower_end(cx, &sequence->wanted, algt_nat_of(0));
}

/* Narrows what is wanted to the row with this value, if the sequence has a way to find it. */
void algt_sequence_find(algt_ctx *cx, algt_sequence *sequence, algt_blob checked);

/* Whether the sequence, or what is wanted of it, is known to end at or before this index. */
bool algt_sequence_ends_by(const algt_sequence *sequence, algt_word end);

static inline bool algt_sequence_has_end(const algt_sequence *sequence) {
  return sequence->whole.has_end || sequence->wanted.has_end;
}

/* A descending pass must have an end. */
void algt_sequence_start(algt_ctx *cx, algt_sequence *sequence, bool descending);
void algt_sequence_step(algt_ctx *cx, algt_sequence *sequence);
algt_nat algt_sequence_index(algt_ctx *cx, const algt_sequence *sequence);
algt_rat algt_sequence_value(algt_ctx *cx, algt_sequence *sequence);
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
