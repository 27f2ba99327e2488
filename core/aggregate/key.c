#include "aggregate/key.h"

#include "stored/bits.h"

enum { HEAD_SIZE = sizeof(uint64_t), SIZE_MASK = 0xFF };

algt_key algt_key_of(const algt_blob *x) {
  if (x->size < HEAD_SIZE)
    return (algt_key){algt_load_short(x->bytes, x->size) | x->size, NULL};
  return (algt_key){(algt_load64(x->bytes) & ~(uint64_t)SIZE_MASK) | HEAD_SIZE, x};
}

bool algt_keep_key(algt_ctx *cx, algt_key *key) {
  if (!key->whole)
    return true;
  algt_blob *copy = cx->host->allocate(sizeof *copy + key->whole->size);
  if (!algt_require(cx, copy != NULL, ALGT_NO_MEMORY))
    return false;
  *copy = (algt_blob){memcpy(copy + 1, key->whole->bytes, key->whole->size), key->whole->size};
  key->whole = copy;
  return true;
}

void algt_clear_key(const algt_host *host, algt_key kept) {
  if (kept.whole)
    host->release((void *)kept.whole);
}

algt_blob algt_key_blob(algt_ctx *cx, algt_key key) {
  if (key.whole)
    return *key.whole;
  uint8_t *bytes = algt_alloc(cx, HEAD_SIZE);
  if (!bytes)
    return (algt_blob){NULL, 0};
  algt_store64(bytes, key.head);
  return (algt_blob){bytes, key.head & SIZE_MASK};
}
