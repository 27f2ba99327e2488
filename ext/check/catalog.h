/* The tables of a schema, and what their columns hold. They are looked up on demand. Whatever
** cannot be looked up is NULL, and nothing is known of it.
**
** Only two things here read a file: the rows of sqlite_master, and the first values of a column.
*/
#ifndef ALGT_CATALOG_H
#define ALGT_CATALOG_H

#include "check/schemas.h"

typedef struct algt_relation algt_relation;

typedef struct {
  const char *name;
  const char *label;          /* for messages */
  const algt_relation *table; /* to read its first values from, or NULL if `declared` is all */
  unsigned declared;          /* the kinds that its type implies */
  bool is_untyped, is_virtual, is_generated;

  unsigned sampled;    /* the kinds that its first values imply */
  uint64_t sampled_in; /* that call; values may change between calls */
  unsigned learned;    /* the same from an earlier call, for when the file may not be read */
  bool is_learned;     /* and there is no reason yet to learn it again */
} algt_column_facts;

/* A table or a view. */
struct algt_relation {
  algt_relation *next;
  algt_schema *schema;
  const char *name;
  bool is_view;
  int column_count;
  algt_column_facts *columns;
};

/* A row of sqlite_master. */
typedef struct algt_schema_entry {
  const char *type, *name, *table, *sql;
  int root;
} algt_schema_entry;

/* Makes the schema's entries known, if it can. Its version must be current. */
bool algt_load_entries(algt_checker *checker, algt_schema *schema);

/* The entry with a name, whose type is one of some words that each have a space after them. */
const algt_schema_entry *algt_find_entry(algt_checker *checker, algt_schema *schema,
                                         const char *types, const char *name);

const algt_relation *algt_load_relation(algt_checker *checker, algt_schema *schema,
                                        const char *name, bool is_view);

/* Without a database, it looks in temp and then in main. */
const algt_relation *algt_find_relation(algt_checker *checker, const char *database,
                                        const char *name);

/* ---- columns.c ---- */

unsigned algt_kinds_of_type(algt_text declared_type);

/* May read the column's first values. Takes NULL too. */
algt_guess algt_guess_column(algt_checker *checker, algt_column_facts *column);

/* Reads all that is needed to check statements on a schema later, when its file may not be read:
** its entries, and the first values of the columns whose type says nothing. */
void algt_learn_schema(algt_checker *checker, algt_schema *schema);

#endif
