/* Limbs are kept as they are. A tree shares its parts, so it is kept in its stored form. */
#include "aggregate/kept.h"

#include "natural/dense.h"
#include "stored/stored.h"

static bool keep_bytes(algt_ctx *cx, algt_kept_nat *kept, const void *bytes, size_t size) {
  if (!algt_ok(cx))
    return false;
  if (size > kept->capacity || size < kept->capacity / 4) {
    size_t capacity = size + size / 4 + sizeof(mp_limb_t);
    void *memory = cx->host->allocate(capacity);
    if (!algt_require(cx, memory != NULL, ALGT_NO_MEMORY))
      return false;
    algt_clear_nat(cx->host, kept);
    kept->memory = memory;
    kept->capacity = capacity;
  }
  memcpy(kept->memory, bytes, size);
  kept->size = size;
  return true;
}

void algt_keep_blob(algt_ctx *cx, algt_kept_nat *kept, algt_blob x) {
  if (keep_bytes(cx, kept, x.bytes, x.size))
    kept->form = ALGT_KEPT_ENCODED;
}

void algt_keep_nat(algt_ctx *cx, algt_kept_nat *kept, algt_nat a) {
  if (!a.big) {
    kept->form = ALGT_KEPT_WORD;
    kept->word = a.word;
  } else if (algt_is_tree(a)) {
    algt_keep_blob(cx, kept, algt_blob_encode(cx, algt_rat_integer(false, a)));
  } else if (keep_bytes(cx, kept, a.big->limbs, a.big->count * sizeof(mp_limb_t))) {
    kept->form = ALGT_KEPT_LIMBS;
  }
}

algt_nat algt_recall_nat(algt_ctx *cx, const algt_kept_nat *kept) {
  if (kept->form == ALGT_KEPT_WORD)
    return algt_nat_of(kept->word);
  if (kept->form == ALGT_KEPT_ENCODED)
    return algt_blob_decode(cx, (algt_blob){kept->memory, kept->size}).num;
  mp_limb_t *limbs = algt_alloc(cx, kept->size);
  if (!limbs)
    return ALGT_ZERO;
  memcpy(limbs, kept->memory, kept->size);
  return algt_nat_from_limbs(cx, limbs, kept->size / sizeof *limbs);
}

void algt_add_to_kept(algt_ctx *cx, algt_kept_nat *kept, const algt_big *dense) {
  mp_limb_t *limbs = kept->memory;
  size_t count = kept->size / sizeof *limbs;
  if (kept->form != ALGT_KEPT_LIMBS || dense->count > count ||
      kept->size + sizeof *limbs > kept->capacity) {
    algt_keep_nat(cx, kept, algt_nat_add(cx, algt_recall_nat(cx, kept), (algt_nat){0, dense}));
    return;
  }
  limbs[count] = mpn_add(limbs, limbs, (mp_size_t)count, dense->limbs, (mp_size_t)dense->count);
  kept->size += limbs[count] * sizeof *limbs;
  ALGT_INVARIANT(kept->size <= kept->capacity);
}

void algt_clear_nat(const algt_host *host, algt_kept_nat *kept) {
  if (kept->memory)
    host->release(kept->memory);
  *kept = (algt_kept_nat){0};
}

void algt_keep_rat(algt_ctx *cx, algt_kept_rat *kept, algt_rat x) {
  algt_keep_nat(cx, &kept->num, x.num);
  algt_keep_nat(cx, &kept->den, x.den);
  kept->negative = x.negative;
  kept->reduced = x.reduced;
}

algt_rat algt_recall_rat(algt_ctx *cx, const algt_kept_rat *kept) {
  return (algt_rat){algt_recall_nat(cx, &kept->num), algt_recall_nat(cx, &kept->den),
                    kept->negative, kept->reduced};
}

void algt_clear_rat(const algt_host *host, algt_kept_rat *kept) {
  algt_clear_nat(host, &kept->num);
  algt_clear_nat(host, &kept->den);
}
