/* What a column holds, by its declared type and its first values. */
#include "check/catalog.h"
#include "check/tokens.h"

/* Enough values to tell, from few enough rows. A longer BLOB is not even loaded. */
enum { SAMPLED_VALUES = 8, SAMPLED_ROWS = 100, LONGEST_SAMPLE = 4096, GLANCED_COLUMNS = 16 };

/* NUM is no user's choice: CREATE TABLE AS writes it in place of RATIONAL. */
unsigned algt_kinds_of_type(algt_text type) {
  if (algt_mentions(type, "rational"))
    return ALGT_MAY_BE_STORED;
  bool says_nothing = type.size == 0 || algt_mentions(type, "blob") ||
                      algt_is_same_name(type, "any") || algt_is_same_name(type, "num");
  return says_nothing ? 0 : ALGT_MAY_BE_PLAIN;
}

static bool is_stored_number(algt_checker *checker, sqlite3_stmt *row) {
  const uint8_t *bytes = sqlite3_column_blob(row, 0);
  if (!bytes)
    return false;
  algt_ctx cx;
  algt_begin(&cx, &algt_sqlite_host, checker->db);
  algt_blob_check(&cx, (algt_blob){bytes, (size_t)sqlite3_column_bytes(row, 0)});
  algt_status status = algt_end(&cx);
  if (status == ALGT_NO_MEMORY || status == ALGT_INTERRUPTED)
    algt_fail(checker->cx, status);
  return status == ALGT_OK;
}

/* Sets the kinds of the first values: all stored numbers, all plain, or either. */
static void sample_column(algt_checker *checker, algt_column_facts *column) {
  const char *name = column->name;
  sqlite3_stmt *rows = algt_check_query(
      checker, algt_check_format(checker,
                                 "SELECT CASE typeof(t.%w) WHEN 'null' THEN NULL WHEN 'blob' THEN "
                                 "CASE WHEN length(t.%w) <= %u THEN t.%w END ELSE 0 END "
                                 "FROM %w.%w AS t NOT INDEXED",
                                 name, name, LONGEST_SAMPLE, name, column->table->schema->name,
                                 column->table->name));
  column->sampled = 0;
  for (int row = 0, values = 0;
       row < SAMPLED_ROWS && values < SAMPLED_VALUES && algt_check_row(checker, rows); row++) {
    int type = sqlite3_column_type(rows, 0);
    if (type == SQLITE_BLOB)
      column->sampled |= is_stored_number(checker, rows) ? ALGT_MAY_BE_STORED : ALGT_MAY_BE_EITHER;
    else if (type != SQLITE_NULL)
      column->sampled |= ALGT_MAY_BE_PLAIN;
    values += type != SQLITE_NULL;
  }
  sqlite3_finalize(rows);
  if (algt_check_ok(checker))
    column->learned = column->sampled;
}

/* For the first look it is enough whether the first value is a BLOB: that finds all that a sample
** would, and perhaps more. One query also answers for the neighbours. */
static void glance_at_column(algt_checker *checker, algt_column_facts *column) {
  const algt_relation *table = column->table;
  algt_column_facts *columns[GLANCED_COLUMNS] = {column};
  int count = 1;
  algt_buffer sql = {0};
  algt_check_append(checker, &sql, "SELECT typeof(t.%w)", column->name);
  int start = (int)(column - table->columns) / GLANCED_COLUMNS * GLANCED_COLUMNS;
  for (int i = start; i < start + GLANCED_COLUMNS && i < table->column_count; i++) {
    algt_column_facts *other = &table->columns[i];
    if (other != column && other->declared == 0 && !other->is_virtual) {
      columns[count++] = other;
      algt_check_append(checker, &sql, ", typeof(t.%w)", other->name);
    }
  }
  algt_check_append(checker, &sql, " FROM %w.%w AS t NOT INDEXED", table->schema->name,
                    table->name);
  sqlite3_stmt *rows = algt_check_query(checker, sql.bytes);
  column->sampled = 0;
  for (int row = 0; row < SAMPLED_ROWS && !column->sampled && algt_check_row(checker, rows);
       row++) {
    for (int i = 0; i < count; i++) {
      char type = *algt_check_text(checker, rows, i);
      if (type != 'n' && columns[i]->sampled_in != checker->catalog->call) {
        columns[i]->sampled = type == 'b' ? ALGT_MAY_BE_STORED : ALGT_MAY_BE_PLAIN;
        columns[i]->sampled_in = checker->catalog->call;
      }
    }
  }
  /* If the rows ran out, then the columns that showed no value have none. */
  for (int i = 0; i < count && rows && !column->sampled; i++) {
    if (columns[i]->sampled_in != checker->catalog->call)
      columns[i]->sampled = 0;
    columns[i]->sampled_in = checker->catalog->call;
  }
  sqlite3_finalize(rows);
}

