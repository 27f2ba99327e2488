/* The one parser of power notation and formulas, by recursive descent. It computes nothing. */
#include "text/grammar.h"

#include "text/scan.h"

enum { SYMBOL_TIME = 100 };

typedef struct {
  algt_ctx *cx;
  algt_listener *listener;
  bool is_formula;
  algt_text whole, rest;
  const char *fault;
  algt_cost loop;               /* the time that the listener takes is work */
  unsigned parentheses, powers; /* how deep the parser is in each; signs count as powers */
} parser;

static void parse_sum(parser *p);

/* ---- Symbols in, symbols out ---- */

static const char *next_symbol(parser *p) {
  algt_take_spaces(&p->rest);
  return p->rest.chars;
}

static bool take_symbol(parser *p, char symbol) {
  algt_take_spaces(&p->rest);
  return algt_take(&p->rest, symbol) && algt_spend_since(p->cx, p->loop, SYMBOL_TIME);
}

static bool take_plus_or_minus(parser *p, bool *minus) {
  bool plus = take_symbol(p, '+');
  *minus = !plus && algt_take_class(&p->rest, algt_is_minus);
  return plus || *minus;
}

static void refuse_at(parser *p, const char *symbol, algt_status status) {
  if (algt_ok(p->cx))
    p->fault = symbol;
  algt_fail(p->cx, status);
}

static void expect_syntax(parser *p, bool well_formed) {
  if (!well_formed && algt_ok(p->cx))
    refuse_at(p, next_symbol(p),
              p->is_formula ? ALGT_FORMULA_SYNTAX : algt_diagnose(p->whole, ALGT_BAD_TEXT));
}

static bool go_deeper(parser *p, unsigned *depth) {
  ++*depth;
  if (p->is_formula && p->parentheses + p->powers > ALGT_MAX_FORMULA_NESTING)
    refuse_at(p, p->rest.chars, ALGT_FORMULA_LIMIT);
  algt_expect_stack(p->cx, 0);
  return algt_require(p->cx, *depth <= p->cx->budget->max_input_nesting, ALGT_NESTING_LIMIT);
}

static void emit_symbol(parser *p, algt_symbol symbol) {
  if (!algt_ok(p->cx))
    return;
  p->listener->hear(p->cx, p->listener, &symbol);
  if (!algt_ok(p->cx))
    p->fault = symbol.text.chars;
}

/* This and the other `noinline` functions keep their variables out of the recursion's frames. */
__attribute__((noinline)) static void emit(parser *p, algt_operation operation) {
  emit_symbol(p, (algt_symbol){operation, .text = {p->rest.chars, 0}});
}

/* ---- Numbers and names ---- */

/* What may follow the whole part of a decimal. Returns whether it had digits after a point. */
static bool take_decimal_tail(algt_text *text) {
  bool has_digits = algt_take(text, '.') && algt_take_digits(text, 10).size > 0;
  algt_text exponent = *text;
  if (algt_take(&exponent, 'e') || algt_take(&exponent, 'E')) {
    algt_take_sign(&exponent);
    if (algt_take_digits(&exponent, 10).size > 0)
      *text = exponent;
  }
  return has_digits;
}

__attribute__((noinline)) static void parse_number(parser *p) {
  algt_text rest = p->rest;
  bool has_digits = algt_take_digits(&rest, 10).size > 0;
  if (p->is_formula)
    has_digits |= take_decimal_tail(&rest);
  expect_syntax(p, has_digits);
  emit_symbol(p, (algt_symbol){ALGT_OP_NUMBER, .text = {p->rest.chars, p->rest.size - rest.size}});
  p->rest = rest;
}

static bool is_name_start(uint32_t c) {
  return (c | 0x20) - 'a' < 26;
}

static bool is_name_part(uint32_t c) {
  return is_name_start(c) || c - '0' < 10 || c == '_';
}

/* May be empty. */
static algt_text take_name(parser *p) {
  const char *start = next_symbol(p);
  if (algt_take_class(&p->rest, is_name_start)) {
    while (algt_take_class(&p->rest, is_name_part))
      continue;
  }
  return (algt_text){start, (size_t)(p->rest.chars - start)};
}

static bool is_named(algt_text given, const char *lower_case) {
  for (size_t i = 0; i < given.size; i++) {
    char c = given.chars[i];
    if (!lower_case[i] || (c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) != lower_case[i])
      return false;
  }
  return !lower_case[given.size];
}

bool algt_rounding_named(algt_rounding *mode, algt_text name) {
  static const char *const names[] = {
      [ALGT_HALF_UP] = "half_up", [ALGT_HALF_EVEN] = "half_even", [ALGT_HALF_DOWN] = "half_down",
      [ALGT_UP] = "up",           [ALGT_DOWN] = "down",           [ALGT_CEILING] = "ceiling",
      [ALGT_FLOOR] = "floor"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
    if (is_named(name, names[i])) {
      *mode = (algt_rounding)i;
      return true;
    }
  }
  return false;
}

/* ---- Calls ---- */

/* A function of any count of arguments takes them two at a time. */
#define ANY_COUNT UINT32_MAX

typedef struct {
  const char *name;
  unsigned min_args, max_args;
  algt_operation operation;
  algt_rounding mode;
  const char *left, *right; /* a number for the other operand, if only one is given */
} formula_function;

