/* What the checker knows of SQL functions: ours, and SQLite's own. */
#ifndef ALGT_KNOWN_FUNCTIONS_H
#define ALGT_KNOWN_FUNCTIONS_H

#include "check/checker.h"

typedef enum {
  ALGT_PASSES_NONE,
  ALGT_PASSES_FIRST, /* the result may be its first argument */
  ALGT_PASSES_ANY,
  ALGT_PASSES_PLAIN, /* the result is plain if its first argument is */
} algt_passes;

typedef struct {
  const char *names;  /* with a space before and after each */
  unsigned kinds;     /* of the result */
  const char *remedy; /* if it misreads its arguments: what to write instead */
  algt_passes passes;
  bool compares; /* its arguments with each other */
} algt_known_function;

/* Takes a name in lower case. Never NULL: of other functions, nothing is known. */
const algt_known_function *algt_function_named(const char *name);

#endif
