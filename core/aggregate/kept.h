/* Values that outlive a context, in memory from its host. */
#ifndef ALGT_KEPT_H
#define ALGT_KEPT_H

#include "fraction/fraction.h"

typedef struct {
  enum { ALGT_KEPT_WORD, ALGT_KEPT_LIMBS, ALGT_KEPT_ENCODED } form;
  algt_word word;
  void *memory;
  size_t size, capacity;
} algt_kept_nat;

typedef struct {
  algt_kept_nat num, den;
  bool negative, reduced;
} algt_kept_rat;

void algt_keep_rat(algt_ctx *cx, algt_kept_rat *kept, algt_rat x);
algt_rat algt_recall_rat(algt_ctx *cx, const algt_kept_rat *kept);
void algt_clear_rat(const algt_host *host, algt_kept_rat *kept);

void algt_keep_nat(algt_ctx *cx, algt_kept_nat *kept, algt_nat a);
algt_nat algt_recall_nat(algt_ctx *cx, const algt_kept_nat *kept);
void algt_clear_nat(const algt_host *host, algt_kept_nat *kept);

/* Adds a dense value: in place, and in time that follows its length, once there is room. */
void algt_add_to_kept(algt_ctx *cx, algt_kept_nat *kept, const struct algt_big *dense);

/* Keeps the bytes as they are, in `memory` and `size`. */
void algt_keep_blob(algt_ctx *cx, algt_kept_nat *kept, algt_blob x);

#endif
