// An executable specification: the algorithms of "Binary Tree Arithmetic with Generalized
// Constructors", on bare T and C nodes. It is meant to be read beside the paper, not to be fast.
//
// Like the paper's code it recurses once per bit, so keep operands to a few thousand bits. On
// towers only the constructors, model_equal, model_term and products of powers of two are usable.
#ifndef ALGT_MODEL_H
#define ALGT_MODEL_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>

// A natural number: T is 0 and C(x,y) is 2^x (2y+1). Nodes are immutable and freely shared.
typedef const struct model_node *model_nat;
struct model_node {
  model_nat x, y;
};
#define MODEL_T ((model_nat)NULL)

// Owns every node made through it; start from {0}. Running out of memory aborts.
typedef struct {
  struct model_chunk *first, *current;
  size_t used; // nodes taken from the current chunk
  // Set by a call that has no answer, such as 0 - 1 or 1 / 0, whose result is then meaningless.
  // It stays set until the caller clears it or resets the pool.
  bool undefined;
} model_pool;

// Both end the life of every node and leave the pool usable; reset keeps the memory for reuse.
void model_pool_reset(model_pool *pool);
void model_pool_free(model_pool *pool);

// Constructors: C, successor, predecessor (undefined at 0), double, half (undefined if odd),
// 2x+1 and 2x+2.
model_nat model_c(model_pool *pool, model_nat x, model_nat y);
model_nat model_s(model_pool *pool, model_nat z);
model_nat model_p(model_pool *pool, model_nat z);
model_nat model_d(model_pool *pool, model_nat z);
model_nat model_h(model_pool *pool, model_nat z);
model_nat model_o(model_pool *pool, model_nat x);
model_nat model_i(model_pool *pool, model_nat x);

// The O and I views: every natural is T, O(x) or I(x). Where the test holds, un_ gives that x;
// elsewhere it is undefined. The paper's S matches all but T, and its D matches where I does.
bool model_is_o(model_nat z);
bool model_is_i(model_nat z);
model_nat model_un_o(model_pool *pool, model_nat z);
model_nat model_un_i(model_pool *pool, model_nat z);

// Whether two trees have the same shape, which is whether they are the same number.
bool model_equal(model_nat u, model_nat v);

enum { MODEL_LT = -1, MODEL_EQ = 0, MODEL_GT = 1 };

typedef struct {
  model_nat quotient, remainder;
} model_division;

// Arithmetic on naturals. A difference below zero and a division by zero are undefined.
int model_cmp(model_pool *pool, model_nat u, model_nat v);
model_nat model_add(model_pool *pool, model_nat u, model_nat v);
model_nat model_sub(model_pool *pool, model_nat u, model_nat v);
model_nat model_multiply(model_pool *pool, model_nat u, model_nat v);
model_nat model_exp2(model_pool *pool, model_nat x);
model_nat model_pow(model_pool *pool, model_nat u, model_nat v);
model_division model_div_and_rem(model_pool *pool, model_nat x, model_nat y);
model_nat model_gcd(model_pool *pool, model_nat x, model_nat y);
model_nat model_lcm(model_pool *pool, model_nat x, model_nat y);

// A positive fraction in lowest terms.
typedef struct {
  model_nat num, den;
} model_pq;

// A rational: zero, which ignores pq, or a plus or minus sign on a fraction.
typedef struct {
  enum { MODEL_M = -1, MODEL_Z = 0, MODEL_P = 1 } sign;
  model_pq pq;
} model_q;

// The Calkin-Wilf bijection. pq2t is undefined if a part is zero. It recurses once per bit of its
// result, and the index of 1/n has n bits, so it suits fractions with small partial quotients.
model_pq model_t2pq(model_pool *pool, model_nat u);
model_nat model_pq2t(model_pool *pool, model_pq pq);

// The signed bijection, fromT and toT in the paper: 0, 1, 2, 3, 4 are 0, -1, 1, -1/2, 1/2.
model_q model_nat2rat(model_pool *pool, model_nat t);
model_nat model_rat2nat(model_pool *pool, model_q q);

// Arithmetic on rationals. Inverting zero and dividing by it are undefined.
model_q model_rat_neg(model_q a);
model_q model_rat_inv(model_pool *pool, model_q a);
model_q model_rat_add(model_pool *pool, model_q a, model_q b);
model_q model_rat_sub(model_pool *pool, model_q a, model_q b);
model_q model_rat_mul(model_pool *pool, model_q a, model_q b);
model_q model_rat_div(model_pool *pool, model_q a, model_q b);
int model_rat_cmp(model_pool *pool, model_q a, model_q b);

// Conversions. Outputs must be initialised and q canonical. A negative n is undefined, and so is a
// tree with an exponent above MODEL_MAX_EXPONENT.
enum { MODEL_MAX_EXPONENT = 1 << 26 };
model_nat model_from_mpz(model_pool *pool, const mpz_t n);
void model_to_mpz(model_pool *pool, mpz_t out, model_nat z);
model_q model_from_mpq(model_pool *pool, const mpq_t q);
void model_to_mpq(model_pool *pool, mpq_t out, model_q q);

// The tree as text without spaces, such as "C(T,T)". The caller frees it.
char *model_term(model_nat z);

#endif
