/* What every part of the checker needs. */
#include "check/checker.h"

#include <stdarg.h>

enum { STEPS_BETWEEN_POLLS = 1 << 16 };

void algt_check_fail(algt_checker *checker, int rc, const char *message) {
  if (!algt_check_ok(checker))
    return;
  checker->error = rc == SQLITE_NOMEM ? NULL : sqlite3_mprintf("%s", message);
  checker->rc = checker->error ? rc : SQLITE_OK;
  algt_fail(checker->cx, checker->error ? ALGT_BAD_USAGE : ALGT_NO_MEMORY);
}

void algt_check_fail_to_read(algt_checker *checker) {
  algt_check_fail(checker, SQLITE_ERROR,
                  algt_check_format(checker,
                                    "rat_check: cannot read this SQLite (%s): its EXPLAIN is not "
                                    "as expected, or an authorizer hides something",
                                    sqlite3_libversion()));
}

bool algt_check_forgive(algt_checker *checker) {
  if (checker->rc == SQLITE_OK)
    return false;
  sqlite3_free(checker->error);
  checker->error = NULL;
  checker->rc = SQLITE_OK;
  return algt_forgive(checker->cx);
}

bool algt_check_step(algt_checker *checker) {
  if (++checker->steps % STEPS_BETWEEN_POLLS == 0 && algt_sqlite_host.interrupted(checker->db))
    algt_fail(checker->cx, ALGT_INTERRUPTED);
  return algt_check_ok(checker);
}

void *algt_check_array(algt_checker *checker, size_t count, size_t size) {
  if (!algt_require(checker->cx, count < SIZE_MAX / size, ALGT_MEMORY_LIMIT))
    return NULL;
  void *array = algt_alloc(checker->cx, count * size + 1);
  return array ? memset(array, 0, count * size) : NULL;
}

bool algt_is_same_name(algt_text a, const char *b) {
  for (size_t i = 0; i < a.size; i++) {
    if (algt_lower_case(a.chars[i]) != algt_lower_case(b[i]))
      return false;
  }
  return b[a.size] == '\0';
}

bool algt_mentions(algt_text text, const char *word) {
  size_t size = strlen(word);
  for (size_t at = 0; at + size <= text.size; at++) {
    if (algt_is_same_name((algt_text){text.chars + at, size}, word))
      return true;
  }
  return false;
}

bool algt_is_listed(const char *list, const char *word) {
  size_t size = strlen(word);
  for (const char *at = list; size > 0 && (at = strstr(at + 1, word));) {
    if (at[-1] == ' ' && at[size] == ' ')
      return true;
  }
  return false;
}

/* ---- Text ---- */

static void append_chars(algt_ctx *cx, algt_buffer *text, algt_text chars) {
  if (chars.size > 0)
    algt_buffer_push(cx, text, chars.chars, chars.size);
}

static void append_quoted_name(algt_ctx *cx, algt_buffer *text, const char *name) {
  algt_buffer_push(cx, text, "\"", 1);
  for (; *name; name++)
    algt_buffer_push(cx, text, *name == '"' ? "\"\"" : name, *name == '"' ? 2 : 1);
  algt_buffer_push(cx, text, "\"", 1);
}

static void append_unsigned(algt_ctx *cx, algt_buffer *text, unsigned n) {
  if (n >= 10)
    append_unsigned(cx, text, n / 10);
  algt_buffer_push(cx, text, &"0123456789"[n % 10], 1);
}

static void append_formatted(algt_ctx *cx, algt_buffer *text, const char *format, va_list values) {
  for (const char *mark; (mark = strchr(format, '%')); format = mark + 2) {
    append_chars(cx, text, (algt_text){format, (size_t)(mark - format)});
    if (mark[1] == 'w')
      append_quoted_name(cx, text, va_arg(values, const char *));
    else if (mark[1] == 'u')
      append_unsigned(cx, text, va_arg(values, unsigned));
    else if (mark[1] == 't')
      append_chars(cx, text, va_arg(values, algt_text));
    else
      append_chars(cx, text, algt_text_of(va_arg(values, const char *)));
  }
  algt_buffer_push(cx, text, format, strlen(format) + 1);
  if (algt_ok(cx))
    text->size--;
}

