/* What the C test programs share. A failed check prints why and ends the process. */
#ifndef HARNESS_H
#define HARNESS_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stddef.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CHECK(condition) ((condition) ? (void)0 : fail("%s:%d: %s", __FILE__, __LINE__, #condition))

typedef struct {
  const char *name;
  void (*run)(void);
} test_case;

/* Each program defines this, ending with an empty entry. */
extern const test_case test_cases[];

__attribute__((format(printf, 1, 2))) _Noreturn void fail(const char *format, ...);

/* Loads the extension or, if it is linked in, calls its entry point. */
int add_extension(sqlite3 *db, char **error);

sqlite3 *open_plain(void);
sqlite3 *open_with_extension(void);
void close_database(sqlite3 *db);

/* How a statement ended. Recording one allocates nothing. */
typedef struct {
  int code;
  char text[200];          /* the start of the rows, as "a|b c|d", or of the error message */
  unsigned long long hash; /* of all of it */
} outcome;

sqlite3_stmt *prepare(sqlite3 *db, const char *sql);
outcome run_statement(sqlite3_stmt *statement); /* and resets it */
outcome run_sql(sqlite3 *db, const char *sql);
bool same_outcome(const outcome *a, const outcome *b);

void expect_rows(sqlite3 *db, const char *sql, const char *rows);
void expect_error(sqlite3 *db, const char *sql, int code, const char *message);

/* Selects the name and argument count of each function of ours. */
#define OUR_FUNCTIONS                                                                              \
  "SELECT name, narg FROM pragma_function_list "                                                   \
  "WHERE name GLOB 'algt*' OR name GLOB 'rat*' OR name GLOB 'cw_*'"

#endif
