/* COLLATE rational, whose order core/text/order.h defines.
**
** A collation cannot report an error, and an index is damaged if it ever answers differently. So it
** ignores the connection's limits, and gives up only where nothing can be written out of order.
*/
#include "functions/functions.h"
#include "text/order.h"

#include <stdlib.h>

static bool is_like(sqlite3_stmt *statement, const char *pattern) {
  const char *sql = sqlite3_sql(statement);
  return sql && sqlite3_strlike(pattern, sql, 0) == 0;
}

/* Whether rows may be chosen after a sort, or the query may sort twice. It errs towards yes, but
** cannot see into a view. */
static bool goes_on_after_sorting(sqlite3_stmt *query) {
  return is_like(query, "%GROUP%BY%") || is_like(query, "%OVER%(%") || is_like(query, "%EXCEPT%") ||
         is_like(query, "%INTERSECT%") ||
         (is_like(query, "%SELECT%SELECT%") &&
          (is_like(query, "%WHERE%") || is_like(query, "%JOIN%")));
}

/* SQLite looks for an interrupt after each row of a loop, but not within a sort, nor between a seek
** and the end of the statement. A query in its last sort has such a loop still to come, and so has
** the building of an index. Anything else could end well, with wrong rows or a wrong order.
*/
static bool will_stop(sqlite3_stmt *statement) {
  if (!sqlite3_stmt_readonly(statement))
    return is_like(statement, "CREATE INDEX %") || is_like(statement, "CREATE UNIQUE INDEX %") ||
           is_like(statement, "REINDEX%");
  /* Sorts are counted over all the runs of a statement, each as it begins. */
  int sorts = sqlite3_stmt_status(statement, SQLITE_STMTSTATUS_SORT, 0);
  int runs = sqlite3_stmt_status(statement, SQLITE_STMTSTATUS_RUN, 0);
  return sorts > 0 && (runs == 1 || sorts == runs) && !goes_on_after_sorting(statement);
}

/* A sort's worker threads must not touch the connection, which another thread holds. */
static bool may_give_up(void *db) {
#ifdef __wasm__
  db = NULL; /* no other thread can interrupt, and SQLite may not export sqlite3_next_stmt() */
#endif
  if (!db || sqlite3_limit(db, SQLITE_LIMIT_WORKER_THREADS, -1) > 0 ||
      !algt_sqlite_host.interrupted(db))
    return false;
  for (sqlite3_stmt *each = NULL; (each = sqlite3_next_stmt(db, each));) {
    if (sqlite3_stmt_busy(each) && !will_stop(each))
      return false;
  }
  return true;
}

static size_t any_length(void *handle) {
  (void)handle;
  return SIZE_MAX;
}

typedef struct {
  sqlite3 *db; /* NULL on a thread of our own */
  const algt_text *texts;
  int order;
  algt_status status;
} collation_job;

static void *run_collation_job(void *argument) {
  static const algt_host host = {malloc, free, may_give_up, any_length, &algt_order_budget};
  collation_job *job = argument;
  job->status = algt_text_order(&host, job->db, &job->order, job->texts);
  return NULL;
}

__attribute__((noinline)) static int collate_in_full(sqlite3 *db, const algt_text texts[2]) {
  collation_job job = {db, .texts = texts};
  run_collation_job(&job);
  job.db = NULL;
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
