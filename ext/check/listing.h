/* EXPLAIN's listing, with what differs between releases of SQLite smoothed away. */
#ifndef ALGT_LISTING_H
#define ALGT_LISTING_H

#include "check/known_functions.h"
#include "check/opcodes.h"
#include "tables/table.h"

typedef struct {
  algt_opcode op; /* a copy, corrected where the operands change the meaning */
  int p1, p2, p3, p5;
  const char *p4; /* where it is needed: a function's name, a type's, a trigger's... */
  int first_output, output_count; /* the registers that it writes */
  int operand_count;              /* of a call, or of a key */
  const algt_known_function *function;
  const algt_table_kind *table; /* if it opens one of our virtual tables */
} algt_instruction;

static inline bool algt_is_opcode(const algt_instruction *in, const char *name) {
  return strcmp(in->op.name, name) == 0;
}

/* The statement's own program, or that of a trigger or a foreign key's action. */
typedef struct {
  const algt_instruction *code;
  int size;
  const char *trigger; /* or NULL */
} algt_program;

/* Steps through an EXPLAIN statement. The first program is the statement's own. */
const algt_program *algt_read_listing(algt_checker *checker, size_t *count, sqlite3_stmt *explain);

/* The program of an EXPLAIN of the checker's own making, or NULL if it does not prepare. */
const algt_program *algt_list_query(algt_checker *checker, const char *explain);

/* A PRAGMA that describes a table or an index has all its rows as constants in its program. They
** are read from the listing, because to run the PRAGMA would lock the file. */
enum { ALGT_PRAGMA_COLUMNS = 7 };

typedef struct {
  int integers[ALGT_PRAGMA_COLUMNS];
  const char *texts[ALGT_PRAGMA_COLUMNS]; /* "" where a column is no text */
} algt_pragma_row;

sqlite3_stmt *algt_list_pragma(algt_checker *checker, const char *database, const char *pragma,
                               const char *name);
bool algt_next_pragma_row(algt_checker *checker, sqlite3_stmt *explain, algt_pragma_row *row);

#endif
