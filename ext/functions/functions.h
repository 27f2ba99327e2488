/* The SQL functions, as tables that entry.c registers. Each table ends with an empty entry. */
#ifndef ALGT_FUNCTIONS_H
#define ALGT_FUNCTIONS_H

#include "call/call.h"

typedef void algt_callback(sqlite3_context *context, int argc, sqlite3_value **argv);

/* SQLite's callbacks for an aggregate that is also a window function. */
typedef struct {
  algt_callback *step, *inverse;
  void (*value)(sqlite3_context *context);
  void (*final)(sqlite3_context *context);
  void *(*create_data)(const struct algt_function *); /* if its user data is not its entry */
  void (*destroy_data)(void *data);
} algt_aggregate;

typedef struct algt_function {
  const char *name;
  int min_args, max_args;        /* both -1 for any number */
  void (*body)(algt_call *call); /* reads the arguments and returns the result */
  union {                        /* what a shared body applies */
    algt_nat (*nat_unary)(algt_ctx *, algt_nat);
    algt_nat (*nat_binary)(algt_ctx *, algt_nat, algt_nat);
    bool (*extractor)(algt_ctx *, algt_nat *, algt_nat);
    algt_blob (*nat_to_blob)(algt_ctx *, algt_nat);
    algt_blob (*blob_unary)(algt_ctx *, algt_blob);
    algt_text (*printer)(algt_ctx *, algt_rat);
    algt_rounding rounding;
    int variant;
  };
  algt_callback *run;              /* in place of algt_run_scalar(): tries small fractions first */
  const algt_aggregate *aggregate; /* in place of a body */
  bool may_change;                 /* its answers may change in a later release: no index */
  bool takes_null;                 /* otherwise any NULL gives NULL */
} algt_function;

extern const algt_function algt_natural_functions[];
extern const algt_function algt_rational_functions[];
extern const algt_function algt_conversion_functions[];
extern const algt_function algt_total_functions[];
extern const algt_function algt_cell_functions[];
extern const algt_function algt_integer_functions[];
extern const algt_function algt_money_functions[];
extern const algt_function algt_numeric_functions[];
extern const algt_function algt_statistic_functions[];
extern const algt_function algt_formula_functions[];

/* An aggregate's state, zeroed at first; or NULL, with the error reported. */
ALGT_INLINE void *algt_aggregate_state(sqlite3_context *context, int size) {
  void *state = sqlite3_aggregate_context(context, size);
  if (!state)
    sqlite3_result_error_nomem(context);
  return state;
}

/* scalar.c: runs the body of a scalar function. */
void algt_run_scalar(sqlite3_context *context, int argc, sqlite3_value **argv);

/* collation.c */
#define ALGT_COLLATION "rational"
int algt_collate(void *db, int a_size, const void *a, int b_size, const void *b);

#endif
