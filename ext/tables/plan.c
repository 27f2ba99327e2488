/* xBestIndex: which constraints become arguments and bounds, and what that plan is worth.
**
** LIMIT and OFFSET are never taken: several SQLite versions offer them when that gives wrong rows.
*/
#include "functions/functions.h"
#include "tables/table.h"

/* Costs only rank plans. One that may never end must lose to any other. Next worst is one that
** lacks an argument: older versions of SQLite hide them while they price the branches of an OR. */
#define ENDLESS_COST 1e30
#define BLIND_FACTOR 1e15

enum { RANGE_ROWS = 10000, ROWS_KEPT_BY_A_BOUND = 10 };

typedef struct {
  unsigned equal, offered; /* sets of columns: with a usable equality, and with any */
  bool has_lower_bound, has_upper_bound;
} plan_summary;

static bool has_column(unsigned set, unsigned column) {
  return set >> column & 1;
}

/* Zero for an operator that is of no use. */
static char comparison_of(unsigned char op) {
  switch (op) {
  case SQLITE_INDEX_CONSTRAINT_EQ:
  case SQLITE_INDEX_CONSTRAINT_IS: return ALGT_EQUAL;
  case SQLITE_INDEX_CONSTRAINT_LT: return ALGT_BELOW;
  case SQLITE_INDEX_CONSTRAINT_LE: return ALGT_AT_MOST;
  case SQLITE_INDEX_CONSTRAINT_GT: return ALGT_ABOVE;
  case SQLITE_INDEX_CONSTRAINT_GE: return ALGT_AT_LEAST;
  default: return 0;
  }
}

static bool follows_index(const algt_table_kind *kind, algt_column column) {
  return column == ALGT_COLUMN_N || (column == ALGT_COLUMN_DETAIL && kind->detail_is_depth);
}

/* Under these, any text that equals a row's fraction also reads as its value. */
static bool is_known_collation(const char *name) {
  return !name || sqlite3_stricmp(name, "BINARY") == 0 || sqlite3_stricmp(name, "NOCASE") == 0 ||
         sqlite3_stricmp(name, "RTRIM") == 0 || sqlite3_stricmp(name, ALGT_COLLATION) == 0;
}

static bool is_useful(const algt_table_kind *kind, const plan_summary *plan, algt_column column,
                      char comparison) {
  if (follows_index(kind, column))
    return true;
  if (comparison != ALGT_EQUAL || has_column(plan->equal, column))
    return false;
  return algt_is_argument(column) || column == ALGT_COLUMN_KEY ||
         (kind->index_of && column != ALGT_COLUMN_DETAIL);
}

static plan_summary take_constraints(const algt_table *table, sqlite3_index_info *info,
                                     algt_plan_step *steps) {
  plan_summary plan = {0};
  int count = 0;
  for (int i = 0; i < info->nConstraint; i++) {
    char comparison = comparison_of(info->aConstraint[i].op);
    if (!comparison || info->aConstraint[i].iColumn < 0)
      continue;
    algt_column column = table->columns[info->aConstraint[i].iColumn];
    plan.offered |= (unsigned)(comparison == ALGT_EQUAL) << column;
    if (!info->aConstraint[i].usable || !is_useful(table->kind, &plan, column, comparison) ||
        (column == ALGT_COLUMN_FRACTION && !is_known_collation(sqlite3_vtab_collation(info, i))))
      continue;
    plan.equal |= (unsigned)(comparison == ALGT_EQUAL) << column;
    if (follows_index(table->kind, column)) {
      plan.has_lower_bound |= algt_bounds_from_below(comparison);
      plan.has_upper_bound |= algt_bounds_from_above(comparison);
    }
    steps[count++] = (algt_plan_step){(char)('0' + column), comparison};
    info->aConstraintUsage[i].argvIndex = count;
    info->aConstraintUsage[i].omit = algt_is_argument(column);
  }
  steps[count] = (algt_plan_step){0, 0};
  return plan;
}

/* An optional argument is lacking if the query mentions its column all the same. SQLite then has
** a value that it cannot pass, and would drop every row made from the default. */
static int lacking_arguments(const algt_table_kind *kind, const sqlite3_index_info *info,
                             plan_summary plan) {
  int lacking = 0, first_column = ALGT_COLUMN_DETAIL + (kind->detail != NULL);
  for (int i = 0; i < kind->argument_count; i++) {
    if (!has_column(plan.equal, ALGT_COLUMN_ARGUMENT + (unsigned)i) &&
        (i < kind->required_count || (info->colUsed >> (first_column + i) & 1)))
      lacking |= ALGT_PLAN_LACKS_ARGUMENT << i;
  }
  return lacking;
}

static void estimate(const algt_table_kind *kind, sqlite3_index_info *info, plan_summary plan) {
  bool one_row =
      has_column(plan.equal, ALGT_COLUMN_N) || has_column(plan.equal, ALGT_COLUMN_VALUE) ||
      has_column(plan.equal, ALGT_COLUMN_FRACTION) ||
      (has_column(plan.equal, ALGT_COLUMN_NUM) && has_column(plan.equal, ALGT_COLUMN_DEN));
  bool endless = kind->is_endless && !one_row && !plan.has_upper_bound &&
                 !has_column(plan.equal, ALGT_COLUMN_ARGUMENT + 1);
  double blindness = info->idxNum >= ALGT_PLAN_LACKS_ARGUMENT ? BLIND_FACTOR : 1;
  int narrowing = (plan.has_lower_bound ? ROWS_KEPT_BY_A_BOUND : 1) *
                  (plan.has_upper_bound ? ROWS_KEPT_BY_A_BOUND : 1);
  info->estimatedRows = one_row ? 1 : (endless ? INT64_MAX : RANGE_ROWS) / narrowing;
  info->estimatedCost =
      blindness * (endless ? ENDLESS_COST / narrowing : (double)info->estimatedRows + 1);
}

/* Rows come in order of n, which is unique, and so in order of depth. */
static void take_order(const algt_table *table, sqlite3_index_info *info) {
  if (info->nOrderBy == 0)
    return;
  bool descending = info->aOrderBy[0].desc;
  for (int i = 0; i < info->nOrderBy; i++) {
    if (info->aOrderBy[i].iColumn < 0 || info->aOrderBy[i].desc != descending)
      return;
    algt_column column = table->columns[info->aOrderBy[i].iColumn];
    if (!follows_index(table->kind, column))
      return;
    if (column == ALGT_COLUMN_N)
      break;
  }
  info->orderByConsumed = !descending || table->kind->reversible;
  if (descending && info->orderByConsumed)
    info->idxNum |= ALGT_PLAN_DESCENDING;
}

int algt_table_plan(sqlite3_vtab *base, sqlite3_index_info *info) {
  const algt_table *table = (algt_table *)base;
  algt_plan_step *steps = sqlite3_malloc64(((size_t)info->nConstraint + 1) * sizeof *steps);
  if (!steps)
    return SQLITE_NOMEM;
  plan_summary plan = take_constraints(table, info, steps);
  for (unsigned column = ALGT_COLUMN_ARGUMENT; column <= ALGT_COLUMN_KEY; column++) {
    if (has_column(plan.offered & ~plan.equal, column)) {
      sqlite3_free(steps);
      return SQLITE_CONSTRAINT;
    }
  }
  info->idxStr = (char *)steps;
  info->needToFreeIdxStr = 1;
  info->idxNum = lacking_arguments(table->kind, info, plan);
  estimate(table->kind, info, plan);
  take_order(table, info);
  return SQLITE_OK;
}
