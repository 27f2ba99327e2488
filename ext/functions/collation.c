/* COLLATE rational: numbers by value, then other text by bytes.
**
** A collation cannot report an error, and an index is damaged if it ever answers differently. So
** each side is read on its own, unaffected by interrupts and by the connection's limits, and text
** that is refused for any reason of its own counts as other text.
*/
#include "functions/functions.h"

#include <stdlib.h>

static bool never_interrupted(void *handle) {
  (void)handle;
  return false;
}

static size_t any_length(void *handle) {
  (void)handle;
  return SIZE_MAX;
}

static const algt_host steady_host = {malloc, free, never_interrupted, any_length};

__attribute__((noinline)) static int collate_in_full(sqlite3 *db, const algt_text texts[2]) {
  algt_ctx cx[2];
  algt_blob keys[2];
  for (int i = 0; i < 2; i++) {
    algt_begin(&cx[i], &steady_host, NULL);
    keys[i] = algt_blob_encode(&cx[i], algt_rat_parse(&cx[i], texts[i]));
    if (!algt_ok(&cx[i]))
      keys[i] = (algt_blob){(const uint8_t *)texts[i].chars, texts[i].size};
  }
  int order = algt_ok(&cx[1]) - algt_ok(&cx[0]);
  if (order == 0)
    order = algt_blob_cmp(keys[0], keys[1]);
  for (int i = 0; i < 2; i++) {
    if (algt_end(&cx[i]) == ALGT_NO_MEMORY)
      sqlite3_interrupt(db); /* the only way left to stop the statement */
  }
  return order;
}

int algt_collate(void *db, int a_size, const void *a, int b_size, const void *b) {
  const algt_text texts[2] = {{a, (size_t)a_size}, {b, (size_t)b_size}};
  algt_small x = algt_small_parse(a, texts[0].size), y = algt_small_parse(b, texts[1].size);
  return algt_small_ok(x) && algt_small_ok(y) ? algt_small_cmp(x, y) : collate_in_full(db, texts);
}
