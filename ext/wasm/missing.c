/* The routines that the extension and GMP call, and that SQLite's WebAssembly build does not
** export. Any other that the extension comes to call is an error at load(), by its name. */
#include <sqlite3.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Strings that grow ---- */

struct sqlite3_str {
  char *bytes;
  int size, capacity;
  bool has_failed;
  sqlite3 *formatter; /* see append_formatted() */
};

/* As in SQLite, this stands for a string that could not be allocated. It is never written to. */
static const sqlite3_str no_string = {.has_failed = true};

enum { MAX_STRING = 1000000000 };

sqlite3_str *sqlite3_str_new(sqlite3 *db) {
  (void)db;
  sqlite3_str *s = sqlite3_malloc64(sizeof *s);
  if (!s)
    return (sqlite3_str *)&no_string;
  *s = (sqlite3_str){0};
  return s;
}

void sqlite3_str_reset(sqlite3_str *s) {
  if (!s->bytes)
    return;
  sqlite3_free(s->bytes);
  s->bytes = NULL;
  s->size = s->capacity = 0;
}

static void fail(sqlite3_str *s) {
  sqlite3_str_reset(s);
  s->has_failed = true;
}

void sqlite3_str_append(sqlite3_str *s, const char *bytes, int size) {
  if (s->has_failed || size <= 0)
    return;
  if (size > MAX_STRING - s->size) {
    fail(s);
    return;
  }
  if (s->size + size >= s->capacity) {
    s->capacity = 2 * (s->size + size) + 64;
    char *grown = sqlite3_realloc(s->bytes, s->capacity);
    if (!grown) {
      fail(s);
      return;
    }
    s->bytes = grown;
  }
  memcpy(s->bytes + s->size, bytes, (size_t)size);
  s->size += size;
  s->bytes[s->size] = '\0';
}

void sqlite3_str_appendall(sqlite3_str *s, const char *text) {
  sqlite3_str_append(s, text, text ? (int)strlen(text) : 0);
}

int sqlite3_str_length(sqlite3_str *s) {
  return s->size;
}

char *sqlite3_str_finish(sqlite3_str *s) {
  if (!s || s == &no_string)
    return NULL;
  char *bytes = s->bytes;
  sqlite3_close_v2(s->formatter);
  sqlite3_free(s);
  return bytes;
}

/* ---- printf ---- */

static void append_integer(sqlite3_str *s, int64_t n) {
  char digits[20], *end = digits + sizeof digits, *first = end;
  uint64_t rest = n < 0 ? 0 - (uint64_t)n : (uint64_t)n;
  do
    *--first = (char)('0' + rest % 10);
  while (rest /= 10);
  if (n < 0)
    *--first = '-';
  sqlite3_str_append(s, first, (int)(end - first));
}

/* Binds the argument of a conversion, whose letter is just before `end`. */
static int bind_argument(sqlite3_stmt *query, const char *end, va_list *arguments) {
  if (strchr("sqQw", end[-1]))
    return sqlite3_bind_text(query, 2, va_arg(*arguments, char *), -1, SQLITE_STATIC);
  if (strchr("feEgG", end[-1]))
    return sqlite3_bind_double(query, 2, va_arg(*arguments, double));
  if (end[-2] == 'l' && end[-3] == 'l')
    return sqlite3_bind_int64(query, 2, va_arg(*arguments, long long));
  int n = va_arg(*arguments, int);
  return sqlite3_bind_int64(query, 2, end[-1] == 'd' ? n : (int64_t)(unsigned)n);
}

