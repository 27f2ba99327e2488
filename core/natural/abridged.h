/* The plain binary digits of a natural of any tier.
**
** An abridged number is written out with each gap between blocks shortened to at most two
** limbs. That keeps every change from zeros to ones, and anchors give back the true positions.
*/
#ifndef ALGT_ABRIDGED_H
#define ALGT_ABRIDGED_H

#include "natural/tiers.h"

typedef struct {
  size_t from;          /* the first abridged bit that the anchor speaks for: mid-gap */
  ALGT_WIDE size_t bit; /* the abridged bit that is really at `position` */
  algt_nat position;
} algt_anchor;

typedef struct {
  const mp_limb_t *limbs;
  size_t bits;                /* up to and including the highest one */
  const algt_anchor *anchors; /* one for each block; below the first, bits are where they seem */
  size_t anchor_count;
} algt_abridged;

/* Empty on failure. */
algt_abridged algt_abridge(algt_ctx *cx, algt_nat a);

/* The true position of a bit that is not inside a shortened run. */
algt_nat algt_abridged_position(algt_ctx *cx, const algt_abridged *abridged, size_t bit);

/* Walks the runs of equal bits upwards. */
typedef struct {
  algt_abridged abridged;
  size_t from, to; /* the current run, in abridged bits */
  bool ones;
  size_t next_anchor; /* the first that starts above `from` */
} algt_runs;

static inline algt_runs algt_runs_of(algt_ctx *cx, algt_nat a) {
  return (algt_runs){.abridged = algt_abridge(cx, a)};
}

/* Moves to the next run, if there is one. The last is the highest run of ones. */
static inline bool algt_runs_next(algt_ctx *cx, algt_runs *runs) {
  const algt_abridged *abridged = &runs->abridged;
  if (runs->to >= abridged->bits || !algt_tick(cx, 4))
    return false;
  size_t at = runs->from = runs->to;
  runs->ones = abridged->limbs[at / 64] >> at % 64 & 1;
  mp_limb_t fill = -(mp_limb_t)runs->ones;
  mp_limb_t changes = (abridged->limbs[at / 64] ^ fill) >> at % 64;
  while (changes == 0) {
    at = (at / 64 + 1) * 64;
    changes = at < abridged->bits ? abridged->limbs[at / 64] ^ fill : 1;
  }
  runs->to = at + (size_t)__builtin_ctzll(changes);
  while (runs->next_anchor < abridged->anchor_count &&
         abridged->anchors[runs->next_anchor].from <= runs->from)
    runs->next_anchor++;
  return true;
}

/* The true length of the current run. */
static inline algt_nat algt_run_length(algt_ctx *cx, const algt_runs *runs) {
  const algt_abridged *abridged = &runs->abridged;
  if (runs->next_anchor == abridged->anchor_count ||
      runs->to < abridged->anchors[runs->next_anchor].from)
    return algt_nat_of(runs->to - runs->from);
  return algt_nat_sub(cx, algt_abridged_position(cx, abridged, runs->to),
                      algt_abridged_position(cx, abridged, runs->from));
}

#endif
