/* The rat_* functions for money and reports. */
#include "formula/real.h"
#include "functions/functions.h"
#include "natural/tiers.h"
#include "text/amounts.h"

static void money_quantize(algt_call *call) {
  algt_rat step = algt_read_rat(call, 1);
  algt_rat x = algt_read_for_rounding(call, 0, algt_bit_length(step.den) + 1);
  algt_rat multiple = algt_rat_quantize(&call->cx, x, step, algt_read_rounding(call, 2));
  if (call->cx.status == ALGT_STEP_NOT_POSITIVE)
    algt_blame(call, 1);
  algt_return_rat(call, multiple);
}

/* One character, which could not be taken for part of a number. */
static bool is_separator(algt_text text) {
  uint32_t character;
  return text.size > 0 && algt_utf8_decode(&character, text) == text.size && character != 0 &&
         character != '-' && (character < '0' || character > '9');
}

static algt_text read_separator(algt_call *call, int i, bool may_be_empty, const char *usage) {
  bool is_text = sqlite3_value_type(call->argv[i]) == SQLITE_TEXT;
  algt_text text = is_text ? algt_value_text(&call->cx, call->argv[i]) : (algt_text){"", 0};
  if (!is_text || !(text.size == 0 ? may_be_empty : is_separator(text)))
    algt_misuse(call, usage, call->argv[i]);
  return text;
}

static algt_separators read_separators(algt_call *call) {
  static const algt_text comma = {",", 1}, point = {".", 1};
  algt_separators separators = {comma, point};
  if (call->argc > 2)
    separators.group = read_separator(
        call, 2, true, "the group separator must be '' or one character, and no digit or minus");
  if (call->argc > 3) {
    separators.mark = read_separator(
        call, 3, false, "the decimal mark must be one character, and no digit or minus");
    if (algt_is_same_text(separators.group, separators.mark))
      algt_misuse(call, "the decimal mark must differ from the group separator", call->argv[3]);
  } else if (algt_is_same_text(separators.group, point)) {
    separators.mark = comma;
  }
  return separators;
}

static void money_format(algt_call *call) {
  algt_rat places = algt_read_integer(call, 1);
  algt_rat x = algt_read_for_rounding(call, 0, algt_bits_for_places(places));
  algt_return_text(call, algt_rat_print_grouped(&call->cx, x, places, read_separators(call)));
}

/* The base is the first argument of each function that has one. */
static void return_blaming_domain(algt_call *call, algt_rat result, int argument_of_log) {
  algt_status status = call->cx.status;
  if (status == ALGT_NEGATIVE_ROOT || status == ALGT_BAD_LOG_BASE)
    algt_blame(call, 0);
  else if (status == ALGT_LOG_OF_NEGATIVE)
    algt_blame(call, argument_of_log);
  algt_return_rat(call, result);
}

static void money_exact_power(algt_call *call) {
  algt_rat x = algt_read_rat(call, 0), y = algt_read_rat(call, 1);
  return_blaming_domain(call, algt_rat_power(&call->cx, x, y), 0);
}

/* The places and the mode follow the `count` operands. */
static void return_rounded(algt_call *call, algt_operation operation, algt_rat x, algt_rat y,
                           int count) {
  algt_rat places = algt_read_integer(call, count);
  algt_rounding mode = algt_read_rounding(call, count + 1);
  return_blaming_domain(call, algt_round_operation(&call->cx, operation, x, y, places, mode),
                        count - 1);
}

static void money_rounded_unary(algt_call *call) {
  algt_rat x = algt_read_rat(call, 0);
  return_rounded(call, (algt_operation)call->function->variant, x, x, 1);
}

static void money_rounded_binary(algt_call *call) {
  algt_rat x = algt_read_rat(call, 0), y = algt_read_rat(call, 1);
  return_rounded(call, (algt_operation)call->function->variant, x, y, 2);
}

static void money_sqrt(algt_call *call) {
  algt_rat half = algt_rat_of(false, algt_nat_of(1), algt_nat_of(2));
  return_rounded(call, ALGT_OP_POWER, algt_read_rat(call, 0), half, 1);
}

const algt_function algt_money_functions[] = {
    {"rat_quantize", 2, 3, .body = money_quantize},
    {"rat_format", 2, 4, .body = money_format},
    {"rat_pow", 2, 2, .body = money_exact_power},
    {"rat_pow", 3, 4, money_rounded_binary, .variant = ALGT_OP_POWER},
    {"rat_sqrt", 2, 3, .body = money_sqrt},
    {"rat_exp", 2, 3, money_rounded_unary, .variant = ALGT_OP_EXP},
    {"rat_ln", 2, 3, money_rounded_unary, .variant = ALGT_OP_LN},
    {"rat_log", 3, 4, money_rounded_binary, .variant = ALGT_OP_LOG},
    {0},
};
