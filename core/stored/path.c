#include "stored/path.h"

static uint64_t floor_tag_flip(bool negative) {
  return negative ? ALGT_TAG_NEGATION : 0;
}

algt_nat algt_path_open(algt_ctx *cx, algt_path_reader *path, algt_blob x) {
  *path = (algt_path_reader){{x.bytes, x.size, 0}, algt_blob_sign(x) < 0, ALGT_RIGHT};
  if (!algt_require(cx, x.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return ALGT_ZERO;
  return algt_read_nat(cx, &path->in, floor_tag_flip(path->negative), algt_flip_if(path->negative));
}

algt_nat algt_path_read_long_run(algt_ctx *cx, algt_path_reader *path) {
  uint64_t flip = algt_flip_if(path->side == ALGT_LEFT);
  path->in.at += ALGT_ESCAPE_BITS;
  algt_nat run = algt_read_nat(cx, &path->in, flip, flip);
  return algt_require(cx, !algt_nat_below(run, 1 << ALGT_ESCAPE_BITS), ALGT_BAD_BLOB) ? run
                                                                                      : ALGT_ONE;
}

ALGT_INLINE void flush_short_run(algt_ctx *cx, algt_path_writer *path) {
  unsigned length;
  uint64_t code = algt_short_term_code(&length, (uint64_t)path->run.word);
  algt_put_bits(cx, &path->out, code ^ algt_flip_if(path->side == ALGT_LEFT), length);
}

void algt_path_flush(algt_ctx *cx, algt_path_writer *path) {
  uint64_t flip = algt_flip_if(path->side == ALGT_LEFT);
  if (!algt_ok(cx))
    return;
  if (!path->past_floor) {
    path->past_floor = true;
    algt_write_nat(cx, &path->out, path->run, floor_tag_flip(path->negative),
                   algt_flip_if(path->negative));
  } else if (algt_nat_below(path->run, 1 << ALGT_ESCAPE_BITS)) {
    flush_short_run(cx, path);
  } else {
    algt_put_bits(cx, &path->out, ~flip, ALGT_ESCAPE_BITS);
    algt_write_nat(cx, &path->out, path->run, flip, flip);
  }
}

__attribute__((noinline)) static void take_any_steps(algt_ctx *cx, algt_path_writer *path,
                                                     algt_side side, const algt_nat *steps) {
  algt_path_write(cx, path, side, *steps);
}

/* Euclid's algorithm calls this for every term, and nearly all are one short run after another. */
static void take_steps(algt_ctx *cx, algt_step_sink *sink, algt_side side, const algt_nat *steps) {
  algt_path_writer *path = (algt_path_writer *)sink;
  if (side == path->side || steps->word == 0 || !path->past_floor ||
      !algt_nat_below(path->run, 1 << ALGT_ESCAPE_BITS)) {
    take_any_steps(cx, path, side, steps);
    return;
  }
  flush_short_run(cx, path);
  path->side = side;
  path->run.word = steps->word;
}

void algt_path_create(const algt_ctx *cx, algt_path_writer *path, bool negative) {
  *path = (algt_path_writer){.sink = {take_steps},
                             .side = ALGT_RIGHT,
                             .negative = negative,
                             .work_at_start = cx->spent.work};
}

/* Reads a value in memory of its own, as a later call would, after `work` and adding to it. */
__attribute__((noinline)) static algt_status read_apart(const algt_ctx *cx, algt_blob x,
                                                        uint64_t *work) {
  algt_ctx reader;
  algt_begin(&reader, cx->host, cx->handle);
  algt_spend(&reader, *work);
  algt_blob_check(&reader, x);
  *work = reader.spent.work;
  return algt_end(&reader);
}

static void proofread(algt_ctx *cx, algt_blob x) {
  uint64_t work = cx->spent.work;
  algt_status status = read_apart(cx, x, &work);
  if (algt_require(cx, status == ALGT_OK, status))
    algt_spend(cx, work - cx->spent.work);
}

enum { MAX_CHECKED_SIZE = 256 };

static bool reads_back(const algt_ctx *cx, algt_blob x) {
  return read_apart(cx, x, &(uint64_t){0}) != ALGT_BAD_BLOB;
}

algt_blob algt_path_close(algt_ctx *cx, algt_path_writer *path) {
  algt_path_flush(cx, path);
  algt_blob x = algt_finish_bits(cx, &path->out);
  if (algt_needs_proofreading(cx, path->work_at_start))
    proofread(cx, x);
  ALGT_INVARIANT(!algt_ok(cx) || x.size > MAX_CHECKED_SIZE || reads_back(cx, x));
  return x;
}
