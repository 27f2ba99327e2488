/* Naturals in every tier against GMP, and giants against the laws of arithmetic. */
#include "natural/tiers.h"
#include "property.h"
#include "text/radix.h"

#include <stdlib.h>

enum { BITS = 40000 };

static int sign_of(int order) {
  return (order > 0) - (order < 0);
}

/* Often b is a small change to a, so that most of the two cancels. */
static void random_pair(round_state *t, algt_nat *a, algt_nat *b) {
  random_natural(t, t->a, BITS);
  random_natural(t, t->b, random_below(t, 2) ? BITS : BITS / 8);
  if (random_below(t, 4) == 0)
    mpz_add(t->b, t->b, t->a);
  if (random_below(t, 2))
    mpz_swap(t->a, t->b);
  *a = in_random_tier(t, t->a);
  *b = in_random_tier(t, t->b);
}

static void sums_and_products(round_state *t) {
  algt_nat a, b;
  random_pair(t, &a, &b);
  CHECK(algt_nat_cmp(&t->cx, a, b) == sign_of(mpz_cmp(t->a, t->b)));
  CHECK(algt_nat_cmp(&t->cx, a, in_random_tier(t, t->a)) == 0);
  mpz_add(t->want, t->a, t->b);
  CHECK(nat_equals(algt_nat_add(&t->cx, a, b), t->want));
  mpz_mul(t->want, t->a, t->b);
  CHECK(nat_equals(algt_nat_mul(&t->cx, a, b), t->want));
  mpz_sub(t->want, t->a, t->b);
  algt_nat difference = algt_nat_sub(&t->cx, a, b);
  if (mpz_sgn(t->want) < 0)
    t->expected = ALGT_BELOW_ZERO;
  else
    CHECK(nat_equals(difference, t->want));
}

static void quotients(round_state *t) {
  algt_nat a, b;
  random_pair(t, &a, &b);
  if (random_below(t, 2)) {
    random_natural(t, t->c, 300);
    mpz_mul(t->a, t->a, t->b);
    mpz_add(t->a, t->a, t->c);
    a = in_random_tier(t, t->a);
  }
  algt_division split = algt_nat_divide(&t->cx, a, b);
  if (mpz_sgn(t->b) == 0) {
    t->expected = ALGT_DIVISION_BY_ZERO;
    return;
  }
  mpz_tdiv_qr(t->want, t->c, t->a, t->b);
  CHECK(nat_equals(split.quotient, t->want) && nat_equals(split.remainder, t->c));
  CHECK(nat_equals(algt_nat_mod(&t->cx, a, b), t->c));
}

static void common_divisors(round_state *t) {
  algt_nat a, b;
  random_pair(t, &a, &b);
  mpz_gcd(t->want, t->a, t->b);
  CHECK(nat_equals(algt_nat_gcd(&t->cx, a, b), t->want));
  mpz_lcm(t->want, t->a, t->b);
  CHECK(nat_equals(algt_nat_lcm(&t->cx, a, b), t->want));
}

static void bit_operations(round_state *t) {
  random_natural(t, t->a, BITS);
  algt_nat a = in_random_tier(t, t->a);
  unsigned long bits = random_below(t, random_below(t, 2) ? BITS : 200);
  mpz_mul_2exp(t->want, t->a, bits);
  CHECK(nat_equals(algt_nat_shl(&t->cx, a, algt_nat_of(bits)), t->want));
  mpz_tdiv_q_2exp(t->want, t->a, bits);
  CHECK(nat_equals(algt_nat_shr(&t->cx, a, algt_nat_of(bits)), t->want));
  CHECK(algt_nat_is(algt_nat_popcount(&t->cx, a), mpz_popcount(t->a)));
  if (mpz_sgn(t->a) > 0) {
    CHECK(algt_nat_is(algt_nat_log2(&t->cx, a), mpz_sizeinbase(t->a, 2) - 1));
    CHECK(algt_nat_is(algt_trailing_zeros(&t->cx, a), mpz_scan1(t->a, 0)));
  }
}

