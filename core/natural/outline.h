/* The plain binary digits of a natural of any tier.
**
** An outline is the number written out with each gap between blocks shortened to at most two
** limbs. That keeps every change from zeros to ones, and anchors give back the true positions.
*/
#ifndef ALGT_OUTLINE_H
#define ALGT_OUTLINE_H

#include "natural/tiers.h"

typedef struct {
  size_t from; /* the first outline bit that the anchor speaks for: mid-gap */
  size_t bit;  /* the outline bit that is really at `position` */
  algt_nat position;
} algt_anchor;

typedef struct {
  const mp_limb_t *limbs;
  size_t bits;                /* up to and including the highest one */
  const algt_anchor *anchors; /* one for each block; below the first, bits are where they seem */
  size_t anchor_count;
} algt_outline;

/* Empty on failure. */
algt_outline algt_outline_of(algt_ctx *cx, algt_nat a);

/* The true position of a bit that is not inside a shortened run. */
algt_nat algt_outline_position(algt_ctx *cx, const algt_outline *outline, size_t bit);

static inline bool algt_outline_bit(const algt_outline *outline, size_t bit) {
  return outline->limbs[bit / 64] >> bit % 64 & 1;
}

/* Walks the runs of equal bits upwards. */
typedef struct {
  algt_outline outline;
  size_t from, to; /* the current run, in outline bits */
  bool ones;
  size_t next_anchor; /* the first that starts above `from` */
} algt_runs;

static inline algt_runs algt_runs_of(algt_ctx *cx, algt_nat a) {
  return (algt_runs){.outline = algt_outline_of(cx, a)};
}

/* Moves to the next run, if there is one. The last is the highest run of ones. */
static inline bool algt_runs_next(algt_ctx *cx, algt_runs *runs) {
  const algt_outline *outline = &runs->outline;
  if (runs->to >= outline->bits || !algt_tick(cx, 4))
    return false;
  size_t at = runs->from = runs->to;
  runs->ones = algt_outline_bit(outline, at);
  mp_limb_t fill = -(mp_limb_t)runs->ones;
  mp_limb_t changes = (outline->limbs[at / 64] ^ fill) >> at % 64;
  while (changes == 0) {
    at = (at / 64 + 1) * 64;
    changes = at < outline->bits ? outline->limbs[at / 64] ^ fill : 1;
  }
  runs->to = at + (size_t)__builtin_ctzll(changes);
  while (runs->next_anchor < outline->anchor_count &&
         outline->anchors[runs->next_anchor].from <= runs->from)
    runs->next_anchor++;
  return true;
}

/* The true length of the current run. */
static inline algt_nat algt_run_length(algt_ctx *cx, const algt_runs *runs) {
  const algt_outline *outline = &runs->outline;
  if (runs->next_anchor == outline->anchor_count ||
      runs->to < outline->anchors[runs->next_anchor].from)
    return algt_nat_of(runs->to - runs->from);
  return algt_nat_sub(cx, algt_outline_position(cx, outline, runs->to),
                      algt_outline_position(cx, outline, runs->from));
}

#endif
