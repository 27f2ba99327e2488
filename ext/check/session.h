/* What the table and the two functions share on one connection, and the course of one call. */
#ifndef ALGT_SESSION_H
#define ALGT_SESSION_H

#include "check/statements.h"

typedef struct {
  int holders; /* the registrations that SQLite has not destroyed yet */
  bool has_passed_test;
  algt_catalog catalog;
} algt_check_session;

/* One call. It has the catalog to itself, since a callback or a function in a generated column may
** call the checker again. It must not be moved. */
typedef struct {
  algt_checker checker;
  algt_check_session *session;
  algt_catalog catalog;
} algt_check_run;

void algt_check_begin(algt_check_run *run, algt_check_session *session, sqlite3 *db, algt_ctx *cx);

/* Gives the catalog back. The caller takes over the checker's findings and its error. */
void algt_check_end(algt_check_run *run);

/* Ends the call of a SQL function as well, with its error if it has one. */
void algt_check_end_function(algt_check_run *run, algt_call *call);

/* Terminated, and empty for NULL or for no argument. */
algt_text algt_check_argument(algt_checker *checker, sqlite3_value *argument);

/* Sets the findings of some SQL, or with no SQL those of the whole schema. */
void algt_find_misreadings(algt_check_run *run, const algt_text *sql, algt_text types);

/* The findings, a line each. */
const char *algt_findings_text(algt_checker *checker);

/* ---- What check.c registers. The user data of each is the session. ---- */

extern const sqlite3_module algt_check_module;                                      /* module.c */
void algt_check_function(sqlite3_context *context, int argc, sqlite3_value **argv); /* module.c */
void algt_guard_function(sqlite3_context *context, int argc, sqlite3_value **argv); /* guard.c */

/* check.c: makes SQLite drop what it holds of each of our tables. Returns SQLite's code. */
int algt_disconnect_tables(sqlite3 *db, algt_check_session *session);

#endif
