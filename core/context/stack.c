#define _GNU_SOURCE
#include "context/stack.h"

#ifdef __linux__
#include <sys/mman.h>

bool algt_stack_can_grow(size_t size) {
  void *room = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return room != MAP_FAILED && munmap(room, size) == 0;
}
#else
bool algt_stack_can_grow(size_t size) {
  (void)size;
  return true;
}
#endif

#if ALGT_SMALL_STACKS
#include <pthread.h>
#include <sys/auxv.h>

enum { MAIN_STACK_SIZE = 8 << 20, AMPLE_STACK_SIZE = 1 << 20 };

uintptr_t algt_find_stack_end(void) {
  /* The main thread's stack grows on demand, from just below the kernel's random bytes. */
  if (getauxval(AT_RANDOM) - (uintptr_t)__builtin_frame_address(0) < MAIN_STACK_SIZE)
    return 0;
  pthread_attr_t attributes;
  void *end = NULL;
  size_t size;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &end, &size);
    pthread_attr_destroy(&attributes);
  }
  return (uintptr_t)end;
}

void algt_run_on_ample_stack(void *(*work)(void *), void *argument) {
  pthread_attr_t attributes;
  pthread_t thread;
  if (pthread_attr_init(&attributes) != 0)
    return;
  if (pthread_attr_setstacksize(&attributes, AMPLE_STACK_SIZE) == 0 &&
      pthread_create(&thread, &attributes, work, argument) == 0)
    pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
}
#endif
