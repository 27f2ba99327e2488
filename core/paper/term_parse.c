/* From the paper's terms to numbers.
**
** Along a right spine every constructor is affine in its last argument: S adds 1, D doubles,
** O and I double and add, and C(x, y) is 2^x + 2^(x+1) y. So a spine, read from the outside in, is
** a sum of small values at rising positions, and only left arguments need recursion.
*/
#include "natural/sparse_sum.h"
#include "paper/paper.h"
#include "stored/bits.h"
#include "text/scan.h"

static void add_cons(algt_ctx *cx, algt_rising_sum *spine, algt_nat left) {
  algt_rising_advance(cx, spine, left);
  algt_rising_add(spine, 1);
  algt_rising_advance(cx, spine, ALGT_ONE);
}

static bool may_nest(algt_ctx *cx, unsigned depth) {
  return algt_require(cx, depth <= cx->budget->max_input_nesting, ALGT_NESTING_LIMIT);
}

/* Zero at the end. */
static char next_term_symbol(algt_text *text) {
  if (text->size > 0 && (text->chars[0] <= ' ' || text->chars[0] > '~'))
    algt_take_spaces(text);
  if (text->size == 0)
    return 0;
  algt_skip(text, 1);
  return text->chars[-1];
}

static bool expect_symbol(algt_ctx *cx, algt_text *text, char symbol) {
  return algt_require(cx, next_term_symbol(text) == symbol, ALGT_BAD_TERM);
}

static algt_nat parse_spine(algt_ctx *cx, algt_text *text, unsigned depth) {
  algt_rising_sum spine = {0};
  size_t unclosed = 0;
  for (; may_nest(cx, depth) && algt_spend(cx, cx->budget->visit_time); unclosed++) {
    char name = next_term_symbol(text);
    if (name == 'T' || name == 'B' || name == 'U' || !expect_symbol(cx, text, '('))
      break;
    if (name == 'C') {
      add_cons(cx, &spine, parse_spine(cx, text, depth + 1));
      expect_symbol(cx, text, ',');
    } else if (name == 'S') {
      algt_rising_add(&spine, 1);
    } else if (algt_require(cx, name == 'D' || name == 'O' || name == 'I', ALGT_BAD_TERM)) {
      algt_rising_add(&spine, name == 'I' ? 2 : name == 'O');
      algt_rising_advance(cx, &spine, ALGT_ONE);
    }
  }
  while (unclosed > 0 && expect_symbol(cx, text, ')'))
    unclosed--;
  return algt_rising_total(cx, &spine);
}

algt_nat algt_term_parse(algt_ctx *cx, algt_text text) {
  algt_require(cx, text.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT);
  algt_nat value = parse_spine(cx, &text, 0);
  algt_require(cx, algt_trim(text).size == 0, ALGT_BAD_TERM);
  return value;
}

static algt_nat unpack_spine(algt_ctx *cx, algt_bit_reader *in, unsigned depth) {
  algt_rising_sum spine = {0};
  while (may_nest(cx, depth) && algt_spend(cx, cx->budget->visit_time) && algt_take_bits(in, 1, 0))
    add_cons(cx, &spine, unpack_spine(cx, in, depth + 1));
  return algt_rising_total(cx, &spine);
}

algt_nat algt_term_unpack(algt_ctx *cx, algt_blob packed) {
  if (!algt_require(cx, packed.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return ALGT_ZERO;
  algt_bit_reader in = {packed.bytes, packed.size, 0};
  algt_nat value = unpack_spine(cx, &in, 0);
  algt_require(cx, !algt_overran(&in) && algt_at_padding(&in), ALGT_BAD_PACKED_TERM);
  return value;
}
