/* The virtual-table plumbing that all table-valued functions share. */
#include "tables/table.h"

#include <string.h>

typedef struct {
  sqlite3_vtab_cursor base;
  algt_sequence sequence; /* stays open for as long as the arguments stay the same */
  algt_value_list list;
  sqlite3_value *arguments[ALGT_MAX_TABLE_ARGUMENTS]; /* copies, or NULL if not given */
} table_cursor;

static algt_table *table_of(const table_cursor *cursor) {
  return (algt_table *)cursor->base.pVtab;
}

/* The key has the arguments in it because SQLite merges the branches of an OR by key. They are
** declared BLOB so that no affinity turns a long string of digits into a REAL. */
static char *declare_columns(algt_table *table) {
  const algt_table_kind *kind = table->kind;
  sqlite3_str *sql = sqlite3_str_new(NULL);
  int count = 0;
  sqlite3_str_appendall(sql, "CREATE TABLE x(n INTEGER, num INTEGER, den INTEGER, fraction TEXT");
  for (; count < ALGT_COLUMN_DETAIL + (kind->detail != NULL); count++)
    table->columns[count] = (algt_column)count;
  if (kind->detail)
    sqlite3_str_appendf(sql, ", %s INTEGER", kind->detail);
  for (int i = 0; i < kind->argument_count; i++) {
    table->columns[count++] = (algt_column)(ALGT_COLUMN_ARGUMENT + i);
    sqlite3_str_appendf(sql, ", \"(%s)\" BLOB HIDDEN", kind->arguments[i].name);
  }
  table->columns[count++] = ALGT_COLUMN_KEY;
  table->columns[count++] = ALGT_COLUMN_VALUE;
  sqlite3_str_appendall(sql, ", \"(arguments)\" BLOB HIDDEN, value BLOB HIDDEN");
  for (int i = 0; i < kind->argument_count; i++) {
    table->columns[count++] = (algt_column)(ALGT_COLUMN_NAMED_ARGUMENT + i);
    sqlite3_str_appendf(sql, ", \"%s\" BLOB HIDDEN", kind->arguments[i].name);
  }
  table->column_count = count;
  sqlite3_str_appendall(sql, ", PRIMARY KEY(n, \"(arguments)\")) WITHOUT ROWID");
  return sqlite3_str_finish(sql);
}

static int table_connect(sqlite3 *db, void *kind, int argc, const char *const *argv,
                         sqlite3_vtab **out, char **error) {
  (void)argc, (void)argv, (void)error;
  algt_table *table = sqlite3_malloc64(sizeof *table);
  if (!table)
    return SQLITE_NOMEM;
  *table = (algt_table){.kind = kind, .db = db};
  char *schema = declare_columns(table);
  int rc = schema ? sqlite3_declare_vtab(db, schema) : SQLITE_NOMEM;
  sqlite3_free(schema);
  if (rc == SQLITE_OK)
    rc = sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
  if (rc == SQLITE_OK)
    *out = &table->base;
  else
    sqlite3_free(table);
  return rc;
}

static int table_disconnect(sqlite3_vtab *table) {
  sqlite3_free(table);
  return SQLITE_OK;
}

static int cursor_open(sqlite3_vtab *table, sqlite3_vtab_cursor **out) {
  (void)table;
  table_cursor *cursor = sqlite3_malloc64(sizeof *cursor);
  if (!cursor)
    return SQLITE_NOMEM;
  memset(cursor, 0, sizeof *cursor);
  *out = &cursor->base;
  return SQLITE_OK;
}

static void forget_arguments(table_cursor *cursor) {
  algt_sequence_clear(&algt_sqlite_host, &cursor->sequence);
  for (int i = 0; i < ALGT_MAX_TABLE_ARGUMENTS; i++) {
    sqlite3_value_free(cursor->arguments[i]);
    cursor->arguments[i] = NULL;
  }
}

static int cursor_close(sqlite3_vtab_cursor *base) {
  table_cursor *cursor = (table_cursor *)base;
  forget_arguments(cursor);
  algt_value_list_clear(&cursor->list);
  sqlite3_free(base);
  return SQLITE_OK;
}

/* Either may be a NULL pointer. */
static bool is_same_argument(algt_ctx *cx, sqlite3_value *a, sqlite3_value *b) {
  if (!a || !b || sqlite3_value_type(a) != sqlite3_value_type(b))
    return a == b;
  switch (sqlite3_value_type(a)) {
  case SQLITE_INTEGER: return sqlite3_value_int64(a) == sqlite3_value_int64(b);
  case SQLITE_FLOAT: return sqlite3_value_double(a) == sqlite3_value_double(b);
  case SQLITE_BLOB: return algt_blob_cmp(algt_value_bytes(cx, a), algt_value_bytes(cx, b)) == 0;
  default: return algt_is_same_text(algt_value_text(cx, a), algt_value_text(cx, b));
  }
}

