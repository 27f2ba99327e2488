/* rat_check, as a table and as a function, and the test that it gives itself on each connection. */
#include "check/check.h"
#include "check/statements.h"
#include "text/scan.h"

enum { CHECK_PLACE, CHECK_MESSAGE, CHECK_SQL, CHECK_TYPES };

/* What is kept from one call on a connection to the next. */
typedef struct {
  bool has_passed_test;
  algt_catalog catalog;
} check_memory;

typedef struct {
  sqlite3_vtab base;
  sqlite3 *db;
  check_memory memory;
} check_table;

typedef struct {
  sqlite3_vtab_cursor base;
  algt_finding *findings;
  const algt_finding *row;
  sqlite3_int64 rowid;
  sqlite3_value *arguments[2]; /* copies, or NULL */
} check_cursor;

/* ---- Checking ---- */

static void forget_findings(algt_checker *checker) {
  algt_findings_free(checker->findings);
  checker->findings = NULL;
}

/* Between them they have calls, branches, a coroutine, a sorter, a lookup and a table. */
static const struct {
  const char *sql;
  bool is_wrong;
} known_verdicts[] = {
    {"SELECT sum(ifnull(x, 0)) FROM (SELECT rat(1) AS x UNION ALL SELECT NULL) GROUP BY x", true},
    {"SELECT rat(rootpage) IN (1, 2, 3) FROM sqlite_master", true},
    {"SELECT max(rat(1), rootpage) FROM sqlite_master", true},
    {"SELECT rat(name) IN (rat(1), rat(2)), rootpage + 1, rat(type) > rat(0), max(rootpage, 1) "
     "FROM sqlite_master WHERE rootpage > 1 ORDER BY rat(name)",
     false},
};

static void test_checker(algt_checker *checker) {
  for (size_t i = 0; i < sizeof known_verdicts / sizeof *known_verdicts; i++) {
    algt_check_script(checker, algt_text_of(known_verdicts[i].sql), algt_text_of(""));
    bool is_right = (checker->findings != NULL) == known_verdicts[i].is_wrong;
    forget_findings(checker);
    if (!is_right)
      algt_check_fail(checker, SQLITE_ERROR,
                      algt_check_format(checker,
                                        "rat_check: cannot read this SQLite (%s): its EXPLAIN is "
                                        "not as expected, or an authorizer hides something",
                                        sqlite3_libversion()));
  }
}

static algt_text text_of_argument(algt_checker *checker, sqlite3_value *argument) {
  bool is_given = argument && sqlite3_value_type(argument) != SQLITE_NULL;
  return is_given ? algt_value_text(checker->cx, argument) : algt_text_of("");
}

/* The first look trusts declared types and all that the catalog remembers, which is quick. What it
** finds counts only if a second look, which trusts neither, finds it too. */
static void find_misreadings(algt_checker *checker, sqlite3_value **arguments) {
  algt_text sql = text_of_argument(checker, arguments[0]);
  algt_text types = text_of_argument(checker, arguments[1]);
  checker->sql = sql;
  if (arguments[0]) {
    algt_check_script(checker, sql, types);
    if (!checker->findings && !checker->had_stale_schema)
      return;
  }
  forget_findings(checker);
  algt_catalog_clear(checker->catalog);
  checker->is_thorough = true;
  if (arguments[0])
    algt_check_script(checker, sql, types);
  else
    algt_check_schema(checker);
}

/* The caller takes over the checker's findings and its error. */
static algt_checker run_checker(sqlite3 *db, algt_ctx *cx, check_memory *memory,
                                sqlite3_value **arguments) {
  /* The call takes the catalog for itself, in case a function in a generated column calls again. */
  algt_catalog catalog = memory->catalog;
  memory->catalog = (algt_catalog){0};
  catalog.call++;
  algt_checker checker = {db, cx, .catalog = &catalog};
  if (!memory->has_passed_test)
    test_checker(&checker);
  memory->has_passed_test |= algt_check_ok(&checker);
  find_misreadings(&checker, arguments);

  if (!algt_check_ok(&checker) || checker.used_unversioned)
    algt_catalog_clear(&catalog);
  algt_catalog_clear(&memory->catalog);
  memory->catalog = catalog;
  checker.catalog = NULL;
  return checker;
}

