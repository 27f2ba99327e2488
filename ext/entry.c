/* The entry point: registers everything, or nothing. */
#include "algt.h"
#include "check/check.h"
#include "functions/functions.h"
#include "tables/table.h"

SQLITE_EXTENSION_INIT1

enum { OLDEST_SQLITE = 3031000 };

static const algt_function *const function_tables[] = {algt_natural_functions,
                                                       algt_integer_functions,
                                                       algt_rational_functions,
                                                       algt_conversion_functions,
                                                       algt_formula_functions,
                                                       algt_cell_functions,
                                                       algt_money_functions,
                                                       algt_numeric_functions,
                                                       algt_total_functions,
                                                       algt_statistic_functions,
                                                       NULL};

/* One pass over all the names. The same walk registers them and, after a failure, removes those
** that it got to: SQLite unloads the library then, and they would point into nothing. */
typedef struct {
  sqlite3 *db;
  bool removing;
  int count; /* registered, and not yet removed */
  int rc;
} registrar;

static bool should_go_on(const registrar *r) {
  return r->removing ? r->count > 0 : r->rc == SQLITE_OK;
}

static void record(registrar *r, int rc) {
  if (r->removing)
    r->count--;
  else if (rc == SQLITE_OK)
    r->count++;
  else
    r->rc = rc;
}

static int remove_function(sqlite3 *db, const char *name, int argc) {
  return sqlite3_create_function(db, name, argc, SQLITE_UTF8, NULL, NULL, NULL, NULL);
}

static int add_function(sqlite3 *db, const algt_function *f, int argc) {
  int flags = SQLITE_UTF8 | SQLITE_INNOCUOUS | (f->may_change ? 0 : SQLITE_DETERMINISTIC);
  const algt_aggregate *a = f->aggregate;
  if (!a)
    return sqlite3_create_function(db, f->name, argc, flags, (void *)f,
                                   f->run ? f->run : algt_run_scalar, NULL, NULL);
  void *data = a->create_data ? a->create_data(f) : (void *)f;
  if (!data)
    return SQLITE_NOMEM;
  return sqlite3_create_window_function(db, f->name, argc, flags, data, a->step, a->final, a->value,
                                        a->inverse, a->destroy_data);
}

static void visit_all(registrar *r) {
  for (const algt_function *const *table = function_tables; *table; table++) {
    for (const algt_function *f = *table; f->name; f++) {
      for (int argc = f->min_args; argc <= f->max_args && should_go_on(r); argc++)
        record(r,
               r->removing ? remove_function(r->db, f->name, argc) : add_function(r->db, f, argc));
    }
  }
  for (const algt_table_kind *kind = algt_table_kinds; kind->name && should_go_on(r); kind++)
    record(r, sqlite3_create_module(r->db, kind->name, r->removing ? NULL : &algt_table_module,
                                    (void *)kind));
  if (r->removing)
    algt_remove_checker(r->db);
  else if (r->rc == SQLITE_OK)
    r->rc = algt_add_checker(r->db);
  if (should_go_on(r))
    record(r, sqlite3_create_collation(r->db, ALGT_COLLATION, SQLITE_UTF8, r->db,
                                       r->removing ? NULL : algt_collate));
}

/* One of the host's routines, before the extension has adopted that host. */
#ifdef SQLITE_CORE
#define HOST_ROUTINE(name) sqlite3_##name
#else
#define HOST_ROUTINE(name) api->name
#endif

/* The pointer to the host's routines is set once. If a second copy of SQLite replaced it, that copy
** would be handed the first one's connections. */
static bool adopt_host(const sqlite3_api_routines *api) {
#ifdef SQLITE_CORE
  (void)api;
  return true;
#else
  /* Even an exchange that fails counts as a write, and other threads may be reading. */
  const sqlite3_api_routines *first = __atomic_load_n(&sqlite3_api, __ATOMIC_ACQUIRE);
  if (!first)
    __atomic_compare_exchange_n(&sqlite3_api, &first, api, false, __ATOMIC_ACQ_REL,
                                __ATOMIC_ACQUIRE);
  return !first || first == api;
#endif
}

int sqlite3_algt_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  bool is_too_old = HOST_ROUTINE(libversion_number)() < OLDEST_SQLITE;
  if (is_too_old || !adopt_host(api)) {
    if (error && is_too_old)
      *error = HOST_ROUTINE(mprintf)("algt needs SQLite 3.31 or later, not %s",
                                     HOST_ROUTINE(libversion)());
    else if (error)
      *error = HOST_ROUTINE(mprintf)("algt: another copy of SQLite in this process has loaded this "
                                     "file (copy the file to a new folder, and load that)");
    return SQLITE_ERROR;
  }
  registrar r = {.db = db};
  visit_all(&r);
  if (r.rc != SQLITE_OK) {
    if (error)
      *error = sqlite3_mprintf("algt: %s",
                               r.rc == SQLITE_NOMEM ? sqlite3_errstr(r.rc) : sqlite3_errmsg(db));
    r.removing = true;
    visit_all(&r);
  }
  return r.rc;
}
