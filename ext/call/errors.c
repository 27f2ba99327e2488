/* The one place where a status becomes a message: "function: cause: offending value". */
#include "call/errors.h"

#define QUOTE(number) #number
#define NUMBER(limit) QUOTE(limit)

enum { MAX_QUOTED_BYTES = 16 };

static const char *cause_of(const algt_call *call) {
  switch (call->cx.status) {
  case ALGT_OK: break;
  case ALGT_NO_MEMORY: return "out of memory";
  case ALGT_INTERRUPTED: return "interrupted";
  case ALGT_BAD_TEXT: return "not a number";
  case ALGT_BAD_ENCODING: return "not a number (the text has a NUL or is not valid UTF-8)";
  case ALGT_FORMATTED_TEXT: return "not a number (rat_parse reads commas and currency signs)";
  case ALGT_BAD_CELL: return "not a number (correct the cell, or blank it with nullif)";
  case ALGT_UNKNOWN_UNIT: return "a unit or an unknown currency (remove it with replace)";
  case ALGT_MAGNITUDE: return "a magnitude, which hides digits (export the amount in full)";
  case ALGT_CREDIT_OR_DEBIT:
    return "the sign of a credit or debit depends on the books (replace it with '-' or '')";
  case ALGT_MIXED_SCRIPTS: return "digits of two scripts (write them all in one)";
  case ALGT_AMBIGUOUS_POINT: return "ambiguous point (give the decimal mark, '.' or ',')";
  case ALGT_AMBIGUOUS_COMMA: return "ambiguous comma (give the decimal mark, '.' or ',')";
  case ALGT_MISPLACED_GROUP: return "misplaced digit group or decimal mark";
  case ALGT_BAD_BLOB: return "foreign or damaged BLOB";
  case ALGT_BAD_TERM: return "malformed term";
  case ALGT_BAD_PACKED_TERM: return "malformed packed term";
  case ALGT_ROUNDED_REAL:
    return "a REAL of 2^53 or more is already rounded (quote it, or call rat_from_real)";
  case ALGT_INFINITE_REAL: return "not a finite number";
  case ALGT_BAD_DIGITS: return "not a natural number in that base";
  case ALGT_BAD_WEIGHTS: return "the weights must be a count, or a flat JSON array of numbers";
  case ALGT_FORMULA_SYNTAX: return "syntax error in the formula";
  case ALGT_UNKNOWN_NAME: return "unknown name in the formula (arguments are the letters a to z)";
  case ALGT_UNKNOWN_MODE:
    return "the rounding mode must be half_up, half_even, half_down, up, down, ceiling or floor";
  case ALGT_ARGUMENT_COUNT: return "wrong number of arguments to a function in the formula";
  case ALGT_MISSING_ARGUMENT:
    return "no argument is given for the letter (a is the first after the formula)";
  case ALGT_UNUSED_ARGUMENT:
    return "no letter uses this argument (a is the first after the formula)";
  case ALGT_DIVISION_BY_ZERO: return "division by zero";
  case ALGT_NOT_NATURAL: return "not a natural number (negative or fractional)";
  case ALGT_NOT_INTEGER: return "not an integer";
  case ALGT_NOT_INT64: return "too large for a 64-bit INTEGER";
  case ALGT_BELOW_ZERO: return "the result would be negative";
  case ALGT_LOG_OF_ZERO: return "zero has no logarithm";
  case ALGT_LOG_OF_NEGATIVE: return "a negative number has no logarithm";
  case ALGT_BAD_LOG_BASE: return "the base of a logarithm must be above zero, and not 1";
  case ALGT_NOT_POSITIVE: return "not positive (cw_encode_signed takes any rational)";
  case ALGT_EMPTY_INTERVAL: return "the first argument must be less than the second";
  case ALGT_ZERO_STEP: return "the step must not be zero";
  case ALGT_ZERO_BOUND: return "the greatest denominator must be at least 1";
  case ALGT_ZERO_ORDER: return "the order must be at least 1";
  case ALGT_STEP_NOT_POSITIVE: return "the step must be above zero";
  case ALGT_IRRATIONAL: return "the answer is irrational (give places to rat_pow)";
  case ALGT_IRRATIONAL_STEP:
    return "a step is irrational (put it inside round, floor, ceil or trunc)";
  case ALGT_NEAR_TIE:
    return "the value cannot be told from a tie (simplify the formula, or round to more places "
           "first)";
  case ALGT_NEAR_EDGE:
    return "an operand cannot be told from one where its step is undefined or jumps (simplify the "
           "formula)";
  case ALGT_NEGATIVE_ROOT: return "a negative number has no root or fractional power";
  case ALGT_NO_DIGITS: return "the count of significant digits must be at least 1";
  case ALGT_ZERO_DEGREE: return "the degree of a root must be at least 1";
  case ALGT_EVEN_MODULUS: return "the second argument must be odd";
  case ALGT_TOO_FEW_BYTES: return "does not fit in that many bytes (give a larger size, or none)";
  case ALGT_NO_WEIGHT: return "there must be a share, and the weights must not add up to zero";
  case ALGT_TOO_MANY_PLACES:
    return "the total has more places than the shares (round it, or give more places)";
  case ALGT_BAD_USAGE: return call->usage;
  case ALGT_INTEGER_LIMIT:
    return "exceeds the limit of 2^" NUMBER(ALGT_MAX_INTEGER_BITS_LOG2) " bits in an integer";
  case ALGT_DENOMINATOR_LIMIT:
    return "exceeds the limit of 2^" NUMBER(
        ALGT_MAX_DENOMINATOR_BITS_LOG2) " bits in a denominator";
  case ALGT_NESTING_LIMIT: return "exceeds the nesting limit of " NUMBER(ALGT_MAX_NESTING);
  case ALGT_STACK_LIMIT: return "needs more stack than this thread has (give it 512 KiB)";
  case ALGT_FORMULA_LIMIT: return "exceeds the limit on the length or nesting of a formula";
  case ALGT_WORK_LIMIT: return "exceeds the limit on work in one call";
  case ALGT_MEMORY_LIMIT:
    return "exceeds the limit of " NUMBER(ALGT_MAX_MEMORY_MIB) " MiB of memory in one call";
  case ALGT_PERIOD_LIMIT:
    return "exceeds the limit of " NUMBER(ALGT_MAX_PERIOD) " digits in a period (give places)";
  case ALGT_SIZE_LIMIT:
    return "exceeds the limit of " NUMBER(ALGT_MAX_SIZE_MIB) " MiB in a text or BLOB";
  case ALGT_NUMERIC_OVERFLOW: return "numeric field overflow (too many digits before the point)";
  case ALGT_HOST_LENGTH_LIMIT: return "exceeds the connection's length limit, SQLITE_LIMIT_LENGTH";
  }
  return "not an error";
}

