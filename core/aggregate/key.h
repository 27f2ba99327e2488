/* A stored value made for sorting: most comparisons are of one integer.
**
** `head` holds the first seven bytes, padded with zeros, and then the size, or 8 if there are more
** bytes. Only then is there a `whole`.
*/
#ifndef ALGT_KEY_H
#define ALGT_KEY_H

#include "stored/stored.h"

typedef struct {
  uint64_t head;
  const algt_blob *whole;
} algt_key;

/* The key borrows `x`, which is not empty. */
algt_key algt_key_of(const algt_blob *x);

/* Gives the key its own copy, in memory from the host. The context must not have failed. */
ALGT_MUST_CHECK bool algt_keep_key(algt_ctx *cx, algt_key *key);
void algt_clear_key(const algt_host *host, algt_key kept);

/* Valid while both the key and the context are. */
algt_blob algt_key_blob(algt_ctx *cx, algt_key key);

static inline int algt_key_cmp(algt_key a, algt_key b) {
  if (a.head != b.head)
    return a.head < b.head ? -1 : 1;
  return a.whole ? algt_blob_cmp(*a.whole, *b.whole) : 0;
}

#endif
