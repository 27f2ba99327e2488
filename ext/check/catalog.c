#include "check/catalog.h"

#include "check/listing.h"
#include "check/tokens.h"
#include "tables/table.h"

/* The columns of PRAGMA table_xinfo and index_xinfo, and their special values. */
enum { XINFO_CID = 1, XINFO_NAME = 1, XINFO_TYPE = 2, XINFO_HIDDEN = 6 };
enum { CID_ROWID = -1, CID_EXPRESSION = -2, HIDDEN_VIRTUAL = 2 };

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
  catalog->knows_virtual_tables = false;
}

/* A copy, or NULL after a failure. */
static void *catalog_keep(algt_checker *checker, const void *bytes, size_t size) {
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

static const char *catalog_keep_text(algt_checker *checker, const char *text) {
  const char *kept = catalog_keep(checker, text, strlen(text) + 1);
  return kept ? kept : "";
}

/* ---- Databases ---- */

enum { MAIN_DATABASE, TEMP_DATABASE };

static uint64_t database_bit(int number) {
  return number >= 0 && number < 64 ? UINT64_C(1) << number : 0;
}

/* Or NULL. */
static const char *database_name(algt_checker *checker, int number) {
  if (number <= TEMP_DATABASE)
    return number == MAIN_DATABASE ? "main" : "temp";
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
  const char *name = database_name(checker, database);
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
  checker->databases |= database_bit(database);
  if (database != MAIN_DATABASE && database != TEMP_DATABASE) {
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
    const char *name = catalog_keep_text(checker, algt_check_text(checker, rows, XINFO_NAME));
    unsigned kinds = algt_kinds_of_type(algt_text_of(algt_check_text(checker, rows, XINFO_TYPE)));
    int hidden = sqlite3_column_int(rows, XINFO_HIDDEN);
    algt_column_facts column = {
        .name = name,
        .label =
            catalog_keep_text(checker, algt_check_format(checker, "%s.%s", relation->name, name)),
        /* To read a view might take any time. */
        .table = relation->is_view ? NULL : relation,
        .declared = relation->is_view ? kinds & ALGT_MAY_BE_STORED : kinds,
        .is_virtual = hidden == HIDDEN_VIRTUAL,
        .is_generated = hidden >= HIDDEN_VIRTUAL};
    algt_buffer_push(checker->cx, &columns, &column, sizeof column);
  }
  sqlite3_finalize(rows);
  relation->columns = catalog_keep(checker, columns.bytes, columns.size);
  relation->column_count = relation->columns ? (int)(columns.size / sizeof *relation->columns) : 0;
}

static const algt_relation *load_relation(algt_checker *checker, const char *database,
                                          const char *name, bool is_view) {
  algt_catalog *catalog = checker->catalog;
  algt_relation *relation = catalog->relations;
  while (relation &&
         (strcmp(relation->name, name) != 0 || strcmp(relation->database, database) != 0))
    relation = relation->next;
  if (relation)
    return relation;
  relation = catalog_keep(checker,
                          &(algt_relation){catalog->relations, catalog_keep_text(checker, database),
                                           catalog_keep_text(checker, name), .is_view = is_view},
                          sizeof *relation);
  if (relation) {
    catalog->relations = relation;
    read_columns(checker, relation);
  }
  return relation;
}

/* A row of sqlite_master. */
typedef struct {
  const char *database, *type, *name, *table, *sql;
} schema_entry;

/* The condition may have a parameter, which gets the name. */
static bool find_entry(algt_checker *checker, schema_entry *entry, const char *database,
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

/* Looks in a set of databases, but for one that is not open yet. Returns how many have the entry,
** and sets the last. */
static int find_entries(algt_checker *checker, schema_entry *entry, uint64_t databases,
                        const char *condition, const char *name) {
  int count = 0;
  sqlite3_stmt *rows = algt_check_query(checker, "PRAGMA database_list");
  while (algt_check_row(checker, rows)) {
    if (databases & database_bit(sqlite3_column_int(rows, 0)))
      count += find_entry(checker, entry, algt_check_copy(checker, rows, 1), condition, name);
  }
  sqlite3_finalize(rows);
  return count;
}

static const algt_relation *find_relation(algt_checker *checker, const char *database,
                                          const char *name) {
  static const char condition[] = "type IN ('table', 'view') AND name = ? COLLATE NOCASE";
  schema_entry entry;
  bool is_found = database ? find_entry(checker, &entry, database, condition, name)
                           : find_entries(checker, &entry,
                                          database_bit(MAIN_DATABASE) | database_bit(TEMP_DATABASE),
                                          condition, name) > 0;
  return is_found ? load_relation(checker, entry.database, entry.name, *entry.type == 'v') : NULL;
}

const algt_relation *algt_catalog_relation(algt_checker *checker, const char *database,
                                           const char *name) {
  /* No listing need have told the version of this schema. */
  checker->used_unversioned = true;
  return find_relation(checker, database, name);
}

/* ---- Layouts ---- */

static algt_column_facts *fixed_column(algt_checker *checker, unsigned kinds, const char *label) {
  algt_column_facts column = {.label = catalog_keep_text(checker, label), .declared = kinds};
  return catalog_keep(checker, &column, sizeof column);
}

/* An index's expression is known if it is one call of a function. */
static algt_column_facts *indexed_expression(algt_checker *checker, const char *sql, size_t field) {
  algt_text token = algt_token_after(algt_token_find(algt_token_at(sql), "( "));
  for (; field > 0; field--)
    token = algt_token_after(algt_token_find(token, ", "));
  while (algt_token_is(token, "( "))
    token = algt_token_after(token);
  algt_text arguments = algt_token_group(algt_token_after(token));
  algt_text after = algt_token_after(arguments);
  while (algt_token_is(after, ") "))
    after = algt_token_after(after);
  if (*arguments.chars != '(' ||
      (after.size > 0 && !algt_token_is(after, ", asc desc collate where ")))
    return NULL;
  const char *name = algt_check_lower_case(checker, algt_text_of(algt_token_name(checker, token)));
  return fixed_column(checker, algt_function_named(name)->kinds,
                      algt_check_format(checker, "%s()", name));
}

static void add_field(algt_checker *checker, algt_buffer *fields, algt_column_facts *field) {
  algt_buffer_push(checker->cx, fields, &field, sizeof(void *));
}

/* The virtual columns come last. A record simply ends before them. */
static void add_columns_in_order(algt_checker *checker, algt_buffer *fields,
                                 const algt_relation *table) {
  for (int is_virtual = 0; is_virtual <= 1; is_virtual++) {
    for (int i = 0; i < table->column_count; i++) {
      if (table->columns[i].is_virtual == is_virtual)
        add_field(checker, fields, &table->columns[i]);
    }
  }
}

/* A table WITHOUT ROWID is laid out as the index of its primary key. */
static void read_fields(algt_checker *checker, algt_buffer *fields, const schema_entry *entry) {
  const algt_relation *table = load_relation(checker, entry->database, entry->table, false);
  if (!table)
    return;
  sqlite3_stmt *rows =
      algt_check_query(checker, algt_check_format(checker, "PRAGMA %w.index_xinfo(%w)",
                                                  entry->database, entry->name));
  for (size_t i = 0; algt_check_row(checker, rows); i++) {
    int cid = sqlite3_column_int(rows, XINFO_CID);
    if (cid == CID_ROWID)
      add_field(checker, fields, fixed_column(checker, ALGT_MAY_BE_PLAIN, "rowid"));
    else if (cid == CID_EXPRESSION)
      add_field(checker, fields, indexed_expression(checker, entry->sql, i));
    else
      add_field(checker, fields,
                cid >= 0 && cid < table->column_count ? &table->columns[cid] : NULL);
  }
  if (rows && fields->size == 0 && *entry->type == 't')
    add_columns_in_order(checker, fields, table);
  sqlite3_finalize(rows);
}

static const algt_layout *find_layout(const algt_catalog *catalog, algt_layout_key key) {
  const algt_layout *layout = catalog->layouts;
  while (layout && (layout->key.root != key.root || layout->key.databases != key.databases ||
                    strcmp(layout->key.name, key.name) != 0))
    layout = layout->next;
  return layout;
}

static const algt_layout *add_layout(algt_checker *checker, algt_layout_key key, bool is_table,
                                     const algt_buffer *fields) {
  key.name = catalog_keep_text(checker, key.name);
  algt_layout layout = {checker->catalog->layouts, key, is_table,
                        (int)(fields->size / sizeof(void *)),
                        catalog_keep(checker, fields->bytes, fields->size)};
  algt_layout *kept = catalog_keep(checker, &layout, sizeof layout);
  if (kept)
    checker->catalog->layouts = kept;
  return kept;
}

const algt_layout *algt_catalog_btree(algt_checker *checker, int database, int root) {
  algt_layout_key key = {root, (uint64_t)database, ""};
  const algt_layout *layout = find_layout(checker->catalog, key);
  if (layout || root <= 0 || database < 0)
    return layout;
  const char *name = database_name(checker, database);
  const char *condition = algt_check_format(checker, "rootpage = %u", (unsigned)root);
  schema_entry entry = {name, "table", "sqlite_master", "sqlite_master", ""};
  algt_buffer fields = {0};
  if (name && (root == 1 || find_entry(checker, &entry, name, condition, NULL)))
    read_fields(checker, &fields, &entry);
  return add_layout(checker, key, *entry.type == 't', &fields);
}

/* A listing gives only a trigger's name, which several databases may have. */
static const algt_relation *table_of_trigger(algt_checker *checker, algt_layout_key key) {
  schema_entry entry;
  if (find_entries(checker, &entry, key.databases, "type = 'trigger' AND name = ?", key.name) != 1)
    return NULL;
  algt_qualified_name table = algt_table_of_trigger(checker, entry.database, entry.sql);
  return find_relation(checker, table.database, table.name);
}

const algt_layout *algt_catalog_trigger(algt_checker *checker, const char *trigger) {
  algt_layout_key key = {0, checker->databases | database_bit(TEMP_DATABASE), trigger};
  const algt_layout *layout = find_layout(checker->catalog, key);
  if (layout)
    return layout;
  const algt_relation *table = table_of_trigger(checker, key);
  algt_buffer fields = {0};
  /* The new row of a view is whatever the statement gave, which the trigger may well convert. */
  for (int row = 0; table && row < (table->is_view ? 1 : 2); row++) {
    add_field(checker, &fields, NULL); /* the rowid */
    add_columns_in_order(checker, &fields, table);
  }
  return add_layout(checker, key, false, &fields);
}

/* A listing shows a virtual table only by its address, so this lists a query on one of ours. */
static void learn_virtual_table(algt_checker *checker, const char *name) {
  enum { MOST_FIELDS = 32 };
  sqlite3_stmt *explain = algt_check_query(
      checker, algt_check_format(checker, "EXPLAIN SELECT value, fraction FROM main.%s", name));
  size_t count;
  const algt_program *program = algt_read_listing(checker, &count, explain);
  sqlite3_finalize(explain);
  algt_layout_key key = {0, 0, ""};
  algt_column_facts *fields[MOST_FIELDS] = {0};
  unsigned kinds = ALGT_MAY_BE_STORED;
  for (int at = 0; count > 0 && at < program->size; at++) {
    const algt_instruction *in = &program->code[at];
    if (in->op.does == ALGT_DOES_OPEN_VIRTUAL)
      key.name = in->p4;
    if (in->op.gives == ALGT_GIVES_FIELD && in->p2 >= 0 && in->p2 < MOST_FIELDS) {
      fields[in->p2] = fixed_column(checker, kinds, algt_check_format(checker, "%s.value", name));
      kinds = ALGT_MAY_BE_PLAIN;
    }
  }
  if (*key.name)
    add_layout(checker, key, false, &(algt_buffer){(char *)fields, sizeof fields, sizeof fields});
}

const algt_layout *algt_catalog_virtual_table(algt_checker *checker, const char *listed) {
  algt_catalog *catalog = checker->catalog;
  if (!catalog->knows_virtual_tables) {
    for (const algt_table_kind *kind = algt_table_kinds; kind->name; kind++)
      learn_virtual_table(checker, kind->name);
  }
  catalog->knows_virtual_tables = true;
  return find_layout(catalog, (algt_layout_key){0, 0, listed});
}
