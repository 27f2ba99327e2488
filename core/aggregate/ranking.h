/* Keys in order, where adding, removing and finding one by its rank take logarithmic time.
**
** A ranking is a pointer to its root, and NULL when empty. It owns its keys, which may repeat.
*/
#ifndef ALGT_RANKING_H
#define ALGT_RANKING_H

#include "aggregate/key.h"

typedef struct algt_ranking algt_ranking;

/* Takes over a kept key, or fails and leaves it to the caller. Returns algt_ok(). */
ALGT_MUST_CHECK bool algt_ranking_add(algt_ctx *cx, algt_ranking **ranking, algt_key kept);

/* Removes one equal key. Returns whether there was one. */
bool algt_ranking_remove(const algt_host *host, algt_ranking **ranking, algt_key key);

/* The rank counts from 0, and is less than the number of keys. */
algt_key algt_ranking_at(const algt_ranking *ranking, size_t rank);

void algt_ranking_release(const algt_host *host, algt_ranking *ranking);

#endif
