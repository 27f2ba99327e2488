#include "check/layouts.h"

#include "check/listing.h"
#include "check/tokens.h"
#include "tables/table.h"

/* A column of PRAGMA index_xinfo, and its special values. */
enum { XINFO_CID = 1, CID_ROWID = -1, CID_EXPRESSION = -2 };

static algt_column_facts *fixed_column(algt_checker *checker, unsigned kinds, const char *label) {
  algt_column_facts column = {.label = algt_catalog_keep_text(checker, label), .declared = kinds};
  return algt_catalog_keep(checker, &column, sizeof column);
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
static void read_fields(algt_checker *checker, algt_buffer *fields,
                        const algt_schema_entry *entry) {
  const algt_relation *table = algt_load_relation(checker, entry->database, entry->table, false);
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
  key.name = algt_catalog_keep_text(checker, key.name);
  algt_layout layout = {checker->catalog->layouts, key, is_table,
                        (int)(fields->size / sizeof(void *)),
                        algt_catalog_keep(checker, fields->bytes, fields->size)};
  algt_layout *kept = algt_catalog_keep(checker, &layout, sizeof layout);
  if (kept)
    checker->catalog->layouts = kept;
  return kept;
}

const algt_layout *algt_layout_of_btree(algt_checker *checker, int database, int root) {
  algt_layout_key key = {root, (uint64_t)database, ""};
  const algt_layout *layout = find_layout(checker->catalog, key);
  if (layout || root <= 0 || database < 0)
    return layout;
  const char *name = algt_database_name(checker, database);
  const char *condition = algt_check_format(checker, "rootpage = %u", (unsigned)root);
  algt_schema_entry entry = {name, "table", "sqlite_master", "sqlite_master", ""};
  algt_buffer fields = {0};
  if (name && (root == 1 || algt_find_entry(checker, &entry, name, condition, NULL)))
    read_fields(checker, &fields, &entry);
  return add_layout(checker, key, *entry.type == 't', &fields);
}

/* A listing gives only a trigger's name, which several databases may have. */
static const algt_relation *table_of_trigger(algt_checker *checker, algt_layout_key key) {
  algt_schema_entry entry;
  if (algt_find_entries(checker, &entry, key.databases, "type = 'trigger' AND name = ?",
                        key.name) != 1)
    return NULL;
  algt_qualified_name table = algt_table_of_trigger(checker, entry.database, entry.sql);
  return algt_find_relation(checker, table.database, table.name);
}

const algt_layout *algt_layout_of_trigger(algt_checker *checker, const char *trigger) {
  algt_layout_key key = {0, checker->databases | algt_database_bit(ALGT_TEMP), trigger};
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

/* A listing shows a virtual table only by its address, so this lists a query on it. Its column
** `value` has the given kinds, and one other is plain. */
static void learn_virtual_table(algt_checker *checker, const char *name, unsigned kinds,
                                const char *plain) {
  enum { MOST_FIELDS = 32 };
  sqlite3_stmt *explain = algt_check_query(
      checker, algt_check_format(checker, "EXPLAIN SELECT value, %s FROM main.%s", plain, name));
  size_t count;
  const algt_program *program = algt_read_listing(checker, &count, explain);
  sqlite3_finalize(explain);
  algt_layout_key key = {0, 0, ""};
  algt_column_facts *fields[MOST_FIELDS] = {0};
  for (int at = 0; count > 0 && at < program->size; at++) {
    const algt_instruction *in = &program->code[at];
    if (in->op.does == ALGT_DOES_OPEN_VIRTUAL)
      key.name = in->p4;
    if (in->op.gives == ALGT_GIVES_FIELD && in->p2 >= 0 && in->p2 < MOST_FIELDS) {
      fields[in->p2] = fixed_column(checker, kinds, algt_check_format(checker, "%s.value", name));
      kinds = ALGT_MAY_BE_PLAIN;
    }
  }
  if (*key.name && !find_layout(checker->catalog, key))
    add_layout(checker, key, false, &(algt_buffer){(char *)fields, sizeof fields, sizeof fields});
}

const algt_layout *algt_layout_of_virtual_table(algt_checker *checker, const char *listed) {
  algt_catalog *catalog = checker->catalog;
  for (const algt_table_kind *kind = algt_table_kinds; kind->name && !catalog->knows_our_tables;
       kind++)
    learn_virtual_table(checker, kind->name, ALGT_MAY_BE_STORED, "fraction");
  catalog->knows_our_tables = true;
  /* Only if the SQL names them: once used, they crash SQLite after a sqlite3_deserialize(). */
  static const char *const json_tables[] = {"json_each", "json_tree", NULL};
  for (const char *const *name = json_tables; *name && catalog->sought_json_in != catalog->call;
       name++) {
    if (algt_mentions(checker->sql, *name))
      learn_virtual_table(checker, *name, ALGT_MAY_BE_PLAIN, "atom");
  }
  catalog->sought_json_in = catalog->call;
  return find_layout(catalog, (algt_layout_key){0, 0, listed});
}
