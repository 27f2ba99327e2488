/* Writes power notation: a sum of terms like 3*2^1000, one for each stretch of bits between long
 * runs. */
#include "natural/abridged.h"
#include "natural/dense.h"
#include "text/notation.h"
#include "text/scan.h"

enum {
  MIN_NOTATION_BITS = 65537,
  MIN_EXPONENT_NOTATION_BITS = 65,
  MIN_GROUP_EXPONENT_BITS = 4096,
  MAX_GROUPS = 64, /* one within another; the limit on nested input leaves room for them */
  LONG_RUN = 64,
  TERM_WEIGHT = 16, /* a term is as much to read as this many bits */
};

/* Abridged bits between two long runs. A run of ones from p up to q is 2^q - 2^p. */
typedef struct {
  size_t from, to;
  bool ones_below, ones_above;
} stretch;

typedef struct {
  algt_abridged abridged;
  algt_buffer stretches;
  uint64_t weight;
} layout;

static void push_stretch(algt_ctx *cx, layout *l, stretch s) {
  if (s.from == s.to && s.ones_below == s.ones_above)
    return;
  l->weight += s.to - s.from + TERM_WEIGHT;
  algt_buffer_push(cx, &l->stretches, &s, sizeof s);
}

/* Lays a number out, and returns whether it is `saving` times lighter in power notation. */
static bool lay_out(algt_ctx *cx, layout *l, algt_nat a, uint64_t saving) {
  algt_runs runs = algt_runs_of(cx, a);
  *l = (layout){.abridged = runs.abridged};
  uint64_t allowed = !algt_is_giant(cx, a) ? algt_bit_length(a) / saving : UINT64_MAX;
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
  current.to = runs.abridged.bits;
  push_stretch(cx, l, current);
  return algt_ok(cx) && l->weight <= allowed;
}

/* The odd coefficient of a stretch, or any coefficient at position zero. */
static algt_int coefficient_of(algt_ctx *cx, const algt_abridged *abridged, stretch s) {
  size_t first = s.from / 64, count = s.to == s.from ? 0 : (s.to - 1) / 64 + 1 - first;
  algt_nat width = algt_nat_of(s.to - s.from);
  algt_nat bits = algt_nat_shr(cx, algt_dense_from_limbs(cx, abridged->limbs + first, count),
                               algt_nat_of(s.from % 64));
  bits = algt_nat_sub(cx, bits, algt_nat_shl(cx, algt_nat_shr(cx, bits, width), width));
  return algt_difference(cx, algt_offset(cx, bits, s.ones_below),
                         s.ones_above ? algt_nat_exp2(cx, width) : ALGT_ZERO);
}

/* The stretches from `first` up, with positions counted from `base`. */
typedef struct {
  const layout *layout;
  size_t first;
  algt_nat base;
  unsigned groups; /* open around these */
} stretch_list;

static void append_terms(algt_ctx *cx, algt_buffer *out, const stretch_list *terms);

static void append_power(algt_ctx *cx, algt_buffer *out, const algt_nat *exponent,
                         unsigned groups) {
  layout l;
  algt_append_string(cx, out, "2^");
  if (algt_bit_length(*exponent) < MIN_EXPONENT_NOTATION_BITS || !lay_out(cx, &l, *exponent, 2)) {
    algt_append_digits(cx, out, *exponent, 0);
    return;
  }
  algt_append_string(cx, out, "(");
  append_terms(cx, out, &(stretch_list){.layout = &l, .groups = groups});
  algt_append_string(cx, out, ")");
}

static size_t count_stretches(const layout *l) {
  return l->stretches.size / sizeof(stretch);
}

static const stretch *stretch_at(const layout *l, size_t i) {
  return (stretch *)l->stretches.bytes + i;
}

static algt_nat position_in(algt_ctx *cx, const stretch_list *terms, size_t i) {
  const layout *l = terms->layout;
  return algt_nat_sub(cx, algt_abridged_position(cx, &l->abridged, stretch_at(l, i)->from),
                      terms->base);
}

/* The first term that has a giant position and a nearer neighbour above, or the count of terms.
** From there up, terms share that power of two as a factor. Spelling it out in every exponent, at
** every level, would make the text exponential in the depth of the tree. */
__attribute__((noinline)) static size_t find_group(algt_ctx *cx, const stretch_list *terms,
                                                   stretch_list *group) {
  size_t count = count_stretches(terms->layout);
  for (size_t i = terms->first; i + 1 < count && terms->groups < MAX_GROUPS && algt_ok(cx); i++) {
    algt_nat position = position_in(cx, terms, i);
    if (algt_bit_length(position) >= MIN_GROUP_EXPONENT_BITS &&
        algt_nat_cmp(cx, algt_nat_sub(cx, position_in(cx, terms, i + 1), position), position) < 0) {
      *group = (stretch_list){terms->layout, i, algt_nat_add(cx, terms->base, position),
                              terms->groups + 1};
      return i;
    }
  }
  return count;
}

/* Writes a term up to its power of two, and sets the exponent of that. */
__attribute__((noinline)) static void append_coefficient(algt_ctx *cx, algt_buffer *out,
                                                         algt_nat *exponent,
                                                         const stretch_list *terms, size_t i) {
  const layout *l = terms->layout;
  algt_int coefficient = coefficient_of(cx, &l->abridged, *stretch_at(l, i));
  *exponent = position_in(cx, terms, i);
  if (i + 1 < count_stretches(l))
    algt_append_string(cx, out, coefficient.negative ? "-" : "+");
  if (algt_nat_is(*exponent, 0) || !algt_nat_is(coefficient.magnitude, 1)) {
    algt_append_digits(cx, out, coefficient.magnitude, 0);
    algt_append_string(cx, out, algt_nat_is(*exponent, 0) ? "" : "*");
  }
}

static void append_terms(algt_ctx *cx, algt_buffer *out, const stretch_list *terms) {
  stretch_list group = {0};
  algt_nat exponent;
  size_t i = find_group(cx, terms, &group);
  if (group.layout) {
    algt_append_string(cx, out, "(");
    append_terms(cx, out, &group);
    algt_append_string(cx, out, ")*");
    exponent = position_in(cx, terms, i);
    append_power(cx, out, &exponent, terms->groups);
  }
  while (i-- > terms->first && algt_spend(cx, 10 * cx->budget->block_time)) {
    append_coefficient(cx, out, &exponent, terms, i);
    if (!algt_nat_is(exponent, 0))
      append_power(cx, out, &exponent, terms->groups);
  }
}

bool algt_append_natural(algt_ctx *cx, algt_buffer *out, algt_nat a, algt_wrapping wrapping) {
  layout l;
  if (algt_bit_length(a) < MIN_NOTATION_BITS || !lay_out(cx, &l, a, 8)) {
    algt_append_digits(cx, out, a, 0);
    return false;
  }
  bool wrapped =
      wrapping == ALGT_WRAP_ALWAYS || (wrapping == ALGT_WRAP_SUM && count_stretches(&l) > 1);
  algt_append_string(cx, out, wrapped ? "(" : "");
  append_terms(cx, out, &(stretch_list){.layout = &l});
  algt_append_string(cx, out, wrapped ? ")" : "");
  return true;
}
