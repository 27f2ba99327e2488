/* What can be checked. Each of these adds to the checker's findings. */
#ifndef ALGT_STATEMENTS_H
#define ALGT_STATEMENTS_H

#include "check/values.h"

/* misreadings.c: finalizes the statement, which may be NULL. */
void algt_check_statement(algt_checker *checker, const algt_statement *statement);

/* script.c: any SQL, which must be terminated, and the types of its parameters. */
void algt_check_script(algt_checker *checker, algt_text sql, algt_text types);

/* definitions.c: the expressions of a CREATE or an ALTER, which its listing lacks. The statement
** must be one that prepares. */
void algt_check_definition(algt_checker *checker, const char *sql);
void algt_check_schema(algt_checker *checker);

#endif
