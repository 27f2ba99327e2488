/* The arena and the sticky status behind a context. */
#include "context/context.h"

#include <string.h>

/* Checked builds give every allocation its own block: sanitizers then see each overrun, and fault
** injection reaches each caller. */
#ifdef ALGT_NO_POOLING
enum { POOLING = false };
#else
enum { POOLING = true };
#endif

enum {
  BYTE_COST = 3,
  POLL_INTERVAL = 2000000,
  MIN_CHUNK = 32 << 10,
  MAX_CHUNK = 1 << 20,
  MIN_BUFFER = 64
};

#define MAX_HEAP ((size_t)ALGT_MAX_MEMORY_MIB << 20)

struct algt_chunk {
  struct algt_chunk *next;
};

void algt_begin(algt_ctx *cx, const algt_host *host, void *handle) {
  cx->status = ALGT_OK;
  cx->open_loops = 0;
  cx->work = 0;
  cx->until_poll = POLL_INTERVAL;
  cx->free_space = (char *)cx->first_chunk;
  cx->free_size = POOLING ? sizeof cx->first_chunk : 0;
  cx->heap_size = 0;
  cx->chunks = NULL;
  cx->host = host;
  cx->handle = handle;
}

algt_status algt_end(algt_ctx *cx) {
  while (cx->chunks) {
    struct algt_chunk *chunk = cx->chunks;
    cx->chunks = chunk->next;
    cx->host->release(chunk);
  }
  return cx->status;
}

void algt_fail(algt_ctx *cx, algt_status status) {
  if (algt_ok(cx))
    cx->status = status;
  cx->free_size = 0;
}

bool algt_forgive(algt_ctx *cx) {
  if (cx->status < ALGT_BAD_TEXT || algt_is_limit(cx->status))
    return false;
  cx->status = ALGT_OK;
  return true;
}

void algt_poll(algt_ctx *cx) {
  cx->until_poll = POLL_INTERVAL;
  if (algt_ok(cx) && cx->host->interrupted(cx->handle))
    algt_fail(cx, ALGT_INTERRUPTED);
}

bool algt_expect_length(algt_ctx *cx, uint64_t size) {
  return algt_require(cx, size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT) &&
         algt_require(cx, size <= cx->host->max_length(cx->handle), ALGT_HOST_LENGTH_LIMIT);
}

static char *add_chunk(algt_ctx *cx, size_t size) {
  if (!algt_require(cx, size <= MAX_HEAP - cx->heap_size, ALGT_MEMORY_LIMIT))
    return NULL;
  /* Touching fresh memory is much of the time of tree work, which comes in small pieces. */
  if (!(size <= MAX_CHUNK ? algt_spend(cx, BYTE_COST * size) : algt_spend_dense(cx, size)))
    return NULL;
  struct algt_chunk *chunk = cx->host->allocate(sizeof *chunk + size);
  if (!chunk) {
    algt_fail(cx, ALGT_NO_MEMORY);
    return NULL;
  }
  chunk->next = cx->chunks;
  cx->chunks = chunk;
  cx->heap_size += size;
  return (char *)(chunk + 1);
}

void *algt_alloc_from_heap(algt_ctx *cx, size_t size) {
  size_t chunk_size = cx->heap_size < (size_t)MAX_CHUNK * 4 ? MIN_CHUNK : MAX_CHUNK;
  if (!POOLING || size > chunk_size / 4)
    return add_chunk(cx, size);
  char *memory = add_chunk(cx, chunk_size);
  if (memory) {
    size = (size + 7) & ~(size_t)7;
    cx->free_space = memory + size;
    cx->free_size = chunk_size - size;
  }
  return memory;
}

bool algt_buffer_grow(algt_ctx *cx, algt_buffer *buffer, size_t extra) {
  if (buffer->bytes && extra <= buffer->capacity - buffer->size)
    return true;
  size_t capacity = buffer->size + (extra > buffer->size ? extra : buffer->size);
  if (capacity < MIN_BUFFER)
    capacity = MIN_BUFFER;
  char *bytes = algt_alloc(cx, capacity);
  if (!bytes)
    return false;
  if (buffer->bytes)
    memcpy(bytes, buffer->bytes, buffer->size);
  buffer->bytes = bytes;
  buffer->capacity = capacity;
  return true;
}