static int code_of(algt_status status) {
  if (status == ALGT_INTERRUPTED)
    return SQLITE_INTERRUPT;
  return algt_is_limit(status) ? SQLITE_TOOBIG : SQLITE_ERROR;
}

/* Beyond ASCII: controls, spaces, joiners, marks of direction, variation selectors and tags. */
static bool is_invisible(uint32_t c) {
  return (c >= 0x80 && c <= 0xA0) || c == 0xAD || c == 0x34F || c == 0x61C || c == 0x180E ||
         (c >= 0x2000 && c <= 0x200F) || (c >= 0x2028 && c <= 0x202F) ||
         (c >= 0x205F && c <= 0x206F) || c == 0x3000 || c == 0x3164 ||
         (c >= 0xFE00 && c <= 0xFE0F) || c == 0xFEFF || (c >= 0xE0000 && c <= 0xE0FFF);
}

void algt_quote_text(sqlite3_str *message, algt_text text) {
  sqlite3_str_appendall(message, "'");
  for (int shown = 0; text.size > 0 && shown < ALGT_MAX_QUOTED_CHARS; shown++) {
    uint32_t character;
    size_t size = algt_utf8_decode(&character, text);
    if (size == 0 || character < ' ' || character == 0x7F) {
      sqlite3_str_appendf(message, "\\x%02X", (uint8_t)text.chars[0]);
      size = 1;
    } else if (is_invisible(character)) {
      sqlite3_str_appendf(message, "<U+%04X>", (unsigned)character);
    } else {
      sqlite3_str_append(message, text.chars, (int)size);
    }
    text = (algt_text){text.chars + size, text.size - size};
  }
  sqlite3_str_appendall(message, text.size > 0 ? "...'" : "'");
}

