#include "check.h"

#include "natural/tiers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Noreturn void check_failed(const char *file, int line, const char *condition) {
  (void)fflush(stdout);
  (void)fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
  abort();
}

void begin(algt_ctx *cx) {
  static const algt_host host = {malloc, free, algt_never_interrupted, algt_any_length,
                                 &algt_general_budget};
  algt_begin(cx, &host, NULL);
}

void expect_end(algt_ctx *cx, algt_status status) {
  algt_status met = algt_end(cx);
  if (met != status)
    printf("status %d instead of %d\n", met, status);
  CHECK(met == status);
}

algt_rat rat_of_nat(algt_nat a) {
  return algt_rat_integer(false, a);
}

algt_blob store_nat(algt_ctx *cx, algt_nat a) {
  return algt_blob_encode(cx, rat_of_nat(a));
}

bool same_bytes(algt_blob x, algt_blob y) {
  return x.size == y.size && (x.size == 0 || memcmp(x.bytes, y.bytes, x.size) == 0);
}

algt_nat nat_of_mpz(algt_ctx *cx, mpz_srcptr z) {
  char *text = malloc(mpz_sizeinbase(z, 16) + 4);
  CHECK(text);
  int size = gmp_sprintf(text, "%#Zx", z);
  algt_nat a = algt_rat_parse(cx, (algt_text){text, (size_t)size}).num;
  free(text);
  return a;
}

algt_rat rat_of_mpq(algt_ctx *cx, mpq_srcptr q) {
  return (algt_rat){nat_of_mpz(cx, mpq_numref(q)), nat_of_mpz(cx, mpq_denref(q)), mpq_sgn(q) < 0,
                    false};
}

static void sum_blocks(mpz_ptr z, const algt_big *tree) {
  mpz_t part;
  mpz_init(part);
  mpz_set_ui(z, 0);
  for (size_t i = 0; i < tree->count; i++) {
    const algt_block *block = &tree->blocks[i];
    CHECK(algt_nat_below(block->low, UINT32_MAX) && block->low.word % 64 == 0);
    CHECK(block->top.word == block->low.word + (algt_word)64 * (block->count - 1));
    CHECK(i == 0 || block->low.word >= block[-1].top.word + 128);
    for (size_t j = 0; j < block->count; j++) {
      CHECK(block->digits[j] != 0);
      bool negative = block->digits[j] >> 63;
      mp_limb_t magnitude = negative ? -block->digits[j] : block->digits[j];
      mpz_import(part, 1, -1, sizeof magnitude, 0, 0, &magnitude);
      mpz_mul_2exp(part, part, (mp_bitcnt_t)block->low.word + 64 * j);
      (negative ? mpz_sub : mpz_add)(z, z, part);
    }
  }
  mpz_clear(part);
}

void mpz_of_nat(mpz_ptr z, algt_nat a) {
  if (!a.big)
    mpz_import(z, 1, -1, sizeof a.word, 0, 0, &a.word);
  else if (algt_is_tree(a))
    sum_blocks(z, a.big);
  else
    mpz_import(z, a.big->count, -1, sizeof(mp_limb_t), 0, 0, a.big->limbs);
  CHECK(!a.big || (mpz_sgn(z) > 0 && mpz_size(z) > 2));
}

bool nat_equals(algt_nat a, mpz_srcptr z) {
  mpz_t value;
  mpz_init(value);
  mpz_of_nat(value, a);
  bool equal = mpz_cmp(value, z) == 0;
  mpz_clear(value);
  return equal;
}

bool rat_equals(algt_rat x, mpq_srcptr q) {
  mpq_t value;
  mpq_init(value);
  mpz_of_nat(mpq_numref(value), x.num);
  mpz_of_nat(mpq_denref(value), x.den);
  CHECK(mpz_sgn(mpq_denref(value)) > 0 && (!x.negative || mpq_sgn(value) != 0));
  if (!x.reduced)
    mpq_canonicalize(value);
  if (x.negative)
    mpq_neg(value, value);
  bool equal = mpq_equal(value, q);
  mpq_clear(value);
  return equal;
}
