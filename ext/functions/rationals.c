/* The rat_* functions that compute: arithmetic, parts, and order. */
#include "formula/one_pass.h"
#include "functions/functions.h"

static void rational_itself(algt_call *call) {
  if (sqlite3_value_type(call->argv[0]) == SQLITE_BLOB)
    algt_return_blob(call, algt_read_stored(call, 0));
  else
    algt_return_rat(call, algt_read_rat(call, 0));
}

static algt_rat (*const operators[])(algt_ctx *, algt_rat,
                                     algt_rat) = {[ALGT_OP_ADD] = algt_rat_add,
                                                  [ALGT_OP_SUBTRACT] = algt_rat_sub,
                                                  [ALGT_OP_MULTIPLY] = algt_rat_mul,
                                                  [ALGT_OP_DIVIDE] = algt_rat_div,
                                                  [ALGT_OP_MOD] = algt_rat_mod};

static void rational_binary(algt_call *call) {
  algt_rat x = algt_read_rat(call, 0), y = algt_read_rat(call, 1);
  algt_return_rat(call, operators[call->function->variant](&call->cx, x, y));
}

/* A long operand is decoded only if the other is not small, or the pass declines. */
static void rational_arithmetic(algt_call *call) {
  algt_blob first = algt_long_argument(call, 0), result;
  bool is_second = first.size == 0;
  algt_blob x = is_second ? algt_long_argument(call, 1) : first;
  if (x.size == 0) {
    rational_binary(call);
    return;
  }
  algt_operation operation = (algt_operation)call->function->variant;
  algt_rat operands[2];
  operands[!is_second] = algt_read_rat(call, !is_second);
  if (algt_operate_on_long(&call->cx, &result, operation, x,
                           algt_small_of_rat(operands[!is_second]), is_second)) {
    algt_return_blob(call, result);
    return;
  }
  operands[is_second] = algt_read_rat(call, is_second);
  algt_return_rat(call, operators[operation](&call->cx, operands[0], operands[1]));
}

/* Two small operands whose result is not small. */
__attribute__((noinline)) static void widen_binary(sqlite3_context *context, const algt_small *x,
                                                   const algt_small *y) {
  const algt_function *function = sqlite3_user_data(context);
  algt_call call;
  algt_call_begin_function(&call, function->name, context, 0, NULL);
  algt_return_rat(
      &call, operators[function->variant](&call.cx, algt_rat_of_small(*x), algt_rat_of_small(*y)));
  algt_call_end(&call);
}

ALGT_INLINE void run_binary(sqlite3_context *context, int argc, sqlite3_value **argv,
                            algt_small (*operation)(algt_small, algt_small)) {
  algt_small x = algt_read_small(argv[0], sqlite3_value_type(argv[0]));
  algt_small y = algt_read_small(argv[1], sqlite3_value_type(argv[1]));
  if (algt_return_small(context, operation(x, y)))
    return;
  if (algt_small_ok(x) && algt_small_ok(y))
    widen_binary(context, &x, &y);
  else
    algt_run_scalar(context, argc, argv);
}

static void run_add(sqlite3_context *context, int argc, sqlite3_value **argv) {
  run_binary(context, argc, argv, algt_small_add);
}

static void run_sub(sqlite3_context *context, int argc, sqlite3_value **argv) {
  run_binary(context, argc, argv, algt_small_sub);
}

static void run_mul(sqlite3_context *context, int argc, sqlite3_value **argv) {
  run_binary(context, argc, argv, algt_small_mul);
}

static void run_div(sqlite3_context *context, int argc, sqlite3_value **argv) {
  run_binary(context, argc, argv, algt_small_div);
}

static void rational_num(algt_call *call) {
  algt_rat x = algt_rat_reduce(&call->cx, algt_read_rat(call, 0));
  algt_return_rat(call, algt_rat_integer(x.negative, x.num));
}

static void rational_den(algt_call *call) {
  algt_return_natural(call, algt_rat_reduce(&call->cx, algt_read_rat(call, 0)).den);
}

static void stored_unary(algt_call *call) {
  algt_return_blob(call, call->function->blob_unary(&call->cx, algt_read_stored(call, 0)));
}

static void stored_to_integer(algt_call *call) {
  algt_blob x = algt_read_stored(call, 0);
  algt_return_rat(call, algt_blob_to_integer(&call->cx, x, call->function->rounding));
}

static void stored_sign(algt_call *call) {
  algt_return_int64(call, algt_blob_sign(algt_read_stored(call, 0)));
}

static void stored_cmp(algt_call *call) {
  algt_blob x = algt_read_stored(call, 0), y = algt_read_stored(call, 1);
  algt_return_int64(call, algt_blob_cmp(x, y));
}

static void stored_approx(algt_call *call) {
  algt_blob x = algt_read_stored(call, 0);
  algt_return_rat(call, algt_blob_approx(&call->cx, x, algt_read_natural(call, 1)));
}

static void stored_between(algt_call *call) {
  algt_blob values[2];
  const algt_blob *ends[2] = {NULL, NULL};
  for (int i = 0; i < 2; i++) {
    if (sqlite3_value_type(call->argv[i]) != SQLITE_NULL) {
      values[i] = algt_read_stored(call, i);
      ends[i] = &values[i];
    }
  }
  algt_return_blob(call, algt_blob_between(&call->cx, ends[0], ends[1]));
}

const algt_function algt_rational_functions[] = {
    {"rat", 1, 1, .body = rational_itself},
    {"rat", 2, 2, rational_arithmetic, .variant = ALGT_OP_DIVIDE, .run = run_div},
    {"rat_add", 2, 2, rational_arithmetic, .variant = ALGT_OP_ADD, .run = run_add},
    {"rat_sub", 2, 2, rational_arithmetic, .variant = ALGT_OP_SUBTRACT, .run = run_sub},
    {"rat_mul", 2, 2, rational_arithmetic, .variant = ALGT_OP_MULTIPLY, .run = run_mul},
    {"rat_div", 2, 2, rational_arithmetic, .variant = ALGT_OP_DIVIDE, .run = run_div},
    {"rat_mod", 2, 2, rational_binary, .variant = ALGT_OP_MOD},
    {"rat_num", 1, 1, .body = rational_num},
    {"rat_den", 1, 1, .body = rational_den},
    {"rat_neg", 1, 1, stored_unary, .blob_unary = algt_blob_neg},
    {"rat_inv", 1, 1, stored_unary, .blob_unary = algt_blob_inv},
    {"rat_abs", 1, 1, stored_unary, .blob_unary = algt_blob_abs},
    {"rat_floor", 1, 1, stored_to_integer, .rounding = ALGT_FLOOR},
    {"rat_ceil", 1, 1, stored_to_integer, .rounding = ALGT_CEILING},
    {"rat_trunc", 1, 1, stored_to_integer, .rounding = ALGT_DOWN},
    {"rat_sign", 1, 1, .body = stored_sign},
    {"rat_cmp", 2, 2, .body = stored_cmp},
    {"rat_approx", 2, 2, .body = stored_approx},
    {"rat_between", 2, 2, stored_between, .takes_null = true},
    {0},
};
