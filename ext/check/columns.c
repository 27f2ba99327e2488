/* What a column holds, by its declared type and its first values. */
#include "check/catalog.h"

/* Enough values to tell, from few enough rows. A longer BLOB is not even loaded. */
enum { SAMPLED_VALUES = 8, SAMPLED_ROWS = 100, LONGEST_SAMPLE = 4096 };

static bool type_contains(algt_text type, const char *word) {
  size_t size = strlen(word);
  for (size_t at = 0; at + size <= type.size; at++) {
    if (algt_is_same_name((algt_text){type.chars + at, size}, word))
      return true;
  }
  return false;
}

/* NUM is no user's choice: CREATE TABLE AS writes it in place of RATIONAL. */
unsigned algt_kinds_of_type(algt_text type) {
  if (type_contains(type, "rational"))
    return ALGT_MAY_BE_STORED;
  bool says_nothing = type.size == 0 || type_contains(type, "blob") ||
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

/* Takes the first values to be all stored numbers, or all plain; or else to say nothing. */
static void sample_column(algt_checker *checker, algt_column_facts *column) {
  const char *name = column->name;
  sqlite3_stmt *rows = algt_check_query(
      checker, algt_check_format(checker,
                                 "SELECT CASE typeof(t.%w) WHEN 'null' THEN NULL WHEN 'blob' THEN "
                                 "CASE WHEN length(t.%w) <= %u THEN t.%w END ELSE 0 END "
                                 "FROM %w.%w AS t NOT INDEXED",
                                 name, name, LONGEST_SAMPLE, name, column->table->database,
                                 column->table->name));
  unsigned seen = 0;
  for (int row = 0, values = 0; row < SAMPLED_ROWS && values < SAMPLED_VALUES &&
                                seen != ALGT_MAY_BE_EITHER && algt_check_row(checker, rows);
       row++) {
    int type = sqlite3_column_type(rows, 0);
    if (type == SQLITE_BLOB)
      seen |= is_stored_number(checker, rows) ? ALGT_MAY_BE_STORED : ALGT_MAY_BE_EITHER;
    else if (type != SQLITE_NULL)
      seen |= ALGT_MAY_BE_PLAIN;
    values += type != SQLITE_NULL;
  }
  sqlite3_finalize(rows);
  column->is_sampled = seen != 0;
  column->sampled = seen;
  column->sampled_at = sqlite3_total_changes(checker->db);
}

algt_guess algt_guess_column(algt_checker *checker, algt_column_facts *column) {
  if (!column)
    return (algt_guess){0, NULL};
  unsigned kinds = column->declared;
  if (column->table && (kinds == 0 || (kinds == ALGT_MAY_BE_PLAIN && checker->is_thorough))) {
    if (!column->is_sampled || column->sampled_at != sqlite3_total_changes(checker->db))
      sample_column(checker, column);
    kinds |= column->sampled;
  }
  return (algt_guess){kinds == ALGT_MAY_BE_EITHER ? 0 : kinds, column->label};
}
