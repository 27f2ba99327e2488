#include "check/catalog.h"

/* The columns of PRAGMA table_xinfo, and a value of the last. */
enum { XINFO_NAME = 1, XINFO_TYPE = 2, XINFO_HIDDEN = 6, HIDDEN_VIRTUAL = 2 };

/* ---- Memory that outlives the call ---- */

struct algt_catalog_block {
  struct algt_catalog_block *next;
  uint64_t bytes[];
};

void algt_catalog_clear(algt_catalog *catalog) {
  for (struct algt_catalog_block *block = catalog->memory, *next; block; block = next) {
    next = block->next;
    sqlite3_free(block);
  }
  catalog->memory = NULL;
  catalog->relations = NULL;
  catalog->layouts = NULL;
  catalog->knows_our_tables = false;
  catalog->sought_json_in = 0;
}

void *algt_catalog_keep(algt_checker *checker, const void *bytes, size_t size) {
  struct algt_catalog_block *block =
      algt_check_ok(checker) ? sqlite3_malloc64(sizeof *block + size) : NULL;
  if (!block) {
    algt_fail(checker->cx, ALGT_NO_MEMORY);
    return NULL;
  }
  block->next = checker->catalog->memory;
  checker->catalog->memory = block;
  return size > 0 ? memcpy(block->bytes, bytes, size) : block->bytes;
}

const char *algt_catalog_keep_text(algt_checker *checker, const char *text) {
  const char *kept = algt_catalog_keep(checker, text, strlen(text) + 1);
  return kept ? kept : "";
}

/* ---- Databases ---- */

uint64_t algt_database_bit(int number) {
  return number >= 0 && number < 64 ? UINT64_C(1) << number : 0;
}

const char *algt_database_name(algt_checker *checker, int number) {
  if (number <= ALGT_TEMP)
    return number == ALGT_MAIN ? "main" : "temp";
  const char *name = NULL;
  sqlite3_stmt *rows = algt_check_query(checker, "PRAGMA database_list");
  while (!name && algt_check_row(checker, rows)) {
    if (sqlite3_column_int(rows, 0) == number)
      name = algt_check_copy(checker, rows, 1);
  }
  sqlite3_finalize(rows);
  return name;
}

/* SQLite notices that another connection has changed a schema only when it runs a statement on
** that database. For main, the query on rat_check was one. */
static bool refresh_attached_schema(algt_checker *checker, int database, int cookie) {
  const char *name = algt_database_name(checker, database);
  if (!name)
    return false;
  sqlite3_stmt *row =
      algt_check_query(checker, algt_check_format(checker, "PRAGMA %w.schema_version", name));
  bool is_stale = algt_check_row(checker, row) && sqlite3_column_int(row, 0) != cookie;
  sqlite3_finalize(row);
  if (is_stale) {
    row = algt_check_query(checker,
                           algt_check_format(checker, "SELECT 1 FROM %w.sqlite_master", name));
    algt_check_row(checker, row);
    sqlite3_finalize(row);
  }
  return is_stale;
}

void algt_catalog_expect(algt_checker *checker, int database, int cookie, int generation) {
  checker->databases |= algt_database_bit(database);
  if (database != ALGT_MAIN && database != ALGT_TEMP) {
    /* Another file may be attached in its place, with the same version. */
    checker->used_unversioned = true;
    checker->had_stale_schema |= refresh_attached_schema(checker, database, cookie);
    return;
  }
  algt_catalog *catalog = checker->catalog;
  int *version = catalog->versions[database];
  if (version[0] != cookie || version[1] != generation)
    algt_catalog_clear(catalog);
  version[0] = cookie;
  version[1] = generation;
}

/* ---- Tables and views ---- */

