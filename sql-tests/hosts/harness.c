#include "harness.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef LINKED_STATICALLY
#include <algt.h>
#endif

#ifndef EXTENSION_PATH
#define EXTENSION_PATH "build/algt.so"
#endif

void fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fputc('\n', stderr);
  _Exit(EXIT_FAILURE);
}

int add_extension(sqlite3 *db, char **error) {
#ifdef LINKED_STATICALLY
  return sqlite3_algt_init(db, error, NULL);
#else
  sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 1, NULL);
  return sqlite3_load_extension(db, EXTENSION_PATH, NULL, error);
#endif
}

sqlite3 *open_plain(void) {
  sqlite3 *db;
  CHECK(sqlite3_open(":memory:", &db) == SQLITE_OK);
  return db;
}

sqlite3 *open_with_extension(void) {
  sqlite3 *db = open_plain();
  char *error = NULL;
  if (add_extension(db, &error) != SQLITE_OK)
    fail("cannot add the extension: %s", error ? error : "no message");
  return db;
}

void close_database(sqlite3 *db) {
  CHECK(sqlite3_close(db) == SQLITE_OK);
}

static void record(outcome *result, const void *content, size_t size) {
  const unsigned char *bytes = content;
  size_t shown = strlen(result->text);
  for (size_t i = 0; i < size; i++) {
    result->hash = result->hash * 1000003 + bytes[i] + 1;
    if (shown + 1 < sizeof result->text)
      result->text[shown++] = (char)(bytes[i] ? bytes[i] : '?');
  }
}

static void record_text(outcome *result, const char *text) {
  record(result, text, strlen(text));
}

/* Returns false if SQLite had no memory to hand the value over. */
static bool record_column(outcome *result, sqlite3_stmt *statement, int column) {
  int type = sqlite3_column_type(statement, column);
  char scalar[32] = "NULL";
  if (type == SQLITE_TEXT || type == SQLITE_BLOB) {
    const void *content = type == SQLITE_TEXT ? sqlite3_column_text(statement, column)
                                              : sqlite3_column_blob(statement, column);
    if (!content)
      return sqlite3_errcode(sqlite3_db_handle(statement)) != SQLITE_NOMEM;
    record(result, content, (size_t)sqlite3_column_bytes(statement, column));
    return true;
  }
  if (type == SQLITE_INTEGER)
    snprintf(scalar, sizeof scalar, "%lld", sqlite3_column_int64(statement, column));
  if (type == SQLITE_FLOAT)
    snprintf(scalar, sizeof scalar, "%.17g", sqlite3_column_double(statement, column));
  record_text(result, scalar);
  return true;
}

static outcome failure(sqlite3 *db, int code) {
  outcome result = {.code = code};
  record_text(&result, sqlite3_errmsg(db));
  return result;
}

outcome run_statement(sqlite3_stmt *statement) {
  outcome result = {.code = SQLITE_OK};
  int code = sqlite3_step(statement);
  for (const char *separator = ""; code == SQLITE_ROW; separator = " ") {
    for (int i = 0; i < sqlite3_column_count(statement) && code == SQLITE_ROW; i++) {
      record_text(&result, i == 0 ? separator : "|");
      if (!record_column(&result, statement, i))
        code = SQLITE_NOMEM;
    }
    if (code == SQLITE_ROW)
      code = sqlite3_step(statement);
  }
  if (code != SQLITE_DONE)
    result = failure(sqlite3_db_handle(statement), code);
  sqlite3_reset(statement);
  return result;
}

sqlite3_stmt *prepare(sqlite3 *db, const char *sql) {
  sqlite3_stmt *statement;
  if (sqlite3_prepare_v2(db, sql, -1, &statement, NULL) != SQLITE_OK)
    fail("%s\n  %s", sql, sqlite3_errmsg(db));
  return statement;
}

outcome run_sql(sqlite3 *db, const char *sql) {
  sqlite3_stmt *statement;
  int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
  outcome result = code == SQLITE_OK ? run_statement(statement) : failure(db, code);
  sqlite3_finalize(statement);
  return result;
}

bool same_outcome(const outcome *a, const outcome *b) {
  return a->code == b->code && a->hash == b->hash;
}

static void expect_outcome(sqlite3 *db, const char *sql, int code, const char *text) {
  outcome result = run_sql(db, sql);
  if (result.code != code || strcmp(result.text, text) != 0)
    fail("%.300s\n  expected (%d) %s\n  but got  (%d) %s", sql, code, text, result.code,
         result.text);
}

void expect_rows(sqlite3 *db, const char *sql, const char *rows) {
  expect_outcome(db, sql, SQLITE_OK, rows);
}

void expect_error(sqlite3 *db, const char *sql, int code, const char *message) {
  expect_outcome(db, sql, code, message);
}

int main(int argc, char **argv) {
  bool listing = argc == 2 && strcmp(argv[1], "--list") == 0;
  for (const test_case *test = test_cases; argc == 2 && test->name; test++) {
    if (listing) {
      puts(test->name);
    } else if (strcmp(argv[1], test->name) == 0) {
      test->run();
      return EXIT_SUCCESS;
    }
  }
  if (!listing)
    fail("usage: %s --list | NAME", argv[0]);
  return EXIT_SUCCESS;
}
