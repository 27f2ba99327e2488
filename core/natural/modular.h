/* Modular arithmetic on dense numbers, and what rests on it. */
#ifndef ALGT_MODULAR_H
#define ALGT_MODULAR_H

#include "natural/dense.h"

/* For a base below the modulus. The caller has made sure of the memory in the power's price, and
** `result` is distinct from the inputs. */
void algt_mpz_powmod(algt_ctx *cx, mpz_ptr result, mpz_srcptr base, mpz_srcptr exponent,
                     mpz_srcptr modulus);

/* Euler's totient of m > 0. It is 0 if the search takes over `time_limit`, or unless m is small
** primes times at most 64 bits. If m is of that kind then so is its totient. */
algt_nat algt_totient(algt_ctx *cx, algt_nat m, uint64_t time_limit);

#endif
