#include "check/layouts.h"

#include "check/tokens.h"

/* A column of PRAGMA index_xinfo, and its special values. */
enum { XINFO_CID = 1, CID_ROWID = -1, CID_EXPRESSION = -2 };

static algt_column_facts *fixed_column(algt_checker *checker, algt_schema *schema, unsigned kinds,
                                       const char *label) {
  algt_column_facts column = {.label = algt_schema_keep_text(checker, schema, label),
                              .declared = kinds};
  return algt_schema_keep(checker, schema, &column, sizeof column);
}

/* An index's expression is known if it is one call of a function. */
static algt_column_facts *indexed_expression(algt_checker *checker, algt_schema *schema,
                                             const char *sql, size_t field) {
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
  return fixed_column(checker, schema, algt_function_named(name)->kinds,
                      algt_check_format(checker, "from %s()", name));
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
static bool read_fields(algt_checker *checker, algt_buffer *fields, algt_schema *schema,
                        const algt_schema_entry *entry) {
  const algt_relation *table = algt_load_relation(checker, schema, entry->table, false);
  if (!table)
    return false;
  sqlite3_stmt *rows = algt_list_pragma(checker, schema->name, "index_xinfo", entry->name);
  algt_pragma_row row;
  for (size_t i = 0; algt_next_pragma_row(checker, rows, &row); i++) {
    int cid = row.integers[XINFO_CID];
    if (cid == CID_EXPRESSION && !*entry->sql) { /* only sqlite_master has the expression */
      sqlite3_finalize(rows);
      return false;
    }
    if (cid == CID_ROWID)
      add_field(checker, fields, fixed_column(checker, schema, ALGT_MAY_BE_PLAIN, "rowid"));
    else if (cid == CID_EXPRESSION)
      add_field(checker, fields, indexed_expression(checker, schema, entry->sql, i));
    else
      add_field(checker, fields,
                cid >= 0 && cid < table->column_count ? &table->columns[cid] : NULL);
  }
  if (rows && fields->size == 0 && *entry->type == 't')
    add_columns_in_order(checker, fields, table);
  sqlite3_finalize(rows);
  return fields->size > 0;
}

static const algt_layout *find_layout(const algt_schema *schema, algt_layout_key key) {
  const algt_layout *layout = schema->known.layouts;
  while (layout && (layout->key.root != key.root || strcmp(layout->key.name, key.name) != 0))
    layout = layout->next;
  return layout;
}

static const algt_layout *add_layout(algt_checker *checker, algt_schema *schema,
                                     algt_layout_key key, bool is_table,
                                     const algt_buffer *fields) {
  key.name = algt_schema_keep_text(checker, schema, key.name);
  algt_layout layout = {schema->known.layouts, key, is_table, (int)(fields->size / sizeof(void *)),
                        algt_schema_keep(checker, schema, fields->bytes, fields->size)};
  algt_layout *kept = algt_schema_keep(checker, schema, &layout, sizeof layout);
  if (kept)
    schema->known.layouts = kept;
  return kept;
}

/* ---- Without sqlite_master, which a guard may have had no chance to read ---- */

static bool opens_btree(algt_checker *checker, const char *sql, const char *opcode, int root) {
  const algt_program *program = algt_list_query(checker, sql);
  for (int at = 0; program && at < program->size; at++) {
    const algt_instruction *in = &program->code[at];
    if (algt_is_opcode(in, opcode) && in->p2 == root)
      return true;
  }
  return false;
}

/* A view is none. This asks only the schema that the connection has loaded. */
static bool is_table_of(algt_checker *checker, const algt_schema *schema, const char *name) {
  int rc = sqlite3_table_column_metadata(checker->db, schema->name, name, NULL, NULL, NULL, NULL,
                                         NULL, NULL);
  if (rc != SQLITE_OK && rc != SQLITE_ERROR && rc != SQLITE_BUSY)
    algt_check_fail(checker, rc, sqlite3_errstr(rc));
  return rc == SQLITE_OK;
}

/* Its name is NULL if the b-tree is neither the table nor one of its indexes. */
static algt_schema_entry entry_within(algt_checker *checker, const algt_schema *schema,
                                      const char *table, int root) {
  enum { INDEX_NAME = 1, INDEX_ORIGIN = 3 };
  /* This does not prepare for a table WITHOUT ROWID, which is the index of its primary key. */
  const char *scan = algt_check_format(checker, "EXPLAIN SELECT _rowid_ FROM %w.%w NOT INDEXED",
                                       schema->name, table);
  if (opens_btree(checker, scan, "OpenRead", root))
    return (algt_schema_entry){"table", table, table, "", root};
  algt_schema_entry entry = {"index", NULL, table, "", root};
  /* REINDEX is a write, whose listing would show in changes(). */
  sqlite3_stmt *rows =
      checker->writes ? algt_list_pragma(checker, schema->name, "index_list", table) : NULL;
  for (algt_pragma_row row; !entry.name && algt_next_pragma_row(checker, rows, &row);) {
    const char *index = row.texts[INDEX_NAME];
    const char *rebuild = algt_check_format(checker, "EXPLAIN REINDEX %w.%w", schema->name, index);
    if (opens_btree(checker, rebuild, "OpenWrite", root)) {
      entry.name = index;
      entry.type = strcmp(row.texts[INDEX_ORIGIN], "pk") == 0 ? "table" : "index";
    }
  }
  sqlite3_finalize(rows);
  return entry;
}

/* Tries the tables that the SQL names. Listings read no file, and confirm each name. */
static const algt_layout *layout_by_name(algt_checker *checker, algt_schema *schema,
                                         algt_layout_key key) {
  for (algt_text word = algt_token_at(checker->sql.chars);
       word.size > 0 && algt_check_step(checker); word = algt_token_after(word)) {
    if (!algt_token_is(word, "from join into update abort fail ignore replace rollback "))
      continue;
    const char *table = algt_read_qualified_name(checker, algt_token_after(word)).name;
    if (!is_table_of(checker, schema, table))
      continue;
    algt_schema_entry entry = entry_within(checker, schema, table, key.root);
    algt_buffer fields = {0};
    if (entry.name && read_fields(checker, &fields, schema, &entry))
      return add_layout(checker, schema, key, *entry.type == 't', &fields);
  }
  return NULL;
}

/* ---- The three kinds of layout ---- */

const algt_layout *algt_layout_of_btree(algt_checker *checker, int database, int root) {
  static const algt_schema_entry master = {"table", "sqlite_master", "sqlite_master", "", 1};
  algt_layout_key key = {root, ""};
  algt_schema *schema = root > 0 ? algt_schema_numbered(checker, database) : NULL;
  const algt_layout *layout = schema ? find_layout(schema, key) : NULL;
  if (schema && !layout && !schema->known.has_entries && !algt_may_read(checker, schema))
    layout = layout_by_name(checker, schema, key);
  if (layout || !schema || (root != master.root && !algt_load_entries(checker, schema)))
    return layout;
  const algt_schema_entry *entry = &master;
  for (size_t i = 0; entry->root != root && i < schema->known.entry_count; i++)
    entry = &schema->known.entries[i];
  algt_buffer fields = {0};
  if (entry->root == root && read_fields(checker, &fields, schema, entry))
    return add_layout(checker, schema, key, *entry->type == 't', &fields);
  /* Unless it is hidden, another connection has changed the schema since the listing. */
  if (checker->had_stale_schema)
    checker->is_incomplete = true;
  else
    algt_check_cannot_see(checker);
  return NULL;
}

/* A listing gives only a trigger's name, which several databases may have. */
static const algt_relation *table_of_trigger(algt_checker *checker, const char *trigger) {
  uint64_t databases = checker->databases | algt_database_bit(ALGT_TEMP);
  algt_qualified_name table = {0};
  int count = 0;
  for (algt_schema *schema = algt_list_schemas(checker); schema; schema = schema->next) {
    const algt_schema_entry *entry;
    if (schema->now.is_listed && (databases & algt_database_bit(schema->number)) &&
        (entry = algt_find_entry(checker, schema, "trigger ", trigger))) {
      table = algt_table_of_trigger(checker, schema->name, entry->sql);
      count++;
    }
  }
  return count == 1 ? algt_find_relation(checker, table.database, table.name) : NULL;
}

const algt_layout *algt_layout_of_trigger(algt_checker *checker, const char *trigger) {
  algt_schema *listing = &checker->catalog->listing;
  algt_layout_key key = {-1, trigger};
  const algt_layout *layout = find_layout(listing, key);
  if (layout)
    return layout;
  const algt_relation *table = table_of_trigger(checker, trigger);
  algt_buffer fields = {0};
  /* The new row of a view is whatever the statement gave, which the trigger may well convert. */
  for (int row = 0; table && row < (table->is_view ? 1 : 2); row++) {
    add_field(checker, &fields, NULL); /* the rowid */
    add_columns_in_order(checker, &fields, table);
  }
  return add_layout(checker, listing, key, false, &fields);
}

/* Finds the address that a listing gives a table of JSON, by listing a query on it. To do so
** connects the table, and one that is connected crashes SQLite after a sqlite3_deserialize(). So
** this is only for a table that the SQL names. */
static const char *address_of_json_table(algt_checker *checker, const char *name) {
  algt_text token = algt_token_at(algt_mentions(checker->sql, name) ? checker->sql.chars : "");
  while (token.size > 0 &&
         (*token.chars == '\'' ||
          !algt_is_same_name(algt_text_of(algt_token_name(checker, token)), name)))
    token = algt_token_after(token);
  if (token.size == 0)
    return "";
  const algt_program *program =
      algt_list_query(checker, algt_check_format(checker, "EXPLAIN SELECT 1 FROM main.%s", name));
  for (int at = 0; program && at < program->size; at++) {
    if (program->code[at].op.does == ALGT_DOES_OPEN_VIRTUAL)
      return program->code[at].p4;
  }
  return "";
}

const algt_layout *algt_layout_of_virtual_table(algt_checker *checker,
                                                const algt_instruction *opener) {
  enum { JSON_VALUE = 1, JSON_ATOM = 3 };
  algt_schema *listing = &checker->catalog->listing;
  algt_layout_key key = {0, opener->p4};
  const algt_layout *layout = find_layout(listing, key);
  if (layout)
    return layout;
  algt_column_facts *fields[ALGT_COLUMN_COUNT] = {0};
  algt_column_facts *plain = fixed_column(checker, listing, ALGT_MAY_BE_PLAIN, "");
  if (opener->table) {
    fields[ALGT_COLUMN_FRACTION] = plain;
    fields[algt_number_of_value_column(opener->table)] =
        fixed_column(checker, listing, ALGT_MAY_BE_STORED,
                     algt_check_format(checker, "%s.value", opener->table->name));
  } else if (*key.name && (strcmp(key.name, address_of_json_table(checker, "json_each")) == 0 ||
                           strcmp(key.name, address_of_json_table(checker, "json_tree")) == 0)) {
    fields[JSON_VALUE] = fields[JSON_ATOM] = plain;
  }
  return add_layout(checker, listing, key, false,
                    &(algt_buffer){(char *)fields, sizeof fields, sizeof fields});
}
