/* core_tests --list | NAME. SEED picks another seed, and EFFORT multiplies the rounds. */
#include "property.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned long setting(const char *name, unsigned long fallback) {
  const char *text = getenv(name);
  return text ? strtoul(text, NULL, 10) : fallback;
}

static void run(const property *test) {
  round_state t;
  unsigned long seed = setting("SEED", 1), rounds = test->rounds * setting("EFFORT", 1);
  printf("seed %lu\n", seed);
  gmp_randinit_default(t.random);
  gmp_randseed_ui(t.random, seed);
  mpz_inits(t.a, t.b, t.c, t.want, NULL);
  mpq_inits(t.p, t.q, t.want_q, NULL);
  for (unsigned long round = 0; round < rounds; round++) {
    begin(&t.cx);
    t.expected = ALGT_OK;
    test->check(&t);
    expect_end(&t.cx, t.expected);
  }
  mpq_clears(t.p, t.q, t.want_q, NULL);
  mpz_clears(t.a, t.b, t.c, t.want, NULL);
  gmp_randclear(t.random);
}

int main(int argc, char **argv) {
  const property *tables[] = {natural_properties, rational_properties, paper_properties,
                              cost_properties,    small_properties,    total_properties,
                              money_properties,   long_properties,     NULL};
  bool listing = argc == 2 && strcmp(argv[1], "--list") == 0;
  for (const property **table = tables; argc == 2 && *table; table++) {
    for (const property *test = *table; test->name; test++) {
      if (listing) {
        puts(test->name);
      } else if (strcmp(test->name, argv[1]) == 0) {
        run(test);
        return 0;
      }
    }
  }
  return !listing;
}
