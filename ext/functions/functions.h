/* The SQL functions, as tables that entry.c registers. Each table ends with an empty entry. */
#ifndef ALGT_FUNCTIONS_H
#define ALGT_FUNCTIONS_H

#include "call/call.h"
#include "total/total.h"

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
  };
  algt_small (*small_binary)(algt_small, algt_small); /* tried before the body, if given */
  bool takes_null;                                    /* otherwise any NULL gives NULL */
} algt_function;

extern const algt_function algt_natural_functions[];
extern const algt_function algt_rational_functions[];
extern const algt_function algt_conversion_functions[];

/* scalar.c: SQLite's callbacks for a function without, and with, `small_binary`. */
void algt_run_scalar(sqlite3_context *context, int argc, sqlite3_value **argv);
void algt_run_small_binary(sqlite3_context *context, int argc, sqlite3_value **argv);

typedef struct {
  const char *name;
  algt_total_kind kind;
  bool is_mean;
} algt_aggregate;

extern const algt_aggregate algt_aggregates[];

/* aggregates.c: SQLite's callbacks. */
void algt_aggregate_step(sqlite3_context *context, int argc, sqlite3_value **argv);
void algt_aggregate_inverse(sqlite3_context *context, int argc, sqlite3_value **argv);
void algt_aggregate_value(sqlite3_context *context);
void algt_aggregate_final(sqlite3_context *context);

/* collation.c */
#define ALGT_COLLATION "rational"
int algt_collate(void *db, int a_size, const void *a, int b_size, const void *b);

#endif
