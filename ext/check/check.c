/* Registers the checker's table and functions, around the one session that they share. */
#include "check/session.h"
#include "tables/table.h"

static algt_check_session *hold_session(algt_check_session *session) {
  session->holders++;
  return session;
}

/* SQLite also calls this when a registration fails. */
static void release_session(void *held) {
  algt_check_session *session = held;
  if (--session->holders > 0)
    return;
  algt_catalog_clear(&session->catalog);
  sqlite3_free(session);
}

static int add_check_table(sqlite3 *db, algt_check_session *session) {
  return sqlite3_create_module_v2(db, "rat_check", &algt_check_module, hold_session(session),
                                  release_session);
}

int algt_add_checker(sqlite3 *db) {
  algt_check_session *session = sqlite3_malloc64(sizeof *session);
  if (!session)
    return SQLITE_NOMEM;
  *session = (algt_check_session){.holders = 1};
  /* Older releases of SQLite keep only a deterministic function out of a CHECK. */
  int flags = SQLITE_UTF8 | SQLITE_DIRECTONLY | SQLITE_DETERMINISTIC;
  int rc = add_check_table(db, session);
  if (rc == SQLITE_OK)
    rc = sqlite3_create_function_v2(db, "rat_check", 2, flags, hold_session(session),
                                    algt_check_function, NULL, NULL, release_session);
  if (rc == SQLITE_OK)
    rc = sqlite3_create_function_v2(db, "rat_guard", 3, flags, hold_session(session),
                                    algt_guard_function, NULL, NULL, release_session);
  release_session(session);
  return rc;
}

void algt_remove_checker(sqlite3 *db) {
  sqlite3_create_module(db, "rat_check", NULL, NULL);
  sqlite3_create_function(db, "rat_check", 2, SQLITE_UTF8, NULL, NULL, NULL, NULL);
  sqlite3_create_function(db, "rat_guard", 3, SQLITE_UTF8, NULL, NULL, NULL, NULL);
}

/* To register a module again is the only way to do that. */
int algt_disconnect_tables(sqlite3 *db, algt_check_session *session) {
  int rc = add_check_table(db, session);
  for (const algt_table_kind *kind = algt_table_kinds; kind->name && rc == SQLITE_OK; kind++)
    rc = sqlite3_create_module(db, kind->name, &algt_table_module, (void *)kind);
  return rc;
}
