/* With p/q in lowest terms, x^(p/q) is rational only if the root of degree q is. And that is so
** only if both parts of x, in lowest terms too, have exact roots. */
#include "fraction/fraction.h"

bool algt_simplify_power(algt_ctx *cx, algt_rat *x, algt_rat *y) {
  *y = algt_rat_reduce(cx, *y);
  if (algt_nat_is(y->den, 1))
    return true;
  algt_rat power = algt_rat_reduce(cx, *x), root = power;
  if (!algt_require(cx, !power.negative, ALGT_NEGATIVE_ROOT) ||
      !algt_exact_root(cx, &root.den, power.den, y->den) ||
      !algt_exact_root(cx, &root.num, power.num, y->den))
    return false;
  *x = root;
  *y = algt_rat_integer(y->negative, y->num);
  return true;
}

algt_rat algt_rat_power(algt_ctx *cx, algt_rat x, algt_rat y) {
  bool is_rational = algt_simplify_power(cx, &x, &y);
  return algt_require(cx, is_rational, ALGT_IRRATIONAL) ? algt_rat_pow(cx, x, y) : x;
}
