/* rat_guard(sql, types, stamp): all that a guard has to decide, in any language. docs/hosts.md
** describes the answer.
**
** A guard runs unasked, so a program that has no finding must not be able to tell that it is there.
** To prepare a statement and to list it keeps no lock. But to read a file in a transaction keeps
** one until the end, and a connection that has read cannot wait for another writer. So this reads
** a file only where the lock ends at once or is held already, and otherwise goes by what it learned
** before the transaction began.
*/
#include "check/session.h"
#include "check/tokens.h"

/* How long the host may rely on an answer. */
static const char keep_always[] = "always", keep_while_stamp[] = "stamp",
                  keep_until_next[] = "next", keep_never[] = "never", keep_changing[] = "change";

/* ---- The connection's settings and locks ---- */

/* The value of a PRAGMA that neither reads a file nor needs the schema. */
static sqlite3_stmt *query_setting(algt_checker *checker, const char *sql) {
  sqlite3_stmt *row = algt_check_query(checker, sql);
  if (!algt_check_row(checker, row))
    algt_check_cannot_see(checker);
  return row;
}

static int integer_setting(algt_checker *checker, const char *sql) {
  sqlite3_stmt *row = query_setting(checker, sql);
  int value = algt_check_ok(checker) ? sqlite3_column_int(row, 0) : 0;
  sqlite3_finalize(row);
  return value;
}

/* Such a connection never gives a lock back. Databases in memory count among these. */
static bool locks_exclusively(algt_checker *checker, const algt_schema *schema) {
  sqlite3_stmt *row =
      query_setting(checker, algt_check_format(checker, "PRAGMA %w.locking_mode", schema->name));
  bool is_exclusive = algt_check_ok(checker) && *algt_check_text(checker, row, 0) == 'e';
  sqlite3_finalize(row);
  return is_exclusive;
}

/* Outside a transaction, any statement that uses a database turns this setting off, and so does
** its listing. The PRAGMA acts when it is prepared. To run it would also abort open queries. */
static void defer_foreign_keys_again(algt_checker *checker) {
  sqlite3_stmt *pragma = NULL;
  int rc = sqlite3_prepare_v2(checker->db, "PRAGMA defer_foreign_keys = ON", -1, &pragma, NULL);
  if (rc != SQLITE_OK)
    algt_check_fail(checker, rc, sqlite3_errmsg(checker->db));
  sqlite3_finalize(pragma);
}

static bool holds_lock(algt_checker *checker, const algt_schema *schema) {
#ifdef __wasm__
  return sqlite3_txn_state(checker->db, schema->name) > SQLITE_TXN_NONE;
#else
#if SQLITE_VERSION_NUMBER >= 3034000 && !defined(SQLITE_CORE)
  if (sqlite3_libversion_number() >= 3034000)
    return sqlite3_txn_state(checker->db, schema->name) > SQLITE_TXN_NONE;
#endif
  /* Older releases tell only by refusing to set up a backup into the database. None is run. */
  sqlite3 *source = NULL;
  sqlite3_backup *backup = NULL;
  int rc = sqlite3_open(":memory:", &source);
  if (rc == SQLITE_OK && !(backup = sqlite3_backup_init(checker->db, schema->name, source, "main")))
    rc = sqlite3_errcode(checker->db);
  if (rc != SQLITE_OK && rc != SQLITE_ERROR)
    algt_check_fail(checker, rc, sqlite3_errstr(rc));
  sqlite3_backup_finish(backup);
  sqlite3_close(source);
  return !backup;
#endif
}

/* An open statement that uses a file makes the connection keep every lock that it takes meanwhile.
** Most hold a lock themselves, but not a listing, nor one that has stopped at another's lock. Only
** the newest are searched, since a garbage collector may leave any number of old ones. */
static bool has_open_statement_without_lock(algt_checker *checker) {
  int count = 0; /* the question to this function is one of them */
#ifdef __wasm__
  (void)checker; /* that build may not export the routines */
#else
  enum { MAX_SEARCHED = 200 };
  sqlite3_stmt *each = NULL;
  for (int i = 0; i < MAX_SEARCHED && (each = sqlite3_next_stmt(checker->db, each)); i++)
    count += sqlite3_stmt_busy(each) && (sqlite3_stmt_isexplain(each) || !sqlite3_data_count(each));
#endif
  return count > 1;
}

/* ---- Work on files that the statement may not use ---- */

typedef struct {
  algt_checker *checker;
  int busy_timeout; /* the connection's own */
  bool is_idle;     /* it has no transaction and no open query, so a read keeps no lock */
  bool has_failed;  /* to survey or to learn some file */
} guard_call;

/* A timeout of 0 may stand for a busy handler of the program's own, which could not be put back. */
static void set_waiting(const guard_call *guard, bool may_wait) {
  if (guard->busy_timeout > 0)
    sqlite3_busy_timeout(guard->checker->db, may_wait ? guard->busy_timeout : 0);
}

