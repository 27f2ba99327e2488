/* Takes the user's text apart into statements, and gives each its parameters' types. */
#include "check/statements.h"
#include "check/tokens.h"

#define EXPLAIN_PREFIX "EXPLAIN "
enum { PREFIX_SIZE = sizeof EXPLAIN_PREFIX - 1 };

typedef struct {
  const char *name; /* or NULL */
  algt_column_facts *facts;
} parameter_type;

typedef struct {
  algt_checker *checker;
  algt_buffer in_order, by_name; /* of parameter_type */
  size_t used;                   /* of those in order, by earlier statements */
  algt_column_facts plain;
  bool has_read_statement;
  bool has_changed_schema; /* or would have, if the statements so far had run */
} script_reader;

/* ---- Types ---- */

static algt_text without_spaces(const char *start, const char *end) {
  while (start < end && *start == ' ')
    start++;
  while (start < end && end[-1] == ' ')
    end--;
  return algt_text_between(start, end);
}

static void read_parameter_type(script_reader *reader, const char *start, const char *end) {
  algt_checker *checker = reader->checker;
  const char *equals = memchr(start, '=', (size_t)(end - start));
  algt_text name = without_spaces(equals ? equals + 1 : start, end);
  parameter_type type = {0};
  if (equals)
    type.name = algt_check_format(checker, "%t", without_spaces(start, equals));
  if (algt_token_is(name, "integer real text "))
    type.facts = &reader->plain;
  else if (name.size > 0 && !algt_token_is(name, "blob null "))
    algt_check_fail(checker, SQLITE_ERROR,
                    algt_check_format(checker,
                                      "rat_check: a type must be integer, real, text, blob or "
                                      "null: '%t'",
                                      name));
  algt_buffer_push(checker->cx, equals ? &reader->by_name : &reader->in_order, &type, sizeof type);
}

static void read_parameter_types(script_reader *reader, algt_text types) {
  for (size_t start = 0, end; start < types.size; start = end + 1) {
    for (end = start; end < types.size && types.chars[end] != ',';)
      end++;
    read_parameter_type(reader, types.chars + start, types.chars + end);
  }
}

static algt_column_facts *type_of_parameter(script_reader *reader, sqlite3_stmt *explain,
                                            int number) {
  const char *name = reader->by_name.size ? sqlite3_bind_parameter_name(explain, number) : NULL;
  const parameter_type *types = (const parameter_type *)reader->by_name.bytes;
  for (size_t i = 0; name && i < reader->by_name.size / sizeof *types; i++) {
    if (strcmp(types[i].name, name + 1) == 0)
      return types[i].facts;
  }
  size_t i = reader->used + (size_t)number - 1;
  types = (const parameter_type *)reader->in_order.bytes;
  return i < reader->in_order.size / sizeof *types ? types[i].facts : NULL;
}

static void check_with_types(script_reader *reader, sqlite3_stmt *explain) {
  int count = sqlite3_bind_parameter_count(explain);
  algt_column_facts **types = algt_check_array(reader->checker, (size_t)count, sizeof(void *));
  for (int i = 0; i < count && algt_check_step(reader->checker); i++)
    types[i] = type_of_parameter(reader, explain, i + 1);
  reader->used += (size_t)count;
  algt_check_statement(reader->checker, &(algt_statement){explain, types, .parameter_count = count,
                                                          .is_the_users = true});
}

/* ---- Statements ---- */

/* Some PRAGMAs act as soon as they are prepared, even under EXPLAIN. */
static bool is_pragma(algt_text token) {
  while (algt_token_is(token, "explain query plan "))
    token = algt_token_after(token);
  return algt_token_is(token, "pragma ");
}

/* Listing a statement that writes sets changes() to 0, which must not alter what it then writes. */
static bool would_see_listing(algt_checker *checker, sqlite3_stmt *explain, algt_text statement) {
  if (sqlite3_stmt_readonly(explain) || sqlite3_changes(checker->db) == 0)
    return false;
  algt_text token = algt_token_at(statement.chars);
  for (; token.chars < algt_end_of(statement); token = algt_token_after(token)) {
    if (algt_token_is(token, "changes ") && *algt_token_after(token).chars == '(')
      return true;
  }
  return false;
}

/* Returns where the statement ends. The text before it has been dealt with, and is overwritten. */
static const char *check_next_statement(script_reader *reader, char *start) {
  algt_checker *checker = reader->checker;
  algt_text first = algt_token_at(start);
  if (is_pragma(first)) {
    while (first.size > 0 && *first.chars != ';')
      first = algt_token_after(first);
    return first.chars;
  }
  bool is_listed = algt_is_checked_verb(first);
  bool is_definition = algt_token_is(first, "create alter ");
  bool changes_schema = is_definition || algt_token_is(first, "drop attach detach ");
  const char *sql = is_listed ? memcpy(start - PREFIX_SIZE, EXPLAIN_PREFIX, PREFIX_SIZE) : start;
  const char *end = start;
  sqlite3_stmt *prepared = NULL;
  int rc = sqlite3_prepare_v2(checker->db, sql, -1, &prepared, &end);
  if (rc != SQLITE_OK) {
    checker->is_unprepared = true;
    /* A CREATE that cannot load a locked file's schema gives this code. Passed on, it would make
    ** SQLite run the caller's statement again. */
    algt_check_fail(checker, rc == SQLITE_SCHEMA ? SQLITE_BUSY : rc, sqlite3_errmsg(checker->db));
    return start;
  }
  checker->writes |= !sqlite3_stmt_readonly(prepared);
  if (is_listed && !would_see_listing(checker, prepared, algt_text_between(start, end)))
    check_with_types(reader, prepared);
  else
    sqlite3_finalize(prepared);
  if (is_definition)
    algt_check_definition(checker, algt_check_format(checker, "%t", algt_text_between(start, end)));
  reader->has_read_statement = true;
  reader->has_changed_schema |= changes_schema;
  return end;
}

void algt_check_script(algt_checker *checker, algt_text sql, algt_text types) {
  script_reader reader = {checker, .plain = {.declared = ALGT_MAY_BE_PLAIN}};
  checker->sql = sql;
  read_parameter_types(&reader, types);
  if (memchr(sql.chars, '\0', sql.size))
    algt_check_fail(checker, SQLITE_ERROR, "rat_check: the SQL has a NUL character in it");
  char *text = algt_check_array(checker, PREFIX_SIZE + sql.size + 1, 1);
  if (!text)
    return;
  algt_text token = algt_token_at(memcpy(text + PREFIX_SIZE, sql.chars, sql.size));
  while (token.size > 0 && algt_check_step(checker)) {
    if (*token.chars == ';')
      token = algt_token_after(token);
    else if (checker->is_guard && reader.has_read_statement) /* a driver prepares only the first */
      break;
    else if (reader.has_changed_schema && !is_pragma(token) &&
             !algt_token_is(token, "begin commit end rollback savepoint release "))
      algt_check_fail(checker, SQLITE_ERROR,
                      "rat_check: cannot check what follows a change of the schema: check and run "
                      "one statement at a time");
    else
      token = algt_token_at(check_next_statement(&reader, text + (token.chars - text)));
  }
}