/* SQLite's printf can still be reached through SQL, on an empty database. So messages come out as
** they do natively, down to the digits of a REAL. */
static void append_formatted(sqlite3_str *s, const char *conversion, int size, va_list *arguments) {
  sqlite3_stmt *query = NULL;
  int rc = s->formatter ? SQLITE_OK : sqlite3_open(":memory:", &s->formatter);
  if (rc == SQLITE_OK)
    rc = sqlite3_prepare_v2(s->formatter, "SELECT printf(?, ?)", -1, &query, NULL);
  if (rc == SQLITE_OK)
    rc = sqlite3_bind_text(query, 1, conversion, size, SQLITE_STATIC);
  if (rc == SQLITE_OK)
    rc = bind_argument(query, conversion + size, arguments);
  const unsigned char *text =
      rc == SQLITE_OK && sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_text(query, 0) : NULL;
  if (text)
    sqlite3_str_appendall(s, (const char *)text);
  else
    fail(s);
  sqlite3_finalize(query);
}

/* It has no %c, %z or width of `*`. */
static void append_all_formatted(sqlite3_str *s, const char *format, va_list *arguments) {
  while (*format && !s->has_failed) {
    size_t size =
        *format == '%' ? 2 + strspn(format + 1, "0123456789.!#,+- l") : strcspn(format, "%");
    if (*format != '%')
      sqlite3_str_append(s, format, (int)size);
    else if (format[1] == '%')
      sqlite3_str_appendall(s, "%");
    else if (format[1] == 's')
      sqlite3_str_appendall(s, va_arg(*arguments, char *));
    else if (format[1] == 'd' || strncmp(format, "%lld", size) == 0)
      append_integer(s, size == 2 ? (long long)va_arg(*arguments, int)
                                  : va_arg(*arguments, long long));
    else
      append_formatted(s, format, (int)size, arguments);
    format += size;
  }
}

void sqlite3_str_appendf(sqlite3_str *s, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  append_all_formatted(s, format, &arguments);
  va_end(arguments);
}

/* An empty result is NULL. */
char *sqlite3_mprintf(const char *format, ...) {
  sqlite3_str *s = sqlite3_str_new(NULL);
  va_list arguments;
  va_start(arguments, format);
  append_all_formatted(s, format, &arguments);
  va_end(arguments);
  return sqlite3_str_finish(s);
}

/* ---- Results ---- */

void sqlite3_result_value(sqlite3_context *context, sqlite3_value *value) {
  int type = sqlite3_value_type(value);
  if (type == SQLITE_NULL) {
    sqlite3_result_null(context);
  } else if (type == SQLITE_INTEGER) {
    sqlite3_result_int64(context, sqlite3_value_int64(value));
  } else if (type == SQLITE_FLOAT) {
    sqlite3_result_double(context, sqlite3_value_double(value));
  } else {
    const char *bytes = sqlite3_value_blob(value);
    int size = sqlite3_value_bytes(value);
    if (size && !bytes)
      sqlite3_result_error_nomem(context);
    else if (type == SQLITE_TEXT)
      sqlite3_result_text(context, size ? bytes : "", size, SQLITE_TRANSIENT);
    else
      sqlite3_result_blob(context, size ? bytes : "", size, SQLITE_TRANSIENT);
  }
}

#ifdef __wasm__

/* ---- The C library ---- */

/* Zig's goes by bytes, and each row of a sum compares the text of its formula. */
int memcmp(const void *left, const void *right, size_t size) {
  const unsigned char *a = left, *b = right;
  for (uint64_t x, y; size >= sizeof x; a += sizeof x, b += sizeof x, size -= sizeof x) {
    memcpy(&x, a, sizeof x);
    memcpy(&y, b, sizeof y);
    if (x != y)
      break;
  }
  for (; size > 0; a++, b++, size--) {
    if (*a != *b)
      return *a - *b;
  }
  return 0;
}

/* The rest are GMP's last words, which the guards in core/ keep it from reaching. */
FILE *const stderr = NULL;

int fprintf(FILE *file, const char *format, ...) {
  (void)file, (void)format;
  return 0;
}

int raise(int signal) {
  (void)signal;
  __builtin_trap();
}

void abort(void) {
  __builtin_trap();
}
#endif
