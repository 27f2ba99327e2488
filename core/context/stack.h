/* Keeps a call within its stack. Most systems give a thread 512 KiB or more, which is enough for
** any call, so only on musl and its like is the stack's end looked for. */
#ifndef ALGT_STACK_H
#define ALGT_STACK_H

#include "context/context.h"

#if defined(__linux__) && !defined(__GLIBC__)
#define ALGT_SMALL_STACKS true
#else
#define ALGT_SMALL_STACKS false
#endif

/* For the frames between two checks, a second context among them, and for the host's callbacks. */
enum { ALGT_STACK_MARGIN = 24 << 10 };

/* Whether the address space has this much room. Linux grows a main thread's stack into it, and
** kills the process if it cannot. */
bool algt_stack_can_grow(size_t size);

/* Only with ALGT_SMALL_STACKS: the lowest address of this thread's stack, or 0 if ample or unknown.
 */
uintptr_t algt_find_stack_end(void);

/* Likewise: runs `work` on a thread with an ample stack, if one starts, and waits for it. */
void algt_run_on_ample_stack(void *(*work)(void *), void *argument);

/* Fails the context unless `size` bytes are left beyond the margin. */
static inline void algt_expect_stack(algt_ctx *cx, size_t size) {
  if (ALGT_SMALL_STACKS &&
      (uintptr_t)__builtin_frame_address(0) - cx->stack_end < size + ALGT_STACK_MARGIN)
    algt_fail(cx, ALGT_STACK_LIMIT);
}

#endif