static void open_sequence(algt_call *call, table_cursor *cursor, sqlite3_value **arguments) {
  bool is_open = cursor->sequence.rule != NULL;
  for (int i = 0; i < ALGT_MAX_TABLE_ARGUMENTS && is_open; i++)
    is_open = is_same_argument(&call->cx, arguments[i], cursor->arguments[i]);
  if (is_open)
    return;
  forget_arguments(cursor);
  for (int i = 0; i < ALGT_MAX_TABLE_ARGUMENTS; i++) {
    cursor->arguments[i] = arguments[i] ? sqlite3_value_dup(arguments[i]) : NULL;
    algt_require(&call->cx, cursor->arguments[i] || !arguments[i], ALGT_NO_MEMORY);
  }
  call->argv = cursor->arguments;
  if (algt_ok(&call->cx))
    table_of(cursor)->kind->open(call, &cursor->sequence);
}

/* Picks the arguments out of the plan's values. Returns false if a NULL leaves no rows. */
static bool find_arguments(algt_call *call, const algt_plan_step *plan, sqlite3_value **arguments) {
  bool any_null = false;
  for (int i = 0; i < call->argc; i++) {
    algt_column column = algt_step_column(plan[i]);
    any_null |=
        sqlite3_value_type(call->argv[i]) == SQLITE_NULL && plan[i].comparison != ALGT_AMONG;
    if (column == ALGT_COLUMN_KEY)
      algt_misuse(call, "too many arguments", call->argv[i]);
    if (algt_is_argument(column))
      arguments[column - ALGT_COLUMN_ARGUMENT] = call->argv[i];
  }
  return !any_null && algt_ok(&call->cx);
}

static void start_rows(algt_call *call, table_cursor *cursor, int flags,
                       const algt_plan_step *plan) {
  const algt_table_kind *kind = table_of(cursor)->kind;
  algt_sequence *sequence = &cursor->sequence;
  algt_table_seek(call, kind, plan, sequence, &cursor->list);
  if (kind->is_endless && !algt_sequence_has_end(sequence)) {
    if (flags & ALGT_PLAN_DESCENDING)
      algt_misuse(call, "descending order needs a stop or an upper bound", NULL);
    if (flags & ALGT_PLAN_SORTED)
      algt_misuse(call, "sorting or grouping needs a stop or an upper bound", NULL);
  }
  algt_sequence_start(&call->cx, sequence, flags & ALGT_PLAN_DESCENDING);
  algt_table_seek_next(call, kind, sequence, &cursor->list);
}

static int cursor_filter(sqlite3_vtab_cursor *base, int flags, const char *plan_text, int argc,
                         sqlite3_value **argv) {
  table_cursor *cursor = (table_cursor *)base;
  algt_table *table = table_of(cursor);
  const algt_plan_step *plan = (const algt_plan_step *)(strchr(plan_text, ALGT_PLAN_NAME_END) + 1);
  sqlite3_value *arguments[ALGT_MAX_TABLE_ARGUMENTS] = {0};
  algt_call call;
  algt_sequence_rewind(&algt_sqlite_host, &cursor->sequence);
  algt_value_list_clear(&cursor->list);
  algt_call_begin(&call, table->kind->name, table->db);
  call.argc = argc;
  call.argv = argv;
  for (int i = 0; i < table->kind->argument_count; i++) {
    if (flags & ALGT_PLAN_LACKS_ARGUMENT << i)
      algt_misuse(&call, table->kind->arguments[i].missing, NULL);
  }
  if (find_arguments(&call, plan, arguments)) {
    open_sequence(&call, cursor, arguments);
    call.argv = argv;
    if (algt_ok(&call.cx))
      start_rows(&call, cursor, flags, plan);
  }
  return algt_call_end_on_table(&call, &table->base);
}

/* The general paths are out of line, so that the quick ones need not set up their large frames. */

__attribute__((noinline)) static int next_in_full(table_cursor *cursor) {
  algt_table *table = table_of(cursor);
  algt_call call;
  algt_call_begin(&call, table->kind->name, table->db);
  algt_sequence_step(&call.cx, &cursor->sequence);
  algt_table_seek_next(&call, table->kind, &cursor->sequence, &cursor->list);
  return algt_call_end_on_table(&call, &table->base);
}

static int cursor_next(sqlite3_vtab_cursor *base) {
  table_cursor *cursor = (table_cursor *)base;
  return algt_sequence_small_step(&cursor->sequence) ? SQLITE_OK : next_in_full(cursor);
}

static int cursor_eof(sqlite3_vtab_cursor *base) {
  return ((table_cursor *)base)->sequence.done;
}

