/* Indexed sequences of rationals. A cursor moves the index; a rule says what stands there. */
#ifndef ALGT_RULE_H
#define ALGT_RULE_H

#include "natural/tiers.h"
#include "paper/paper.h"
#include "sequence/sequence.h"

/* All but `value` may be NULL. */
struct algt_sequence_rule {
  algt_rat (*value)(algt_ctx *, algt_sequence *);
  algt_rat (*detail)(algt_ctx *, algt_sequence *);
  algt_blob (*decode_index)(algt_ctx *, algt_nat); /* if the stored form is the quicker to get */
  void (*find)(algt_ctx *, algt_sequence *, algt_blob checked);
  void (*forget)(algt_sequence *); /* what `find` noted outside the wanted range */

  /* A rule whose rows follow from one another has these two, and moves the index itself. The first
  ** goes to a row at or before the wanted ones; the second goes on, never past a wanted row. Each
  ** returns false if no wanted row is left. */
  bool (*approach)(algt_ctx *, algt_sequence *);
  bool (*advance)(algt_ctx *, algt_sequence *);
};

#define ALGT_SMALL_INDEX_BOUND ((algt_word)INT64_MAX)

/* For parts that are known to be coprime, and a sign that is not set for zero. */
static inline algt_rat algt_rat_reduced(bool negative, algt_nat num, algt_nat den) {
  return (algt_rat){num, den, negative, true};
}

void algt_sequence_want_only(algt_ctx *cx, algt_sequence *sequence, algt_nat index);

#endif
