// Definitions come in the paper's order and keep its names and cases. "Mended" marks a case that
// the paper's listings leave out.
#include "model.h"

#include <stdlib.h>

#define T MODEL_T

// The pool

enum { CHUNK_NODES = 4096 };

struct model_chunk {
  struct model_chunk *next;
  struct model_node nodes[CHUNK_NODES];
};

static void *allocate(size_t size) {
  void *memory = malloc(size);
  if (!memory)
    abort();
  return memory;
}

static struct model_node *take_node(model_pool *pool) {
  if (!pool->current || pool->used == CHUNK_NODES) {
    struct model_chunk **next = pool->current ? &pool->current->next : &pool->first;
    if (!*next) {
      *next = allocate(sizeof **next);
      (*next)->next = NULL;
    }
    pool->current = *next;
    pool->used = 0;
  }
  return &pool->current->nodes[pool->used++];
}

void model_pool_reset(model_pool *pool) {
  *pool = (model_pool){.first = pool->first};
}

void model_pool_free(model_pool *pool) {
  while (pool->first) {
    struct model_chunk *chunk = pool->first;
    pool->first = chunk->next;
    free(chunk);
  }
  model_pool_reset(pool);
}

// Stands where the paper's code fails to match or returns null.
static model_nat undefined(model_pool *pool) {
  pool->undefined = true;
  return T;
}

// Generalized constructors

model_nat model_c(model_pool *pool, model_nat x, model_nat y) {
  struct model_node *node = take_node(pool);
  *node = (struct model_node){x, y};
  return node;
}

model_nat model_s(model_pool *pool, model_nat z) {
  if (z == T)
    return model_c(pool, T, T);
  if (z->x == T)
    return model_d(pool, model_s(pool, z->y));
  return model_c(pool, T, model_h(pool, z));
}

model_nat model_p(model_pool *pool, model_nat z) {
  if (z == T)
    return undefined(pool);
  if (z->x == T) // d is total here, so C(T,T) needs no case of its own
    return model_d(pool, z->y);
  return model_c(pool, T, model_p(pool, model_h(pool, z)));
}

model_nat model_d(model_pool *pool, model_nat z) {
  if (z == T) // Mended: twice zero is zero.
    return T;
  return model_c(pool, model_s(pool, z->x), z->y);
}

model_nat model_h(model_pool *pool, model_nat z) {
  if (z == T) // Mended: so is half of it.
    return T;
  return model_c(pool, model_p(pool, z->x), z->y);
}

model_nat model_o(model_pool *pool, model_nat x) {
  return model_c(pool, T, x);
}

bool model_is_o(model_nat z) {
  return z != T && z->x == T;
}

model_nat model_un_o(model_pool *pool, model_nat z) {
  return model_is_o(z) ? z->y : undefined(pool);
}

model_nat model_i(model_pool *pool, model_nat x) {
  return model_s(pool, model_o(pool, x));
}

bool model_is_i(model_nat z) {
  return z != T && z->x != T;
}

model_nat model_un_i(model_pool *pool, model_nat z) {
  return model_is_i(z) ? model_p(pool, model_h(pool, z)) : undefined(pool);
}

// The x of O(x) or I(x), whichever z is.
static model_nat un_o_or_i(model_pool *pool, model_nat z) {
  return model_is_o(z) ? model_un_o(pool, z) : model_un_i(pool, z);
}

bool model_equal(model_nat u, model_nat v) {
  if (u == T || v == T)
    return u == v;
  return model_equal(u->x, v->x) && model_equal(u->y, v->y);
}

// Arithmetic on naturals

static int strengthen(int rel, int from) {
  return rel == MODEL_EQ ? from : rel;
}

int model_cmp(model_pool *pool, model_nat u, model_nat v) {
  if (u == T)
    return v == T ? MODEL_EQ : MODEL_LT;
  if (v == T)
    return MODEL_GT;
  int rel = model_cmp(pool, un_o_or_i(pool, u), un_o_or_i(pool, v));
  if (model_is_o(u) && model_is_i(v))
    return strengthen(rel, MODEL_LT);
  if (model_is_i(u) && model_is_o(v))
    return strengthen(rel, MODEL_GT);
  return rel;
}

