/* The arena and the sticky status behind a context. */
#include "context/budget.h"

/* Checked builds give every allocation its own block: sanitizers then see each overrun, and fault
** injection reaches each caller. */
#ifdef ALGT_CHECKED
enum { POOLING = false };
#else
enum { POOLING = true };
#endif

enum { MIN_CHUNK = 32 << 10, MAX_CHUNK = 1 << 20, MIN_BUFFER = 64 };

struct algt_chunk {
  ALGT_WIDE struct algt_chunk *next; /* so that the memory after it is aligned too */
};

void algt_renew(algt_ctx *cx) {
  cx->spent = (algt_cost){0};
  cx->heap_size = 0;
}

void algt_begin(algt_ctx *cx, const algt_host *host, void *handle) {
  cx->status = ALGT_OK;
  cx->budget = host->budget;
  algt_renew(cx);
  cx->until_poll = cx->budget->poll_interval;
  cx->stack_end = ALGT_SMALL_STACKS ? algt_find_stack_end() : 0;
  cx->free_space = (char *)cx->first_chunk;
  cx->free_size = POOLING ? sizeof cx->first_chunk : 0;
  cx->chunks = NULL;
  cx->host = host;
  cx->handle = handle;
}

static void release_chunks(const algt_host *host, struct algt_chunk *chunk) {
  for (struct algt_chunk *next; chunk; chunk = next) {
    next = chunk->next;
    host->release(chunk);
  }
}

algt_status algt_end(algt_ctx *cx) {
  release_chunks(cx->host, cx->chunks);
  cx->chunks = NULL;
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

static char *add_chunk(algt_ctx *cx, size_t size) {
  if (!algt_require(cx, size <= cx->budget->max_memory - cx->heap_size, ALGT_MEMORY_LIMIT))
    return NULL;
  /* Touching fresh memory takes time, and most when it comes in small pieces. */
  if (!algt_afford(
          cx, (algt_price){.time = cx->budget->byte_time * size * (size <= MAX_CHUNK ? 3 : 1)}))
    return NULL;
  struct algt_chunk *chunk = cx->host->allocate(sizeof *chunk + size);
  if (!chunk) {
    algt_fail(cx, ALGT_NO_MEMORY);
    return NULL;
  }
  ALGT_INVARIANT((uintptr_t)chunk % 8 == 0);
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

void *algt_copy(algt_ctx *cx, const void *memory, size_t size) {
  void *copy = algt_alloc(cx, size);
  return copy ? memcpy(copy, memory, size) : NULL;
}

/* The room in the current chunk stays the same, so that later operations cost what they would. */
void algt_keep_only(algt_ctx *cx, void (*move)(algt_ctx *cx)) {
  struct algt_chunk *old = cx->chunks;
  size_t room = cx->free_size;
  cx->chunks = NULL;
  cx->free_size = 0;
  move(cx);
  cx->free_space = add_chunk(cx, room);
  cx->free_size = cx->free_space ? room : 0;
  release_chunks(cx->host, old);
}

void *algt_buffer_move(algt_ctx *cx, algt_buffer *buffer) {
  return buffer->bytes = buffer->bytes ? algt_copy(cx, buffer->bytes, buffer->capacity) : NULL;
}

bool algt_buffer_grow(algt_ctx *cx, algt_buffer *buffer, size_t extra) {
  if (buffer->bytes && extra <= buffer->capacity - buffer->size)
    return true;
  size_t capacity = buffer->size + extra;
  if (capacity < 2 * buffer->capacity)
    capacity = 2 * buffer->capacity;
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