static const formula_function formula_functions[] = {
    {"abs", 1, 1, .operation = ALGT_OP_ABS},
    {"floor", 1, 1, ALGT_OP_ROUND, ALGT_FLOOR, .right = "0"},
    {"ceil", 1, 1, ALGT_OP_ROUND, ALGT_CEILING, .right = "0"},
    {"trunc", 1, 1, ALGT_OP_ROUND, ALGT_DOWN, .right = "0"},
    {"round", 1, 3, ALGT_OP_ROUND, ALGT_HALF_UP, .right = "0"},
    {"significant", 2, 3, ALGT_OP_SIGNIFICANT, .mode = ALGT_HALF_UP},
    {"mod", 2, 2, .operation = ALGT_OP_MOD},
    {"min", 2, ANY_COUNT, .operation = ALGT_OP_MIN},
    {"max", 2, ANY_COUNT, .operation = ALGT_OP_MAX},
    {"sqrt", 1, 1, ALGT_OP_POWER, .right = ".5"},
    {"exp", 1, 1, .operation = ALGT_OP_EXP},
    {"ln", 1, 1, .operation = ALGT_OP_LN},
    {"log10", 1, 1, ALGT_OP_LOG, .left = "10"},
    {"log", 2, 2, .operation = ALGT_OP_LOG},
    {0},
};

static void parse_mode(parser *p, algt_rounding *mode) {
  algt_text name = take_name(p);
  if (!algt_rounding_named(mode, name))
    refuse_at(p, name.chars, ALGT_UNKNOWN_MODE);
}

__attribute__((noinline)) static void emit_implied(parser *p, const char *number) {
  if (number)
    emit_symbol(p, (algt_symbol){ALGT_OP_NUMBER, .text = {number, strlen(number)}});
}

/* Reads the arguments, after the opening parenthesis. */
static void parse_call(parser *p, const formula_function *function, const char *name) {
  algt_symbol call = {function->operation, function->mode, {name, 0}};
  unsigned count = 0;
  emit_implied(p, function->left);
  if (!take_symbol(p, ')')) {
    do {
      if (++count > function->max_args)
        refuse_at(p, name, ALGT_ARGUMENT_COUNT);
      else if (function->max_args == 3 && count == 3)
        parse_mode(p, &call.mode);
      else
        parse_sum(p);
      if (count >= 2 && function->max_args == ANY_COUNT)
        emit_symbol(p, call);
    } while (take_symbol(p, ','));
    expect_syntax(p, take_symbol(p, ')'));
  }
  if (count < function->min_args)
    refuse_at(p, name, ALGT_ARGUMENT_COUNT);
  if (count == 1)
    emit_implied(p, function->right);
  if (function->max_args != ANY_COUNT)
    emit_symbol(p, call);
}

/* Returns false if no name comes next. */
__attribute__((noinline)) static bool parse_name(parser *p) {
  algt_text name = take_name(p);
  if (name.size <= 1) {
    if (name.size == 1)
      emit_symbol(p, (algt_symbol){ALGT_OP_LETTER, .text = name});
    return name.size == 1;
  }
  const formula_function *function = formula_functions;
  while (function->name && !is_named(name, function->name))
    function++;
  if (!function->name)
    refuse_at(p, name.chars, ALGT_UNKNOWN_NAME);
  expect_syntax(p, take_symbol(p, '('));
  if (go_deeper(p, &p->parentheses))
    parse_call(p, function, name.chars);
  p->parentheses--;
  return true;
}

/* ---- Operators ---- */

static void parse_atom(parser *p) {
  if (take_symbol(p, '(') && go_deeper(p, &p->parentheses)) {
    parse_sum(p);
    expect_syntax(p, take_symbol(p, ')'));
    p->parentheses--;
  } else if (!p->is_formula || !parse_name(p)) {
    parse_number(p);
  }
}

static void parse_factor(parser *p) {
  bool minus = false, has_sign = p->is_formula && take_plus_or_minus(p, &minus);
  if (!has_sign)
    parse_atom(p);
  if ((has_sign || take_symbol(p, '^')) && go_deeper(p, &p->powers)) {
    parse_factor(p);
    if (minus || !has_sign)
      emit(p, minus ? ALGT_OP_NEGATE : ALGT_OP_POWER);
    p->powers--;
  }
}

static void parse_product(parser *p) {
  parse_factor(p);
  do {
    bool divide = !take_symbol(p, '*');
    if (divide && !algt_take_class(&p->rest, algt_is_slash))
      return;
    parse_factor(p);
    emit(p, divide ? ALGT_OP_DIVIDE : ALGT_OP_MULTIPLY);
  } while (algt_spend_since(p->cx, p->loop, SYMBOL_TIME));
}

static void parse_sum(parser *p) {
  algt_take_spaces(&p->rest);
  bool minus = algt_take_sign(&p->rest), has_terms = false;
  parse_product(p);
  if (minus)
    emit(p, ALGT_OP_NEGATE);
  for (; algt_ok(p->cx) && take_plus_or_minus(p, &minus); has_terms = true) {
    parse_product(p);
    emit(p, minus ? ALGT_OP_SUBTRACT : ALGT_OP_ADD);
  }
  if (has_terms)
    emit(p, ALGT_OP_END_SUM);
}

const char *algt_grammar_read(algt_ctx *cx, algt_listener *listener, algt_text text,
                              algt_language language) {
  parser p = {cx,           listener,         language == ALGT_FORMULA, .whole = text,
              .rest = text, .loop = cx->spent};
  parse_sum(&p);
  expect_syntax(&p, p.rest.size == 0);
  return p.fault ? p.fault : p.rest.chars;
}
