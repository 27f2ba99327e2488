/* The algt_* and cw_* functions: naturals, the paper's terms, and the Calkin-Wilf bijection. */
#include "algt.h"
#include "functions/functions.h"
#include "paper/paper.h"

static void natural_itself(algt_call *call) {
  algt_return_natural(call, algt_read_natural(call, 0));
}

static void natural_unary(algt_call *call) {
  algt_return_natural(call, call->function->nat_unary(&call->cx, algt_read_natural(call, 0)));
}

static void natural_binary(algt_call *call) {
  algt_nat a = algt_read_natural(call, 0), b = algt_read_natural(call, 1);
  algt_return_natural(call, call->function->nat_binary(&call->cx, a, b));
}

static void natural_cmp(algt_call *call) {
  algt_nat a = algt_read_natural(call, 0), b = algt_read_natural(call, 1);
  algt_return_int64(call, algt_nat_cmp(&call->cx, a, b));
}

static void natural_powmod(algt_call *call) {
  algt_nat base = algt_read_natural(call, 0), exponent = algt_read_natural(call, 1);
  algt_nat modulus = algt_read_natural(call, 2);
  algt_return_natural(call, algt_nat_powmod(&call->cx, base, exponent, modulus));
}

static void natural_is_prime(algt_call *call) {
  algt_return_int64(call, algt_nat_is_prime(&call->cx, algt_read_natural(call, 0)));
}

static void natural_text(algt_call *call) {
  algt_rat x = algt_rat_integer(false, algt_read_natural(call, 0));
  algt_return_text(call, algt_rat_print(&call->cx, x));
}

static void natural_int(algt_call *call) {
  algt_rat x = algt_rat_integer(false, algt_read_natural(call, 0));
  algt_return_int64(call, algt_rat_as_int64(&call->cx, x));
  algt_blame(call, 0);
}

static void extension_version(algt_call *call) {
  algt_return_text(call, (algt_text){SQLITE_ALGT_VERSION, sizeof SQLITE_ALGT_VERSION - 1});
}

static void natural_extract(algt_call *call) {
  algt_nat part;
  if (call->function->extractor(&call->cx, &part, algt_read_natural(call, 0)))
    algt_return_natural(call, part);
}

static void natural_to_blob(algt_call *call) {
  algt_return_blob(call, call->function->nat_to_blob(&call->cx, algt_read_natural(call, 0)));
}

static void term_print(algt_call *call) {
  static const algt_options algebras = {
      "the algebra must be 'T', 'B' or 'U'",
      {[ALGT_ALG_T] = "T", [ALGT_ALG_B] = "B", [ALGT_ALG_U] = "U"}};
  algt_nat a = algt_read_natural(call, 0);
  algt_algebra algebra = (algt_algebra)algt_read_option(call, 1, &algebras);
  algt_return_text(call, algt_term_print(&call->cx, a, algebra));
}

static void term_dot(algt_call *call) {
  algt_return_text(call, algt_term_dot(&call->cx, algt_read_natural(call, 0)));
}

static void term_parse(algt_call *call) {
  algt_ctx *cx = &call->cx;
  if (sqlite3_value_type(call->argv[0]) == SQLITE_TEXT)
    algt_return_natural(call, algt_term_parse(cx, algt_value_text(cx, call->argv[0])));
  else
    algt_misuse(call, "a term must be TEXT", call->argv[0]);
  algt_blame(call, 0);
}

static void term_unpack(algt_call *call) {
  algt_ctx *cx = &call->cx;
  if (sqlite3_value_type(call->argv[0]) == SQLITE_BLOB)
    algt_return_natural(call, algt_term_unpack(cx, algt_value_bytes(cx, call->argv[0])));
  else
    algt_misuse(call, "a packed term must be a BLOB", call->argv[0]);
  algt_blame(call, 0);
}

static algt_nat read_cw_index(algt_call *call) {
  algt_ctx *cx = &call->cx;
  if (call->argc == 1) {
    algt_nat index = algt_cw_encode(cx, algt_read_stored(call, 0));
    algt_blame(call, 0);
    return index;
  }
  algt_rat num = algt_read_rat(call, 0), den = algt_read_rat(call, 1);
  return algt_cw_encode(cx, algt_blob_encode(cx, algt_rat_div(cx, num, den)));
}

static void cw_encode(algt_call *call) {
  algt_return_natural(call, read_cw_index(call));
}

static void cw_encode_signed(algt_call *call) {
  algt_return_natural(call, algt_cw_encode_signed(&call->cx, algt_read_stored(call, 0)));
}

