/* xBestIndex: which constraints become arguments and bounds.
**
** LIMIT and OFFSET are never taken: several SQLite versions offer them when that gives wrong rows.
** The tables have no rowid, so no column number is negative.
*/
#include "functions/functions.h"
#include "tables/recent.h"
#include "tables/table.h"

#include <math.h>

typedef struct {
  algt_table *table;
  sqlite3_index_info *info;
  algt_plan_step *steps;
  int step_count;
  unsigned offered, equal; /* sets of columns: with any equality, and with one that was taken */
  bool takes_list;
  double arguments[ALGT_MAX_TABLE_ARGUMENTS];
  algt_plan_facts facts;
} planner;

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
  return sqlite3_stricmp(name, "BINARY") == 0 || sqlite3_stricmp(name, "NOCASE") == 0 ||
         sqlite3_stricmp(name, "RTRIM") == 0 || sqlite3_stricmp(name, ALGT_COLLATION) == 0;
}

static bool names_a_row(unsigned equal) {
  return has_column(equal, ALGT_COLUMN_VALUE) || has_column(equal, ALGT_COLUMN_FRACTION) ||
         (has_column(equal, ALGT_COLUMN_NUM) && has_column(equal, ALGT_COLUMN_DEN));
}

/* Roughly what the right-hand side of constraint i is, or NAN if that cannot be known yet. */
static double literal_size(sqlite3_index_info *info, int i) {
  sqlite3_value *value = algt_literal_of(info, i);
  int type = value ? sqlite3_value_numeric_type(value) : SQLITE_NULL;
  if (type == SQLITE_INTEGER || type == SQLITE_FLOAT)
    return sqlite3_value_double(value);
  algt_small x = type == SQLITE_TEXT ? algt_read_small(value, type) : ALGT_NOT_SMALL;
  return algt_small_ok(x) ? (double)x.num / (double)x.den : NAN;
}

static double width_at_depth(double depth) {
  double width = 1;
  for (int level = 1; level <= depth && level <= 100; level++)
    width *= 2;
  return width;
}

static void note_bound(algt_plan_facts *facts, algt_column column, char comparison, double bound) {
  bool is_depth = column == ALGT_COLUMN_DETAIL, is_unknown = isnan(bound);
  if (algt_bounds_from_below(comparison)) {
    double first = is_depth ? width_at_depth(bound) - 1 : bound;
    facts->has_lower_bound = true;
    facts->has_unknown_lower_bound |= is_unknown;
    if (!is_unknown && first > facts->bounds.first)
      facts->bounds.first = first;
  }
  if (algt_bounds_from_above(comparison)) {
    double end = is_depth ? 2 * width_at_depth(bound) : bound + 1;
    facts->has_upper_bound = true;
    facts->has_unknown_upper_bound |= is_unknown;
    if (!is_unknown && end < facts->bounds.end)
      facts->bounds.end = end;
  }
}

/* SQLite checks our rows against an IN again. It uses the collation of the IN's subquery only if we
** took the list whole, so that is done for `fraction`, the one column of text. */
static void take_step(planner *p, int i, algt_column column, char comparison) {
  p->equal |= (unsigned)(comparison == ALGT_EQUAL) << column;
  if (column == ALGT_COLUMN_FRACTION && algt_take_whole_list(p->info, i)) {
    comparison = ALGT_AMONG;
    p->takes_list = true;
  }
  p->steps[p->step_count++] = (algt_plan_step){(char)('0' + column), comparison};
  p->info->aConstraintUsage[i].argvIndex = p->step_count;
  p->info->aConstraintUsage[i].omit = algt_is_argument(column);
}

static void consider_bound(planner *p, int i, algt_column column, char comparison) {
  if (p->info->aConstraint[i].usable) {
    take_step(p, i, column, comparison);
    note_bound(&p->facts, column, comparison, literal_size(p->info, i));
  } else {
    p->facts.forgoes_bound |= algt_bounds_from_above(comparison);
  }
}

/* Takes the first usable one on each column. */
static void consider_equality(planner *p, int i, algt_column column) {
  p->offered |= 1U << column;
  if (!p->info->aConstraint[i].usable || has_column(p->equal, column))
    return;
  take_step(p, i, column, ALGT_EQUAL);
  if (algt_is_argument(column))
    p->arguments[column - ALGT_COLUMN_ARGUMENT] = literal_size(p->info, i);
}

/* An old SQLite hides the collation of an IN's subquery, and a seek may then miss rows. So only the
** tables that cannot be scanned seek on `fraction`. */
static bool uses_equality(const planner *p, int i, algt_column column) {
  const algt_table_kind *kind = p->table->kind;
  if (column == ALGT_COLUMN_FRACTION)
    return kind->is_endless && is_known_collation(sqlite3_vtab_collation(p->info, i));
  if (column == ALGT_COLUMN_VALUE || column == ALGT_COLUMN_NUM || column == ALGT_COLUMN_DEN)
    return kind->finds_values;
  return algt_is_argument(column) || column == ALGT_COLUMN_KEY;
}

static void take_constraints(planner *p) {
  for (int i = 0; i < p->info->nConstraint; i++) {
    char comparison = comparison_of(p->info->aConstraint[i].op);
    if (!comparison)
      continue;
    algt_column column = p->table->columns[p->info->aConstraint[i].iColumn];
    if (follows_index(p->table->kind, column))
      consider_bound(p, i, column, comparison);
    else if (comparison == ALGT_EQUAL && uses_equality(p, i, column))
      consider_equality(p, i, column);
  }
}

