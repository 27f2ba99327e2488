/* The routines that the extension and GMP call, and that SQLite's WebAssembly build does not
** export. */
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
  int error;
  sqlite3 *formatter; /* see append_formatted() */
};

/* As in SQLite, this stands for a string that could not be allocated. It is never written to. */
static const sqlite3_str no_string = {.error = SQLITE_NOMEM};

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

static void fail(sqlite3_str *s, int error) {
  sqlite3_str_reset(s);
  s->error = error;
}

void sqlite3_str_append(sqlite3_str *s, const char *bytes, int size) {
  if (s->error || size <= 0)
    return;
  if (size > MAX_STRING - s->size) {
    fail(s, SQLITE_TOOBIG);
    return;
  }
  if (s->size + size >= s->capacity) {
    s->capacity = 2 * (s->size + size) + 64;
    char *grown = sqlite3_realloc(s->bytes, s->capacity);
    if (!grown) {
      fail(s, SQLITE_NOMEM);
      return;
    }
    s->bytes = grown;
  }
  memcpy(s->bytes + s->size, bytes, (size_t)size);
  s->size += size;
  s->bytes[s->size] = '\0';
}

void sqlite3_str_appendall(sqlite3_str *s, const char *text) {
  sqlite3_str_append(s, text, (int)strlen(text));
}

void sqlite3_str_appendchar(sqlite3_str *s, int count, char c) {
  while (count-- > 0)
    sqlite3_str_append(s, &c, 1);
}

int sqlite3_str_errcode(sqlite3_str *s) {
  return s->error;
}

int sqlite3_str_length(sqlite3_str *s) {
  return s->size;
}

char *sqlite3_str_value(sqlite3_str *s) {
  return s->bytes;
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

/* Takes the next argument of a conversion such as "%.*s" or "%02X", and binds it. */
static int bind_argument(sqlite3_stmt *query, int index, char kind, bool is_long_long,
                         va_list *arguments) {
  if (strchr("sqQw", kind))
    return sqlite3_bind_text(query, index, va_arg(*arguments, char *), -1, SQLITE_STATIC);
  if (strchr("feEgG", kind))
    return sqlite3_bind_double(query, index, va_arg(*arguments, double));
  if (is_long_long)
    return sqlite3_bind_int64(query, index, va_arg(*arguments, long long));
  int n = va_arg(*arguments, int);
  if (kind == 'c')
    return sqlite3_bind_text(query, index, &(char){(char)n}, 1, SQLITE_TRANSIENT);
  return sqlite3_bind_int64(query, index, strchr("di*", kind) ? n : (int64_t)(unsigned)n);
}

/* SQLite's printf can still be reached through SQL, on an empty database. So messages come out as
** they do natively, down to the digits of a REAL. */
static void append_formatted(sqlite3_str *s, const char *conversion, int size, va_list *arguments) {
  sqlite3_stmt *query = NULL;
  int rc = s->formatter ? SQLITE_OK : sqlite3_open(":memory:", &s->formatter), index = 1;
  if (rc == SQLITE_OK)
    rc = sqlite3_prepare_v2(s->formatter, "SELECT printf(?, ?, ?, ?)", -1, &query, NULL);
  if (rc == SQLITE_OK)
    rc = sqlite3_bind_text(query, index++, conversion, size, SQLITE_STATIC);
  for (int i = 1; i < size && rc == SQLITE_OK; i++) {
    if (conversion[i] == '*' || i == size - 1)
      rc = bind_argument(query, index++, conversion[i],
                         i > 2 && !strncmp(conversion + i - 2, "ll", 2), arguments);
  }
  if (rc == SQLITE_OK && sqlite3_step(query) == SQLITE_ROW) {
    const char *text = (const char *)sqlite3_column_text(query, 0);
    sqlite3_str_append(s, text, sqlite3_column_bytes(query, 0));
  }
  if (sqlite3_errcode(s->formatter) != SQLITE_ROW)
    fail(s, SQLITE_NOMEM);
  sqlite3_finalize(query);
}

void sqlite3_str_vappendf(sqlite3_str *s, const char *format, va_list given) {
  va_list arguments;
  va_copy(arguments, given);
  while (*format && !s->error) {
    size_t size =
        *format == '%' ? 2 + strspn(format + 1, "0123456789.*!#,+- l") : strcspn(format, "%");
    if (*format != '%') {
      sqlite3_str_append(s, format, (int)size);
    } else if (format[1] == '%') {
      sqlite3_str_appendall(s, "%");
    } else if (format[1] == 's') {
      const char *text = va_arg(arguments, char *);
      sqlite3_str_appendall(s, text ? text : "");
    } else if (strncmp(format, "%.*s", 4) == 0) { /* whose text need not be terminated */
      int most = va_arg(arguments, int);
      const char *text = va_arg(arguments, char *), *end = memchr(text, 0, (size_t)most);
      sqlite3_str_append(s, text, end ? (int)(end - text) : most);
    } else if (format[1] == 'd') {
      append_integer(s, va_arg(arguments, int));
    } else if (strncmp(format, "%lld", 4) == 0) {
      append_integer(s, va_arg(arguments, long long));
    } else {
      append_formatted(s, format, (int)size, &arguments);
    }
    format += size;
  }
  va_end(arguments);
}

void sqlite3_str_appendf(sqlite3_str *s, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  sqlite3_str_vappendf(s, format, arguments);
  va_end(arguments);
}

char *sqlite3_vmprintf(const char *format, va_list arguments) {
  sqlite3_str *s = sqlite3_str_new(NULL);
  sqlite3_str_vappendf(s, format, arguments);
  if (s->size == 0)
    sqlite3_str_append(s, "", 1); /* an empty result is not NULL */
  return sqlite3_str_finish(s);
}

char *sqlite3_mprintf(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  return text;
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
