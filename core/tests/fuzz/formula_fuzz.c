/* Formulas: small fractions agree with the general path, and formulas with power notation. */
#include "formula/formula.h"
#include "fuzz.h"

enum { MAX_ARGUMENTS = 3 };

/* With `widen`, every argument is declined, and so is each step that depends on one. */
static algt_blob evaluate(algt_ctx *cx, algt_formula *formula, bool widen) {
  const algt_small values[] = {algt_small_of(-1999, 100), algt_small_of(6, 2),
                               algt_small_of(INT64_MAX, INT64_MAX - 1)};
  algt_rat arguments[MAX_ARGUMENTS];
  CHECK(formula->argument_count <= MAX_ARGUMENTS);
  for (size_t i = 0; i < formula->argument_count; i++) {
    arguments[i] = algt_rat_of_small(values[i]);
    formula->slots[i] = widen ? ALGT_NOT_SMALL : values[i];
  }
  algt_formula_run_small(formula);
  return algt_blob_encode(cx, algt_formula_run_large(cx, formula, arguments));
}

static void check_formula(algt_ctx *cx, algt_formula *formula) {
  algt_blob value = evaluate(cx, formula, false);
  if (algt_ok(cx))
    CHECK_UNLESS_REFUSED(cx, same_bytes(evaluate(cx, formula, true), value));
  if (!algt_ok(cx) || !memchr(formula->text.chars, '^', formula->text.size))
    return;
  algt_blob frozen = algt_blob_encode(cx, algt_rat_parse(cx, formula->text));
  CHECK(!algt_ok(cx) || same_bytes(frozen, value));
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
      cx.host->release(formula);
    }
    end_any(&cx);
  }
  return 0;
}
