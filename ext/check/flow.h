/* The paths through one program: which instructions may have written a register, or a cursor.
**
** SQLite reuses registers, so that depends on the place. Each question is answered by walking the
** branches backwards from there, which needs no memory for each pair of a place and a register.
*/
#ifndef ALGT_FLOW_H
#define ALGT_FLOW_H

#include "check/listing.h"

typedef struct algt_flow algt_flow;

typedef struct {
  const int *items;
  int count;
} algt_addresses;

/* NULL after a failure. */
algt_flow *algt_flow_of(algt_checker *checker, const algt_program *program);

/* The instructions whose output may be in a register just before `address`. The answer lasts until
** the next question, and may have repeats. */
algt_addresses algt_flow_writers(algt_flow *flow, int address, int reg);

/* The instruction that opened a cursor, or the cursor that it duplicates; or NULL. */
const algt_instruction *algt_flow_opener(const algt_flow *flow, int address, int cursor);

/* The inserts into what the instruction at an address opened. */
algt_addresses algt_flow_inserts(const algt_flow *flow, int opener);

typedef enum { ALGT_MAY_JUMP, ALGT_ALWAYS_JUMPS, ALGT_NEVER_JUMPS, ALGT_NOT_FOLLOWED } algt_branch;

/* By address: whether it is reached, given what each branch does. NULL after a failure. */
const bool *algt_flow_reached(algt_flow *flow, const algt_branch *branches);

#endif