static void powers_and_roots(round_state *t) {
  random_natural(t, t->a, 6000);
  random_natural(t, t->b, 5000);
  random_natural(t, t->c, 300);
  mpz_add_ui(t->c, t->c, 1);
  algt_nat a = in_random_tier(t, t->a);
  unsigned long small = random_below(t, 9);
  mpz_pow_ui(t->want, t->a, small);
  CHECK(nat_equals(algt_nat_pow(&t->cx, a, algt_nat_of(small)), t->want));
  mpz_bin_ui(t->want, t->a, small);
  CHECK(nat_equals(algt_nat_binomial(&t->cx, a, algt_nat_of(small)), t->want));
  mpz_sqrt(t->want, t->a);
  CHECK(nat_equals(algt_nat_sqrt(&t->cx, a), t->want));
  mpz_powm(t->want, t->a, t->b, t->c);
  CHECK(nat_equals(algt_nat_powmod(&t->cx, a, in_random_tier(t, t->b), in_random_tier(t, t->c)),
                   t->want));
}

/* An exponent so long that the power is taken in steps. */
static void interruptible_powmod(round_state *t) {
  random_natural(t, t->a, 4000);
  mpz_urandomb(t->c, t->random, 4096);
  mpz_rrandomb(t->b, t->random, 17000);
  mpz_setbit(t->c, 4096);
  mpz_powm(t->want, t->a, t->b, t->c);
  algt_nat a = in_random_tier(t, t->a), b = in_random_tier(t, t->b);
  CHECK(nat_equals(algt_nat_powmod(&t->cx, a, b, in_random_tier(t, t->c)), t->want));
}

static void primality(round_state *t) {
  static const unsigned long lengths[] = {6, 12, 16, 24, 64, 130};
  mpz_urandomb(t->a, t->random, lengths[random_below(t, sizeof lengths / sizeof *lengths)]);
  if (random_below(t, 2))
    mpz_nextprime(t->a, t->a);
  /* For a prime p, p(2p - 1) and p^2 are the composites most likely to pass a half of the test. */
  mpz_mul_2exp(t->b, t->a, 1);
  mpz_sub_ui(t->b, t->b, mpz_sgn(t->a) > 0);
  if (random_below(t, 3) == 0)
    mpz_mul(t->a, t->a, random_below(t, 4) ? t->b : t->a);
  CHECK(algt_nat_is_prime(&t->cx, in_random_tier(t, t->a)) == (mpz_probab_prime_p(t->a, 25) != 0));
}

/* 2^e mod m, where e is a tree here but small enough for GMP to use as it is. */
static void tower_residues(round_state *t) {
  random_natural(t, t->a, 8000);
  random_natural(t, t->b, 64);
  mpz_add_ui(t->b, t->b, 1);
  mpz_set_ui(t->c, 2);
  mpz_powm(t->want, t->c, t->a, t->b);
  algt_nat tower = algt_nat_exp2(&t->cx, in_random_tier(t, t->a));
  if (mpz_sizeinbase(t->b, 2) <= 64)
    CHECK(nat_equals(algt_nat_mod(&t->cx, tower, in_random_tier(t, t->b)), t->want));
}

static void stored_naturals(round_state *t) {
  algt_nat a, b;
  random_pair(t, &a, &b);
  algt_blob x = store_nat(&t->cx, a);
  CHECK(same_bytes(x, store_nat(&t->cx, in_random_tier(t, t->a))));
  CHECK(nat_equals(algt_blob_decode(&t->cx, x).num, t->a));
  CHECK(algt_blob_cmp(x, store_nat(&t->cx, b)) == sign_of(mpz_cmp(t->a, t->b)));
}

static void printed_naturals(round_state *t) {
  random_natural(t, t->a, 200000);
  algt_text text = algt_rat_print(&t->cx, rat_of_nat(in_random_tier(t, t->a)));
  algt_text again = algt_rat_print(&t->cx, rat_of_nat(in_random_tier(t, t->a)));
  CHECK(same_bytes((algt_blob){(const uint8_t *)text.chars, text.size},
                   (algt_blob){(const uint8_t *)again.chars, again.size}));
  CHECK(nat_equals(algt_rat_parse(&t->cx, text).num, t->a));
}

