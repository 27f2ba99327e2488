/* A stored value as a path in the Stern-Brocot tree.
**
** The terms of [a; t1, ..., tm], with m even, are runs of steps: a to the right, t1 to the left,
** and so on, ending to the right. For a positive value they spell the path from the root to that
** value, and one more step to the right. A negative value has -a-1 in place of a.
*/
#ifndef ALGT_PATH_H
#define ALGT_PATH_H

#include "natural/euclid.h"
#include "stored/format.h"

typedef struct {
  algt_bit_reader in;
  bool negative;
  algt_side side; /* of the run just read */
} algt_path_reader;

/* Reads the first run, which may be empty. */
algt_nat algt_path_open(algt_ctx *cx, algt_path_reader *path, algt_blob x);

/* The floor of the value, from the first run. */
ALGT_INLINE algt_rat algt_path_floor(algt_ctx *cx, const algt_path_reader *path, algt_nat first) {
  return algt_rat_integer(path->negative, path->negative ? algt_nat_succ(cx, first) : first);
}

ALGT_INLINE bool algt_path_ended(const algt_path_reader *path) {
  return path->side == ALGT_RIGHT && algt_at_padding(&path->in);
}

ALGT_INLINE bool algt_path_continues(algt_ctx *cx, const algt_path_reader *path) {
  return !algt_path_ended(path) && algt_tick(cx, 4);
}

algt_nat algt_path_read_long_run(algt_ctx *cx, algt_path_reader *path);

ALGT_INLINE algt_nat algt_path_read(algt_ctx *cx, algt_path_reader *path) {
  path->side = algt_other_side(path->side);
  unsigned length;
  uint64_t bits = algt_bits_at(&path->in, path->in.at) ^ algt_flip_if(path->side == ALGT_LEFT);
  uint64_t run = algt_short_term_value(&length, bits);
  if (length > 2 * ALGT_ESCAPE_BITS)
    return algt_path_read_long_run(cx, path);
  path->in.at += length;
  if (algt_overran(&path->in))
    algt_fail(cx, ALGT_BAD_BLOB);
  return algt_nat_of(run);
}

/* Takes steps in any grouping, and holds back the current run until the side changes. */
typedef struct {
  algt_step_sink sink; /* first, so that the writer can be found from it */
  algt_bit_writer out;
  algt_nat run;
  algt_side side;
  bool negative;
  bool past_floor;
  uint64_t work_at_start;
} algt_path_writer;

void algt_path_create(const algt_ctx *cx, algt_path_writer *path, bool negative);
void algt_path_flush(algt_ctx *cx, algt_path_writer *path);

ALGT_INLINE void algt_path_write(algt_ctx *cx, algt_path_writer *path, algt_side side,
                                 algt_nat steps) {
  if (algt_nat_is(steps, 0))
    return;
  if (side == path->side) {
    path->run = algt_nat_add(cx, path->run, steps);
    return;
  }
  algt_path_flush(cx, path);
  path->side = side;
  path->run = steps;
}

/* The last step written must have been to the right. */
algt_blob algt_path_close(algt_ctx *cx, algt_path_writer *path);

#endif