model_nat model_add(model_pool *pool, model_nat u, model_nat v) {
  if (u == T)
    return v;
  if (v == T)
    return u;
  model_nat sum = model_add(pool, un_o_or_i(pool, u), un_o_or_i(pool, v));
  if (model_is_o(u) && model_is_o(v))
    return model_i(pool, sum);
  if (model_is_i(u) && model_is_i(v))
    return model_i(pool, model_s(pool, sum));
  return model_o(pool, model_s(pool, sum));
}

model_nat model_sub(model_pool *pool, model_nat u, model_nat v) {
  if (v == T)
    return u;
  if (u == T) // Mended: below zero is reported, here or by p(p(O(T))) for O(x) - I(x).
    return undefined(pool);
  model_nat difference = model_sub(pool, un_o_or_i(pool, u), un_o_or_i(pool, v));
  if (model_is_o(u) && model_is_i(v))
    return model_p(pool, model_p(pool, model_o(pool, difference)));
  if (model_is_i(u) && model_is_o(v))
    return model_o(pool, difference);
  return model_p(pool, model_o(pool, difference));
}

model_nat model_multiply(model_pool *pool, model_nat u, model_nat v) {
  if (u == T || v == T)
    return T;
  model_nat sum = model_add(pool, u->y, v->y);
  model_nat twice_product = model_p(pool, model_o(pool, model_multiply(pool, u->y, v->y)));
  return model_c(pool, model_add(pool, u->x, v->x), model_add(pool, sum, twice_product));
}

model_nat model_exp2(model_pool *pool, model_nat x) {
  return model_c(pool, x, T);
}

model_nat model_pow(model_pool *pool, model_nat u, model_nat v) {
  if (v == T)
    return model_c(pool, T, T);
  model_nat square = model_multiply(pool, u, u);
  if (model_is_o(v))
    return model_multiply(pool, u, model_pow(pool, square, model_un_o(pool, v)));
  return model_multiply(pool, square, model_pow(pool, square, model_un_i(pool, v)));
}

static model_nat try_to_double(model_pool *pool, model_nat x, model_nat y, model_nat k) {
  if (model_cmp(pool, x, y) == MODEL_LT)
    return model_p(pool, k);
  return try_to_double(pool, x, model_d(pool, y), model_s(pool, k));
}

model_division model_div_and_rem(model_pool *pool, model_nat x, model_nat y) {
  if (model_cmp(pool, x, y) == MODEL_LT)
    return (model_division){T, x};
  if (y == T)
    return (model_division){undefined(pool), T};
  // The paper's divstep: take away the largest 2^k y that fits.
  model_nat power = model_exp2(pool, try_to_double(pool, x, y, T));
  model_nat left = model_sub(pool, x, model_multiply(pool, power, y));
  model_division rest = model_div_and_rem(pool, left, y);
  return (model_division){model_add(pool, power, rest.quotient), rest.remainder};
}

static model_nat divide(model_pool *pool, model_nat x, model_nat y) {
  return model_div_and_rem(pool, x, y).quotient;
}

model_nat model_gcd(model_pool *pool, model_nat x, model_nat y) {
  return y == T ? x : model_gcd(pool, y, model_div_and_rem(pool, x, y).remainder);
}

model_nat model_lcm(model_pool *pool, model_nat x, model_nat y) {
  if (x == T && y == T) // Mended: the gcd is zero, and cannot be divided by.
    return T;
  return model_multiply(pool, divide(pool, x, model_gcd(pool, x, y)), y);
}

// Conversions: the paper's fromN, toN, fraq2pq and toFraq

