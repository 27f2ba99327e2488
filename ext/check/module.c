/* rat_check, as a table and as a function. */
#include "check/session.h"

enum { CHECK_PLACE, CHECK_MESSAGE, CHECK_SQL, CHECK_TYPES };

typedef struct {
  sqlite3_vtab base;
  sqlite3 *db;
  algt_check_session *session;
} check_table;

typedef struct {
  sqlite3_vtab_cursor base;
  algt_finding *findings;
  const algt_finding *row;
  sqlite3_int64 rowid;
  sqlite3_value *arguments[2]; /* copies, or NULL */
} check_cursor;

/* The first argument is the SQL, or a NULL pointer for the schema. */
static void check_arguments(algt_check_run *run, sqlite3_value **arguments) {
  algt_text sql = algt_check_argument(&run->checker, arguments[0]);
  algt_text types = algt_check_argument(&run->checker, arguments[1]);
  algt_find_misreadings(run, arguments[0] ? &sql : NULL, types);
}

void algt_check_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  algt_call call;
  algt_check_run run;
  algt_call_begin_function(&call, "rat_check", context, argc, argv);
  algt_check_begin(&run, sqlite3_user_data(context), sqlite3_context_db_handle(context), &call.cx);
  check_arguments(&run, argv);
  if (run.checker.findings)
    algt_return_text(&call, algt_text_of(algt_findings_text(&run.checker)));
  algt_check_end_function(&run, &call);
}

/* ---- The table ---- */

static int check_connect(sqlite3 *db, void *session, int argc, const char *const *argv,
                         sqlite3_vtab **out, char **error) {
  (void)argc, (void)argv, (void)error;
  int rc = sqlite3_declare_vtab(
      db, "CREATE TABLE x(place TEXT, message TEXT, \"(sql)\" HIDDEN, \"(types)\" HIDDEN)");
  if (rc == SQLITE_OK)
    rc = sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
  if (rc != SQLITE_OK)
    return rc;
  check_table *table = sqlite3_malloc64(sizeof *table);
  if (!table)
    return SQLITE_NOMEM;
  *table = (check_table){.db = db, .session = session};
  *out = &table->base;
  return SQLITE_OK;
}

static int check_disconnect(sqlite3_vtab *base) {
  sqlite3_free(base);
  return SQLITE_OK;
}

/* The number of a plan has a bit for each argument that is given. A plan without the SQL checks the
** schema, so it must lose to any other. */
static int check_plan(sqlite3_vtab *base, sqlite3_index_info *info) {
  (void)base;
  int count = 0;
  for (int column = CHECK_SQL; column <= CHECK_TYPES; column++) {
    for (int i = 0; i < info->nConstraint; i++) {
      const struct sqlite3_index_constraint *constraint = &info->aConstraint[i];
      if (constraint->op != SQLITE_INDEX_CONSTRAINT_EQ || constraint->iColumn != column)
        continue;
      if (!constraint->usable)
        return SQLITE_CONSTRAINT;
      info->aConstraintUsage[i] = (struct sqlite3_index_constraint_usage){++count, true};
      info->idxNum |= 1 << (column - CHECK_SQL);
      break;
    }
  }
  info->estimatedCost = count > 0 ? 1 : 1e30;
  return SQLITE_OK;
}

static int check_open(sqlite3_vtab *table, sqlite3_vtab_cursor **out) {
  (void)table;
  check_cursor *cursor = sqlite3_malloc64(sizeof *cursor);
  if (!cursor)
    return SQLITE_NOMEM;
  *cursor = (check_cursor){0};
  *out = &cursor->base;
  return SQLITE_OK;
}

static void reset_check_cursor(check_cursor *cursor) {
  algt_findings_free(cursor->findings);
  sqlite3_value_free(cursor->arguments[0]);
  sqlite3_value_free(cursor->arguments[1]);
  *cursor = (check_cursor){.base = cursor->base};
}

static int check_close(sqlite3_vtab_cursor *base) {
  reset_check_cursor((check_cursor *)base);
  sqlite3_free(base);
  return SQLITE_OK;
}

static int check_filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc,
                        sqlite3_value **argv) {
  (void)unused, (void)argc;
  check_cursor *cursor = (check_cursor *)base;
  reset_check_cursor(cursor);
  for (int i = 0; i < 2; i++) {
    if ((plan >> i & 1) && !(cursor->arguments[i] = sqlite3_value_dup(*argv++)))
      return SQLITE_NOMEM;
  }
  check_table *table = (check_table *)base->pVtab;
  algt_call call;
  algt_call_begin(&call, "rat_check", table->db);
  algt_check_run run;
  algt_check_begin(&run, table->session, table->db, &call.cx);
  check_arguments(&run, cursor->arguments);
  algt_check_end(&run);
  cursor->row = cursor->findings = run.checker.findings;
  if (!run.checker.error)
    return algt_call_end_on_table(&call, &table->base);
  sqlite3_free(table->base.zErrMsg);
  table->base.zErrMsg = run.checker.error;
  return algt_end(&call.cx) == ALGT_OK ? SQLITE_OK : run.checker.rc;
}

static int check_next(sqlite3_vtab_cursor *base) {
  check_cursor *cursor = (check_cursor *)base;
  cursor->row = cursor->row->next;
  cursor->rowid++;
  return SQLITE_OK;
}

static int check_eof(sqlite3_vtab_cursor *base) {
  return ((check_cursor *)base)->row == NULL;
}

static int check_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  const check_cursor *cursor = (check_cursor *)base;
  const char *text = column == CHECK_PLACE ? cursor->row->place : cursor->row->message;
  if (column >= CHECK_SQL) {
    sqlite3_value *argument = cursor->arguments[column - CHECK_SQL];
    text = argument ? (const char *)sqlite3_value_text(argument) : NULL;
  }
  sqlite3_result_text(context, text, -1, SQLITE_TRANSIENT);
  return SQLITE_OK;
}

static int check_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  *rowid = ((check_cursor *)base)->rowid;
  return SQLITE_OK;
}

const sqlite3_module algt_check_module = {
    .xConnect = check_connect,
    .xBestIndex = check_plan,
    .xDisconnect = check_disconnect,
    .xOpen = check_open,
    .xClose = check_close,
    .xFilter = check_filter,
    .xNext = check_next,
    .xEof = check_eof,
    .xColumn = check_column,
    .xRowid = check_rowid,
};
