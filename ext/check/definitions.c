/* Views, triggers, indexes, CHECKs, defaults and generated columns. SQLite compiles these only as
** part of some other statement, so the checker writes one for each. */
#include "check/statements.h"
#include "check/tokens.h"

/* A definition may name what is not there yet. Then it does not prepare, and nothing is found. */
static void check_written(algt_checker *checker, algt_statement statement, const char *sql) {
  statement.explain = algt_check_query(checker, algt_check_format(checker, "EXPLAIN %s", sql));
  algt_check_statement(checker, &statement);
}

/* ---- Columns as parameters ---- */

/* Copies, since listing a statement may clear the catalog. They need no more looking up. */
static algt_column_facts *add_column(algt_checker *checker, algt_buffer *columns, const char *table,
                                     const char *name, unsigned kinds) {
  algt_column_facts *column = algt_check_array(checker, 1, sizeof *column);
  if (column) {
    *column =
        (algt_column_facts){algt_check_format(checker, "%s", name),
                            algt_check_format(checker, "%s.%s", table, name), .declared = kinds};
    algt_buffer_push(checker->cx, columns, &column, sizeof(void *));
  }
  return column;
}

static void add_columns_of(algt_checker *checker, algt_buffer *columns,
                           const algt_relation *table) {
  for (int i = 0; table && i < table->column_count; i++)
    add_column(checker, columns, table->name, table->columns[i].name,
               algt_guess_column(checker, &table->columns[i]).kinds);
}

static algt_statement with_columns(const algt_buffer *columns, const char *place) {
  return (algt_statement){.parameters = (algt_column_facts **)columns->bytes,
                          .parameter_count = (int)(columns->size / sizeof(void *)),
                          .place = place};
}

/* From 1; or 0. */
static int number_of_column(algt_checker *checker, const algt_statement *row, algt_text token) {
  algt_text name = algt_text_of(algt_token_name(checker, token));
  int number = row->parameter_count;
  while (number > 0 && !algt_is_same_name(name, row->parameters[number - 1]->name))
    number--;
  return number;
}

/* ---- Tables ---- */

static void add_declared_columns(algt_checker *checker, algt_buffer *columns, const char *table,
                                 algt_text token) {
  for (; algt_starts_column(token); token = algt_next_in_table(token))
    add_column(checker, columns, table, algt_token_name(checker, token),
               algt_kinds_of_type(algt_declared_type(token)));
}

/* Selects an expression from one row, which has a parameter for each column that it names. */
static void check_expression(algt_checker *checker, algt_statement row, const char *table,
                             const char *prefix, algt_text expression) {
  algt_buffer sql = {0};
  bool *is_named = algt_check_array(checker, (size_t)row.parameter_count + 1, sizeof(bool));
  algt_check_append(checker, &sql, "SELECT %s %t FROM (SELECT 0 AS rowid", prefix, expression);
  for (algt_text token = algt_token_at(expression.chars);
       token.chars < algt_end_of(expression) && algt_check_step(checker);
       token = algt_token_after(token)) {
    int number = number_of_column(checker, &row, token);
    if (number > 0 && !is_named[number])
      algt_check_append(checker, &sql, ", ?%u AS %w", (unsigned)number,
                        row.parameters[number - 1]->name);
    is_named[number] = true;
  }
  algt_check_append(checker, &sql, ") AS %w", table);
  if (algt_check_ok(checker))
    check_written(checker, row, sql.bytes);
}

/* A CHECK is a truth test. A default or a generated value goes into its column. */
static void check_table_body(algt_checker *checker, algt_statement row, const char *table,
                             algt_text first) {
  static const char stops[] = ", ) check as default ";
  if (!row.parameters) /* its columns could not be read */
    return;
  for (; first.size > 0 && algt_check_step(checker); first = algt_next_in_table(first)) {
    int number = algt_starts_column(first) ? number_of_column(checker, &row, first) : 0;
    for (algt_text word = algt_token_find(first, stops); word.size > 1;
         word = algt_token_find(algt_token_after(word), stops)) {
      bool is_check = algt_token_is(word, "check ");
      algt_text value = algt_token_after(word);
      /* This leaves out a default's sign and decimals, which make it no less plain. */
      if (algt_token_is(value, "+ - . "))
        value = algt_token_after(value);
      row.destination = number > 0 && !is_check ? row.parameters[number - 1] : NULL;
      row.is_default = algt_token_is(word, "default ");
      check_expression(checker, row, table, is_check ? "NOT" : "", algt_token_group(value));
    }
  }
}

