/* One call of rat_check: its failure, its findings, and the SQL that it runs for itself. */
#ifndef ALGT_CHECKER_H
#define ALGT_CHECKER_H

#include "check/check.h"

/* What a value may be, as a set. It is empty for NULL, other BLOBs and whatever is not known. */
enum { ALGT_MAY_BE_STORED = 1, ALGT_MAY_BE_PLAIN = 2, ALGT_MAY_BE_EITHER = 3 };

typedef struct {
  unsigned kinds;
  const char *origin; /* for messages: a column or function that the stored number comes from */
} algt_guess;

typedef struct algt_finding {
  struct algt_finding *next;
  const char *place; /* or NULL */
  char message[];
} algt_finding;

/* A finding counts only if the last of these looks finds it too. The last two are needed only by a
** guard, when it may not read a file that the statement uses. */
typedef enum {
  ALGT_LOOK_QUICK,    /* trusts declared types, and all that the catalog remembers */
  ALGT_LOOK_THOROUGH, /* reads afresh whatever it may, and leaves out dead branches */
  ALGT_LOOK_DOUBTING, /* also assumes nothing of a column whose first values it may not read */
  ALGT_LOOK_READING,  /* reads them after all, since the statement would otherwise be refused */
} algt_look;

/* The first failure sticks in the context, and what follows does nothing. */
typedef struct {
  sqlite3 *db;
  algt_ctx *cx;
  int rc;      /* of a failure that the context has no status for */
  char *error; /* its message, from SQLite's allocator */
  struct algt_catalog *catalog;
  bool is_guard; /* it checks one statement, and the program must not notice (guard.c) */
  algt_look look;
  unsigned steps;
  algt_finding *findings;

  /* Of the SQL that is being checked. A set of databases has a bit for each one's number. */
  algt_text sql;
  bool is_unprepared;           /* the failure is SQLite's refusal to prepare it */
  bool writes;                  /* if it were run */
  uint64_t statement_databases; /* that it uses */
  uint64_t databases;           /* that the latest listing uses, which may be of a definition */

  /* Of the latest look. */
  bool had_stale_schema; /* so a listing was out of date */
  bool has_left_unread;  /* a column whose first values it would have read if it could */
  bool is_incomplete;    /* it lacked what only a file can tell, and may have missed a finding */
} algt_checker;

static inline bool algt_check_ok(const algt_checker *checker) {
  return algt_ok(checker->cx);
}

void algt_check_fail(algt_checker *checker, int rc, const char *message);

/* Fails because this SQLite, or this connection, does not show the checker what it needs. */
void algt_check_fail_to_read(algt_checker *checker);

/* An authorizer hides part of a schema. For rat_check that part is simply unknown, but a guard
** fails, so that it does not seem to be working. */
static inline void algt_check_cannot_see(algt_checker *checker) {
  if (checker->is_guard)
    algt_check_fail_to_read(checker);
}

/* Clears a failure that was given to algt_check_fail(). Returns whether it did. */
bool algt_check_forgive(algt_checker *checker);

/* Whether one of SQLite's codes says that some SQL is wrong or forbidden. */
static inline bool algt_is_rejection(int rc) {
  return (rc & 0xFF) == SQLITE_ERROR || (rc & 0xFF) == SQLITE_AUTH || (rc & 0xFF) == SQLITE_TOOBIG;
}

/* Counts a step of a long loop, and now and then looks for an interrupt. */
bool algt_check_step(algt_checker *checker);

/* Zeroed memory in the context, or NULL. */
void *algt_check_array(algt_checker *checker, size_t count, size_t size);

/* Text in the context, or "" after a failure. %s is a string, %w a string to be quoted as a name,
** %t an algt_text, and %u an unsigned. */
const char *algt_check_format(algt_checker *checker, const char *format, ...);

/* The same, added to a buffer, whose bytes stay terminated. */
void algt_check_append(algt_checker *checker, algt_buffer *text, const char *format, ...);

const char *algt_check_lower_case(algt_checker *checker, algt_text text);

/* Adds a finding, unless it is there already. */
void algt_check_report(algt_checker *checker, const char *place, const char *message);
void algt_findings_free(algt_finding *findings);

/* Prepares SQL of the checker's own making. If SQLite rejects or forbids it, that is no failure:
** the statement is NULL, and has no rows. */
sqlite3_stmt *algt_check_query(algt_checker *checker, const char *sql);
bool algt_check_row(algt_checker *checker, sqlite3_stmt *query);

/* A column of that row, until the next; "" for NULL. */
const char *algt_check_text(algt_checker *checker, sqlite3_stmt *query, int column);

/* The same, in the context. */
const char *algt_check_copy(algt_checker *checker, sqlite3_stmt *query, int column);

/* Compares as SQLite compares names: without regard to the case of ASCII letters. */
bool algt_is_same_name(algt_text a, const char *b);
bool algt_mentions(algt_text text, const char *word);

/* Whether a word is in a list that has a space before and after each. */
bool algt_is_listed(const char *list, const char *word);

static inline algt_text algt_text_of(const char *string) {
  return (algt_text){string, strlen(string)};
}

static inline char algt_lower_case(char c) {
  return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

#endif
