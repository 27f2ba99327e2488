/* The functions on integers for number theory, bits, bases and bytes. */
#include "functions/functions.h"
#include "text/radix.h"

static void integer_bit(algt_call *call) {
  algt_nat a = algt_read_natural(call, 0), position = algt_read_natural(call, 1);
  algt_return_int64(call, algt_nat_bit(&call->cx, a, position));
}

static void integer_next_prime(algt_call *call) {
  algt_return_natural(call, algt_nat_next_prime(&call->cx, algt_read_natural(call, 0)));
}

static void integer_jacobi(algt_call *call) {
  algt_nat a = algt_read_natural(call, 0), n = algt_read_natural(call, 1);
  algt_return_int64(call, algt_nat_jacobi(&call->cx, a, n));
  if (call->cx.status == ALGT_EVEN_MODULUS)
    algt_blame(call, 1);
}

static void integer_modinv(algt_call *call) {
  algt_nat a = algt_read_natural(call, 0), modulus = algt_read_natural(call, 1), inverse;
  if (algt_nat_modinv(&call->cx, &inverse, a, modulus))
    algt_return_natural(call, inverse);
}

static unsigned read_base(algt_call *call) {
  algt_nat base = algt_read_natural(call, 1);
  if (algt_nat_below(base, ALGT_MAX_BASE + 1) && base.word >= ALGT_MIN_BASE)
    return (unsigned)base.word;
  algt_misuse(call, "the base must be from 2 to 36", call->argv[1]);
  return ALGT_MIN_BASE;
}

static void integer_to_digits(algt_call *call) {
  algt_nat a = algt_read_natural(call, 0);
  algt_return_text(call, algt_nat_print_in_base(&call->cx, a, read_base(call)));
}

static void integer_from_digits(algt_call *call) {
  algt_ctx *cx = &call->cx;
  /* A column's affinity turns hex such as 1e5 into a number whose digits are other ones. */
  if (sqlite3_value_type(call->argv[0]) != SQLITE_TEXT)
    algt_misuse(call, "digits in a base must be TEXT", call->argv[0]);
  unsigned base = read_base(call);
  if (!algt_ok(cx))
    return;
  algt_return_natural(call, algt_nat_parse_in_base(cx, algt_value_text(cx, call->argv[0]), base));
  algt_blame(call, 0);
}

enum { UNSIGNED_BYTES, SIGNED_BYTES };

static algt_byte_layout read_byte_layout(algt_call *call, int i) {
  static const algt_options orders = {"the byte order must be 'big' or 'little'",
                                      {[ALGT_BIG_ENDIAN] = "big", [ALGT_LITTLE_ENDIAN] = "little"}};
  return (algt_byte_layout){(algt_byte_order)algt_read_option(call, i, &orders),
                            call->function->variant == SIGNED_BYTES};
}

static void integer_to_bytes(algt_call *call) {
  algt_rat x = call->function->variant == SIGNED_BYTES
                   ? algt_read_integer(call, 0)
                   : algt_rat_integer(false, algt_read_natural(call, 0));
  bool is_sized = call->argc > 1;
  algt_nat size = is_sized ? algt_read_natural(call, 1) : algt_nat_of(0);
  algt_byte_layout layout = read_byte_layout(call, 2);
  algt_int a = algt_int_of(x.negative, x.num);
  algt_return_blob(call, algt_int_to_bytes(&call->cx, a, is_sized ? &size : NULL, layout));
  if (call->cx.status == ALGT_TOO_FEW_BYTES)
    algt_blame(call, 0);
}

static void integer_from_bytes(algt_call *call) {
  algt_ctx *cx = &call->cx;
  if (sqlite3_value_type(call->argv[0]) != SQLITE_BLOB) {
    algt_misuse(call, "the bytes must be a BLOB (algt(text, 16) reads hex)", call->argv[0]);
    return;
  }
  algt_byte_layout layout = read_byte_layout(call, 1);
  algt_int a = algt_int_from_bytes(cx, algt_value_bytes(cx, call->argv[0]), layout);
  algt_return_rat(call, algt_rat_of_int(a));
}

const algt_function algt_integer_functions[] = {
    {"algt_bit", 2, 2, .body = integer_bit},
    {"algt_next_prime", 1, 1, .body = integer_next_prime},
    {"algt_jacobi", 2, 2, .body = integer_jacobi},
    {"algt_modinv", 2, 2, .body = integer_modinv},

    {"algt", 2, 2, .body = integer_from_digits},
    {"algt_text", 2, 2, .body = integer_to_digits},
    {"algt_to_bytes", 1, 3, integer_to_bytes, .variant = UNSIGNED_BYTES},
    {"algt_from_bytes", 1, 2, integer_from_bytes, .variant = UNSIGNED_BYTES},
    {"rat_to_bytes", 1, 3, integer_to_bytes, .variant = SIGNED_BYTES},
    {"rat_from_bytes", 1, 2, integer_from_bytes, .variant = SIGNED_BYTES},
    {0},
};
