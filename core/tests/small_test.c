/* Small fractions may decline, but never disagree with GMP or with the general functions. */
#include "property.h"
#include "stored/stored.h"

static algt_small small_of_mpq(round_state *t, mpq_srcptr q) {
  return algt_small_of_rat(rat_of_mpq(&t->cx, q));
}

static bool is_small_value(algt_small x, mpq_srcptr q) {
  return x.den > 0 && algt_word_magnitude(x.num) < ALGT_SMALL_BOUND &&
         rat_equals(algt_rat_of_small(x), q);
}

/* Up to 6 whole digits and 18 places. */
static void random_amount(round_state *t, mpq_ptr q) {
  static const unsigned long places[] = {0, 2, 2, 2, 6, 8, 18};
  mpz_ui_pow_ui(mpq_denref(q), 10, places[random_below(t, sizeof places / sizeof *places)]);
  mpz_ui_pow_ui(t->c, 10, random_below(t, 7));
  mpz_mul(t->c, t->c, mpq_denref(q));
  mpz_urandomm(mpq_numref(q), t->random, t->c);
  mpq_canonicalize(q);
  if (random_below(t, 2))
    mpq_neg(q, q);
}

/* Terms on both sides of the escape, and the runs of short ones that take the most bits. */
static void random_terms(round_state *t, mpq_ptr q) {
  static const unsigned long terms[] = {1, 1, 2, 4, 127, 128, 8192, 65535, 65536, 1UL << 24};
  unsigned long pair[2], bits = random_below(t, 128);
  mpq_set_ui(q, 1, 1);
  for (unsigned long i = 0, varies = random_below(t, 2); mpz_sizeinbase(mpq_denref(q), 2) < bits;
       i++) {
    if (i < 2 || varies)
      pair[i % 2] = terms[random_below(t, sizeof terms / sizeof *terms)];
    mpz_addmul_ui(mpq_numref(q), mpq_denref(q), pair[i % 2]);
    mpq_inv(q, q);
  }
}

/* Returns whether it is an amount, which must never be declined. */
static bool random_value(round_state *t, mpq_ptr q) {
  unsigned long kind = random_below(t, 4);
  if (kind == 0)
    random_amount(t, q);
  else if (kind == 1)
    random_terms(t, q);
  else
    random_rational(t, q, random_below(t, 131));
  return kind == 0;
}

static void small_stored_form(round_state *t) {
  algt_ctx *cx = &t->cx;
  random_value(t, t->p);
  algt_rat x = rat_of_mpq(cx, t->p);
  algt_blob stored = algt_blob_encode(cx, x);
  algt_small read = algt_small_decode(stored.bytes, stored.size);
  bool has_room = stored.size <= ALGT_MAX_SMALL_BLOB && mpz_sizeinbase(mpq_numref(t->p), 2) < 125 &&
                  mpz_sizeinbase(mpq_denref(t->p), 2) < 125;
  CHECK(algt_small_ok(read) ? is_small_value(read, t->p) : !has_room);

  algt_nat factor = algt_nat_of(random_below(t, 2) ? 1 : 1 + random_below(t, 100));
  x = algt_rat_of(x.negative, algt_nat_mul(cx, x.num, factor), algt_nat_mul(cx, x.den, factor));
  uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY];
  algt_small small = algt_small_of_rat(x);
  size_t size = algt_small_encode(bytes, &small);
  CHECK(algt_small_ok(small) ? same_bytes((algt_blob){bytes, size}, stored) : size == 0);
  size = algt_small_encode_long(cx, bytes, &x);
  CHECK(size > 0 ? same_bytes((algt_blob){bytes, size}, stored) : !algt_small_ok(small));
}