void algt_check_append(algt_checker *checker, algt_buffer *text, const char *format, ...) {
  va_list values;
  va_start(values, format);
  append_formatted(checker->cx, text, format, values);
  va_end(values);
}

const char *algt_check_format(algt_checker *checker, const char *format, ...) {
  algt_buffer text = {0};
  va_list values;
  va_start(values, format);
  append_formatted(checker->cx, &text, format, values);
  va_end(values);
  return algt_check_ok(checker) ? text.bytes : "";
}

const char *algt_check_lower_case(algt_checker *checker, algt_text text) {
  char *lower = algt_check_array(checker, text.size + 1, 1);
  for (size_t i = 0; lower && i < text.size; i++)
    lower[i] = algt_lower_case(text.chars[i]);
  return lower ? lower : "";
}

/* ---- Findings ---- */

static bool is_same_place(const char *a, const char *b) {
  return a && b ? strcmp(a, b) == 0 : a == b;
}

void algt_check_report(algt_checker *checker, const char *place, const char *message) {
  algt_finding **end = &checker->findings;
  for (; *end && algt_check_step(checker); end = &(*end)->next) {
    if (is_same_place((*end)->place, place) && strcmp((*end)->message, message) == 0)
      return;
  }
  if (!algt_check_ok(checker))
    return;
  size_t message_size = strlen(message) + 1, place_size = place ? strlen(place) + 1 : 0;
  algt_finding *finding = sqlite3_malloc64(sizeof *finding + message_size + place_size);
  if (!finding) {
    algt_fail(checker->cx, ALGT_NO_MEMORY);
    return;
  }
  finding->next = NULL;
  finding->place = place ? memcpy(finding->message + message_size, place, place_size) : NULL;
  memcpy(finding->message, message, message_size);
  *end = finding;
}

void algt_findings_free(algt_finding *findings) {
  for (algt_finding *next; findings; findings = next) {
    next = findings->next;
    sqlite3_free(findings);
  }
}

/* ---- Queries ---- */

/* A lock, an interrupt or a lack of memory must not pass for a clean result. */
static void fail_unless_rejected(algt_checker *checker, int rc) {
  if (!algt_is_rejection(rc))
    algt_check_fail(checker, rc, sqlite3_errmsg(checker->db));
  else if (algt_sqlite_host.interrupted(checker->db))
    algt_fail(checker->cx, ALGT_INTERRUPTED);
}

sqlite3_stmt *algt_check_query(algt_checker *checker, const char *sql) {
  sqlite3_stmt *query = NULL;
  int rc = algt_check_ok(checker) ? sqlite3_prepare_v2(checker->db, sql, -1, &query, NULL) : 0;
  if (rc != SQLITE_OK)
    fail_unless_rejected(checker, rc);
  return query;
}

bool algt_check_row(algt_checker *checker, sqlite3_stmt *query) {
  int rc = query && algt_check_ok(checker) ? sqlite3_step(query) : SQLITE_DONE;
  if (rc != SQLITE_ROW && rc != SQLITE_DONE)
    fail_unless_rejected(checker, rc);
  /* SQLite prepares a query again when it finds that another connection has changed the schema. */
  else if (query && sqlite3_stmt_status(query, SQLITE_STMTSTATUS_REPREPARE, true) > 0)
    checker->had_stale_schema = true;
  return rc == SQLITE_ROW;
}

const char *algt_check_text(algt_checker *checker, sqlite3_stmt *query, int column) {
  const char *text = (const char *)sqlite3_column_text(query, column);
  if (!text && sqlite3_errcode(checker->db) == SQLITE_NOMEM)
    algt_fail(checker->cx, ALGT_NO_MEMORY);
  return text ? text : "";
}

const char *algt_check_copy(algt_checker *checker, sqlite3_stmt *query, int column) {
  return algt_check_format(checker, "%s", algt_check_text(checker, query, column));
}
