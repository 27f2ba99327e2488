/* The databases of a connection: which version of each schema is current, and whether its file may
** be read now. What is known of a schema is kept between calls, until its version changes. */
#ifndef ALGT_SCHEMAS_H
#define ALGT_SCHEMAS_H

#include "check/listing.h"

enum { ALGT_MAIN, ALGT_TEMP };

/* What a guard's read of a file would do to the program. guard.c decides that in each call. */
typedef enum {
  ALGT_READ_IS_NOTICED, /* the connection would keep a lock that it does not have yet */
  ALGT_READ_WAITS,      /* another connection has locked the file */
  ALGT_READ_IS_UNNOTICED,
} algt_read_effect;

typedef struct algt_schema {
  struct algt_schema *next;
  int number; /* as listings give it */
  const char *name;

  /* The version. The file is there because ATTACH and sqlite3_deserialize() may put another in its
  ** place, whose schema has the same numbers. */
  bool has_version;
  int cookie, generation;
  const void *file;

  /* What has been learned of that version, by catalog.c, layouts.c and columns.c. */
  struct algt_schema_knowledge {
    struct algt_kept_block *memory;
    const struct algt_schema_entry *entries;
    size_t entry_count;
    bool has_entries;
    bool is_committed; /* the entries were read outside a transaction */
    bool has_untyped_tables;
    struct algt_relation *relations;
    struct algt_layout *layouts;
  } known;

  /* What holds for the current call only. */
  struct algt_schema_state {
    bool is_listed;    /* by PRAGMA database_list */
    bool is_visited;   /* so the version above is the one that the connection has loaded */
    bool is_refreshed; /* the connection has had its chance to load a newer one */
    /* guard.c sets these. */
    bool has_lock;
    bool keeps_lock; /* it has none for a transaction, but never gives one back */
    algt_read_effect read_effect;
  } now;
} algt_schema;

/* It starts as all zero bytes. */
typedef struct algt_catalog {
  algt_schema *schemas;
  algt_schema listing; /* no database: it holds the layouts that are good for one listing only */
  bool is_listed;      /* in the current call */
  unsigned changes;    /* counts those that the versions may not show */
  uint64_t call;       /* the number of the current call, from 1 */
} algt_catalog;

void algt_catalog_begin_call(algt_catalog *catalog);
void algt_catalog_clear(algt_catalog *catalog);

/* Frees what is known of a schema. */
void algt_schema_forget(algt_schema *schema);

/* A copy that lasts until then. After a failure it is NULL, or "" for text. */
void *algt_schema_keep(algt_checker *checker, algt_schema *schema, const void *bytes, size_t size);
const char *algt_schema_keep_text(algt_checker *checker, algt_schema *schema, const char *text);

uint64_t algt_database_bit(int number);

/* The first of all the schemas. That of temp is among them before it is open, but is not listed. */
algt_schema *algt_list_schemas(algt_checker *checker);

/* Or NULL. */
algt_schema *algt_schema_numbered(algt_checker *checker, int number);

bool algt_may_read(const algt_checker *checker, const algt_schema *schema);

/* For what there was no chance to learn: a query is about to take the file's lock itself. */
void algt_allow_query_to_read(const algt_checker *checker, algt_schema *schema);

/* Reads the file, which makes the connection load a schema that another one has changed. */
void algt_schema_refresh(algt_checker *checker, algt_schema *schema);

/* Takes the versions from a statement's own program, and forgets what was known of other versions.
** Nothing that was looked up before may be used afterwards. */
void algt_expect_versions(algt_checker *checker, const algt_program *program);

/* Does the same for one schema, unless a listing in this call has already given its version. */
void algt_schema_visit(algt_checker *checker, algt_schema *schema);

#endif
