/* Gives any driver the same authorizer, cancels and failed allocations, and counts its waits.
**
** A test preloads this library, and also loads it into the connection as an extension. Both sides
** speak through variables of the environment, which every language can reach without using SQLite:
**
**   ALGT_CANCEL, ALGT_MEMORY   the steps or allocations up to the fault; removed when it strikes
**   ALGT_DENY                  the name of a column or a PRAGMA that the authorizer denies
**   ALGT_WAITED                the microseconds that SQLite has asked to sleep; none really pass
*/
#define _POSIX_C_SOURCE 200809L
#include <sqlite3ext.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

SQLITE_EXTENSION_INIT1

static long variable(const char *name) {
  const char *text = getenv(name);
  return text ? strtol(text, NULL, 10) : 0;
}

static void set_variable(const char *name, long value) {
  char text[24];
  snprintf(text, sizeof text, "%ld", value);
  setenv(name, text, true);
}

static bool strikes(const char *countdown) {
  long left = variable(countdown);
  if (left == 1)
    unsetenv(countdown);
  else if (left > 1)
    set_variable(countdown, left - 1);
  return left == 1;
}

/* ---- Allocations. Only SQLite's may fail, and those all come from one place in its code. ---- */

void *glibc_malloc(size_t size) __asm__("__libc_malloc");

static _Thread_local void *latest_caller __attribute__((tls_model("initial-exec")));
static void *sqlite_caller;

void *malloc(size_t size) {
  latest_caller = __builtin_return_address(0);
  return latest_caller == sqlite_caller && strikes("ALGT_MEMORY") ? NULL : glibc_malloc(size);
}

/* ---- Callbacks ---- */

static int on_progress(void *unused) {
  (void)unused;
  return strikes("ALGT_CANCEL");
}

/* Some drivers have no progress handler, and a listing never calls it. */
static int on_trace(unsigned event, void *db, void *statement, void *detail) {
  (void)event, (void)statement, (void)detail;
  if (strikes("ALGT_CANCEL"))
    sqlite3_interrupt(db);
  return 0;
}

static int authorize(void *db, int action, const char *first, const char *second,
                     const char *database, const char *trigger) {
  (void)database, (void)trigger;
  if (strikes("ALGT_CANCEL"))
    sqlite3_interrupt(db);
  const char *denied = getenv("ALGT_DENY");
  const char *name = action == SQLITE_PRAGMA ? first : action == SQLITE_READ ? second : NULL;
  return name && denied && strcmp(name, denied) == 0 ? SQLITE_DENY : SQLITE_OK;
}

static int count_sleep(sqlite3_vfs *vfs, int microseconds) {
  (void)vfs;
  set_variable("ALGT_WAITED", variable("ALGT_WAITED") + microseconds);
  return microseconds;
}

int sqlite3_faults_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)error;
  SQLITE_EXTENSION_INIT2(api);
  sqlite3_free(sqlite3_malloc(1));
  sqlite_caller = latest_caller;
  for (sqlite3_vfs *vfs = sqlite3_vfs_find(NULL); vfs; vfs = vfs->pNext)
    vfs->xSleep = count_sleep;
  if (api->progress_handler)
    sqlite3_progress_handler(db, 1, on_progress, NULL);
  sqlite3_trace_v2(db, SQLITE_TRACE_STMT, on_trace, db);
  return sqlite3_set_authorizer(db, authorize, db);
}