static void check_new_table(algt_checker *checker, algt_qualified_name table) {
  if (*table.next.chars != '(')
    return;
  algt_buffer columns = {0};
  add_declared_columns(checker, &columns, table.name, algt_token_after(table.next));
  check_table_body(checker, with_columns(&columns, NULL), table.name, algt_token_after(table.next));
}

static void check_new_column(algt_checker *checker, algt_qualified_name table) {
  if (!algt_token_is(table.next, "add "))
    return;
  algt_text first = algt_token_after(table.next);
  if (algt_token_is(first, "column "))
    first = algt_token_after(first);
  algt_buffer columns = {0};
  add_columns_of(checker, &columns, algt_find_relation(checker, table.database, table.name));
  add_declared_columns(checker, &columns, table.name, first);
  check_table_body(checker, with_columns(&columns, NULL), table.name, first);
}

/* ---- Triggers that are not there yet ---- */

/* Writes out SQL up to one of some words, with parameters for the columns of OLD and NEW, and NULL
** for RAISE. Moves the token to that word. */
static const char *without_trigger_syntax(algt_checker *checker, const algt_statement *row,
                                          bool knows_new, algt_text *token, const char *ends) {
  algt_buffer sql = {0};
  const char *copied = token->chars;
  for (; token->size > 0 && !algt_token_is(*token, ends); *token = algt_token_after(*token)) {
    algt_text next = algt_token_after(*token), before = algt_text_between(copied, token->chars);
    algt_text name = *next.chars == '.' ? algt_text_of(algt_token_name(checker, *token)) : *token;
    int number = 0;
    if (*next.chars == '.' && algt_token_is(name, "old new ")) {
      *token = algt_token_after(next);
      if (knows_new || algt_token_is(name, "old "))
        number = number_of_column(checker, row, *token);
    } else if (*next.chars == '(' && algt_token_is(name, "raise ")) {
      *token = algt_token_group(next);
    } else {
      continue;
    }
    /* Nothing is known of a parameter past the last. */
    algt_check_append(checker, &sql, "%t ?%u ", before,
                      (unsigned)(number > 0 ? number : row->parameter_count + 1));
    copied = algt_end_of(*token);
  }
  algt_check_append(checker, &sql, "%t", algt_text_between(copied, token->chars));
  return algt_check_ok(checker) ? sql.bytes : "";
}

static void check_new_trigger(algt_checker *checker, algt_text token) {
  algt_qualified_name name = algt_table_of_trigger(checker, NULL, token.chars);
  const algt_relation *table = algt_find_relation(checker, name.database, name.name);
  if (!table || table->schema->number > ALGT_TEMP)
    return;
  bool knows_new = !table->is_view;
  algt_buffer columns = {0};
  add_columns_of(checker, &columns, table);
  algt_statement row = with_columns(&columns, NULL);
  row.is_trigger_step = true;
  token = algt_token_find(name.next, "when begin ");
  if (algt_token_is(token, "when ")) {
    token = algt_token_after(token);
    const char *condition = without_trigger_syntax(checker, &row, knows_new, &token, "begin ");
    check_written(checker, row, algt_check_format(checker, "SELECT NOT (%s)", condition));
  }
  while (token = algt_token_after(token),
         algt_token_is(token, "select insert update delete with values replace "))
    check_written(checker, row, without_trigger_syntax(checker, &row, knows_new, &token, "; "));
}

