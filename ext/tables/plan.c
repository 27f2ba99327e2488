/* xBestIndex: which constraints become arguments and bounds.
**
** LIMIT and OFFSET are never taken: several SQLite versions offer them when that gives wrong rows.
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
  return !name || sqlite3_stricmp(name, "BINARY") == 0 || sqlite3_stricmp(name, "NOCASE") == 0 ||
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
  if (type != SQLITE_TEXT)
    return NAN;
  algt_small small = algt_read_small(value, type);
  if (!algt_small_ok(small))
    return NAN;
  algt_rat x = algt_rat_of_small(small);
  return (x.negative ? -1 : 1) * (double)x.num.word / (double)x.den.word;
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

/* SQLite checks each value of an IN again without the collation of its subquery, but a whole list
** with it. Only `fraction` can tell the difference. */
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

/* Returns whether it was taken. */
static bool consider_equality(planner *p, int i, algt_column column) {
  p->offered |= 1U << column;
  if (!p->info->aConstraint[i].usable || has_column(p->equal, column))
    return false;
  take_step(p, i, column, ALGT_EQUAL);
  return true;
}

/* SQLite hides the collation of an IN's subquery, so text is sought only where it has to be. */
static bool is_sought(const planner *p, int i, algt_column column) {
  if (column == ALGT_COLUMN_FRACTION)
    return p->table->kind->is_endless && is_known_collation(sqlite3_vtab_collation(p->info, i));
  return p->table->kind->finds_values &&
         (column == ALGT_COLUMN_VALUE || column == ALGT_COLUMN_NUM || column == ALGT_COLUMN_DEN);
}

/* ALGT_COLUMN_COUNT for a constraint that is of no use. */
static algt_column constrained_column(const planner *p, int i) {
  int number = p->info->aConstraint[i].iColumn;
  return comparison_of(p->info->aConstraint[i].op) && number >= 0 ? p->table->columns[number]
                                                                  : ALGT_COLUMN_COUNT;
}

static void take_constraints(planner *p) {
  for (int i = 0; i < p->info->nConstraint; i++) {
    algt_column column = constrained_column(p, i);
    char comparison = comparison_of(p->info->aConstraint[i].op);
    if (follows_index(p->table->kind, column)) {
      consider_bound(p, i, column, comparison);
    } else if (comparison == ALGT_EQUAL && algt_is_argument(column)) {
      if (consider_equality(p, i, column))
        p->arguments[column - ALGT_COLUMN_ARGUMENT] = literal_size(p->info, i);
    } else if (comparison == ALGT_EQUAL && (column == ALGT_COLUMN_KEY || is_sought(p, i, column))) {
      consider_equality(p, i, column);
    }
  }
}

/* These stand in for arguments that are not in the parentheses. */
static void take_named_arguments(planner *p) {
  unsigned in_parentheses = p->offered;
  for (int i = 0; i < p->info->nConstraint; i++) {
    algt_column column = constrained_column(p, i);
    if (column < ALGT_COLUMN_NAMED_ARGUMENT || column == ALGT_COLUMN_COUNT ||
        comparison_of(p->info->aConstraint[i].op) != ALGT_EQUAL)
      continue;
    unsigned index = column - ALGT_COLUMN_NAMED_ARGUMENT;
    column = (algt_column)(ALGT_COLUMN_ARGUMENT + index);
    if (!has_column(in_parentheses, column) && consider_equality(p, i, column)) {
      p->arguments[index] = literal_size(p->info, i);
      p->facts.may_lose_argument |= algt_sqlite_is_recent() && !algt_literal_of(p->info, i);
    }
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

/* An optional argument is lacking if the query mentions its column all the same. SQLite then has
** a value that it cannot pass, and would drop every row made from the default.
**
** One in parentheses that is only hidden for now will be there when the plan is carried out,
** provided that it does not have to wait for another table. */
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
      p->facts.is_unsound |= by_name || table->awaits_join;
    }
  }
  if (p->info->idxNum < ALGT_PLAN_LACKS_ARGUMENT) {
    table->latest_extent = table->kind->extent(p->arguments);
    table->awaits_join = false;
  }
  p->facts.whole = p->facts.is_unsound ? (algt_extent){0, NAN} : table->latest_extent;
}

/* Rows come in order of n, which is unique, and so in order of depth. */
static bool can_give_order(const algt_table *table, const sqlite3_index_info *info) {
  bool descending = info->aOrderBy[0].desc;
  for (int i = 0; i < info->nOrderBy; i++) {
    if (info->aOrderBy[i].iColumn < 0 || info->aOrderBy[i].desc != descending)
      return false;
    algt_column column = table->columns[info->aOrderBy[i].iColumn];
    if (!follows_index(table->kind, column))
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
  p.steps = sqlite3_malloc64(((size_t)info->nConstraint + 1) * sizeof *p.steps);
  if (!p.steps)
    return SQLITE_NOMEM;
  take_constraints(&p);
  take_named_arguments(&p);
  if (needs_another_table(&p)) {
    p.table->awaits_join = true;
    sqlite3_free(p.steps);
    return SQLITE_CONSTRAINT;
  }
  p.steps[p.step_count] = (algt_plan_step){0, 0};
  info->idxStr = (char *)p.steps;
  info->needToFreeIdxStr = 1;
  note_arguments(&p);
  take_order(&p);
  p.facts.finds_one_row = has_column(p.equal, ALGT_COLUMN_N) || names_a_row(p.equal);
  p.facts.forgoes_value = names_a_row(p.offered);
  algt_table_price(p.table->kind, &p.facts, info);
  return SQLITE_OK;
}
