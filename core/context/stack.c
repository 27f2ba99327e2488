#include "context/stack.h"

#if ALGT_SMALL_STACKS
#include <pthread.h>
#include <sys/auxv.h>

/* Declared here, since the feature macro for it would change every header of the amalgamation. */
int pthread_getattr_np(pthread_t thread, pthread_attr_t *attributes);

enum { MAIN_STACK_SIZE = 8 << 20 };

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
#else
uintptr_t algt_find_stack_end(void) {
  return 0;
}
#endif