static model_nat from_magnitude(model_pool *pool, const mpz_t n) {
  if (mpz_sgn(n) == 0)
    return T;
  mp_bitcnt_t zeros = mpz_scan1(n, 0);
  mpz_t x, y;
  mpz_init_set_ui(x, zeros);
  mpz_init(y);
  mpz_tdiv_q_2exp(y, n, zeros + 1);
  model_nat z = model_c(pool, from_magnitude(pool, x), from_magnitude(pool, y));
  mpz_clears(x, y, NULL);
  return z;
}

model_nat model_from_mpz(model_pool *pool, const mpz_t n) {
  return mpz_sgn(n) < 0 ? undefined(pool) : from_magnitude(pool, n);
}

void model_to_mpz(model_pool *pool, mpz_t out, model_nat z) {
  if (z == T) {
    mpz_set_ui(out, 0);
    return;
  }
  model_to_mpz(pool, out, z->x);
  if (mpz_cmp_ui(out, MODEL_MAX_EXPONENT) > 0) { // Mended: intValue drops the high bits.
    pool->undefined = true;
    return;
  }
  mp_bitcnt_t exponent = mpz_get_ui(out);
  model_to_mpz(pool, out, z->y);
  mpz_mul_2exp(out, out, 1);
  mpz_add_ui(out, out, 1);
  mpz_mul_2exp(out, out, exponent);
}

static const model_q Z = {MODEL_Z, {T, T}};

model_q model_from_mpq(model_pool *pool, const mpq_t q) {
  if (mpq_sgn(q) == 0)
    return Z;
  model_pq pq = {from_magnitude(pool, mpq_numref(q)), from_magnitude(pool, mpq_denref(q))};
  return (model_q){mpq_sgn(q) < 0 ? MODEL_M : MODEL_P, pq};
}

void model_to_mpq(model_pool *pool, mpq_t out, model_q q) {
  if (q.sign == MODEL_Z) {
    mpq_set_ui(out, 0, 1);
    return;
  }
  model_to_mpz(pool, mpq_numref(out), q.pq.num);
  model_to_mpz(pool, mpq_denref(out), q.pq.den);
  if (q.sign == MODEL_M)
    mpq_neg(out, out);
}

// The Calkin-Wilf bijections

model_pq model_t2pq(model_pool *pool, model_nat u) {
  if (u == T)
    return (model_pq){model_s(pool, T), model_s(pool, T)};
  model_pq parent = model_t2pq(pool, un_o_or_i(pool, u));
  model_nat sum = model_add(pool, parent.num, parent.den);
  return model_is_o(u) ? (model_pq){parent.num, sum} : (model_pq){sum, parent.den};
}

model_nat model_pq2t(model_pool *pool, model_pq pq) {
  model_nat a = pq.num, b = pq.den;
  if (a == T || b == T) // Mended: taking zero away would never end.
    return undefined(pool);
  switch (model_cmp(pool, a, b)) {
  case MODEL_GT: return model_i(pool, model_pq2t(pool, (model_pq){model_sub(pool, a, b), b}));
  case MODEL_LT: return model_o(pool, model_pq2t(pool, (model_pq){a, model_sub(pool, b, a)}));
  default: return T; // Mended: any a/a is the root, not only 1/1.
  }
}

model_q model_nat2rat(model_pool *pool, model_nat t) {
  if (t == T)
    return Z;
  return (model_q){model_is_o(t) ? MODEL_M : MODEL_P, model_t2pq(pool, un_o_or_i(pool, t))};
}

model_nat model_rat2nat(model_pool *pool, model_q q) {
  if (q.sign == MODEL_Z)
    return T;
  model_nat index = model_pq2t(pool, q.pq);
  return q.sign == MODEL_M ? model_o(pool, index) : model_i(pool, index);
}

// Arithmetic on positive fractions

static model_pq pqsimpl(model_pool *pool, model_nat x, model_nat y) {
  model_nat z = model_gcd(pool, x, y);
  return (model_pq){divide(pool, x, z), divide(pool, y, z)};
}

