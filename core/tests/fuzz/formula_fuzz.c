/* Formulas: small fractions agree with the general path, and formulas with power notation.
** Roundings of a real agree with each other, and with its exact value if it has one. */
#include "formula/formula.h"
#include "fuzz.h"

#include <stdio.h>

enum { MAX_ARGUMENTS = 3, MAX_ROUNDED_SIZE = 200 };

/* With `widen`, every argument is declined, and so is each step that depends on one. */
static algt_rat evaluate(algt_ctx *cx, algt_formula *formula, bool widen) {
  const algt_small values[] = {algt_small_of(-1999, 100), algt_small_of(6, 2),
                               algt_small_of(INT64_MAX, INT64_MAX - 1)};
  algt_rat arguments[MAX_ARGUMENTS];
  CHECK(formula->argument_count <= MAX_ARGUMENTS);
  for (size_t i = 0; i < formula->argument_count; i++) {
    arguments[i] = algt_rat_of_small(values[i]);
    formula->slots[i] = widen ? ALGT_NOT_SMALL : values[i];
  }
  algt_formula_run_small(formula);
  return algt_formula_run_large(cx, formula, arguments);
}

/* A search for a rounding may also end because the call's work is used up. */
static bool has_given_up(const algt_ctx *cx) {
  return algt_is_limit(cx->status) || cx->status == ALGT_NEAR_TIE || cx->status == ALGT_NEAR_EDGE;
}

static void check_formula(algt_ctx *cx, algt_formula *formula) {
  algt_blob value = algt_blob_encode(cx, evaluate(cx, formula, false));
  if (algt_ok(cx)) {
    algt_blob widened = algt_blob_encode(cx, evaluate(cx, formula, true));
    CHECK(algt_ok(cx) ? same_bytes(widened, value) : has_given_up(cx));
  }
  if (!algt_ok(cx) || !memchr(formula->text.chars, '^', formula->text.size))
    return;
  algt_blob frozen = algt_blob_encode(cx, algt_rat_parse(cx, formula->text));
  CHECK(!algt_ok(cx) || same_bytes(frozen, value));
}

static algt_rat evaluate_rounded_up(algt_ctx *cx, const algt_formula *formula, int places) {
  char chars[MAX_ROUNDED_SIZE + 32];
  int size = snprintf(chars, sizeof chars, "round(%.*s,%d,up)", (int)formula->text.size,
                      formula->text.chars, places);
  algt_formula_fault fault;
  algt_formula *rounded =
      algt_formula_compile(cx, &fault, (algt_text){chars, (size_t)size}, formula->argument_count);
  if (!rounded)
    return ALGT_RAT_ZERO;
  algt_rat value = evaluate(cx, rounded, false);
  cx->host->release(rounded);
  return value;
}

static void check_rounds_up_to(algt_ctx *cx, algt_rat x, algt_rat rounded) {
  x = algt_rat_round(cx, x, algt_rat_integer(false, algt_nat_of(2)), ALGT_UP);
  CHECK_UNLESS_REFUSED(cx, algt_nat_is(algt_rat_sub(cx, x, rounded).num, 0));
}

static void check_roundings(algt_formula *formula) {
  algt_ctx cx;
  begin_tight(&cx);
  algt_rat up = evaluate_rounded_up(&cx, formula, 2);
  algt_rat finely_up = evaluate_rounded_up(&cx, formula, 60);
  if (algt_ok(&cx)) {
    check_rounds_up_to(&cx, finely_up, up);
    algt_rat exact = evaluate(&cx, formula, false);
    if (algt_ok(&cx))
      check_rounds_up_to(&cx, exact, up);
    else
      CHECK(has_given_up(&cx) || cx.status == ALGT_IRRATIONAL_STEP);
  }
  end_any(&cx);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  for (size_t argument_count = 0; argument_count <= MAX_ARGUMENTS; argument_count++) {
    algt_ctx cx;
    algt_formula_fault fault;
    begin_tight(&cx);
    algt_formula *formula =
        algt_formula_compile(&cx, &fault, (algt_text){(const char *)data, size}, argument_count);
    CHECK(algt_ok(&cx) == (formula != NULL));
    CHECK(fault.position <= size + 1 && fault.unused <= argument_count);
    if (formula) {
      check_formula(&cx, formula);
      if (size <= MAX_ROUNDED_SIZE)
        check_roundings(formula);
      cx.host->release(formula);
    }
    end_any(&cx);
  }
  return 0;
}
