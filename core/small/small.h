/* Small fractions: everyday values, in registers and with no context.
**
** - These never fail. Where the answer is not small, or the input is unusual or wrong, they
**   decline, and the caller asks the general function instead.
** - What they do answer is what the general function would have.
*/
#ifndef ALGT_SMALL_H
#define ALGT_SMALL_H

#include "fraction/fraction.h"

typedef struct {
  int64_t num, den; /* not always reduced; a zero den declines */
} algt_small;

/* The denominator must be positive. */
static inline algt_small algt_small_of(int64_t num, int64_t den) {
  return (algt_small){num, den};
}

static inline bool algt_small_ok(algt_small x) {
  return x.den != 0;
}

enum { ALGT_SMALL_BLOB_CAPACITY = 24 };

algt_small algt_small_decode(const uint8_t *bytes, size_t size);
algt_small algt_small_parse(const char *chars, size_t size);
algt_small algt_small_from_real(double real);
size_t algt_small_encode(uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY], algt_small x);
algt_small algt_small_add(algt_small x, algt_small y);
algt_small algt_small_sub(algt_small x, algt_small y);
algt_small algt_small_mul(algt_small x, algt_small y);
algt_small algt_small_div(algt_small x, algt_small y);
int algt_small_cmp(algt_small x, algt_small y);

static inline algt_rat algt_rat_of_small(algt_small x) {
  return (algt_rat){algt_nat_of(algt_magnitude(x.num)), algt_nat_of((uint64_t)x.den), x.num < 0,
                    x.den == 1};
}

static inline algt_small algt_small_of_rat(algt_rat x) {
  if (!algt_nat_below(x.num, INT64_MAX) || !algt_nat_below(x.den, INT64_MAX))
    return (algt_small){0, 0};
  return (algt_small){x.negative ? -(int64_t)x.num.word : (int64_t)x.num.word, (int64_t)x.den.word};
}

#endif
