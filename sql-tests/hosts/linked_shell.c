/* Runs the SQL in its argument with the extension linked in, and prints as the shell does. */
#include <algt.h>
#include <stdio.h>

static int print_row(void *unused, int count, char **values, char **names) {
  (void)unused, (void)names;
  for (int i = 0; i < count; i++)
    printf("%s%c", values[i] ? values[i] : "", i + 1 < count ? '|' : '\n');
  return SQLITE_OK;
}

int main(int argc, char **argv) {
  sqlite3 *db;
  sqlite3_auto_extension((void (*)(void))sqlite3_algt_init);
  if (argc != 2 || sqlite3_open(":memory:", &db) != SQLITE_OK)
    return 2;
  int code = sqlite3_exec(db, argv[1], print_row, NULL, NULL);
  if (code != SQLITE_OK)
    fprintf(stderr, "%s\n", sqlite3_errmsg(db));
  sqlite3_close(db);
  return code != SQLITE_OK;
}
