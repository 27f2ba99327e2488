/* What the registers and cursors of one program may hold.
**
** Every instruction either makes a value or passes one on, so a guess is the union of all that can
** reach its place. Only the places that are asked about, and those that feed them, are looked at.
*/
#ifndef ALGT_VALUES_H
#define ALGT_VALUES_H

#include "check/flow.h"
#include "check/layouts.h"

/* A statement to be checked. */
typedef struct {
  sqlite3_stmt *explain;
  algt_column_facts **parameters; /* from number 1; some are NULL */
  int parameter_count;
  algt_column_facts *destination; /* where its first result would be stored, or NULL */
  bool is_default;                /* of that column */
  bool is_trigger_step;
  bool is_the_users;        /* and not one that the checker wrote for a definition */
  const char *place;        /* for its findings */
  const char *only_trigger; /* if not NULL, the one program to look at */
} algt_statement;

/* All but the first four members start as zero bytes. */
typedef struct {
  algt_checker *checker;
  const algt_statement *statement;
  const algt_program *program;
  algt_flow *flow;

  const bool *is_reached; /* by address; NULL if all are */

  algt_buffer nodes, edges, changed;
  size_t expanded; /* the nodes before this one have all their edges */
  int *slots;      /* a hash table of the nodes */
  size_t slot_count;
} algt_values;

/* branches.c: leaves out the code after `1 != 1`, which is how ORMs write an empty list, and the
** code that a test of typeof keeps stored numbers from, as in the middle of a migration. */
void algt_skip_dead_branches(algt_values *values);

static inline bool algt_is_reached(const algt_values *values, int address) {
  return !values->is_reached || values->is_reached[address];
}

/* Each is about the moment before the instruction at `address`. */
algt_guess algt_guess_register(algt_values *values, int address, int reg);
algt_guess algt_guess_record(algt_values *values, int address, int reg, int field);
algt_guess algt_guess_cursor(algt_values *values, int address, int cursor, int field);

/* Of a cursor on a table or an index, or on a virtual table that is known; otherwise NULL. */
const algt_layout *algt_layout_of(algt_values *values, int address, int cursor);

#endif
