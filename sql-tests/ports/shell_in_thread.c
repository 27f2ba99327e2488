/* The sqlite3 shell on a thread with musl's default stack. */
#include <pthread.h>
#include <stdio.h>

enum { DEFAULT_STACK = 128 * 1024 };

/* The shell's own main, renamed as it is compiled. */
int shell_main(int argc, char **argv);

typedef struct {
  int argc, status;
  char **argv;
} shell_run;

static void *run_shell(void *argument) {
  shell_run *run = argument;
  run->status = shell_main(run->argc, run->argv);
  return NULL;
}

int main(int argc, char **argv) {
  pthread_attr_t defaults;
  size_t stack = 0;
  if (pthread_attr_init(&defaults) || pthread_attr_getstacksize(&defaults, &stack) ||
      stack != DEFAULT_STACK) {
    (void)fprintf(stderr, "a thread's stack has %zu bytes here, not %d\n", stack, DEFAULT_STACK);
    return 2;
  }
  shell_run run = {.argc = argc, .argv = argv};
  pthread_t thread;
  if (pthread_create(&thread, NULL, run_shell, &run) || pthread_join(thread, NULL))
    return 2;
  return run.status;
}
