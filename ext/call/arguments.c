/* The one argument reader. */
#include "call/call.h"

#include "aggregate/kept.h"

/* From here up, not every integer is a double. */
#define FIRST_ROUNDED_REAL 9007199254740992.0

algt_text algt_value_text(algt_ctx *cx, sqlite3_value *value) {
  const char *chars = (const char *)sqlite3_value_text(value);
  if (chars)
    return (algt_text){chars, (size_t)sqlite3_value_bytes(value)};
  algt_fail(cx, ALGT_NO_MEMORY);
  return (algt_text){"", 0};
}

algt_blob algt_value_bytes(algt_ctx *cx, sqlite3_value *value) {
  /* No pointer means an empty BLOB, or a zeroblob that there was no memory to fill in. */
  int size = sqlite3_value_bytes(value);
  const uint8_t *bytes = sqlite3_value_blob(value);
  if (!bytes && size > 0)
    algt_fail(cx, ALGT_NO_MEMORY);
  return (algt_blob){bytes, bytes ? (size_t)size : 0};
}

static void free_cached(void *kept) {
  algt_clear_rat(&algt_sqlite_host, kept);
  sqlite3_free(kept);
}

/* SQLite holds on to the parsed value for as long as the argument stays constant. */
static algt_rat read_text(algt_call *call, int i) {
  algt_ctx *cx = &call->cx;
  algt_kept_rat *kept = call->may_cache ? sqlite3_get_auxdata(call->context, i) : NULL;
  if (kept)
    return algt_recall_rat(cx, kept);
  algt_rat x = algt_rat_parse(cx, algt_value_text(cx, call->argv[i]));
  if (!call->may_cache || !algt_ok(cx))
    return x;
  kept = sqlite3_malloc64(sizeof *kept);
  if (!kept) {
    algt_fail(cx, ALGT_NO_MEMORY);
    return x;
  }
  memset(kept, 0, sizeof *kept);
  algt_keep_rat(cx, kept, x);
  if (algt_ok(cx))
    sqlite3_set_auxdata(call->context, i, kept, free_cached);
  else
    free_cached(kept);
  return x;
}

static algt_rat read_real(algt_ctx *cx, double real) {
  algt_rat x = algt_rat_from_real_shortest(cx, real);
  if (real >= FIRST_ROUNDED_REAL || real <= -FIRST_ROUNDED_REAL)
    algt_fail(cx, ALGT_ROUNDED_REAL);
  return x;
}

algt_rat algt_read_large(algt_call *call, int i, int type) {
  algt_ctx *cx = &call->cx;
  if (type == SQLITE_BLOB)
    return algt_blob_decode(cx, algt_value_bytes(cx, call->argv[i]));
  return type == SQLITE_FLOAT ? read_real(cx, sqlite3_value_double(call->argv[i]))
                              : read_text(call, i);
}

algt_blob algt_long_argument(algt_call *call, int i) {
  algt_blob none = {NULL, 0};
  if (sqlite3_value_type(call->argv[i]) != SQLITE_BLOB ||
      sqlite3_value_bytes(call->argv[i]) < ALGT_LONG_SIZE)
    return none;
  algt_blob x = algt_value_bytes(&call->cx, call->argv[i]);
  return algt_blob_is_long(x) ? x : none;
}

ALGT_INLINE algt_rat read_number(algt_call *call, int i, uint64_t bits) {
  int type = sqlite3_value_type(call->argv[i]);
  algt_small small = algt_read_small(call->argv[i], type);
  if (algt_small_ok(small))
    return type == SQLITE_BLOB ? algt_rat_of_decoded(small) : algt_rat_of_small(small);
  if (type == SQLITE_BLOB)
    return algt_blob_decode_leading(&call->cx, algt_value_bytes(&call->cx, call->argv[i]), bits);
  return algt_read_large(call, i, type);
}

algt_rat algt_read_for_rounding(algt_call *call, int i, uint64_t bits) {
  if (!algt_ok(&call->cx))
    return ALGT_RAT_ZERO;
  algt_rat x = read_number(call, i, bits);
  algt_blame(call, i);
  return x;
}

algt_rat algt_read_integer(algt_call *call, int i) {
  if (!algt_ok(&call->cx))
    return ALGT_RAT_ZERO;
  algt_rat x = algt_rat_as_integer(&call->cx, read_number(call, i, ALGT_ALL_BITS));
  algt_blame(call, i);
  return x;
}

algt_nat algt_read_natural(algt_call *call, int i) {
  if (!algt_ok(&call->cx))
    return algt_nat_of(0);
  algt_rat x = read_number(call, i, ALGT_ALL_BITS);
  if (!x.negative && algt_nat_is(x.den, 1) && algt_ok(&call->cx))
    return x.num;
  algt_nat n = algt_rat_as_natural(&call->cx, x);
  algt_blame(call, i);
  return n;
}

algt_blob algt_read_stored(algt_call *call, int i) {
  algt_ctx *cx = &call->cx;
  algt_blob x = {NULL, 0};
  if (!algt_ok(cx))
    return x;
  if (sqlite3_value_type(call->argv[i]) == SQLITE_BLOB) {
    x = algt_value_bytes(cx, call->argv[i]);
    if (!algt_small_ok(algt_small_decode(x.bytes, x.size)))
      algt_blob_check(cx, x);
  } else {
    x = algt_blob_encode(cx, algt_read_rat(call, i));
  }
  algt_blame(call, i);
  return x;
}

int algt_read_option(algt_call *call, int i, const algt_options *options) {
  if (i >= call->argc)
    return 0;
  if (sqlite3_value_type(call->argv[i]) == SQLITE_TEXT) {
    algt_text given = algt_value_text(&call->cx, call->argv[i]);
    for (int index = 0; options->names[index]; index++) {
      const char *name = options->names[index];
      if (strlen(name) == given.size && sqlite3_stricmp(name, given.chars) == 0)
        return index;
    }
  }
  algt_misuse(call, options->usage, call->argv[i]);
  return 0;
}

bool algt_names_rounding(algt_rounding *mode, sqlite3_value *value) {
  const unsigned char *name =
      sqlite3_value_type(value) == SQLITE_TEXT ? sqlite3_value_text(value) : NULL;
  return name && algt_rounding_named(
                     mode, (algt_text){(const char *)name, (size_t)sqlite3_value_bytes(value)});
}

algt_rounding algt_read_rounding(algt_call *call, int i) {
  algt_rounding mode = ALGT_HALF_UP;
  if (i < call->argc && !algt_names_rounding(&mode, call->argv[i])) {
    /* Asking for the text again tells a want of memory from a wrong name. */
    if (sqlite3_value_type(call->argv[i]) == SQLITE_TEXT)
      algt_value_text(&call->cx, call->argv[i]);
    algt_fail(&call->cx, ALGT_UNKNOWN_MODE);
    algt_blame(call, i);
  }
  return mode;
}