static void cw_next(algt_call *call) {
  algt_ctx *cx = &call->cx;
  algt_return_blob(call, algt_cw_decode(cx, algt_nat_succ(cx, read_cw_index(call))));
}

const algt_function algt_natural_functions[] = {
    {"algt", 1, 1, .body = natural_itself},
    {"algt_add", 2, 2, natural_binary, .nat_binary = algt_nat_add},
    {"algt_sub", 2, 2, natural_binary, .nat_binary = algt_nat_sub},
    {"algt_mul", 2, 2, natural_binary, .nat_binary = algt_nat_mul},
    {"algt_div", 2, 2, natural_binary, .nat_binary = algt_nat_div},
    {"algt_mod", 2, 2, natural_binary, .nat_binary = algt_nat_mod},
    {"algt_pow", 2, 2, natural_binary, .nat_binary = algt_nat_pow},
    {"algt_gcd", 2, 2, natural_binary, .nat_binary = algt_nat_gcd},
    {"algt_lcm", 2, 2, natural_binary, .nat_binary = algt_nat_lcm},
    {"algt_cmp", 2, 2, .body = natural_cmp},
    {"algt_exp2", 1, 1, natural_unary, .nat_unary = algt_nat_exp2},
    {"algt_shl", 2, 2, natural_binary, .nat_binary = algt_nat_shl},
    {"algt_shr", 2, 2, natural_binary, .nat_binary = algt_nat_shr},
    {"algt_log2", 1, 1, natural_unary, .nat_unary = algt_nat_log2},
    {"algt_popcount", 1, 1, natural_unary, .nat_unary = algt_nat_popcount},
    {"algt_and", 2, 2, natural_binary, .nat_binary = algt_nat_and},
    {"algt_or", 2, 2, natural_binary, .nat_binary = algt_nat_or},
    {"algt_xor", 2, 2, natural_binary, .nat_binary = algt_nat_xor},
    {"algt_text", 1, 1, .body = natural_text},
    {"algt_int", 1, 1, .body = natural_int},
    {"algt_version", 0, 0, .body = extension_version},

    {"algt_sqrt", 1, 1, natural_unary, .nat_unary = algt_nat_sqrt},
    {"algt_root", 2, 2, natural_binary, .nat_binary = algt_nat_root},
    {"algt_powmod", 3, 3, .body = natural_powmod},
    {"algt_factorial", 1, 1, natural_unary, .nat_unary = algt_nat_factorial},
    {"algt_binomial", 2, 2, natural_binary, .nat_binary = algt_nat_binomial},
    {"algt_is_prime", 1, 1, .body = natural_is_prime},

    {"algt_cons", 2, 2, natural_binary, .nat_binary = algt_nat_cons},
    {"algt_succ", 1, 1, natural_unary, .nat_unary = algt_nat_succ},
    {"algt_pred", 1, 1, natural_unary, .nat_unary = algt_nat_pred},
    {"algt_double", 1, 1, natural_unary, .nat_unary = algt_nat_double},
    {"algt_o", 1, 1, natural_unary, .nat_unary = algt_nat_o},
    {"algt_i", 1, 1, natural_unary, .nat_unary = algt_nat_i},
    {"algt_left", 1, 1, natural_extract, .extractor = algt_match_left},
    {"algt_right", 1, 1, natural_extract, .extractor = algt_match_right},
    {"algt_un_s", 1, 1, natural_extract, .extractor = algt_match_s},
    {"algt_un_d", 1, 1, natural_extract, .extractor = algt_match_d},
    {"algt_un_o", 1, 1, natural_extract, .extractor = algt_match_o},
    {"algt_un_i", 1, 1, natural_extract, .extractor = algt_match_i},

    {"algt_term", 1, 2, .body = term_print},
    {"algt_from_term", 1, 1, .body = term_parse},
    {"algt_pack", 1, 1, natural_to_blob, .nat_to_blob = algt_term_pack},
    {"algt_unpack", 1, 1, .body = term_unpack},
    {"algt_dot", 1, 1, .body = term_dot},

    {"cw_decode", 1, 1, natural_to_blob, .nat_to_blob = algt_cw_decode},
    {"cw_decode_signed", 1, 1, natural_to_blob, .nat_to_blob = algt_cw_decode_signed},
    {"cw_encode", 1, 2, .body = cw_encode},
    {"cw_encode_signed", 1, 1, .body = cw_encode_signed},
    {"cw_next", 1, 1, .body = cw_next},
    {0},
};
