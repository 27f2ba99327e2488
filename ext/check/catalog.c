#include "check/catalog.h"

#include "check/tokens.h"

/* The columns of PRAGMA table_xinfo, and a value of the last. */
enum { XINFO_NAME = 1, XINFO_TYPE = 2, XINFO_HIDDEN = 6, HIDDEN_VIRTUAL = 2 };

bool algt_load_entries(algt_checker *checker, algt_schema *schema) {
  struct algt_schema_knowledge *known = &schema->known;
  if (known->has_entries)
    return true;
  algt_allow_query_to_read(checker, schema);
  if (!algt_may_read(checker, schema)) {
    checker->is_incomplete = true;
    return false;
  }
  algt_buffer entries = {0};
  sqlite3_stmt *rows = algt_check_query(
      checker,
      algt_check_format(checker, "SELECT type, name, tbl_name, sql, rootpage FROM %w.sqlite_master",
                        schema->name));
  bool is_hidden = !rows;
  while (algt_check_row(checker, rows)) {
    algt_schema_entry entry = {.root = sqlite3_column_int(rows, 4)};
    const char **fields[] = {&entry.type, &entry.name, &entry.table, &entry.sql};
    for (int i = 0; i < 4; i++)
      *fields[i] = algt_schema_keep_text(checker, schema, algt_check_text(checker, rows, i));
    is_hidden |= !*entry.type;
    algt_buffer_push(checker->cx, &entries, &entry, sizeof entry);
  }
  sqlite3_finalize(rows);
  if (is_hidden) {
    algt_check_cannot_see(checker);
  } else if ((known->entries = algt_schema_keep(checker, schema, entries.bytes, entries.size))) {
    known->entry_count = entries.size / sizeof *known->entries;
    known->has_entries = true;
    known->is_committed = sqlite3_get_autocommit(checker->db);
  }
  return known->has_entries;
}

const algt_schema_entry *algt_find_entry(algt_checker *checker, algt_schema *schema,
                                         const char *types, const char *name) {
  algt_schema_visit(checker, schema);
  if (!schema->now.is_visited || !algt_load_entries(checker, schema))
    return NULL;
  algt_text wanted = algt_text_of(name);
  for (size_t i = 0; i < schema->known.entry_count; i++) {
    const algt_schema_entry *entry = &schema->known.entries[i];
    if (algt_is_same_name(wanted, entry->name) && algt_token_is(algt_text_of(entry->type), types))
      return entry;
  }
  return NULL;
}

static void read_columns(algt_checker *checker, algt_relation *relation) {
  algt_schema *schema = relation->schema;
  algt_buffer columns = {0};
  sqlite3_stmt *rows = algt_list_pragma(checker, schema->name, "table_xinfo", relation->name);
  for (algt_pragma_row row; algt_next_pragma_row(checker, rows, &row);) {
    const char *name = algt_schema_keep_text(checker, schema, row.texts[XINFO_NAME]);
    const char *label = algt_check_format(checker, "%s.%s", relation->name, name);
    algt_text type = algt_text_of(row.texts[XINFO_TYPE]);
    unsigned kinds = algt_kinds_of_type(type);
    algt_column_facts column = {.name = name,
                                .label = algt_schema_keep_text(checker, schema, label),
                                /* To read a view might take any time. */
                                .table = relation->is_view ? NULL : relation,
                                .declared = relation->is_view ? kinds & ALGT_MAY_BE_STORED : kinds,
                                .is_untyped = type.size == 0 || algt_is_same_name(type, "any"),
                                .is_virtual = row.integers[XINFO_HIDDEN] == HIDDEN_VIRTUAL,
                                .is_generated = row.integers[XINFO_HIDDEN] >= HIDDEN_VIRTUAL};
    algt_buffer_push(checker->cx, &columns, &column, sizeof column);
  }
  sqlite3_finalize(rows);
  relation->columns = algt_schema_keep(checker, schema, columns.bytes, columns.size);
  relation->column_count = relation->columns ? (int)(columns.size / sizeof *relation->columns) : 0;
}

const algt_relation *algt_load_relation(algt_checker *checker, algt_schema *schema,
                                        const char *name, bool is_view) {
  algt_relation *relation = schema->known.relations;
  while (relation && strcmp(relation->name, name) != 0)
    relation = relation->next;
  if (relation)
    return relation;
  algt_relation named = {schema->known.relations, schema,
                         algt_schema_keep_text(checker, schema, name), .is_view = is_view};
  relation = algt_schema_keep(checker, schema, &named, sizeof named);
  if (relation)
    read_columns(checker, relation);
  if (relation && relation->column_count > 0)
    return schema->known.relations = relation;
  if (!is_view) /* a view has no columns while it names a table that is not there */
    algt_check_cannot_see(checker);
  return NULL;
}

static const algt_relation *find_relation_in(algt_checker *checker, const char *database,
                                             const char *name) {
  algt_schema *schema = algt_list_schemas(checker);
  while (schema && !algt_is_same_name(algt_text_of(database), schema->name))
    schema = schema->next;
  const algt_schema_entry *entry = schema && schema->now.is_listed
                                       ? algt_find_entry(checker, schema, "table view ", name)
                                       : NULL;
  return entry ? algt_load_relation(checker, schema, entry->name, *entry->type == 'v') : NULL;
}

const algt_relation *algt_find_relation(algt_checker *checker, const char *database,
                                        const char *name) {
  const algt_relation *relation = find_relation_in(checker, database ? database : "temp", name);
  return relation || database ? relation : find_relation_in(checker, "main", name);
}
