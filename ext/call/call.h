/* One call from SQLite into core/: its arguments in, its result or error out. */
#ifndef ALGT_CALL_H
#define ALGT_CALL_H

#include "small/small.h"
#include "stored/stored.h"
#include "text/text.h"

#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT3

/* host.c: SQLite's allocator, interrupts and length limit. The handle is the connection. */
extern const algt_host algt_sqlite_host;

typedef struct {
  const char *name; /* of the SQL function or table, for messages */
  const struct algt_function *function;
  sqlite3_context *context; /* NULL in a table's filter, which has no result */
  sqlite3_value **argv;
  int argc;
  bool may_cache;         /* SQLite keeps auxiliary data for scalar functions only */
  sqlite3_value *culprit; /* the argument to quote in an error */
  size_t position;        /* of the fault in that argument, in characters from 1; or 0 */
  const char *usage;      /* explains ALGT_BAD_USAGE */
  algt_ctx cx;
} algt_call;

static inline void algt_call_begin(algt_call *call, const char *name, sqlite3 *db) {
  call->name = name;
  call->context = NULL;
  call->may_cache = false;
  call->culprit = NULL;
  call->position = 0;
  algt_begin(&call->cx, &algt_sqlite_host, db);
}

static inline void algt_call_begin_function(algt_call *call, const char *name,
                                            sqlite3_context *context, int argc,
                                            sqlite3_value **argv) {
  algt_call_begin(call, name, sqlite3_context_db_handle(context));
  call->context = context;
  call->argc = argc;
  call->argv = argv;
}

/* ---- errors.c ---- */

/* Fails the call with a cause that only the binding knows. `culprit` may be NULL. */
void algt_misuse(algt_call *call, const char *usage, sqlite3_value *culprit);

/* These end the call and report any failure: as the function's result, or on the table. */
bool algt_call_end(algt_call *call);
ALGT_MUST_CHECK int algt_call_end_on_table(algt_call *call, sqlite3_vtab *table);

/* ---- arguments.c: every function reads its arguments here. None of them may be NULL. ---- */

/* The value if it is small. Never fails, and takes NULL too. */
ALGT_INLINE algt_small algt_read_small(sqlite3_value *value, int type) {
  if (type == SQLITE_BLOB) {
    const uint8_t *bytes = sqlite3_value_blob(value);
    return algt_small_decode(bytes, bytes ? (size_t)sqlite3_value_bytes(value) : 0);
  }
  if (type == SQLITE_TEXT) {
    const char *chars = (const char *)sqlite3_value_text(value);
    return algt_small_parse(chars, chars ? (size_t)sqlite3_value_bytes(value) : 0);
  }
  if (type == SQLITE_INTEGER)
    return algt_small_of(sqlite3_value_int64(value), 1);
  return type == SQLITE_FLOAT ? algt_small_from_real(sqlite3_value_double(value)) : ALGT_NOT_SMALL;
}

/* The value by the general path alone, for a caller that has tried algt_read_small(). */
algt_rat algt_read_large(algt_call *call, int i, int type);

algt_rat algt_read_integer(algt_call *call, int i);
algt_nat algt_read_natural(algt_call *call, int i);
algt_blob algt_read_stored(algt_call *call, int i); /* the checked stored form */

/* A value that rounds as the argument does; algt_blob_decode_leading() explains `bits`. */
algt_rat algt_read_for_rounding(algt_call *call, int i, uint64_t bits);

static inline algt_rat algt_read_rat(algt_call *call, int i) {
  return algt_read_for_rounding(call, i, ALGT_ALL_BITS);
}

/* The unchecked bytes of a BLOB for which algt_blob_is_long() holds. Empty for any other value. */
algt_blob algt_long_argument(algt_call *call, int i);

/* The raw contents of a value whose type is TEXT, or BLOB. */
algt_text algt_value_text(algt_ctx *cx, sqlite3_value *value);
algt_blob algt_value_bytes(algt_ctx *cx, sqlite3_value *value);

typedef struct {
  const char *usage;
  const char *names[8]; /* the first is the default */
} algt_options;

/* The index of the name that an optional argument gives, in either case. */
int algt_read_option(algt_call *call, int i, const algt_options *options);
algt_rounding algt_read_rounding(algt_call *call, int i);

/* Sets the rounding mode that a value names, if it does. Never fails. */
bool algt_names_rounding(algt_rounding *mode, sqlite3_value *value);

/* If the call has failed with no argument to blame, blames this one. */
static inline void algt_blame(algt_call *call, int i) {
  if (!algt_ok(&call->cx) && !call->culprit)
    call->culprit = call->argv[i];
}

/* ---- results.c: these do nothing if the call has failed. ---- */

/* Returns false if x was declined. */
ALGT_INLINE bool algt_return_small(sqlite3_context *context, algt_small x) {
  uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY];
  size_t size = algt_small_encode(bytes, &x);
  if (size > 0)
    sqlite3_result_blob(context, bytes, (int)size, SQLITE_TRANSIENT);
  return size > 0;
}

void algt_return_rat(algt_call *call, algt_rat x);
void algt_return_natural(algt_call *call, algt_nat n);
void algt_return_blob(algt_call *call, algt_blob x);
void algt_return_text(algt_call *call, algt_text text);
void algt_return_int64(algt_call *call, int64_t value);
void algt_return_real(algt_call *call, double value);

/* An INTEGER if it fits, else a BLOB. */
void algt_return_column_integer(algt_call *call, algt_rat integer);

#endif
