/* The SQL functions, as tables that entry.c registers. Each table ends with an empty entry. */
#ifndef ALGT_FUNCTIONS_H
#define ALGT_FUNCTIONS_H

#include "call/call.h"

/* SQLite's callbacks for an aggregate that is also a window function. */
typedef struct {
  void (*step)(sqlite3_context *context, int argc, sqlite3_value **argv);
  void (*inverse)(sqlite3_context *context, int argc, sqlite3_value **argv);
  void (*value)(sqlite3_context *context);
  void (*final)(sqlite3_context *context);
} algt_aggregate;

/* As both `min_args` and `max_args`: any count that no other row of that name takes. */
enum { ALGT_ANY_COUNT = -1 };

typedef struct algt_function {
  const char *name;
  int min_args, max_args;
  void (*body)(algt_call *call); /* reads the arguments and returns the result */
  union {                        /* what a shared body applies */
    algt_nat (*nat_unary)(algt_ctx *, algt_nat);
    algt_nat (*nat_binary)(algt_ctx *, algt_nat, algt_nat);
    bool (*extractor)(algt_ctx *, algt_nat *, algt_nat);
    algt_blob (*nat_to_blob)(algt_ctx *, algt_nat);
    algt_blob (*blob_unary)(algt_ctx *, algt_blob);
    algt_rat (*rat_binary)(algt_ctx *, algt_rat, algt_rat);
    algt_text (*printer)(algt_ctx *, algt_rat);
    algt_rounding rounding;
    int variant;
  };
  algt_small (*small_binary)(algt_small, algt_small); /* tried before the body, if given */
  const algt_aggregate *aggregate;                    /* in place of a body */
  bool may_change; /* in a later release, so that no index may hold its answers */
  bool takes_null; /* otherwise any NULL gives NULL */
} algt_function;

extern const algt_function algt_natural_functions[];
extern const algt_function algt_rational_functions[];
extern const algt_function algt_conversion_functions[];
extern const algt_function algt_total_functions[];
extern const algt_function algt_cell_functions[];
extern const algt_function algt_integer_functions[];
extern const algt_function algt_money_functions[];
extern const algt_function algt_statistic_functions[];
extern const algt_function algt_formula_functions[];

/* scalar.c: SQLite's callbacks for a function without, and with, `small_binary`. */
void algt_run_scalar(sqlite3_context *context, int argc, sqlite3_value **argv);
void algt_run_small_binary(sqlite3_context *context, int argc, sqlite3_value **argv);

/* collation.c */
#define ALGT_COLLATION "rational"
int algt_collate(void *db, int a_size, const void *a, int b_size, const void *b);

#endif
