#include "check/schemas.h"

/* ---- Memory that outlives the call ---- */

struct algt_kept_block {
  struct algt_kept_block *next;
  uint64_t bytes[];
};

static void *allocate_lasting(algt_checker *checker, size_t size) {
  void *memory = algt_check_ok(checker) ? sqlite3_malloc64(size) : NULL;
  if (!memory)
    algt_fail(checker->cx, ALGT_NO_MEMORY);
  return memory;
}

void *algt_schema_keep(algt_checker *checker, algt_schema *schema, const void *bytes, size_t size) {
  struct algt_kept_block *block = allocate_lasting(checker, sizeof *block + size);
  if (!block)
    return NULL;
  block->next = schema->known.memory;
  schema->known.memory = block;
  return size > 0 ? memcpy(block->bytes, bytes, size) : block->bytes;
}

const char *algt_schema_keep_text(algt_checker *checker, algt_schema *schema, const char *text) {
  const char *kept = algt_schema_keep(checker, schema, text, strlen(text) + 1);
  return kept ? kept : "";
}

void algt_schema_forget(algt_schema *schema) {
  for (struct algt_kept_block *block = schema->known.memory, *next; block; block = next) {
    next = block->next;
    sqlite3_free(block);
  }
  schema->known = (struct algt_schema_knowledge){0};
}

static void remove_schema(algt_schema **link) {
  algt_schema *schema = *link;
  *link = schema->next;
  algt_schema_forget(schema);
  sqlite3_free(schema);
}

void algt_catalog_clear(algt_catalog *catalog) {
  while (catalog->schemas)
    remove_schema(&catalog->schemas);
  algt_schema_forget(&catalog->listing);
  catalog->changes++;
}

void algt_catalog_begin_call(algt_catalog *catalog) {
  catalog->call++;
  catalog->is_listed = false;
  for (algt_schema *schema = catalog->schemas; schema; schema = schema->next)
    schema->now = (struct algt_schema_state){0};
}

/* ---- Which databases there are ---- */

uint64_t algt_database_bit(int number) {
  return number >= 0 && number < 64 ? UINT64_C(1) << number : 0;
}

/* Finds or adds it. The list is in the order of the numbers. */
static algt_schema *place_schema(algt_checker *checker, int number, const char *name) {
  algt_schema **link = &checker->catalog->schemas;
  while (*link && (*link)->number < number)
    link = &(*link)->next;
  if (*link && (*link)->number == number) {
    if (number <= ALGT_TEMP || strcmp((*link)->name, name) == 0)
      return *link;
    remove_schema(link);
  }
  size_t name_size = strlen(name) + 1;
  algt_schema *schema = allocate_lasting(checker, sizeof *schema + name_size);
  if (schema) {
    *schema = (algt_schema){*link, number, .name = memcpy(schema + 1, name, name_size)};
    *link = schema;
  }
  return schema;
}

algt_schema *algt_list_schemas(algt_checker *checker) {
  algt_catalog *catalog = checker->catalog;
  if (catalog->is_listed)
    return catalog->schemas;
  sqlite3_stmt *rows = algt_check_query(checker, "PRAGMA database_list");
  while (algt_check_row(checker, rows)) {
    const char *name = algt_check_text(checker, rows, 1);
    algt_schema *schema =
        algt_check_ok(checker) ? place_schema(checker, sqlite3_column_int(rows, 0), name) : NULL;
    if (schema)
      catalog->is_listed = schema->now.is_listed = true;
  }
  sqlite3_finalize(rows);
  if (!catalog->is_listed)
    algt_check_cannot_see(checker);
  for (algt_schema **link = &catalog->schemas; *link && algt_check_ok(checker);) {
    if ((*link)->number > ALGT_TEMP && !(*link)->now.is_listed)
      remove_schema(link);
    else
      link = &(*link)->next;
  }
  return catalog->schemas;
}

algt_schema *algt_schema_numbered(algt_checker *checker, int number) {
  if (number == ALGT_MAIN || number == ALGT_TEMP)
    return place_schema(checker, number, number == ALGT_MAIN ? "main" : "temp");
  algt_schema *schema = algt_list_schemas(checker);
  while (schema && schema->number != number)
    schema = schema->next;
  return schema;
}

/* ---- Versions ---- */

/* To wait for a file is in order if the statement is about to wait for it too. */
bool algt_may_read(const algt_checker *checker, const algt_schema *schema) {
  algt_read_effect effect = schema->now.read_effect;
  bool is_used = checker->statement_databases & algt_database_bit(schema->number);
  return !checker->is_guard || checker->look == ALGT_LOOK_READING || schema->number == ALGT_TEMP ||
         effect == ALGT_READ_IS_UNNOTICED || (effect == ALGT_READ_WAITS && is_used);
}

void algt_allow_query_to_read(const algt_checker *checker, algt_schema *schema) {
  if (!checker->writes && (checker->statement_databases & algt_database_bit(schema->number)))
    schema->now.read_effect = ALGT_READ_IS_UNNOTICED;
}

/* No other connection can change temp, and to query it would open it. */
void algt_schema_refresh(algt_checker *checker, algt_schema *schema) {
  if (schema->now.is_refreshed || schema->number == ALGT_TEMP)
    return;
  schema->now.is_refreshed = true;
  sqlite3_stmt *query = algt_check_query(
      checker, algt_check_format(checker, "SELECT 1 FROM %w.sqlite_master", schema->name));
  algt_check_row(checker, query);
  sqlite3_finalize(query);
}

static void expect_version(algt_checker *checker, algt_schema *schema, int cookie, int generation) {
  void *file = NULL;
  sqlite3_file_control(checker->db, schema->name, SQLITE_FCNTL_FILE_POINTER, &file);
  bool is_replaced = schema->has_version && file != schema->file;
  /* A new file can get the address of an old one. Only a guard sees each DETACH. */
  bool may_be_replaced =
      !checker->is_guard && schema->number > ALGT_TEMP && !schema->now.is_visited;
  /* The generation counts the times that the schema was loaded. To undo a change of any schema
  ** loads all of them again, but leaves one that has a committed cookie as it was. */
  bool may_be_undone = generation != schema->generation &&
                       (!schema->known.is_committed || algt_may_read(checker, schema));
  if (is_replaced || may_be_replaced || may_be_undone || cookie != schema->cookie)
    algt_schema_forget(schema);
  checker->catalog->changes += is_replaced;
  schema->has_version = schema->now.is_visited = true;
  schema->cookie = cookie;
  schema->generation = generation;
  schema->file = file;
}

void algt_expect_versions(algt_checker *checker, const algt_program *program) {
  for (const algt_instruction *in = program->code; in < program->code + program->size; in++) {
    algt_schema *schema =
        in->op.does == ALGT_DOES_TRANSACTION ? algt_schema_numbered(checker, in->p1) : NULL;
    if (!schema)
      continue;
    expect_version(checker, schema, in->p3, in->operand_count);
    if (algt_may_read(checker, schema))
      algt_schema_refresh(checker, schema);
  }
}

void algt_schema_visit(algt_checker *checker, algt_schema *schema) {
  if (schema->now.is_visited)
    return;
  const algt_program *program = algt_list_query(
      checker, algt_check_format(checker, "EXPLAIN SELECT 1 FROM %w.sqlite_master", schema->name));
  if (program)
    algt_expect_versions(checker, program);
  if (!schema->now.is_visited)
    algt_check_cannot_see(checker);
}
