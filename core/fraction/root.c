/* With p/q in lowest terms, x^(p/q) is rational only if the root of degree q is. And that is so
** only if both parts of x, in lowest terms too, have exact roots. */
#include "fraction/fraction.h"

bool algt_rat_root(algt_ctx *cx, algt_rat *root, algt_rat x, algt_nat degree) {
  *root = x = algt_rat_reduce(cx, x);
  return algt_require(cx, !x.negative || algt_nat_is(degree, 1), ALGT_NEGATIVE_ROOT) &&
         algt_exact_root(cx, &root->den, x.den, degree) &&
         algt_exact_root(cx, &root->num, x.num, degree);
}

algt_rat algt_rat_power(algt_ctx *cx, algt_rat x, algt_rat y) {
  y = algt_rat_reduce(cx, y);
  if (!algt_nat_is(y.den, 1) && !algt_require(cx, algt_rat_root(cx, &x, x, y.den), ALGT_IRRATIONAL))
    return x;
  return algt_rat_pow(cx, x, algt_rat_integer(y.negative, y.num));
}