/* ---- The function, for guards. They run unasked, and once a table-valued function has been used,
** its next use after sqlite3_deserialize() crashes SQLite. ---- */

static void report_findings(sqlite3_context *context, int argc, sqlite3_value **argv) {
  algt_call call;
  algt_call_begin_function(&call, "rat_check", context, argc, argv);
  /* EXPLAIN does not notice that another connection has changed the schema, but a query does. */
  algt_checker checker = {.db = sqlite3_context_db_handle(context), .cx = &call.cx};
  sqlite3_stmt *query = algt_check_query(&checker, "SELECT 1 FROM main.sqlite_master");
  algt_check_row(&checker, query);
  sqlite3_finalize(query);
  if (algt_check_ok(&checker))
    checker = run_checker(checker.db, &call.cx, sqlite3_user_data(context), argv);
  algt_buffer report = {0};
  for (const algt_finding *each = checker.findings; each; each = each->next) {
    algt_append_string(&call.cx, &report, report.size > 0 ? "\n" : "");
    if (each->place) {
      algt_append_string(&call.cx, &report, "in ");
      algt_append_string(&call.cx, &report, each->place);
      algt_append_string(&call.cx, &report, ": ");
    }
    algt_append_string(&call.cx, &report, each->message);
  }
  if (report.size > 0)
    algt_return_text(&call, algt_buffer_text(&report));
  forget_findings(&checker);
  if (!checker.error) {
    algt_call_end(&call);
  } else if (algt_end(&call.cx) != ALGT_OK) {
    sqlite3_result_error(context, checker.error, -1);
    sqlite3_result_error_code(context, checker.rc);
  }
  sqlite3_free(checker.error);
}

static void free_check_memory(void *memory) {
  algt_catalog_clear(&((check_memory *)memory)->catalog);
  sqlite3_free(memory);
}

int algt_add_check_function(sqlite3 *db) {
  check_memory *memory = sqlite3_malloc64(sizeof *memory);
  if (!memory)
    return SQLITE_NOMEM;
  *memory = (check_memory){0};
  /* Older releases of SQLite keep only a deterministic function out of a CHECK. */
  int flags = SQLITE_UTF8 | SQLITE_DIRECTONLY | SQLITE_DETERMINISTIC;
  return sqlite3_create_function_v2(db, "rat_check", 2, flags, memory, report_findings, NULL, NULL,
                                    free_check_memory);
}

/* ---- The table ---- */

static int check_connect(sqlite3 *db, void *data, int argc, const char *const *argv,
                         sqlite3_vtab **out, char **error) {
  (void)data, (void)argc, (void)argv, (void)error;
  int rc = sqlite3_declare_vtab(
      db, "CREATE TABLE x(place TEXT, message TEXT, \"(sql)\" HIDDEN, \"(types)\" HIDDEN)");
  if (rc == SQLITE_OK)
    rc = sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
  if (rc != SQLITE_OK)
    return rc;
  check_table *table = sqlite3_malloc64(sizeof *table);
  if (!table)
    return SQLITE_NOMEM;
  *table = (check_table){.db = db};
  *out = &table->base;
  return SQLITE_OK;
}

static int check_disconnect(sqlite3_vtab *base) {
  algt_catalog_clear(&((check_table *)base)->memory.catalog);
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
  algt_checker checker = run_checker(table->db, &call.cx, &table->memory, cursor->arguments);
  cursor->row = cursor->findings = checker.findings;
  if (!checker.error)
    return algt_call_end_on_table(&call, &table->base);
  sqlite3_free(table->base.zErrMsg);
  table->base.zErrMsg = checker.error;
  return algt_end(&call.cx) == ALGT_OK ? SQLITE_OK : checker.rc;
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
