/* The table-valued functions. table.c is their shared plumbing, plan.c and seek.c turn
** a WHERE clause into a range of indexes, and kinds.c says how they differ. */
#ifndef ALGT_TABLE_H
#define ALGT_TABLE_H

#include "call/call.h"
#include "paper/paper.h"
#include "sequence/sequence.h"

enum { ALGT_MAX_TABLE_ARGUMENTS = 3 };

/* Arguments fill hidden columns in order. One too many lands on the column that holds them all as
** a key, and is refused there; `value`, hidden too, comes after that. */
typedef enum {
  ALGT_COLUMN_N,
  ALGT_COLUMN_NUM,
  ALGT_COLUMN_DEN,
  ALGT_COLUMN_FRACTION,
  ALGT_COLUMN_DETAIL, /* absent from some tables */
  ALGT_COLUMN_ARGUMENT,
  ALGT_COLUMN_KEY = ALGT_COLUMN_ARGUMENT + ALGT_MAX_TABLE_ARGUMENTS,
  ALGT_COLUMN_VALUE
} algt_column;

typedef struct {
  const char *name;
  const char *missing; /* the message for when it is needed and not given */
} algt_table_argument;

typedef struct {
  const char *name;
  const char *detail; /* the name of that column, or NULL */
  algt_table_argument arguments[ALGT_MAX_TABLE_ARGUMENTS];
  int argument_count, required_count;
  /* Reads the arguments, of which those not given are NULL pointers. */
  void (*open)(algt_call *call, algt_sequence *sequence, algt_range *range);
  algt_nat (*index_of)(algt_ctx *, algt_blob); /* of a value, if every row can be found so */
  bool is_endless;                             /* without its second argument */
  bool positive_only;
  bool detail_is_depth;
  bool reversible;
} algt_table_kind;

extern const algt_table_kind algt_table_kinds[]; /* ends with an empty entry */
extern const sqlite3_module algt_table_module;

typedef struct {
  sqlite3_vtab base;
  const algt_table_kind *kind;
  sqlite3 *db;
  algt_column columns[ALGT_COLUMN_VALUE + 1]; /* by SQLite's column number */
} algt_table;

/* A plan is a string with one of these for each value that xFilter gets. */
typedef struct {
  char column;     /* '0' plus an algt_column */
  char comparison; /* an algt_comparison */
} algt_plan_step;

typedef enum {
  ALGT_EQUAL = '=',
  ALGT_BELOW = '<',
  ALGT_AT_MOST = '[',
  ALGT_ABOVE = '>',
  ALGT_AT_LEAST = ']'
} algt_comparison;

static inline bool algt_bounds_from_below(char comparison) {
  return comparison != ALGT_BELOW && comparison != ALGT_AT_MOST;
}

static inline bool algt_bounds_from_above(char comparison) {
  return comparison != ALGT_ABOVE && comparison != ALGT_AT_LEAST;
}

static inline algt_column algt_step_column(algt_plan_step step) {
  return (algt_column)(step.column - '0');
}

static inline bool algt_is_argument(algt_column column) {
  return column >= ALGT_COLUMN_ARGUMENT && column < ALGT_COLUMN_KEY;
}

/* The number of a plan is a set of these. */
enum {
  ALGT_PLAN_DESCENDING = 1,
  ALGT_PLAN_LACKS_ARGUMENT = 2, /* shifted left by the argument's index */
};

int algt_table_plan(sqlite3_vtab *base, sqlite3_index_info *info);

/* Narrows the range to rows that may meet the plan's constraints; SQLite checks them again. */
void algt_table_seek(algt_call *call, const algt_table_kind *kind, const algt_plan_step *plan,
                     algt_range *range);

#endif
