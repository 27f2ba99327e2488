#include "aggregate/sample.h"

enum { FIRST_CAPACITY = 16, COMPARISON_COST = 10 };

/* 2^64 over the golden ratio: its multiples spread evenly. */
#define GOLDEN_FRACTION UINT64_C(0x9E3779B97F4A7C15)

static bool make_room(algt_ctx *cx, algt_sample *sample) {
  if (sample->listed < sample->capacity)
    return true;
  size_t capacity = sample->list ? 2 * sample->capacity : FIRST_CAPACITY;
  algt_key *list = cx->host->allocate(capacity * sizeof *list);
  if (!list) {
    algt_fail(cx, ALGT_NO_MEMORY);
    return false;
  }
  if (sample->list) {
    memcpy(list, sample->list, sample->listed * sizeof *list);
    cx->host->release(sample->list);
  }
  sample->list = list;
  sample->capacity = capacity;
  return true;
}

void algt_sample_add(algt_ctx *cx, algt_sample *sample, algt_blob checked) {
  if (!algt_ok(cx) || !make_room(cx, sample))
    return;
  algt_key key = algt_key_of(&checked);
  if (algt_keep_key(cx, &key)) {
    sample->list[sample->listed++] = key;
    sample->count++;
  }
}

static bool rank_the_list(algt_ctx *cx, algt_sample *sample) {
  sample->is_window = true;
  while (sample->listed > 0 &&
         algt_ranking_add(cx, &sample->ranking, sample->list[sample->listed - 1]))
    sample->listed--;
  return algt_ok(cx);
}

void algt_sample_remove(algt_ctx *cx, algt_sample *sample, algt_blob checked) {
  if (rank_the_list(cx, sample))
    sample->count -= algt_ranking_remove(cx->host, &sample->ranking, algt_key_of(&checked));
}

void algt_sample_clear(const algt_host *host, algt_sample *sample) {
  for (size_t i = 0; i < sample->listed; i++)
    algt_clear_key(host, sample->list[i]);
  if (sample->list)
    host->release(sample->list);
  algt_ranking_release(host, sample->ranking);
  *sample = (algt_sample){0};
}

static void swap_keys(algt_key *a, algt_key *b) {
  algt_key moved = *a;
  *a = *b;
  *b = moved;
}

/* Splits the keys from `first` to `last` around the first of them. Returns the end of the lower
** part, which is before `last`. Equal keys go to both parts, which keeps them balanced. */
static size_t partition(algt_key *keys, size_t first, size_t last) {
  algt_key pivot = keys[first];
  for (;; first++, last--) {
    while (algt_key_cmp(keys[first], pivot) < 0)
      first++;
    while (algt_key_cmp(keys[last], pivot) > 0)
      last--;
    if (first >= last)
      return last;
    swap_keys(&keys[first], &keys[last]);
  }
}

/* Moves the key of that rank to its place, with none greater before it and none less after. The
** pivots are scattered, so that no usual order of rows is slow. */
static void select_rank(algt_ctx *cx, algt_key *keys, size_t count, size_t rank) {
  uint64_t scatter = 0;
  for (size_t first = 0, last = count - 1;
       first < last && algt_tick(cx, COMPARISON_COST * (last - first));) {
    scatter += GOLDEN_FRACTION;
    swap_keys(&keys[first], &keys[first + (size_t)((algt_word)scatter * (last - first + 1) >> 64)]);
    size_t split = partition(keys, first, last);
    if (rank <= split)
      last = split;
    else
      first = split + 1;
  }
}

static algt_key least_key(const algt_key *keys, size_t count) {
  algt_key least = keys[0];
  for (size_t i = 1; i < count; i++) {
    if (algt_key_cmp(keys[i], least) < 0)
      least = keys[i];
  }
  return least;
}

algt_neighbours algt_sample_at(algt_ctx *cx, algt_sample *sample, size_t rank, bool and_next) {
  ALGT_INVARIANT(rank + and_next < sample->count);
  algt_key low, high;
  if (!sample->is_window) {
    select_rank(cx, sample->list, sample->count, rank);
    low = sample->list[rank];
    high = and_next ? least_key(sample->list + rank + 1, sample->count - rank - 1) : low;
    sample->is_window = true;
  } else if (rank_the_list(cx, sample)) {
    low = algt_ranking_at(sample->ranking, rank);
    high = and_next ? algt_ranking_at(sample->ranking, rank + 1) : low;
  } else {
    return (algt_neighbours){0};
  }
  return (algt_neighbours){algt_key_blob(cx, low), algt_key_blob(cx, high)};
}
