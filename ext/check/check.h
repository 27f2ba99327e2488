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
**   module.c       rat_check, as a table and as a function
**   guard.c        rat_guard: what a guard checks, and when it may read a file
**   session.c      the self-test, and looking again before a finding counts
**   script.c       takes text apart into statements, with tokens.c
**   definitions.c  turns views, triggers and tables into statements that can be listed
**   misreadings.c  asks what each instruction reads, and words the findings
**   branches.c     leaves out code that cannot be reached
**   values.c       what a register may hold; calls are looked up in known_functions.c
**   layouts.c      which column a cursor's field is
**   catalog.c      tables and their columns; columns.c tells what one holds
**   schemas.c      the databases, and the version of each one's schema
**   flow.c         which instructions may have written a register
**   listing.c      the instructions, as opcodes.c describes them
*/
#ifndef ALGT_CHECK_H
#define ALGT_CHECK_H

#include "call/call.h"

/* Registers the table and the functions, and returns SQLite's code. After a failure, some of them
** may be left to remove. */
int algt_add_checker(sqlite3 *db);
void algt_remove_checker(sqlite3 *db);

#endif
