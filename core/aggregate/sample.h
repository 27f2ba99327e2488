/* Stored values that can be asked for by rank.
**
** An aggregate asks once, so values are only listed at first, and that answer takes linear time.
** When a value leaves or a second question comes, as in a window, they move into a ranking.
*/
#ifndef ALGT_SAMPLE_H
#define ALGT_SAMPLE_H

#include "aggregate/ranking.h"

typedef struct {
  size_t count; /* listed and ranked */
  algt_key *list;
  size_t listed, capacity;
  algt_ranking *ranking;
  bool is_window; /* once it is set, the next question empties the list */
} algt_sample;

void algt_sample_add(algt_ctx *cx, algt_sample *sample, algt_blob checked);
void algt_sample_remove(algt_ctx *cx, algt_sample *sample, algt_blob checked);
void algt_sample_clear(const algt_host *host, algt_sample *sample);

typedef struct {
  algt_blob low, high;
} algt_neighbours;

/* The value of a rank, from 0, and the next value or else the same again. The ranks must exist.
** The values last until the sample changes or the context ends. */
algt_neighbours algt_sample_at(algt_ctx *cx, algt_sample *sample, size_t rank, bool and_next);

#endif
