/* The search for primes. */
#ifndef ALGT_NEXT_PRIME_H
#define ALGT_NEXT_PRIME_H

#include "natural/natural.h"

/* The least number above `a` that algt_nat_is_prime() accepts. */
algt_nat algt_nat_next_prime(algt_ctx *cx, algt_nat a);

#endif
