/* The table-valued functions. table.c is their shared plumbing, and kinds.c says how they differ.
** plan.c chooses the constraints to use, cost.c prices that choice, and seek.c turns it into rows.
*/
#ifndef ALGT_TABLE_H
#define ALGT_TABLE_H

#include "call/call.h"
#include "sequence/sequence.h"

enum { ALGT_MAX_TABLE_ARGUMENTS = 3 };

/* SQLite passes the arguments in parentheses as equalities on the hidden columns, in order. So
** the key comes right after them: an argument too many lands on it, and is refused there.
** Each argument has a second column, under its plain name, for use in WHERE. It is kept apart
** because SQLite may drop such a term from the branches of an OR, but never a true argument. */
typedef enum {
  ALGT_COLUMN_N,
  ALGT_COLUMN_NUM,
  ALGT_COLUMN_DEN,
  ALGT_COLUMN_FRACTION,
  ALGT_COLUMN_DETAIL, /* absent from some tables */
  ALGT_COLUMN_ARGUMENT,
  ALGT_COLUMN_KEY = ALGT_COLUMN_ARGUMENT + ALGT_MAX_TABLE_ARGUMENTS,
  ALGT_COLUMN_VALUE,
  ALGT_COLUMN_NAMED_ARGUMENT,
  ALGT_COLUMN_COUNT = ALGT_COLUMN_NAMED_ARGUMENT + ALGT_MAX_TABLE_ARGUMENTS
} algt_column;

/* Roughly, the indexes that a scan covers. NAN stands for what is not known while planning. */
typedef struct {
  double first, end;
} algt_extent;

typedef struct {
  const char *name;
  const char *missing; /* the message for when it is needed and not given */
  double otherwise;    /* what `extent` gets if it is left out */
} algt_table_argument;

typedef struct {
  const char *name;
  const char *detail; /* the name of that column, or NULL */
  algt_table_argument arguments[ALGT_MAX_TABLE_ARGUMENTS];
  int argument_count, required_count;
  /* Reads the arguments, of which those not given are NULL pointers. */
  void (*open)(algt_call *call, algt_sequence *sequence);
  algt_extent (*extent)(const double *arguments);
  bool is_endless;   /* unless it is given a stop; such a table also seeks on `fraction` */
  bool finds_values; /* it seeks on `value`, and on `num` with `den` */
  bool detail_is_depth;
  bool reversible;
} algt_table_kind;

extern const algt_table_kind algt_table_kinds[]; /* ends with an empty entry */
extern const sqlite3_module algt_table_module;

typedef struct {
  sqlite3_vtab base;
  const algt_table_kind *kind;
  sqlite3 *db;
  algt_column columns[ALGT_COLUMN_COUNT]; /* by SQLite's column number */
  int column_count;

  /* Up to 3.46, SQLite hides the arguments while it prices the branches of an OR, just after it has
  ** priced the whole query. These two recall what the arguments were then. They affect only prices,
  ** so a stale one gives no wrong row. */
  algt_extent latest_extent; /* without it, `n < ? OR n = 9` scans all of calkin_wilf(0, 1e9) */
  bool awaits_join;          /* without it, an OR on rat_series(0, t.a) gets "no query solution" */
} algt_table;

/* As SQLite numbers it, in a table that lacks some of the columns above. */
static inline int algt_number_of_value_column(const algt_table_kind *kind) {
  return ALGT_COLUMN_DETAIL + (kind->detail != NULL) + kind->argument_count + 1;
}

/* A plan is a string. It has the table's name, by which the checker knows the table in a listing,
** then this character, and then a step for each value that xFilter gets. */
enum { ALGT_PLAN_NAME_END = ':' };

typedef struct {
  char column;     /* '0' plus an algt_column; never a named argument */
  char comparison; /* an algt_comparison */
} algt_plan_step;

typedef enum {
  ALGT_EQUAL = '=',
  ALGT_BELOW = '<',
  ALGT_AT_MOST = '[',
  ALGT_ABOVE = '>',
  ALGT_AT_LEAST = ']',
  ALGT_AMONG = '(' /* a whole IN list */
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
  ALGT_PLAN_SORTED = 2,         /* SQLite reads every row before it returns one */
  ALGT_PLAN_LACKS_ARGUMENT = 4, /* shifted left by the argument's index */
};

/* ---- plan.c, cost.c ---- */

int algt_table_plan(sqlite3_vtab *base, sqlite3_index_info *info);

/* What the price of a plan depends on. */
typedef struct {
  algt_extent whole;  /* from the arguments */
  algt_extent bounds; /* from bounds on n and depth that are literals; never NAN */
  bool has_lower_bound, has_upper_bound, has_unknown_lower_bound, has_unknown_upper_bound;
  bool finds_one_row;
  bool forgoes_bound, forgoes_value; /* which another order of the join would supply */
  bool may_lose_argument;            /* if SQLite splits the query at an OR */
  bool may_fail;                     /* for lack of an argument */
} algt_plan_facts;

void algt_table_price(const algt_table_kind *kind, const algt_plan_facts *facts,
                      sqlite3_index_info *info);

/* ---- seek.c ---- */

/* The stored values that an IN list asks for. It starts as all zero bytes. */
typedef struct {
  algt_kept_nat *values;
  size_t count, capacity, next;
} algt_value_list;

/* Narrows the sequence to rows that may meet the plan's constraints; SQLite checks them again.
** An IN list goes to `list` instead. Values made in the call beforehand do not survive. */
void algt_table_seek(algt_call *call, const algt_table_kind *kind, const algt_plan_step *plan,
                     algt_sequence *sequence, algt_value_list *list);

/* While the sequence is done, starts it at the next value of the list. */
void algt_table_seek_next(algt_call *call, const algt_table_kind *kind, algt_sequence *sequence,
                          algt_value_list *list);

void algt_value_list_clear(algt_value_list *list);

#endif
