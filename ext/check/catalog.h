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
  bool is_virtual, is_generated;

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

/* How a listing refers to a layout. */
typedef struct {
  int root; /* of a table or an index; otherwise 0 */
  uint64_t
      databases;    /* its number; for a trigger, the set that it was looked for in; otherwise 0 */
  const char *name; /* of a trigger, or the address of a virtual table; otherwise "" */
} algt_layout_key;

/* The fields of a table, an index or one of our virtual tables; or a trigger's old and new rows. */
typedef struct algt_layout {
  struct algt_layout *next;
  algt_layout_key key;
  bool is_table;
  int field_count;
  algt_column_facts **fields; /* some are NULL */
} algt_layout;

/* It starts as all zero bytes. */
typedef struct algt_catalog {
  struct algt_catalog_block *memory;
  algt_relation *relations;
  algt_layout *layouts;
  int versions[2][2]; /* of the schemas main and temp */
  bool knows_virtual_tables;
  uint64_t call; /* the number of the current call, from 1 */

} algt_catalog;

void algt_catalog_clear(algt_catalog *catalog);

/* Forgets everything unless a database's schema still has the version that a listing gives. */
void algt_catalog_expect(algt_checker *checker, int database, int cookie, int generation);

const algt_layout *algt_catalog_btree(algt_checker *checker, int database, int root);
const algt_layout *algt_catalog_virtual_table(algt_checker *checker, const char *listed);
const algt_layout *algt_catalog_trigger(algt_checker *checker, const char *trigger);

/* Without a database, it is the one that SQLite would take the name for. */
const algt_relation *algt_catalog_relation(algt_checker *checker, const char *database,
                                           const char *name);

static inline algt_column_facts *algt_layout_field(const algt_layout *layout, int field) {
  return layout && field >= 0 && field < layout->field_count ? layout->fields[field] : NULL;
}

/* ---- columns.c ---- */

unsigned algt_kinds_of_type(algt_text declared_type);

/* May read the column's first values. Takes NULL too. */
algt_guess algt_guess_column(algt_checker *checker, algt_column_facts *column);

#endif
