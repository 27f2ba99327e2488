/* The context: one call's memory, budget and status.
**
** - Work happens between algt_begin() and algt_end(). The context owns every value made in it.
** - Values never change, so they are passed by value, share their parts, and need no cleanup.
** - The first failure sticks. From then on functions return promptly with values that are safe to
**   pass along but mean nothing; algt_end() or algt_ok() tells whether to use them.
*/
#ifndef ALGT_CONTEXT_H
#define ALGT_CONTEXT_H

#include "context/status.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define ALGT_MUST_CHECK __attribute__((warn_unused_result))
#define ALGT_INLINE static inline __attribute__((always_inline))

/* SQLite's allocator promises only 8-byte alignment. */
__extension__ typedef unsigned __int128 algt_word __attribute__((aligned(8)));
__extension__ typedef __int128 algt_signed_word __attribute__((aligned(8)));

static inline uint64_t algt_magnitude(int64_t value) {
  return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

/* Limits may rise but never fall. They are macros so that messages can quote them. */
#define ALGT_MAX_INTEGER_BITS_LOG2 26
#define ALGT_MAX_DENOMINATOR_BITS_LOG2 23
#define ALGT_MAX_NESTING 300
#define ALGT_MAX_MEMORY_MIB 512
#define ALGT_MAX_PERIOD 2000000
#define ALGT_MAX_SIZE_MIB 64

typedef struct {
  void *(*allocate)(size_t size); /* 8-byte aligned, or NULL */
  void (*release)(void *memory);
  bool (*interrupted)(void *handle);
  size_t (*max_length)(void *handle); /* of a text or BLOB that the host accepts */
} algt_host;

typedef struct {
  algt_status status;
  unsigned open_loops; /* enclosing loops of unknown length; under one, GMP's time is work too */
  uint64_t work;       /* roughly nanoseconds */
  int64_t until_poll;
  char *free_space;
  size_t free_size;
  size_t heap_size;
  struct algt_chunk *chunks;
  const algt_host *host;
  void *handle;
  uint64_t first_chunk[1024]; /* keeps everyday calls off the heap */
} algt_ctx;

void algt_begin(algt_ctx *cx, const algt_host *host, void *handle);

/* Frees every value made in the context and returns its first failure. */
ALGT_MUST_CHECK algt_status algt_end(algt_ctx *cx);

static inline bool algt_ok(const algt_ctx *cx) {
  return cx->status == ALGT_OK;
}

void algt_fail(algt_ctx *cx, algt_status status);

/* Clears any failure but a limit, an interrupt or lack of memory. Returns whether it did. */
bool algt_forgive(algt_ctx *cx);

/* Whether a text or BLOB of this size may be returned. Fails the context if not. */
ALGT_MUST_CHECK bool algt_expect_length(algt_ctx *cx, uint64_t size);

/* Neither is terminated, and neither is owned by its holder. */
typedef struct {
  const char *chars;
  size_t size;
} algt_text;

typedef struct {
  const uint8_t *bytes;
  size_t size;
} algt_blob;

/* Work is estimated, never timed, so that a call is refused on every machine or on none. The unit
** is about a nanosecond. Work of unknown length stops at the first limit; a single computation
** whose cost is known beforehand may run to the second. */
#define ALGT_MAX_WORK UINT64_C(1000000000)
#define ALGT_MAX_PLANNED_WORK UINT64_C(20000000000)

#define ALGT_MAX_SIZE ((size_t)ALGT_MAX_SIZE_MIB << 20)

/* A tree at the nesting limit has more levels when written down: its leaves nest too, and so do
** the groups of terms in its formula. */
enum {
  ALGT_MAX_FORMULA_GROUPS = 64,
  ALGT_MAX_INPUT_NESTING = ALGT_MAX_NESTING + 16 + ALGT_MAX_FORMULA_GROUPS
};

void *algt_alloc_from_heap(algt_ctx *cx, size_t size);

/* Memory that lives until algt_end(). NULL if the context has failed, now or earlier. */
static inline void *algt_alloc(algt_ctx *cx, size_t size) {
  if (size >= cx->free_size)
    return algt_alloc_from_heap(cx, size);
  size = (size + 7) & ~(size_t)7;
  void *memory = cx->free_space;
  cx->free_space += size;
  cx->free_size -= size;
  return memory;
}

/* A growing array of bytes or of records. */
typedef struct {
  char *bytes;
  size_t size, capacity;
} algt_buffer;

/* Makes room for `extra` more bytes without using them. */
ALGT_MUST_CHECK bool algt_buffer_grow(algt_ctx *cx, algt_buffer *buffer, size_t extra);

/* Adds `extra` bytes, at least one, and returns them, or NULL. Earlier ones may move. */
static inline void *algt_buffer_extend(algt_ctx *cx, algt_buffer *buffer, size_t extra) {
  if ((!buffer->bytes || extra > buffer->capacity - buffer->size) &&
      !algt_buffer_grow(cx, buffer, extra))
    return NULL;
  buffer->size += extra;
  return buffer->bytes + buffer->size - extra;
}

/* Adds a copy of `size` bytes, at least one, unless there is no room to be had. */
ALGT_INLINE void algt_buffer_push(algt_ctx *cx, algt_buffer *buffer, const void *bytes,
                                  size_t size) {
  void *slot = algt_buffer_extend(cx, buffer, size);
  if (slot)
    memcpy(slot, bytes, size);
}

void algt_poll(algt_ctx *cx);

/* Notes time passing, so that the host can interrupt. These all return algt_ok(). */
static inline bool algt_tick(algt_ctx *cx, uint64_t cost) {
  cx->until_poll -= (int64_t)cost;
  if (cx->until_poll < 0)
    algt_poll(cx);
  return algt_ok(cx);
}

/* Pays for a step of work whose total is not known beforehand. */
static inline bool algt_spend(algt_ctx *cx, uint64_t cost) {
  cx->work += cost;
  if (cx->work > ALGT_MAX_WORK)
    algt_fail(cx, ALGT_WORK_LIMIT);
  return algt_tick(cx, cost);
}

/* Pays for one GMP call. On its own it is bounded by the size limits, and free. */
static inline bool algt_spend_dense(algt_ctx *cx, uint64_t cost) {
  return cx->open_loops ? algt_spend(cx, cost) : algt_tick(cx, cost);
}

/* Fails the context unless the condition holds. Returns algt_ok(). */
static inline bool algt_require(algt_ctx *cx, bool condition, algt_status otherwise) {
  if (!condition)
    algt_fail(cx, otherwise);
  return condition && algt_ok(cx);
}

/* Whether output that took the work done since `start` might be too much work to read. Writers
** then read it back, so that nothing is handed out which would later be refused. */
static inline bool algt_needs_proofreading(const algt_ctx *cx, uint64_t start) {
  return algt_ok(cx) && cx->work - start > ALGT_MAX_WORK / 64;
}

#endif
