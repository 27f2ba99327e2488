/* rat_check: finds where SQLite's own code would misread a stored number. docs/checker.md says
** what counts as that.
**
** It reads the program that EXPLAIN lists for a statement, and follows values through it. SQLite
** may change that listing in any release, so:
**
** - No answer of the extension depends on this folder.
** - What is not known is not reported. A false alarm is worse than a miss.
** - The checker first tries itself on statements whose verdict is known.
**
** A call goes down this list:
**
**   module.c       the table, the function, and the self-test
**   script.c       takes text apart into statements, with tokens.c
**   definitions.c  turns views, triggers and tables into statements that can be listed
**   misreadings.c  asks what each instruction reads, and words the findings
**   branches.c     leaves out code that cannot be reached
**   values.c       what a register may hold; calls are looked up in known_functions.c
**   layouts.c      which column a cursor's field is
**   catalog.c      tables and their columns; columns.c tells what one holds
**   flow.c         which instructions may have written a register
**   listing.c      the instructions, as opcodes.c describes them
*/
#ifndef ALGT_CHECK_H
#define ALGT_CHECK_H

#include "call/call.h"

extern const sqlite3_module algt_check_module;

/* Registers rat_check(sql, types), which gives the findings as one text. */
int algt_add_check_function(sqlite3 *db);

#endif
