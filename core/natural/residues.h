/* Inverses and Jacobi symbols. Either operand may be a giant, if the other can reduce it. */
#ifndef ALGT_RESIDUES_H
#define ALGT_RESIDUES_H

#include "natural/natural.h"

/* Sets the inverse of `a` that is below the modulus, or returns false if there is none. */
bool algt_nat_modinv(algt_ctx *cx, algt_nat *inverse, algt_nat a, algt_nat modulus);

/* -1, 0 or 1. Fails unless n is odd. */
int algt_nat_jacobi(algt_ctx *cx, algt_nat a, algt_nat n);

#endif