/* These stand in for arguments that are not in the parentheses. */
static void take_named_arguments(planner *p) {
  unsigned in_parentheses = p->offered;
  for (int i = 0; i < p->info->nConstraint; i++) {
    if (comparison_of(p->info->aConstraint[i].op) != ALGT_EQUAL)
      continue;
    algt_column named = p->table->columns[p->info->aConstraint[i].iColumn];
    if (named < ALGT_COLUMN_NAMED_ARGUMENT)
      continue;
    algt_column column = (algt_column)(named - ALGT_COLUMN_NAMED_ARGUMENT + ALGT_COLUMN_ARGUMENT);
    if (!has_column(in_parentheses, column))
      consider_equality(p, i, column);
    p->facts.may_lose_argument |= p->info->aConstraintUsage[i].argvIndex > 0 &&
                                  algt_sqlite_is_recent() && !algt_literal_of(p->info, i);
  }
}

static bool needs_another_table(const planner *p) {
  for (unsigned column = ALGT_COLUMN_ARGUMENT; column <= ALGT_COLUMN_KEY; column++) {
    if (has_column(p->offered & ~p->equal, column))
      return true;
  }
  return false;
}

static unsigned columns_used(const planner *p) {
  unsigned used = 0;
  for (int number = 0; number < p->table->column_count; number++)
    used |= (unsigned)(p->info->colUsed >> number & 1) << p->table->columns[number];
  return used;
}

/* Flags the arguments that the plan lacks. An optional one counts if the query mentions its column:
** SQLite then has a value that it cannot pass, and would drop every row made from the default.
**
** A plan that lacks one from the parentheses is usually a branch of an OR (see algt_table). SQLite
** plans that branch again, with the argument, unless the argument must wait for another table. */
static void note_arguments(planner *p) {
  algt_table *table = p->table;
  unsigned used = columns_used(p);
  for (unsigned i = 0; i < (unsigned)table->kind->argument_count; i++) {
    bool in_parentheses = has_column(used, ALGT_COLUMN_ARGUMENT + i);
    bool by_name = has_column(used, ALGT_COLUMN_NAMED_ARGUMENT + i) && !in_parentheses;
    if (has_column(p->equal, ALGT_COLUMN_ARGUMENT + i))
      continue;
    p->arguments[i] = table->kind->arguments[i].otherwise;
    if (in_parentheses || by_name || i < (unsigned)table->kind->required_count) {
      p->info->idxNum |= ALGT_PLAN_LACKS_ARGUMENT << i;
      p->facts.may_fail |= by_name || table->awaits_join;
    }
  }
  if (p->info->idxNum < ALGT_PLAN_LACKS_ARGUMENT) {
    table->latest_extent = table->kind->extent(p->arguments);
    table->awaits_join = false;
  }
  p->facts.whole = p->facts.may_fail ? (algt_extent){0, NAN} : table->latest_extent;
}

/* Rows come in order of n, which is unique, and so in order of depth. */
static bool can_give_order(const algt_table *table, const sqlite3_index_info *info) {
  bool descending = info->aOrderBy[0].desc;
  for (int i = 0; i < info->nOrderBy; i++) {
    algt_column column = table->columns[info->aOrderBy[i].iColumn];
    if (info->aOrderBy[i].desc != descending || !follows_index(table->kind, column))
      return false;
    if (column == ALGT_COLUMN_N)
      break;
  }
  return !descending || table->kind->reversible;
}

static void take_order(const planner *p) {
  sqlite3_index_info *info = p->info;
  info->orderByConsumed = info->nOrderBy > 0 && !p->takes_list && can_give_order(p->table, info);
  if (info->orderByConsumed && info->aOrderBy[0].desc)
    info->idxNum |= ALGT_PLAN_DESCENDING;
  if (!info->orderByConsumed && algt_order_is_needed(info))
    info->idxNum |= ALGT_PLAN_SORTED;
}

int algt_table_plan(sqlite3_vtab *base, sqlite3_index_info *info) {
  planner p = {.table = (algt_table *)base, .info = info, .facts.bounds = {0, INFINITY}};
  size_t name_size = strlen(p.table->kind->name);
  char *plan = sqlite3_malloc64(name_size + 1 + ((size_t)info->nConstraint + 1) * sizeof *p.steps);
  if (!plan)
    return SQLITE_NOMEM;
  memcpy(plan, p.table->kind->name, name_size + 1);
  plan[name_size] = ALGT_PLAN_NAME_END;
  p.steps = (algt_plan_step *)(plan + name_size + 1);
  take_constraints(&p);
  take_named_arguments(&p);
  if (needs_another_table(&p)) {
    p.table->awaits_join = true;
    sqlite3_free(plan);
    return SQLITE_CONSTRAINT;
  }
  p.steps[p.step_count] = (algt_plan_step){0, 0};
  info->idxStr = plan;
  info->needToFreeIdxStr = 1;
  note_arguments(&p);
  take_order(&p);
  p.facts.finds_one_row = has_column(p.equal, ALGT_COLUMN_N) || names_a_row(p.equal);
  p.facts.forgoes_value = names_a_row(p.offered);
  algt_table_price(p.table->kind, &p.facts, info);
  return SQLITE_OK;
}
