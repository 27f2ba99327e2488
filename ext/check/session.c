#include "check/session.h"

void algt_check_begin(algt_check_run *run, algt_check_session *session, sqlite3 *db, algt_ctx *cx) {
  *run = (algt_check_run){{db, cx, .catalog = &run->catalog}, session, session->catalog};
  session->catalog = (algt_catalog){0};
  algt_catalog_begin_call(&run->catalog);
}

void algt_check_end(algt_check_run *run) {
  algt_catalog_clear(&run->session->catalog);
  run->session->catalog = run->catalog;
}

static void forget_findings(algt_checker *checker) {
  algt_findings_free(checker->findings);
  checker->findings = NULL;
}

void algt_check_end_function(algt_check_run *run, algt_call *call) {
  algt_checker *checker = &run->checker;
  algt_check_end(run);
  forget_findings(checker);
  if (!checker->error) {
    algt_call_end(call);
  } else if (algt_end(&call->cx) != ALGT_OK) {
    sqlite3_result_error(call->context, checker->error, -1);
    sqlite3_result_error_code(call->context, checker->rc);
  }
  sqlite3_free(checker->error);
}

algt_text algt_check_argument(algt_checker *checker, sqlite3_value *argument) {
  bool is_given = argument && sqlite3_value_type(argument) != SQLITE_NULL;
  algt_text text = is_given ? algt_value_text(checker->cx, argument) : algt_text_of("");
  return algt_check_ok(checker) ? text : algt_text_of("");
}

const char *algt_findings_text(algt_checker *checker) {
  algt_buffer text = {0};
  for (const algt_finding *each = checker->findings; each; each = each->next) {
    if (each->place)
      algt_check_append(checker, &text, "in %s: ", each->place);
    algt_check_append(checker, &text, each->next ? "%s\n" : "%s", each->message);
  }
  return text.bytes && algt_check_ok(checker) ? text.bytes : "";
}

/* ---- The self-test ---- */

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

static void test_checker(algt_check_run *run) {
  algt_checker *checker = &run->checker;
  if (run->session->has_passed_test || !algt_check_ok(checker))
    return;
  algt_checker trial = {checker->db, checker->cx, .catalog = checker->catalog,
                        .is_guard = checker->is_guard};
  for (size_t i = 0; i < sizeof known_verdicts / sizeof *known_verdicts; i++) {
    algt_check_script(&trial, algt_text_of(known_verdicts[i].sql), algt_text_of(""));
    bool is_right = (trial.findings != NULL) == known_verdicts[i].is_wrong;
    forget_findings(&trial);
    if (!is_right)
      algt_check_fail_to_read(&trial);
  }
  checker->rc = trial.rc;
  checker->error = trial.error;
  checker->had_stale_schema |= trial.had_stale_schema;
  run->session->has_passed_test = algt_check_ok(checker);
}

/* ---- Looking, and looking again ---- */

/* It reads afresh whatever it may, of the databases that the last look used. */
static void look_again(algt_checker *checker, algt_look look, const algt_text *sql,
                       algt_text types) {
  forget_findings(checker);
  checker->look = look;
  checker->is_incomplete = checker->has_left_unread = false;
  for (algt_schema *schema = checker->catalog->schemas; schema; schema = schema->next) {
    bool is_used = !sql || (checker->databases & algt_database_bit(schema->number));
    if (is_used && algt_may_read(checker, schema)) {
      algt_schema_forget(schema);
      schema->now.is_refreshed = false;
    }
    schema->now.is_visited = false;
  }
  if (sql)
    algt_check_script(checker, *sql, types);
  else
    algt_check_schema(checker);
}

void algt_find_misreadings(algt_check_run *run, const algt_text *sql, algt_text types) {
  algt_checker *checker = &run->checker;
  if (sql)
    algt_check_script(checker, *sql, types);
  /* The test loads the schema, which a guard must not do for a statement that needs none. */
  if (!checker->is_guard || checker->databases || checker->findings)
    test_checker(run);
  if (sql && !checker->findings && !checker->had_stale_schema)
    return;
  look_again(checker, ALGT_LOOK_THOROUGH, sql, types);
  if (checker->findings && checker->has_left_unread) {
    look_again(checker, ALGT_LOOK_DOUBTING, sql, types);
    if (!checker->findings)
      look_again(checker, ALGT_LOOK_READING, sql, types);
  }
}
