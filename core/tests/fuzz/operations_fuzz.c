/* A program of two-byte instructions on four registers. Most operations check a law of their own,
** and whatever fails, the rest still runs, as it does in the extension. */
#include "fuzz.h"

enum { REGISTERS = 4, MAX_INSTRUCTIONS = 32 };

static bool same(algt_ctx *cx, algt_rat x, algt_rat y) {
  return algt_nat_is(algt_rat_sub(cx, x, y).num, 0);
}

static algt_nat checked_quotient(algt_ctx *cx, algt_nat a, algt_nat b) {
  b = algt_nat_succ(cx, b);
  algt_division split = algt_nat_divide(cx, a, b);
  algt_nat back = algt_nat_add(cx, algt_nat_mul(cx, split.quotient, b), split.remainder);
  CHECK(!algt_ok(cx) || algt_nat_cmp(cx, split.remainder, b) < 0 || !algt_ok(cx));
  CHECK(algt_nat_cmp(cx, back, a) == 0 || !algt_ok(cx));
  CHECK(algt_nat_cmp(cx, algt_nat_mod(cx, a, b), split.remainder) == 0 || !algt_ok(cx));
  return split.quotient;
}

static algt_nat checked_gcd(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_nat gcd = algt_nat_gcd(cx, a, algt_nat_succ(cx, b));
  CHECK(algt_nat_is(algt_nat_mod(cx, a, gcd), 0) || !algt_ok(cx));
  return gcd;
}

static algt_rat checked_between(algt_ctx *cx, algt_blob low, algt_blob high) {
  algt_blob middle = algt_blob_between(cx, &low, &high);
  CHECK(!algt_ok(cx) || (algt_blob_cmp(low, middle) < 0 && algt_blob_cmp(middle, high) < 0));
  return algt_blob_decode(cx, middle);
}

static algt_rat checked_text(algt_ctx *cx, algt_rat x, algt_text text) {
  bool printed = algt_ok(cx);
  algt_rat read = algt_rat_parse(cx, text);
  if (printed)
    CHECK_UNLESS_REFUSED(cx, same(cx, read, x));
  return read;
}

static algt_nat natural_operation(algt_ctx *cx, unsigned code, algt_nat a, algt_nat b) {
  algt_nat (*const binaries[])(algt_ctx *, algt_nat, algt_nat) = {
      algt_nat_add, algt_nat_sub, algt_nat_mul,  checked_quotient, algt_nat_mod,      checked_gcd,
      algt_nat_lcm, algt_nat_pow, algt_nat_cons, algt_nat_shl,     algt_nat_binomial, algt_nat_shr};
  algt_nat (*const unaries[])(algt_ctx *, algt_nat) = {algt_nat_exp2, algt_nat_pred,
                                                       algt_nat_log2, algt_nat_popcount,
                                                       algt_nat_sqrt, algt_nat_factorial};
  const unsigned binary_count = sizeof binaries / sizeof *binaries;
  if (code < binary_count)
    return binaries[code](cx, a, b);
  if (code - binary_count < sizeof unaries / sizeof *unaries)
    return unaries[code - binary_count](cx, a);
  return algt_nat_powmod(cx, algt_nat_of(code), a, b);
}

static algt_rat execute(algt_ctx *cx, unsigned code, unsigned literal, algt_rat x, algt_rat y) {
  algt_rat places = algt_rat_of_small(algt_small_of((int)(literal / 4) - 16, 1));
  switch (code) {
  case 0: return rat_of_nat(algt_nat_of(literal));
  case 1: return algt_rat_add(cx, x, y);
  case 2: return algt_rat_sub(cx, x, y);
  case 3: return algt_rat_mul(cx, x, y);
  case 4: return algt_rat_div(cx, x, y);
  case 5: return algt_rat_mod(cx, x, y);
  case 6: return algt_rat_pow(cx, x, algt_rat_integer(y.negative, y.num));
  case 7: return algt_rat_round(cx, x, places, (algt_rounding)(literal % 7));
  case 8: return algt_blob_decode(cx, algt_blob_inv(cx, algt_blob_encode(cx, x)));
  case 9: return algt_blob_decode(cx, algt_cw_decode_signed(cx, x.num));
  case 10: return rat_of_nat(algt_cw_encode_signed(cx, algt_blob_encode(cx, x)));
  case 11: return checked_between(cx, algt_blob_encode(cx, x), algt_blob_encode(cx, y));
  case 12: return algt_blob_approx(cx, algt_blob_encode(cx, x), y.num);
  case 13: return algt_rat_from_real_shortest(cx, algt_rat_to_real(cx, x));
  case 14: return checked_text(cx, x, algt_rat_print_mixed(cx, x));
  case 15: return checked_text(cx, x, algt_rat_print_repeating(cx, x));
  default: return rat_of_nat(natural_operation(cx, code - 16, x.num, y.num));
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  enum { CODES = 36 };
  algt_ctx cx;
  algt_rat registers[REGISTERS];
  begin_tight(&cx);
  for (unsigned i = 0; i < REGISTERS; i++)
    registers[i] = rat_of_nat(algt_nat_of((algt_word)1 << (i * i * 7)));
  unsigned target = 0;
  for (size_t at = 0; at + 1 < size && at / 2 < MAX_INSTRUCTIONS; at += 2) {
    unsigned operand = data[at + 1];
    target = data[at] % REGISTERS;
    registers[target] = execute(&cx, data[at] / REGISTERS % CODES, operand,
                                registers[operand % REGISTERS], registers[operand / 4 % REGISTERS]);
  }
  check_value(&cx, registers[target]);
  check_order(&cx, registers[target], registers[(target + 1) % REGISTERS]);
  end_any(&cx);
  return 0;
}