static void read_columns(algt_checker *checker, algt_relation *relation) {
  algt_buffer columns = {0};
  sqlite3_stmt *rows =
      algt_check_query(checker, algt_check_format(checker, "PRAGMA %w.table_xinfo(%w)",
                                                  relation->database, relation->name));
  while (algt_check_row(checker, rows)) {
    const char *name = algt_catalog_keep_text(checker, algt_check_text(checker, rows, XINFO_NAME));
    algt_text type = algt_text_of(algt_check_text(checker, rows, XINFO_TYPE));
    unsigned kinds = algt_kinds_of_type(type);
    int hidden = sqlite3_column_int(rows, XINFO_HIDDEN);
    algt_column_facts column = {
        .name = name,
        .label = algt_catalog_keep_text(checker,
                                        algt_check_format(checker, "%s.%s", relation->name, name)),
        /* To read a view might take any time. */
        .table = relation->is_view ? NULL : relation,
        .declared = relation->is_view ? kinds & ALGT_MAY_BE_STORED : kinds,
        .is_untyped = type.size == 0 || algt_is_same_name(type, "any"),
        .is_virtual = hidden == HIDDEN_VIRTUAL,
        .is_generated = hidden >= HIDDEN_VIRTUAL};
    algt_buffer_push(checker->cx, &columns, &column, sizeof column);
  }
  sqlite3_finalize(rows);
  relation->columns = algt_catalog_keep(checker, columns.bytes, columns.size);
  relation->column_count = relation->columns ? (int)(columns.size / sizeof *relation->columns) : 0;
}

const algt_relation *algt_load_relation(algt_checker *checker, const char *database,
                                        const char *name, bool is_view) {
  algt_catalog *catalog = checker->catalog;
  algt_relation *relation = catalog->relations;
  while (relation &&
         (strcmp(relation->name, name) != 0 || strcmp(relation->database, database) != 0))
    relation = relation->next;
  if (relation)
    return relation;
  relation = algt_catalog_keep(
      checker,
      &(algt_relation){catalog->relations, algt_catalog_keep_text(checker, database),
                       algt_catalog_keep_text(checker, name), .is_view = is_view},
      sizeof *relation);
  if (relation) {
    catalog->relations = relation;
    read_columns(checker, relation);
  }
  return relation;
}

bool algt_find_entry(algt_checker *checker, algt_schema_entry *entry, const char *database,
                     const char *condition, const char *name) {
  sqlite3_stmt *row = algt_check_query(
      checker,
      algt_check_format(checker, "SELECT type, name, tbl_name, sql FROM %w.sqlite_master WHERE %s",
                        database, condition));
  if (row && name && sqlite3_bind_text(row, 1, name, -1, SQLITE_STATIC) != SQLITE_OK)
    algt_fail(checker->cx, ALGT_NO_MEMORY);
  bool is_found = algt_check_row(checker, row);
  const char **fields[] = {&entry->type, &entry->name, &entry->table, &entry->sql};
  for (int i = 0; i < 4 && is_found; i++)
    *fields[i] = algt_check_copy(checker, row, i);
  if (is_found)
    entry->database = database;
  sqlite3_finalize(row);
  return is_found;
}

int algt_find_entries(algt_checker *checker, algt_schema_entry *entry, uint64_t databases,
                      const char *condition, const char *name) {
  int count = 0;
  sqlite3_stmt *rows = algt_check_query(checker, "PRAGMA database_list");
  while (algt_check_row(checker, rows)) {
    if (databases & algt_database_bit(sqlite3_column_int(rows, 0)))
      count += algt_find_entry(checker, entry, algt_check_copy(checker, rows, 1), condition, name);
  }
  sqlite3_finalize(rows);
  return count;
}

const algt_relation *algt_find_relation(algt_checker *checker, const char *database,
                                        const char *name) {
  static const char condition[] = "type IN ('table', 'view') AND name = ? COLLATE NOCASE";
  algt_schema_entry entry;
  bool is_found =
      database ? algt_find_entry(checker, &entry, database, condition, name)
               : algt_find_entries(checker, &entry,
                                   algt_database_bit(ALGT_MAIN) | algt_database_bit(ALGT_TEMP),
                                   condition, name) > 0;
  return is_found ? algt_load_relation(checker, entry.database, entry.name, *entry.type == 'v')
                  : NULL;
}

const algt_relation *algt_catalog_relation(algt_checker *checker, const char *database,
                                           const char *name) {
  /* No listing need have told the version of this schema. */
  checker->used_unversioned = true;
  return algt_find_relation(checker, database, name);
}
