#include "text/amounts.h"

#include "text/scan.h"

enum { GROUP_DIGITS = 3 };

algt_rat algt_rat_quantize(algt_ctx *cx, algt_rat x, algt_rat step, algt_rounding mode) {
  if (!algt_require(cx, !step.negative && !algt_nat_is(step.num, 0), ALGT_STEP_NOT_POSITIVE))
    return x;
  algt_nat steps = algt_round_magnitude(cx, algt_rat_div(cx, x, step), mode);
  return algt_rat_mul(cx, algt_rat_integer(x.negative, steps), step);
}

algt_text algt_rat_print_grouped(algt_ctx *cx, algt_rat x, algt_rat places,
                                 algt_separators separators) {
  algt_text plain = algt_rat_print_fixed(cx, x, places, ALGT_HALF_UP);
  if (!algt_ok(cx))
    return plain;
  const char *point = memchr(plain.chars, '.', plain.size);
  size_t sign_size = plain.chars[0] == '-';
  size_t whole_digits = (point ? (size_t)(point - plain.chars) : plain.size) - sign_size;
  size_t groups = (whole_digits - 1) / GROUP_DIGITS;
  uint64_t size = plain.size + (uint64_t)groups * separators.group.size;
  if (point)
    size = size - 1 + separators.mark.size;
  algt_buffer out = {0};
  if (!algt_expect_length(cx, size) || !algt_buffer_grow(cx, &out, (size_t)size))
    return plain;

  size_t head = sign_size + whole_digits - groups * GROUP_DIGITS;
  algt_append(cx, &out, plain.chars, head);
  algt_skip(&plain, head);
  for (; groups > 0; groups--) {
    algt_append(cx, &out, separators.group.chars, separators.group.size);
    algt_append(cx, &out, plain.chars, GROUP_DIGITS);
    algt_skip(&plain, GROUP_DIGITS);
  }
  if (algt_take(&plain, '.')) {
    algt_append(cx, &out, separators.mark.chars, separators.mark.size);
    algt_append(cx, &out, plain.chars, plain.size);
  }
  return algt_buffer_text(&out);
}
