/* What the libFuzzer targets assert about any value that a reader accepts. */
#ifndef ALGT_FUZZ_H
#define ALGT_FUZZ_H

#include "../check.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Begins a context with most of its work and memory already spent. Runs stay short, and the paths
** that refuse are reached often. */
void begin_tight(algt_ctx *cx);
void end_any(algt_ctx *cx);

/* Both do nothing if the context has failed, and pass if a limit is met on the way. */

/* The value stores, and its stored form reads back, prints, and orders as the value does. */
void check_value(algt_ctx *cx, algt_rat x);
void check_order(algt_ctx *cx, algt_rat x, algt_rat y);

/* A claim that need hold only if no limit was met. Nothing else may have gone wrong. */
#define CHECK_UNLESS_REFUSED(cx, condition)                                                        \
  do {                                                                                             \
    bool holds = (condition);                                                                      \
    CHECK(algt_ok(cx) ? holds : algt_is_limit((cx)->status));                                      \
  } while (0)

#endif