/* A file that is locked, damaged or hidden is an error only for a statement that uses it. But the
** errors that may have rolled the transaction back always stand. */
static bool forgive_file(guard_call *guard) {
  int code = guard->checker->rc & 0xFF;
  bool is_forgiven = code != SQLITE_INTERRUPT && code != SQLITE_IOERR && code != SQLITE_FULL &&
                     algt_check_forgive(guard->checker);
  guard->has_failed |= is_forgiven;
  return is_forgiven;
}

/* Decides which files may be read in this call, and brings the schemas' versions up to date. */
static void survey_files(guard_call *guard) {
  algt_checker *checker = guard->checker;
  algt_schema *schemas = algt_list_schemas(checker);
  forgive_file(guard); /* older releases load the schemas for that list */
  guard->is_idle = sqlite3_get_autocommit(checker->db) && !has_open_statement_without_lock(checker);
  for (algt_schema *schema = schemas; schema; schema = schema->next) {
    schema->now.has_lock = schema->now.is_listed && holds_lock(checker, schema);
    guard->is_idle &= !schema->now.has_lock;
  }
  for (algt_schema *schema = schemas; schema && algt_check_ok(checker); schema = schema->next) {
    struct algt_schema_state *now = &schema->now;
    if (!now->is_listed)
      continue;
    now->keeps_lock = !now->has_lock && locks_exclusively(checker, schema);
    bool may_read = now->has_lock || (guard->is_idle && !now->keeps_lock);
    if (may_read)
      algt_schema_refresh(checker, schema);
    bool is_busy = forgive_file(guard);
    /* A file whose lock would be kept for good is left alone until a statement has used it. */
    if (!now->keeps_lock || schema->has_version)
      algt_schema_visit(checker, schema);
    is_busy |= forgive_file(guard);
    if (may_read || now->keeps_lock)
      now->read_effect = is_busy ? ALGT_READ_WAITS : ALGT_READ_IS_UNNOTICED;
  }
  checker->had_stale_schema = false;
}

/* Learns the files that a transaction or an open query could go on to use without having a lock. */
static void learn_files(guard_call *guard, uint64_t except) {
  algt_checker *checker = guard->checker;
  for (algt_schema *schema = checker->catalog->schemas; schema; schema = schema->next) {
    if (schema->now.read_effect == ALGT_READ_IS_UNNOTICED && !schema->now.keeps_lock &&
        !(except & algt_database_bit(schema->number))) {
      algt_schema_visit(checker, schema);
      if (schema->now.is_visited)
        algt_learn_schema(checker, schema);
      forgive_file(guard);
    }
  }
}

/* Changes whenever a schema does. It is the same on two connections that have changed none. */
static const char *current_stamp(algt_checker *checker) {
  algt_buffer stamp = {0};
  algt_check_append(checker, &stamp, "%u", checker->catalog->changes);
  for (const algt_schema *schema = checker->catalog->schemas; schema; schema = schema->next) {
    if (schema->has_version)
      algt_check_append(checker, &stamp, ",%u.%u.%u", (unsigned)schema->number,
                        (unsigned)schema->cookie, (unsigned)schema->generation);
  }
  return algt_check_ok(checker) ? stamp.bytes : "";
}

/* ---- One statement ---- */

typedef struct {
  algt_text sql, types, stamp;
  algt_text verb; /* the statement's first word */
} guard_question;

static bool has_word(algt_text token, const char *words) {
  while (token.size > 0 && !algt_token_is(token, words))
    token = algt_token_after(token);
  return token.size > 0;
}

/* BEGIN IMMEDIATE and BEGIN EXCLUSIVE lock every file, which may then be read. */
static bool begins_without_lock(algt_text verb) {
  return algt_token_is(verb, "begin savepoint ") &&
         !algt_token_is(algt_token_after(verb), "immediate exclusive ");
}

/* It waits for a lock only if it cannot check without that file, which the statement uses too. */
static void check_with_files(algt_check_run *run, guard_call *guard,
                             const guard_question *question) {
  algt_checker *checker = &run->checker, before = *checker;
  algt_find_misreadings(run, &question->sql, question->types);
  if ((checker->rc & 0xFF) != SQLITE_BUSY || guard->busy_timeout == 0)
    return;
  algt_check_forgive(checker);
  algt_findings_free(checker->findings);
  *checker = before;
  set_waiting(guard, true);
  if (!run->catalog.is_listed && algt_list_schemas(checker) && algt_check_ok(checker))
    survey_files(guard);
  algt_find_misreadings(run, &question->sql, question->types);
  set_waiting(guard, false);
}

