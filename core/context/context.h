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

/* Gives a pointer or a size 8 bytes on any machine. Memory is a cost, which is the same on all. */
#define ALGT_WIDE _Alignas(8)

/* SQLite's allocator promises only 8-byte alignment. */
__extension__ typedef unsigned __int128 algt_word __attribute__((aligned(8)));
__extension__ typedef __int128 algt_signed_word __attribute__((aligned(8)));

struct algt_word_field {
  algt_word field;
};
_Static_assert(_Alignof(struct algt_word_field) == 8, "compile with -mno-ms-bitfields");

static inline uint64_t algt_magnitude(int64_t value) {
  return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

/* Checked builds test each layer's invariants as values are made. Others only compile them. */
#ifdef ALGT_CHECKED
#include <assert.h>
#define ALGT_INVARIANT(condition) assert(condition)
#else
#define ALGT_INVARIANT(condition) ((void)(false && (condition)))
#endif

/* A count that a limit has already bounded, as a size_t, which may have only 32 bits. Until then,
** keep what comes from a value, or from a product of sizes, in a uint64_t. */
static inline size_t algt_size(uint64_t count) {
  ALGT_INVARIANT(count <= UINT32_MAX);
  return (size_t)count;
}

typedef struct {
  void *(*allocate)(size_t size); /* 8-byte aligned, or NULL */
  void (*release)(void *memory);
  bool (*interrupted)(void *handle);
  size_t (*max_length)(void *handle); /* of a text or BLOB that the host accepts */
  const struct algt_budget *budget;
} algt_host;

/* For a host that has no connection behind it. */
bool algt_never_interrupted(void *handle);
size_t algt_any_length(void *handle);

/* Estimated time, and the part of it that is limited. See budget.h. */
typedef struct {
  uint64_t work, time;
} algt_cost;

typedef struct {
  algt_status status;
  const struct algt_budget *budget;
  algt_cost spent;
  int64_t until_poll;
  uintptr_t stack_end; /* the lowest address of this thread's stack, or 0 if it is ample */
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

/* Starts the counts of time, work and memory again, and frees nothing. */
void algt_renew(algt_ctx *cx);

void algt_fail(algt_ctx *cx, algt_status status);

/* Clears any failure but a limit, an interrupt or lack of memory. Returns whether it did. */
bool algt_forgive(algt_ctx *cx);

/* Neither is terminated, and neither is owned by its holder. */
typedef struct {
  const char *chars;
  size_t size;
} algt_text;

typedef struct {
  const uint8_t *bytes;
  size_t size;
} algt_blob;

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

void *algt_copy(algt_ctx *cx, const void *memory, size_t size); /* or NULL */

/* Frees all memory but what `move` takes, which copies the values that are still wanted. */
void algt_keep_only(algt_ctx *cx, void (*move)(algt_ctx *cx));

/* A growing array of bytes or of records. */
typedef struct {
  char *bytes;
  ALGT_WIDE size_t size, capacity;
} algt_buffer;

/* Makes room for `extra` more bytes without using them. */
ALGT_MUST_CHECK bool algt_buffer_grow(algt_ctx *cx, algt_buffer *buffer, size_t extra);

/* For algt_keep_only(). Returns the bytes in their new place, or NULL. */
void *algt_buffer_move(algt_ctx *cx, algt_buffer *buffer);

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

/* Fails the context unless the condition holds. Returns algt_ok(). */
static inline bool algt_require(algt_ctx *cx, bool condition, algt_status otherwise) {
  if (!condition)
    algt_fail(cx, otherwise);
  return condition && algt_ok(cx);
}

#endif
