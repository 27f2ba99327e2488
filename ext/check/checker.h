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

/* The first failure sticks in the context, and what follows does nothing. */
typedef struct {
  sqlite3 *db;
  algt_ctx *cx;
  int rc;      /* of a failure that the context has no status for */
  char *error; /* its message, from SQLite's allocator */
  struct algt_catalog *catalog;
  algt_text sql;         /* the argument, or empty */
  bool is_thorough;      /* this is the second look (module.c) */
  bool had_stale_schema; /* so a listing was out of date */
  uint64_t databases;    /* a bit for each that the latest listing uses */
  bool used_unversioned; /* what the catalog cannot tell to be current next time */
  unsigned steps;
  algt_finding *findings;
} algt_checker;

static inline bool algt_check_ok(const algt_checker *checker) {
  return algt_ok(checker->cx);
}

void algt_check_fail(algt_checker *checker, int rc, const char *message);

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