static void quote_bytes(sqlite3_str *message, algt_blob blob) {
  sqlite3_str_appendall(message, "x'");
  for (size_t i = 0; i < blob.size && i < MAX_QUOTED_BYTES; i++)
    sqlite3_str_appendf(message, "%02X", blob.bytes[i]);
  sqlite3_str_appendall(message, blob.size > MAX_QUOTED_BYTES ? "...'" : "'");
}

static void quote_small(sqlite3_str *message, const algt_call *call, algt_small x) {
  algt_ctx cx;
  algt_begin(&cx, call->cx.host, call->cx.handle);
  algt_text text = algt_rat_print(&cx, algt_rat_of_small(x));
  sqlite3_str_append(message, text.chars, (int)text.size);
  algt_status status = algt_end(&cx);
  if (status == ALGT_NO_MEMORY)
    sqlite3_str_reset(message); /* no message at all reports the lack of memory */
  else if (status != ALGT_OK)
    sqlite3_str_appendall(message, "...");
}

static void quote_value(sqlite3_str *message, algt_call *call, bool is_number) {
  sqlite3_value *value = call->culprit;
  int type = sqlite3_value_type(value);
  algt_small small = algt_read_small(value, type);
  if (type == SQLITE_TEXT)
    algt_quote_text(message, algt_value_text(&call->cx, value));
  else if (type == SQLITE_NULL)
    sqlite3_str_appendall(message, "NULL");
  else if (type == SQLITE_FLOAT)
    sqlite3_str_appendf(message, algt_small_ok(small) ? "%!.15g" : "%!.17g",
                        sqlite3_value_double(value));
  else if (type == SQLITE_BLOB && (!algt_small_ok(small) || !is_number))
    quote_bytes(message, algt_value_bytes(&call->cx, value));
  else
    quote_small(message, call, small);
}

static void append_reason(sqlite3_str *message, algt_call *call) {
  algt_status status = call->cx.status;
  sqlite3_str_appendall(message, cause_of(call));
  if (status == ALGT_INTERRUPTED)
    return;
  if (call->position > 0)
    sqlite3_str_appendf(message, " at position %lld", (sqlite3_int64)call->position);
  if (call->culprit) {
    sqlite3_str_appendall(message, ": ");
    quote_value(message, call, status != ALGT_BAD_PACKED_TERM && status != ALGT_BAD_USAGE);
  }
}

/* Sets the message, for sqlite3_free(), unless memory has run out. Returns the error code. */
static int describe(algt_call *call, char **text) {
  algt_status status = call->cx.status;
  *text = NULL;
  if (status == ALGT_NO_MEMORY)
    return SQLITE_NOMEM;
  sqlite3_str *message = sqlite3_str_new(NULL);
  sqlite3_str_appendf(message, "%s: ", call->name);
  append_reason(message, call);
  *text = sqlite3_str_finish(message);
  return *text ? code_of(status) : SQLITE_NOMEM;
}

void algt_misuse(algt_call *call, const char *usage, sqlite3_value *culprit) {
  if (!algt_ok(&call->cx))
    return;
  call->usage = usage;
  call->culprit = culprit;
  algt_fail(&call->cx, ALGT_BAD_USAGE);
}

bool algt_call_end(algt_call *call) {
  if (algt_end(&call->cx) == ALGT_OK)
    return true;
  char *message;
  int code = describe(call, &message);
  if (code == SQLITE_NOMEM) {
    sqlite3_result_error_nomem(call->context);
    return false;
  }
  sqlite3_result_error(call->context, message, -1);
  sqlite3_result_error_code(call->context, code);
  sqlite3_free(message);
  return false;
}

void algt_call_end_with_reason(algt_call *call) {
  algt_status status = call->cx.status;
  if (status == ALGT_OK || status == ALGT_NO_MEMORY || status == ALGT_INTERRUPTED) {
    if (algt_call_end(call))
      sqlite3_result_null(call->context);
    return;
  }
  sqlite3_str *message = sqlite3_str_new(NULL);
  if (algt_end(&call->cx) != ALGT_OK)
    append_reason(message, call);
  char *reason = sqlite3_str_finish(message);
  if (reason)
    sqlite3_result_text(call->context, reason, -1, sqlite3_free);
  else
    sqlite3_result_error_nomem(call->context);
}

int algt_call_end_on_table(algt_call *call, sqlite3_vtab *table) {
  if (algt_end(&call->cx) == ALGT_OK)
    return SQLITE_OK;
  sqlite3_free(table->zErrMsg);
  return describe(call, &table->zErrMsg);
}