/* The kinds of a column whose file may not be read now. */
static unsigned recall_column(algt_checker *checker, algt_column_facts *column) {
  checker->has_left_unread = true;
  if ((column->declared | column->learned) == 0) {
    checker->is_incomplete = true;
    column->is_learned = false;
  }
  return checker->look == ALGT_LOOK_DOUBTING ? 0 : column->declared | column->learned;
}

algt_guess algt_guess_column(algt_checker *checker, algt_column_facts *column) {
  if (!column)
    return (algt_guess){0, NULL};
  bool is_quick = checker->look == ALGT_LOOK_QUICK;
  unsigned kinds = column->declared;
  bool needs_values = column->table && (kinds == 0 || (kinds == ALGT_MAY_BE_PLAIN && !is_quick));
  if (needs_values && kinds == 0 && !column->table->schema->known.has_entries)
    algt_allow_query_to_read(checker, column->table->schema);
  if (needs_values && !algt_may_read(checker, column->table->schema)) {
    kinds = recall_column(checker, column);
  } else if (needs_values) {
    if (column->sampled_in != checker->catalog->call)
      (is_quick ? glance_at_column : sample_column)(checker, column);
    column->sampled_in = checker->catalog->call;
    kinds |= column->sampled;
  }
  return (algt_guess){kinds == ALGT_MAY_BE_EITHER ? 0 : kinds, column->label};
}

/* ---- Learning ahead ---- */

/* To read the CREATE TABLE takes far less time than to look the table's columns up. */
static bool declares_untyped_column(const char *sql) {
  algt_text column = algt_token_after(algt_token_find(algt_token_at(sql), "( "));
  for (; algt_starts_column(column); column = algt_next_in_table(column)) {
    if (algt_kinds_of_type(algt_declared_type(column)) == 0)
      return true;
  }
  return false;
}

static void learn_column(algt_checker *checker, algt_column_facts *column) {
  if (column->sampled_in != checker->catalog->call)
    glance_at_column(checker, column);
  column->sampled_in = checker->catalog->call;
  if (column->sampled & ALGT_MAY_BE_STORED)
    sample_column(checker, column);
  else if (algt_check_ok(checker))
    column->learned = column->sampled;
  column->is_learned = algt_check_ok(checker);
}

void algt_learn_schema(algt_checker *checker, algt_schema *schema) {
  struct algt_schema_knowledge *known = &schema->known;
  if (!algt_load_entries(checker, schema))
    return;
  for (size_t i = 0; !known->has_untyped_tables && i < known->entry_count; i++) {
    const algt_schema_entry *entry = &known->entries[i];
    if (strcmp(entry->type, "table") == 0 && entry->root > 0 && declares_untyped_column(entry->sql))
      algt_load_relation(checker, schema, entry->name, false);
  }
  known->has_untyped_tables |= algt_check_ok(checker);
  for (const algt_relation *table = known->relations; table; table = table->next) {
    /* To read a virtual column could call a function of the program's own. */
    for (algt_column_facts *column = table->columns; column < table->columns + table->column_count;
         column++) {
      if (column->table && column->declared == 0 && !column->is_virtual && !column->is_learned)
        learn_column(checker, column);
    }
  }
}
