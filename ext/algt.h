/* sqlite-algt: exact numbers of any size for SQLite.
**
** A program that links the extension in, rather than loading it, registers it once:
**
**   sqlite3_auto_extension((void (*)(void))sqlite3_algt_init);
**
** or calls sqlite3_algt_init(db, &error, NULL) on each connection. Link with -lalgt -lgmp.
*/
#ifndef SQLITE_ALGT_H
#define SQLITE_ALGT_H

#include <sqlite3.h>

#define SQLITE_ALGT_VERSION "1.2.0"

#if defined(_WIN32) && !defined(SQLITE_CORE)
#define SQLITE_ALGT_EXPORT __attribute__((dllexport, visibility("default")))
#else
#define SQLITE_ALGT_EXPORT __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Adds the functions, tables and collation to a connection. On failure it adds none, returns an
** SQLite error code, and may set *error to a message for sqlite3_free(). */
SQLITE_ALGT_EXPORT int sqlite3_algt_init(sqlite3 *db, char **error,
                                         const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
