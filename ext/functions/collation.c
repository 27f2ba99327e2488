/* COLLATE rational, whose order core/text/order.h defines.
**
** A collation cannot report an error, and an index is damaged if it ever answers differently. So it
** ignores interrupts and the connection's limits. It may run on a sorter's worker thread while
** another thread holds the connection, where sqlite3_interrupt() is the only safe call.
*/
#include "functions/functions.h"
#include "text/order.h"

#include <stdlib.h>

typedef struct {
  const algt_text *texts;
  int order;
  algt_status status;
} collation_job;

static void *run_collation_job(void *argument) {
  static const algt_host host = {malloc, free, algt_never_interrupted, algt_any_length,
                                 &algt_order_budget};
  collation_job *job = argument;
  job->status = algt_text_order(&host, &job->order, job->texts);
  return NULL;
}

__attribute__((noinline)) static int collate_in_full(sqlite3 *db, const algt_text texts[2]) {
  collation_job job = {.texts = texts};
  run_collation_job(&job);
  if (ALGT_SMALL_STACKS && job.status == ALGT_STACK_LIMIT)
    algt_run_on_ample_stack(run_collation_job, &job);
  if (job.status != ALGT_OK)
    sqlite3_interrupt(db); /* the only way left to stop the statement */
  return job.order;
}

int algt_collate(void *db, int a_size, const void *a, int b_size, const void *b) {
  const algt_text texts[2] = {{a, (size_t)a_size}, {b, (size_t)b_size}};
  algt_small x = algt_small_parse(a, texts[0].size), y = algt_small_parse(b, texts[1].size);
  return algt_small_ok(x) && algt_small_ok(y) ? algt_small_cmp(x, y) : collate_in_full(db, texts);
}
