/* Giants as sums of terms like 3*2^1000, one for each stretch of bits between long runs. */
#include "dense.h"
#include "outline.h"
#include "text.h"

enum {
  MIN_FORMULA_BITS = 65537,
  MIN_EXPONENT_FORMULA_BITS = 65,
  LONG_RUN = 64,
  TERM_WEIGHT = 16, /* a term is as much to read as this many bits */
  TERM_COST = 300,
};

/* Outline bits between two long runs. A run of ones from p up to q is 2^q - 2^p. */
typedef struct {
  size_t from, to;
  bool ones_below, ones_above;
} stretch;

typedef struct {
  algt_outline outline;
  algt_buffer stretches;
  uint64_t weight;
} layout;

static void push_stretch(algt_ctx *cx, layout *l, stretch s) {
  if (s.from == s.to && s.ones_below == s.ones_above)
    return;
  l->weight += s.to - s.from + TERM_WEIGHT;
  stretch *slot = algt_buffer_extend(cx, &l->stretches, sizeof *slot);
  if (slot)
    *slot = s;
}

/* Lays a number out, and returns whether it is `saving` times lighter as a formula. */
static bool lay_out(algt_ctx *cx, layout *l, algt_nat a, uint64_t saving) {
  algt_runs runs = algt_runs_of(cx, a);
  *l = (layout){.outline = runs.outline};
  uint64_t allowed = algt_is_writable(a) ? algt_bit_length(a) / saving : UINT64_MAX;
  stretch current = {0};
  while (algt_runs_next(cx, &runs)) {
    if (l->weight + (runs.from - current.from) > allowed)
      return false;
    if (runs.to - runs.from < LONG_RUN)
      continue;
    current.to = runs.from;
    current.ones_above = runs.ones;
    push_stretch(cx, l, current);
    current = (stretch){.from = runs.to, .ones_below = runs.ones};
  }
  current.to = runs.outline.bits;
  push_stretch(cx, l, current);
  return algt_ok(cx) && l->weight <= allowed;
}

/* The odd coefficient of a stretch, or any coefficient at position zero. */
static algt_rat coefficient_of(algt_ctx *cx, const algt_outline *outline, stretch s) {
  size_t first = s.from / 64, count = s.to == s.from ? 0 : (s.to - 1) / 64 + 1 - first;
  algt_nat width = algt_nat_of(s.to - s.from);
  algt_nat bits = algt_nat_shr(cx, algt_flat_from_limbs(cx, outline->limbs + first, count),
                               algt_nat_of(s.from % 64));
  bits = algt_nat_sub(cx, bits, algt_nat_shl(cx, algt_nat_shr(cx, bits, width), width));
  return algt_difference(cx, algt_offset(cx, bits, s.ones_below),
                         s.ones_above ? algt_nat_exp2(cx, width) : ALGT_ZERO);
}

static void append_formula(algt_ctx *cx, algt_buffer *out, const layout *l);

static void append_exponent(algt_ctx *cx, algt_buffer *out, algt_nat exponent) {
  layout l;
  if (algt_bit_length(exponent) < MIN_EXPONENT_FORMULA_BITS || !lay_out(cx, &l, exponent, 2)) {
    algt_append_digits(cx, out, exponent, 0);
    return;
  }
  algt_append_string(cx, out, "(");
  append_formula(cx, out, &l);
  algt_append_string(cx, out, ")");
}

static void append_formula(algt_ctx *cx, algt_buffer *out, const layout *l) {
  const stretch *stretches = (stretch *)l->stretches.bytes;
  size_t count = l->stretches.size / sizeof *stretches;
  for (size_t i = count; i-- > 0 && algt_spend(cx, TERM_COST);) {
    algt_rat coefficient = coefficient_of(cx, &l->outline, stretches[i]);
    algt_nat position = algt_outline_position(cx, &l->outline, stretches[i].from);
    if (i + 1 < count)
      algt_append_string(cx, out, coefficient.negative ? "-" : "+");
    if (algt_nat_is(position, 0) || !algt_nat_is(coefficient.num, 1))
      algt_append_digits(cx, out, coefficient.num, 0);
    if (!algt_nat_is(position, 0)) {
      algt_append_string(cx, out, algt_nat_is(coefficient.num, 1) ? "2^" : "*2^");
      append_exponent(cx, out, position);
    }
  }
}

bool algt_append_natural(algt_ctx *cx, algt_buffer *out, algt_nat a, algt_wrapping wrapping) {
  layout l;
  if (algt_bit_length(a) < MIN_FORMULA_BITS || !lay_out(cx, &l, a, 8)) {
    algt_append_digits(cx, out, a, 0);
    return false;
  }
  bool wrapped = wrapping == ALGT_WRAP_FORMULA ||
                 (wrapping == ALGT_WRAP_SUM && l.stretches.size > sizeof(stretch));
  algt_append_string(cx, out, wrapped ? "(" : "");
  append_formula(cx, out, &l);
  algt_append_string(cx, out, wrapped ? ")" : "");
  return true;
}
