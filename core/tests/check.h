/* What the property tests and the fuzz targets share. */
#ifndef ALGT_CHECK_H
#define ALGT_CHECK_H

#include "aggregate/total.h"
#include "cell/cell.h"
#include "paper/paper.h"
#include "small/small.h"
#include "text/text.h"

#include <gmp.h>

/* Reports the place and aborts. */
#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))
_Noreturn void check_failed(const char *file, int line, const char *condition);

void begin(algt_ctx *cx);

/* Ends the context, which must have met exactly this status. */
void expect_end(algt_ctx *cx, algt_status status);

algt_rat rat_of_nat(algt_nat a);
algt_blob store_nat(algt_ctx *cx, algt_nat a);
bool same_bytes(algt_blob x, algt_blob y);

/* Through hexadecimal text, which shares no code with the tree tier or the stored form. */
algt_nat nat_of_mpz(algt_ctx *cx, mpz_srcptr z);
algt_rat rat_of_mpq(algt_ctx *cx, mpq_srcptr q);

/* By summing a tree's digits with GMP, and checking on the way that it is well formed. */
void mpz_of_nat(mpz_ptr z, algt_nat a);
bool nat_equals(algt_nat a, mpz_srcptr z);
bool rat_equals(algt_rat x, mpq_srcptr q);

#endif
