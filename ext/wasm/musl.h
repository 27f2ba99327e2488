/* What the few files that we take from musl expect of its private headers. */
#include <stddef.h>

#define weak_alias(name, alias)

char *__strchrnul(const char *text, int c);
void __qsort_r(void *base, size_t count, size_t size,
               int (*compare)(const void *, const void *, void *), void *argument);