/* What is read must be just the bytes that the general writer gives for that value. */
static void small_damaged_bytes(round_state *t) {
  random_value(t, t->p);
  algt_blob stored = algt_blob_encode(&t->cx, rat_of_mpq(&t->cx, t->p));
  size_t size = random_below(t, 2) ? stored.size : 1 + random_below(t, stored.size + 2);
  uint8_t *bytes = algt_alloc(&t->cx, size);
  for (size_t i = 0; i < size; i++)
    bytes[i] = i < stored.size ? stored.bytes[i] : 0;
  if (random_below(t, 2))
    bytes[random_below(t, size)] ^= (uint8_t)(1U << random_below(t, 8));
  algt_small read = algt_small_decode(bytes, size);
  CHECK(!algt_small_ok(read) ||
        same_bytes(algt_blob_encode(&t->cx, algt_rat_of_small(read)), (algt_blob){bytes, size}));
}

static void small_cents(round_state *t) {
  int64_t whole = (int64_t)random_below(t, 200000) - 100000;
  for (int64_t cents = 100 * whole; cents < 100 * whole + 100; cents++) {
    algt_small x = algt_small_of(cents, 100);
    algt_blob stored = algt_blob_encode(&t->cx, algt_rat_of_small(x));
    uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY];
    CHECK(same_bytes((algt_blob){bytes, algt_small_encode(bytes, &x)}, stored));
    algt_small read = algt_small_decode(stored.bytes, stored.size);
    CHECK(cents % 100 == 0 ? read.den == 1 && read.num == whole
                           : read.den == 100 && read.num == cents);
    algt_rat reduced = algt_rat_of_decoded(read), want = algt_blob_decode(&t->cx, stored);
    CHECK(reduced.num.word == want.num.word && reduced.den.word == want.den.word);
  }
}

static void small_arithmetic(round_state *t) {
  bool are_amounts = random_value(t, t->p);
  are_amounts &= random_value(t, t->q);
  algt_small x = small_of_mpq(t, t->p), y = small_of_mpq(t, t->q);
  const algt_small results[] = {algt_small_add(x, y), algt_small_sub(x, y), algt_small_mul(x, y),
                                algt_small_div(x, y)};
  void (*const exacts[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul, mpq_div};
  CHECK(!are_amounts || (algt_small_ok(results[0]) && algt_small_ok(results[1])));
  for (size_t i = 0; i < sizeof results / sizeof *results; i++) {
    if (!algt_small_ok(results[i]))
      continue;
    CHECK(algt_small_ok(x) && algt_small_ok(y));
    exacts[i](t->want_q, t->p, t->q);
    CHECK(is_small_value(results[i], t->want_q));
  }
  int order = mpq_cmp(t->p, t->q);
  if (algt_small_ok(x) && algt_small_ok(y))
    CHECK(algt_small_cmp(x, y) == (order > 0) - (order < 0));
}

static void small_decimals(round_state *t) {
  algt_ctx *cx = &t->cx;
  bool is_amount = random_value(t, t->p);
  algt_small x = small_of_mpq(t, t->p), places = algt_small_of((int64_t)random_below(t, 46) - 5, 1);
  algt_rounding mode = (algt_rounding)random_below(t, ALGT_FLOOR + 1);
  char room[ALGT_SMALL_TEXT_CAPACITY];
  algt_text text = algt_small_print_fixed(room, &x, &places, mode);
  if (text.size == 0) {
    CHECK(!is_amount || places.num > 8);
    return;
  }
  algt_text want = algt_rat_print_fixed(cx, algt_rat_of_small(x), algt_rat_of_small(places), mode);
  CHECK(text.size == want.size && memcmp(text.chars, want.chars, want.size) == 0);
  algt_small read = algt_small_parse(text.chars, text.size);
  CHECK(algt_small_ok(read) ? algt_small_cmp(read, algt_small_round(&x, &places, mode)) == 0
                            : text.size > 38);
}

const property small_properties[] = {
    {"small_stored_form", small_stored_form, 20000},
    {"small_damaged_bytes", small_damaged_bytes, 20000},
    {"small_cents", small_cents, 20},
    {"small_arithmetic", small_arithmetic, 15000},
    {"small_decimals", small_decimals, 15000},
    {0},
};
