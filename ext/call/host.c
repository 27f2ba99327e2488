/* What core/ needs from SQLite. */
#include "call/call.h"

static void *host_allocate(size_t size) {
  return sqlite3_malloc64(size);
}

static void host_release(void *memory) {
  sqlite3_free(memory);
}

static bool host_interrupted(void *db) {
#if SQLITE_VERSION_NUMBER >= 3041000 && !defined(SQLITE_CORE)
  if (sqlite3_libversion_number() >= 3041000)
    return sqlite3_is_interrupted(db);
#endif
  /* The tokenizer checks for an interrupt at white space. With no statement to compile, no
  ** authorizer or trace callback runs. */
  sqlite3_stmt *none = NULL;
  return sqlite3_prepare_v2(db, " ", -1, &none, NULL) == SQLITE_INTERRUPT;
}

static size_t host_max_length(void *db) {
  return (size_t)sqlite3_limit(db, SQLITE_LIMIT_LENGTH, -1);
}

const algt_host algt_sqlite_host = {host_allocate, host_release, host_interrupted, host_max_length,
                                    &algt_general_budget};