void algt_check_definition(algt_checker *checker, const char *sql) {
  algt_text verb = algt_token_at(sql);
  algt_text kind = algt_token_find(verb, "table view trigger index virtual ");
  algt_text token = algt_token_after(kind);
  if (algt_token_is(token, "if ") && algt_token_is(algt_token_after(token), "not "))
    token = algt_token_after(algt_token_find(token, "exists "));
  algt_qualified_name name = algt_read_qualified_name(checker, token);
  /* In an attached database, names do not mean what they would in a statement. */
  bool is_attached = name.database && !algt_token_is(algt_text_of(name.database), "main temp ");
  if (algt_token_is(verb, "alter "))
    check_new_column(checker, name);
  else if (algt_token_is(kind, "table "))
    check_new_table(checker, name);
  else if (algt_token_is(kind, "trigger ") && !is_attached)
    check_new_trigger(checker, name.next);
  else if (algt_token_is(kind, "view ") && !is_attached)
    check_written(checker, (algt_statement){0}, algt_end_of(algt_token_find(name.next, "as ")));
}

/* ---- The schema ---- */

static void check_existing_table(algt_checker *checker, const char *database, const char *name,
                                 const char *sql) {
  algt_text token = algt_token_find(algt_token_at(sql), "virtual ( ");
  algt_text inner = token;
  while (inner.size > 0 && !algt_token_is(inner, "check as default "))
    inner = algt_token_after(inner);
  if (*token.chars != '(' || inner.size == 0)
    return;
  algt_buffer columns = {0};
  add_columns_of(checker, &columns, algt_find_relation(checker, database, name));
  check_table_body(checker, with_columns(&columns, name), name, algt_token_after(token));
}

/* Lists a statement that would fire it. */
static void check_existing_trigger(algt_checker *checker, const char *database, const char *name,
                                   const char *sql) {
  algt_text event = algt_token_find(algt_token_at(sql), "insert update delete ");
  algt_qualified_name on = algt_table_of_trigger(checker, database, sql);
  const algt_relation *table = algt_find_relation(checker, on.database, on.name);
  if (!table)
    return;
  algt_buffer firing = {0};
  bool is_update = algt_token_is(event, "update ");
  algt_check_append(checker, &firing,
                    is_update                         ? "UPDATE %w.%w"
                    : algt_token_is(event, "delete ") ? "DELETE FROM %w.%w"
                                                      : "INSERT INTO %w.%w DEFAULT VALUES",
                    table->schema->name, table->name);
  for (int i = 0, count = 0; is_update && i < table->column_count; i++) {
    if (!table->columns[i].is_generated)
      algt_check_append(checker, &firing, count++ ? ", %w = ?" : " SET %w = ?",
                        table->columns[i].name);
  }
  if (algt_check_ok(checker))
    check_written(checker, (algt_statement){.only_trigger = name}, firing.bytes);
}

static void check_database(algt_checker *checker, const char *database) {
  sqlite3_stmt *rows = algt_check_query(
      checker,
      algt_check_format(checker, "SELECT type, name, sql FROM %w.sqlite_master WHERE sql NOT NULL",
                        database));
  while (algt_check_row(checker, rows)) {
    const char *type = algt_check_text(checker, rows, 0), *name = algt_check_text(checker, rows, 1);
    const char *sql = algt_check_text(checker, rows, 2);
    if (strcmp(type, "table") == 0)
      check_existing_table(checker, database, name, sql);
    else if (strcmp(type, "trigger") == 0)
      check_existing_trigger(checker, database, name, sql);
    else
      check_written(checker, (algt_statement){.place = name},
                    algt_check_format(checker,
                                      *type == 'v' ? "SELECT * FROM %w.%w" : "REINDEX %w.%w",
                                      database, name));
  }
  sqlite3_finalize(rows);
}

void algt_check_schema(algt_checker *checker) {
  sqlite3_stmt *rows = algt_check_query(checker, "PRAGMA database_list");
  while (algt_check_row(checker, rows))
    check_database(checker, algt_check_text(checker, rows, 1));
  sqlite3_finalize(rows);
}
