/* Indexed sequences of rationals. A cursor moves the index; a rule says what stands there. */
#ifndef ALGT_RULE_H
#define ALGT_RULE_H

#include "natural/tiers.h"
#include "paper/paper.h"
#include "sequence/sequence.h"

struct algt_sequence_rule {
  algt_rat (*value)(algt_ctx *, algt_sequence *);
  algt_rat (*detail)(algt_ctx *, algt_sequence *);
  algt_blob (*decode_index)(algt_ctx *, algt_nat); /* if the stored form is the quicker to get */
  bool (*advance)(algt_ctx *, algt_sequence *);    /* if each row follows from the one before */
};

#define ALGT_SMALL_INDEX_BOUND ((algt_word)INT64_MAX)

#endif