static bool same_value(algt_ctx *cx, algt_nat a, algt_nat b) {
  return same_bytes(store_nat(cx, a), store_nat(cx, b)) && algt_nat_cmp(cx, a, b) == 0;
}

static void giant_laws(round_state *t) {
  algt_ctx *cx = &t->cx;
  algt_nat a = random_giant(t, 4), b = random_giant(t, 4), c = random_giant(t, 3);
  algt_nat sum = algt_nat_add(cx, a, b), product = algt_nat_mul(cx, a, b);
  CHECK(same_value(cx, algt_nat_sub(cx, sum, b), a));
  CHECK(same_value(cx, algt_nat_mul(cx, sum, c),
                   algt_nat_add(cx, algt_nat_mul(cx, a, c), algt_nat_mul(cx, c, b))));
  CHECK(same_value(cx, algt_nat_shr(cx, algt_nat_shl(cx, a, c), c), a));
  CHECK(algt_nat_cmp(cx, a, b) == algt_blob_cmp(store_nat(cx, a), store_nat(cx, b)));
  if (algt_nat_cmp(cx, c, b) < 0) {
    algt_division split = algt_nat_divide(cx, algt_nat_add(cx, product, c), b);
    CHECK(same_value(cx, split.quotient, a) && same_value(cx, split.remainder, c));
  }
  algt_nat m = algt_nat_of(1 + random_below(t, 1000000));
  algt_nat residues = algt_nat_mul(cx, algt_nat_mod(cx, a, m), algt_nat_mod(cx, b, m));
  CHECK(same_value(cx, algt_nat_mod(cx, product, m), algt_nat_mod(cx, residues, m)));
}

static void giant_round_trips(round_state *t) {
  algt_ctx *cx = &t->cx;
  algt_nat a = random_giant(t, 5), left, right;
  CHECK(same_value(cx, algt_blob_decode(cx, store_nat(cx, a)).num, a));
  CHECK(same_value(cx, algt_rat_parse(cx, algt_rat_print(cx, rat_of_nat(a))).num, a));
  CHECK(same_value(cx, algt_cw_encode(cx, algt_cw_decode(cx, a)), a));
  CHECK(same_value(cx, algt_cw_encode_signed(cx, algt_cw_decode_signed(cx, a)), a));
  if (algt_match_left(cx, &left, a) && algt_match_right(cx, &right, a))
    CHECK(same_value(cx, algt_nat_cons(cx, left, right), a));
}

/* Long enough to be converted in halves. The lower half starts with zeros, or is nothing else. */
static void digits_in_halves(round_state *t) {
  static const unsigned bases[] = {10, 36, 7};
  unsigned base = bases[random_below(t, 3)];
  mpz_urandomb(t->a, t->random, (1 << 23) + 1000);
  char *text = malloc(mpz_sizeinbase(t->a, (int)base) + 2);
  CHECK(text);
  size_t size = strlen(mpz_get_str(text, (int)base, t->a));
  memset(text + size / 2 - 9, '0', random_below(t, 2) ? 99 : size - size / 2 + 9);
  CHECK(mpz_set_str(t->a, text, (int)base) == 0);
  algt_nat a = algt_nat_parse_in_base(&t->cx, (algt_text){text, size}, base);
  CHECK(nat_equals(a, t->a));
  CHECK(algt_is_same_text(algt_nat_print_in_base(&t->cx, a, base), (algt_text){text, size}));
  free(text);
}

const property natural_properties[] = {
    {"sums_and_products", sums_and_products, 4000},
    {"quotients", quotients, 2000},
    {"common_divisors", common_divisors, 500},
    {"bit_operations", bit_operations, 4000},
    {"powers_and_roots", powers_and_roots, 500},
    {"interruptible_powmod", interruptible_powmod, 2},
    {"primality", primality, 6000},
    {"tower_residues", tower_residues, 300},
    {"stored_naturals", stored_naturals, 4000},
    {"printed_naturals", printed_naturals, 200},
    {"digits_in_halves", digits_in_halves, 2},
    {"giant_laws", giant_laws, 400},
    {"giant_round_trips", giant_round_trips, 1000},
    {0},
};
