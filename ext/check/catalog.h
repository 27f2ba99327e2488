/* What the columns of a connection's tables hold. It is looked up on demand, and kept between
** calls. Whatever cannot be looked up is NULL, and nothing is known of it. */
#ifndef ALGT_CATALOG_H
#define ALGT_CATALOG_H

#include "check/checker.h"

typedef struct algt_relation algt_relation;

typedef struct {
  const char *name;
  const char *label;          /* for messages */
  const algt_relation *table; /* to read its first values from, or NULL if `declared` is all */
  unsigned declared;          /* the kinds that its type implies */
  bool is_untyped, is_virtual, is_generated;

  unsigned sampled;    /* the kinds that its first values imply */
  uint64_t sampled_in; /* that call; values may change between calls */
} algt_column_facts;

/* A table or a view. */
struct algt_relation {
  algt_relation *next;
  const char *database, *name;
  bool is_view;
  int column_count;
  algt_column_facts *columns;
};

/* It starts as all zero bytes. */
typedef struct algt_catalog {
  struct algt_catalog_block *memory;
  algt_relation *relations;
  struct algt_layout *layouts;
  int versions[2][2]; /* of the schemas main and temp */
  bool knows_our_tables;
  uint64_t sought_json_in; /* that call */
  uint64_t call;           /* the number of the current call, from 1 */
} algt_catalog;

void algt_catalog_clear(algt_catalog *catalog);

/* Forgets everything unless a database's schema still has the version that a listing gives. */
void algt_catalog_expect(algt_checker *checker, int database, int cookie, int generation);

/* Without a database, it is the one that SQLite would take the name for. */
const algt_relation *algt_catalog_relation(algt_checker *checker, const char *database,
                                           const char *name);

/* ---- For layouts.c, which has told the catalog of its listing's versions ---- */

/* A copy that lasts as long as the catalog, or NULL after a failure. */
void *algt_catalog_keep(algt_checker *checker, const void *bytes, size_t size);
const char *algt_catalog_keep_text(algt_checker *checker, const char *text);

enum { ALGT_MAIN, ALGT_TEMP };
uint64_t algt_database_bit(int number);

/* Or NULL. */
const char *algt_database_name(algt_checker *checker, int number);

/* A row of sqlite_master. */
typedef struct {
  const char *database, *type, *name, *table, *sql;
} algt_schema_entry;

/* The condition may have a parameter, which gets the name. */
bool algt_find_entry(algt_checker *checker, algt_schema_entry *entry, const char *database,
                     const char *condition, const char *name);

/* Looks in a set of databases, but for one that is not open yet. Returns how many have the entry,
** and sets the last. */
int algt_find_entries(algt_checker *checker, algt_schema_entry *entry, uint64_t databases,
                      const char *condition, const char *name);

const algt_relation *algt_find_relation(algt_checker *checker, const char *database,
                                        const char *name);
const algt_relation *algt_load_relation(algt_checker *checker, const char *database,
                                        const char *name, bool is_view);

/* ---- columns.c ---- */

unsigned algt_kinds_of_type(algt_text declared_type);

/* May read the column's first values. Takes NULL too. */
algt_guess algt_guess_column(algt_checker *checker, algt_column_facts *column);

#endif
