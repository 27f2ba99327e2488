/* Enclosures: a lower and an upper bound on a power that is irrational, or too long to write. */
#ifndef ALGT_ENCLOSURE_H
#define ALGT_ENCLOSURE_H

#include "fraction/fraction.h"

typedef struct {
  algt_rat low, high;
} algt_enclosure;

/* Encloses x^y, for x > 1 and y > 0, between fractions that agree in about `bits` leading bits.
** Returns false on failure, and also, without failing, for a power that is at least twice any
** integer that can be written out. */
bool algt_enclose_power(algt_ctx *cx, algt_enclosure *power, algt_rat x, algt_rat y, uint64_t bits);

/* The time that this takes, in multiplications of that many bits. */
uint64_t algt_enclosure_products(uint64_t bits);

#endif