/* An old SQLite may ask for an argument that was left out, without having told the planner. */
static void return_argument(algt_call *call, const table_cursor *cursor, int i) {
  if (cursor->arguments[i])
    sqlite3_result_value(call->context, cursor->arguments[i]);
  else
    algt_misuse(call, table_of(cursor)->kind->arguments[i].missing, NULL);
}

/* Bytes that differ whenever the arguments do. */
static void return_key(algt_call *call, const table_cursor *cursor) {
  sqlite3_str *key = sqlite3_str_new(NULL);
  for (int i = 0; i < ALGT_MAX_TABLE_ARGUMENTS; i++) {
    sqlite3_value *argument = cursor->arguments[i];
    int type = argument ? sqlite3_value_type(argument) : SQLITE_NULL;
    sqlite3_str_appendf(key, "%d,", type);
    if (type == SQLITE_INTEGER) {
      sqlite3_str_appendf(key, "%lld,", sqlite3_value_int64(argument));
    } else if (type == SQLITE_FLOAT) {
      double real = sqlite3_value_double(argument);
      sqlite3_str_append(key, (const char *)&real, sizeof real);
    } else if (argument) {
      algt_blob bytes = algt_value_bytes(&call->cx, argument);
      sqlite3_str_appendf(key, "%d,", (int)bytes.size);
      sqlite3_str_append(key, bytes.size ? (const char *)bytes.bytes : "", (int)bytes.size);
    }
  }
  int size = sqlite3_str_length(key);
  char *bytes = sqlite3_str_finish(key);
  if (bytes)
    sqlite3_result_blob(call->context, bytes, size, sqlite3_free);
  else
    algt_fail(&call->cx, ALGT_NO_MEMORY);
}

__attribute__((noinline)) static void column_in_full(table_cursor *cursor, sqlite3_context *context,
                                                     algt_column column) {
  algt_sequence *sequence = &cursor->sequence;
  algt_call call;
  algt_ctx *cx = &call.cx;
  algt_call_begin_function(&call, table_of(cursor)->kind->name, context, 0, NULL);
  if (column == ALGT_COLUMN_N) {
    algt_return_column_integer(&call, algt_rat_integer(false, algt_sequence_index(cx, sequence)));
  } else if (column == ALGT_COLUMN_NUM) {
    algt_rat x = algt_sequence_value(cx, sequence);
    algt_return_column_integer(&call, algt_rat_integer(x.negative, x.num));
  } else if (column == ALGT_COLUMN_DEN) {
    algt_rat x = algt_sequence_value(cx, sequence);
    algt_return_column_integer(&call, algt_rat_integer(false, x.den));
  } else if (column == ALGT_COLUMN_FRACTION) {
    algt_return_text(&call, algt_rat_print(cx, algt_sequence_value(cx, sequence)));
  } else if (column == ALGT_COLUMN_DETAIL) {
    algt_return_column_integer(&call, algt_sequence_detail(cx, sequence));
  } else if (column == ALGT_COLUMN_VALUE) {
    algt_return_blob(&call, algt_sequence_blob(cx, sequence));
  } else if (column == ALGT_COLUMN_KEY) {
    return_key(&call, cursor);
  } else if (algt_is_argument(column)) {
    return_argument(&call, cursor, (int)column - ALGT_COLUMN_ARGUMENT);
  } else {
    return_argument(&call, cursor, (int)column - ALGT_COLUMN_NAMED_ARGUMENT);
  }
  algt_call_end(&call);
}

static int cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int number) {
  table_cursor *cursor = (table_cursor *)base;
  if (number == ALGT_COLUMN_N && cursor->sequence.quick_steps > 0) {
    sqlite3_result_int64(context, (int64_t)cursor->sequence.index.word);
    return SQLITE_OK;
  }
  if (number == ALGT_COLUMN_NUM || number == ALGT_COLUMN_DEN) {
    const algt_cw_pair *pair = algt_sequence_small_value(&cursor->sequence);
    if (pair) {
      sqlite3_result_int64(context, (int64_t)(number == ALGT_COLUMN_NUM ? pair->num : pair->den));
      return SQLITE_OK;
    }
  }
  column_in_full(cursor, context, table_of(cursor)->columns[number]);
  return SQLITE_OK;
}

/* With no xCreate the tables exist only under their own names, in every schema. */
const sqlite3_module algt_table_module = {
    .xConnect = table_connect,
    .xBestIndex = algt_table_plan,
    .xDisconnect = table_disconnect,
    .xOpen = cursor_open,
    .xClose = cursor_close,
    .xFilter = cursor_filter,
    .xNext = cursor_next,
    .xEof = cursor_eof,
    .xColumn = cursor_column,
};
