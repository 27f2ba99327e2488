/* Which column each field is, of the cursors and rows that a listing reads. */
#ifndef ALGT_LAYOUTS_H
#define ALGT_LAYOUTS_H

#include "check/catalog.h"

/* How a listing refers to a layout. */
typedef struct {
  int root;         /* of a table or an index; 0 for a virtual table, and -1 for a trigger */
  const char *name; /* of a trigger, or the address of a virtual table; otherwise "" */
} algt_layout_key;

/* The fields of a table, an index or a virtual table; or a trigger's old and new rows. */
typedef struct algt_layout {
  struct algt_layout *next;
  algt_layout_key key;
  bool is_table;
  int field_count;
  algt_column_facts **fields; /* some are NULL */
} algt_layout;

const algt_layout *algt_layout_of_btree(algt_checker *checker, int database, int root);
const algt_layout *algt_layout_of_virtual_table(algt_checker *checker,
                                                const algt_instruction *opener);
const algt_layout *algt_layout_of_trigger(algt_checker *checker, const char *trigger);

static inline algt_column_facts *algt_layout_field(const algt_layout *layout, int field) {
  return layout && field >= 0 && field < layout->field_count ? layout->fields[field] : NULL;
}

#endif
