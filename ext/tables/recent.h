/* What SQLite has told virtual tables since 3.38. On older ones, each of these finds nothing. */
#ifndef ALGT_RECENT_H
#define ALGT_RECENT_H

#include "call/call.h"

#define ALGT_RECENT_SQLITE 3038000

/* Linked statically, we may meet an older SQLite than our headers were from. In WebAssembly
** the loader checks that SQLite has every routine. */
#if SQLITE_VERSION_NUMBER >= ALGT_RECENT_SQLITE &&                                                 \
    (!defined(SQLITE_CORE) || defined(__ELF__) || defined(__wasm__))
#if defined(SQLITE_CORE) && defined(__ELF__)
#pragma weak sqlite3_vtab_rhs_value
#pragma weak sqlite3_vtab_distinct
#pragma weak sqlite3_vtab_in
#pragma weak sqlite3_vtab_in_first
#pragma weak sqlite3_vtab_in_next
#endif
#define ALGT_IF_RECENT(then, otherwise) (algt_sqlite_is_recent() ? (then) : (otherwise))
#else
#define ALGT_IF_RECENT(then, otherwise) (otherwise)
#endif

static inline bool algt_sqlite_is_recent(void) {
  return sqlite3_libversion_number() >= ALGT_RECENT_SQLITE;
}

/* The right-hand side of constraint i if it is a literal, else NULL. */
static inline sqlite3_value *algt_literal_of(sqlite3_index_info *info, int i) {
  sqlite3_value *value = NULL;
  (void)info, (void)i;
  return ALGT_IF_RECENT(sqlite3_vtab_rhs_value(info, i, &value) == SQLITE_OK, false) ? value : NULL;
}

/* Whether the order that is asked for is that of an ORDER BY or GROUP BY, and not of a DISTINCT. */
static inline bool algt_order_is_needed(sqlite3_index_info *info) {
  return info->nOrderBy > 0 && ALGT_IF_RECENT(sqlite3_vtab_distinct(info) < 2, false);
}

/* If constraint i is an IN, asks for its whole list at once. Returns whether it was. */
static inline bool algt_take_whole_list(sqlite3_index_info *info, int i) {
  (void)info, (void)i;
  return ALGT_IF_RECENT(sqlite3_vtab_in(info, i, 1) != 0, false);
}

/* Moves `member`, at first NULL, through such a list. Returns SQLITE_DONE after the last. */
static inline int algt_next_in_list(sqlite3_value *list, sqlite3_value **member) {
  (void)list, (void)member;
  return ALGT_IF_RECENT(*member ? sqlite3_vtab_in_next(list, member)
                                : sqlite3_vtab_in_first(list, member),
                        SQLITE_DONE);
}

#endif
