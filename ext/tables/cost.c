/* The price of a plan, which decides the order of a join and whether an OR is split.
**
** The aim is that a stop or a bound never makes a query slower. A wrong choice to seek costs a seek
** for each row of the other tables; a wrong choice to scan may cost years. So a range of unknown
** length counts as long, and a long one as longer still where a seek could be had instead.
*/
#include "tables/table.h"

#include <math.h>

/* Costs only rank plans. One that may never end must lose to any other, and one that may fail to
** any other that ends. */
#define ENDLESS_COST 1e80
#define FAILURE_FACTOR 1e40
#define MAX_COST 1e30
#define MAX_ROWS 1e18

#define LONG_RANGE 1e9 /* SQLite rounds costs above 2e9 to powers of two */
#define SHORT_RANGE 100.0
#define ROWS_PER_ROW_KEPT 10.0 /* by a bound of unknown value */

/* These two return `b` if `a` is NAN. */

static double least_of(double a, double b) {
  return a < b ? a : b;
}

static double greatest_of(double a, double b) {
  return a > b ? a : b;
}

/* INFINITY if nothing limits it. Rounding can make large bounds look equal, so this allows for the
** precision of a double. */
static double longest_scan(algt_extent whole, algt_extent bounds) {
  double end = least_of(whole.end, bounds.end), first = greatest_of(whole.first, bounds.first);
  return greatest_of(end - first + end * 1e-15, 1);
}

static double narrowing_by(bool lower_bound, bool upper_bound) {
  return (lower_bound ? ROWS_PER_ROW_KEPT : 1) * (upper_bound ? ROWS_PER_ROW_KEPT : 1);
}

static double rows_of_scan(const algt_table_kind *kind, const algt_plan_facts *facts) {
  double longest = longest_scan(facts->whole, facts->bounds);
  bool is_guess = isnan(facts->whole.end) || facts->has_unknown_upper_bound;
  if (is_guess)
    longest = least_of(longest, LONG_RANGE);
  double likely =
      longest / narrowing_by(facts->has_unknown_lower_bound, facts->has_unknown_upper_bound);
  if (!facts->forgoes_bound && !facts->forgoes_value)
    return likely;
  /* A series of unknown length is joined on its values. It may be a long one, to be sought in. More
  ** often it is a short one for each row of a third table, and should be scanned. */
  if (!facts->forgoes_bound && is_guess && !kind->is_endless)
    return least_of(likely, SHORT_RANGE);
  return greatest_of(likely, longest * longest / SHORT_RANGE);
}

/* From 3.38, SQLite drops terms with a subquery from the branches of an OR, after it has priced
** them. If such a term is an argument, the OR must not be split. At three quarters of a full scan,
** two branches cost more than that scan, while a plan that uses a bound still costs less. */
static double least_rows_unsplit(const algt_plan_facts *facts) {
  algt_extent everything = {0, INFINITY};
  return 0.75 * least_of(longest_scan(facts->whole, everything), LONG_RANGE);
}

void algt_table_price(const algt_table_kind *kind, const algt_plan_facts *facts,
                      sqlite3_index_info *info) {
  if (facts->whole.end == INFINITY && kind->is_endless && !facts->has_upper_bound &&
      !facts->finds_one_row) {
    info->estimatedRows = INT64_MAX;
    info->estimatedCost = ENDLESS_COST / narrowing_by(facts->has_lower_bound, false);
    return;
  }
  double rows = facts->finds_one_row ? 1 : rows_of_scan(kind, facts);
  if (facts->may_lose_argument)
    rows = greatest_of(rows, least_rows_unsplit(facts));
  rows = greatest_of(least_of(rows, MAX_COST), 1);
  info->estimatedRows = (sqlite3_int64)least_of(rows, MAX_ROWS);
  info->estimatedCost = (rows + 1) * (facts->may_fail ? FAILURE_FACTOR : 1);
}