typedef model_nat nat_operation(model_pool *pool, model_nat u, model_nat v);

static model_pq pqop(model_pool *pool, nat_operation *f, model_pq a, model_pq b) {
  model_nat z = model_gcd(pool, a.den, b.den);
  model_nat y1 = divide(pool, a.den, z);
  model_nat v1 = divide(pool, b.den, z);
  model_nat num = f(pool, model_multiply(pool, a.num, v1), model_multiply(pool, b.num, y1));
  model_nat den = model_multiply(pool, z, model_multiply(pool, y1, v1));
  return pqsimpl(pool, num, den);
}

static int pqcmp(model_pool *pool, model_pq a, model_pq b) {
  return model_cmp(pool, model_multiply(pool, a.num, b.den), model_multiply(pool, a.den, b.num));
}

static model_pq pqmultiply(model_pool *pool, model_pq a, model_pq b) {
  return pqsimpl(pool, model_multiply(pool, a.num, b.num), model_multiply(pool, a.den, b.den));
}

// Arithmetic on rationals: the paper's ropposite, radd, rsub, rmultiply, rinverse and rdivide

model_q model_rat_neg(model_q a) {
  if (a.sign == MODEL_Z)
    return Z;
  return (model_q){a.sign == MODEL_M ? MODEL_P : MODEL_M, a.pq};
}

model_q model_rat_add(model_pool *pool, model_q a, model_q b) {
  if (a.sign == MODEL_Z)
    return b;
  if (b.sign == MODEL_Z) // Mended: x + 0.
    return a;
  if (a.sign == b.sign)
    return (model_q){a.sign, pqop(pool, model_add, a.pq, b.pq)};
  switch (pqcmp(pool, a.pq, b.pq)) {
  case MODEL_LT: return (model_q){b.sign, pqop(pool, model_sub, b.pq, a.pq)};
  case MODEL_GT: return (model_q){a.sign, pqop(pool, model_sub, a.pq, b.pq)};
  default: return Z;
  }
}

model_q model_rat_sub(model_pool *pool, model_q a, model_q b) {
  return model_rat_add(pool, a, model_rat_neg(b));
}

model_q model_rat_mul(model_pool *pool, model_q a, model_q b) {
  if (a.sign == MODEL_Z || b.sign == MODEL_Z)
    return Z;
  return (model_q){a.sign == b.sign ? MODEL_P : MODEL_M, pqmultiply(pool, a.pq, b.pq)};
}

model_q model_rat_inv(model_pool *pool, model_q a) {
  if (a.sign == MODEL_Z) {
    pool->undefined = true;
    return Z;
  }
  return (model_q){a.sign, {a.pq.den, a.pq.num}};
}

model_q model_rat_div(model_pool *pool, model_q a, model_q b) {
  return model_rat_mul(pool, a, model_rat_inv(pool, b));
}

// Mended: the paper compares only positive fractions.
int model_rat_cmp(model_pool *pool, model_q a, model_q b) {
  if (a.sign != b.sign)
    return a.sign < b.sign ? MODEL_LT : MODEL_GT;
  if (a.sign == MODEL_Z)
    return MODEL_EQ;
  return a.sign == MODEL_P ? pqcmp(pool, a.pq, b.pq) : pqcmp(pool, b.pq, a.pq);
}

// Printing

static size_t term_length(model_nat z) {
  return z == T ? 1 : sizeof "C(,)" - 1 + term_length(z->x) + term_length(z->y);
}

// Returns the end of what it wrote.
static char *write_term(char *out, model_nat z) {
  if (z == T) {
    *out++ = 'T';
    return out;
  }
  *out++ = 'C';
  *out++ = '(';
  out = write_term(out, z->x);
  *out++ = ',';
  out = write_term(out, z->y);
  *out++ = ')';
  return out;
}

char *model_term(model_nat z) {
  char *text = allocate(term_length(z) + 1);
  *write_term(text, z) = '\0';
  return text;
}