/* For a statement that may use a file or begin a transaction. */
static const char *judge_with_files(algt_check_run *run, const guard_question *question) {
  algt_checker *checker = &run->checker;
  bool defers_foreign_keys =
      sqlite3_get_autocommit(checker->db) && integer_setting(checker, "PRAGMA defer_foreign_keys");
  guard_call guard = {checker, .busy_timeout = integer_setting(checker, "PRAGMA busy_timeout")};
  set_waiting(&guard, false);
  if (algt_check_ok(checker))
    survey_files(&guard);
  const char *keep = keep_while_stamp;
  if (!algt_check_ok(checker)) {
    keep = keep_never;
  } else if (begins_without_lock(question->verb)) {
    learn_files(&guard, 0);
    keep = guard.has_failed ? keep_never : keep_until_next;
  } else if (!algt_is_same_name(question->stamp, current_stamp(checker))) {
    check_with_files(run, &guard, question);
    if (algt_check_ok(checker) && guard.is_idle && !algt_token_is(question->verb, "create alter "))
      learn_files(&guard, checker->statement_databases);
    keep = checker->is_incomplete || guard.has_failed ? keep_never : keep_while_stamp;
  }
  set_waiting(&guard, true);
  if (defers_foreign_keys)
    defer_foreign_keys_again(checker);
  return keep;
}

/* Sets the findings, and returns how long the host may rely on them. */
static const char *judge_statement(algt_check_run *run, const guard_question *question) {
  algt_checker *checker = &run->checker;
  algt_text verb = question->verb;
  bool is_checked = algt_is_checked_verb(verb) && !strstr(question->sql.chars, "/* inexact */");
  if (algt_token_is(verb, "savepoint ") && !sqlite3_get_autocommit(checker->db))
    return keep_never; /* it begins no transaction now, but may do so next time */
  if (begins_without_lock(verb) || (is_checked && has_word(verb, "from into set in create alter ")))
    return judge_with_files(run, question);
  if (is_checked)
    algt_find_misreadings(run, &question->sql, question->types);
  return algt_token_is(verb, "rollback ") && has_word(verb, "to ") ? keep_changing : keep_always;
}

/* Returns whether the statement may change a schema. */
static bool note_change(algt_catalog *catalog, algt_text verb) {
  bool changes_schema = algt_token_is(verb, "create alter drop attach detach analyze vacuum ");
  catalog->changes += changes_schema;
  if (algt_token_is(verb, "detach ")) {
    for (algt_schema *schema = catalog->schemas; schema; schema = schema->next) {
      if (schema->number > ALGT_TEMP)
        algt_schema_forget(schema);
    }
  }
  return changes_schema;
}

/* Takes over a failure that means that the guard cannot work here, and returns its reason; or NULL.
** Any other failure is the statement's error. */
static const char *reason_to_step_aside(algt_checker *checker) {
  if (algt_is_limit(checker->cx->status)) {
    checker->cx->status = ALGT_OK;
    return "rat_check: the statement is too large to check";
  }
  if (!algt_is_rejection(checker->rc))
    return NULL;
  char *error = checker->error;
  checker->error = NULL;
  algt_check_forgive(checker);
  const char *reason = algt_check_format(checker, "%s", error);
  sqlite3_free(error);
  return reason;
}

static const char *answer_question(algt_check_run *run, const guard_question *question) {
  algt_checker *checker = &run->checker;
  const char *keep = judge_statement(run, question), *reason = reason_to_step_aside(checker);
  bool has_stamp = run->catalog.is_listed && !reason;
  const char *stamp = has_stamp ? current_stamp(checker) : "-";
  if (note_change(&run->catalog, question->verb))
    keep = keep_changing;
  else if (reason)
    keep = keep_never;
  if (reason && !checker->is_unprepared)
    return algt_check_format(checker, "off %s %s\n%s", keep, stamp, reason);
  const char *verdict = reason || !checker->findings ? "pass" : checker->writes ? "write" : "query";
  return algt_check_format(checker, "%s %s %s\n%s", verdict, keep, stamp,
                           reason ? "" : algt_findings_text(checker));
}

void algt_guard_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  algt_call call;
  algt_check_run run;
  algt_checker *checker = &run.checker;
  algt_call_begin_function(&call, "rat_guard", context, argc, argv);
  algt_check_begin(&run, sqlite3_user_data(context), sqlite3_context_db_handle(context), &call.cx);
  checker->is_guard = true;
  if (sqlite3_value_type(argv[0]) == SQLITE_NULL) {
    algt_catalog_clear(&run.catalog);
    if (algt_disconnect_tables(checker->db, run.session) != SQLITE_OK)
      algt_fail(&call.cx, ALGT_NO_MEMORY);
  } else {
    /* SQLite reads the text only up to a NUL. */
    const char *sql = algt_check_argument(checker, argv[0]).chars;
    guard_question question = {algt_text_of(sql), algt_check_argument(checker, argv[1]),
                               algt_check_argument(checker, argv[2]), algt_token_at(sql)};
    while (*question.verb.chars == ';')
      question.verb = algt_token_after(question.verb);
    algt_return_text(&call, algt_text_of(answer_question(&run, &question)));
  }
  algt_check_end_function(&run, &call);
}
