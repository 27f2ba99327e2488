/* The instructions that would misread a stored number, and the words for each. */
#include "check/statements.h"

/* In the P5 of a comparison. */
enum { NULLS_ARE_EQUAL = 0x80 };

static void report_misreading(algt_values *values, const char *message) {
  const char *trigger = values->program->trigger;
  algt_check_report(values->checker, trigger ? trigger : values->statement->place, message);
}

static void check_operand(algt_values *values, int address, int reg, algt_advice advice) {
  algt_guess operand = algt_guess_register(values, address, reg);
  if (operand.kinds & ALGT_MAY_BE_STORED)
    report_misreading(values, algt_check_format(values->checker,
                                                "%s misreads the stored number %s: write %s",
                                                advice.operation, operand.origin, advice.remedy));
}

static void check_pair(algt_values *values, const char *operation, algt_guess a, algt_guess b) {
  bool is_a = (a.kinds & ALGT_MAY_BE_STORED) && (b.kinds & ALGT_MAY_BE_PLAIN);
  bool is_b = (b.kinds & ALGT_MAY_BE_STORED) && (a.kinds & ALGT_MAY_BE_PLAIN);
  /* In `ifnull(price, 0) > rat(5)`, the place to look is beside price. */
  bool names_a = a.kinds == ALGT_MAY_BE_EITHER || (is_a && b.kinds != ALGT_MAY_BE_EITHER);
  if (is_a || is_b)
    report_misreading(values, algt_check_format(values->checker,
                                                "%s misreads the stored number %s beside a plain "
                                                "value: put rat() around the plain value",
                                                operation, names_a ? a.origin : b.origin));
}

/* To sort or group, SQLite compares a value with others from the same expression. */
static void check_unless_alike(algt_values *values, algt_guess a, algt_guess b) {
  if (a.kinds != b.kinds)
    check_pair(values, "a comparison", a, b);
}

static void check_comparison(algt_values *values, int address, const algt_instruction *in) {
  algt_guess right = algt_guess_register(values, address, in->p1);
  if (right.kinds == 0)
    return;
  algt_guess left = algt_guess_register(values, address, in->p3);
  if (in->p5 & NULLS_ARE_EQUAL)
    check_unless_alike(values, left, right);
  else
    check_pair(values, "a comparison", left, right);
}

/* UNION and DISTINCT look for a row, and insert it if it is new. */
static bool only_removes_repeats(const algt_values *values, int address) {
  const algt_instruction *code = values->program->code;
  for (int at = address + 1; at <= address + 3 && at < values->program->size; at++) {
    if (code[at].op.does == ALGT_DOES_INSERT && code[at].p1 == code[address].p1)
      return true;
  }
  return false;
}

static void check_key(algt_values *values, int address, const algt_instruction *in) {
  if (in->op.does == ALGT_DOES_SEEK && in->operand_count == 0)
    check_unless_alike(values, algt_guess_register(values, address, in->p3),
                       (algt_guess){ALGT_MAY_BE_PLAIN, NULL});
  if (in->op.does == ALGT_DOES_FIND && only_removes_repeats(values, address))
    return;
  for (int i = 0; i < in->operand_count && algt_check_ok(values->checker); i++) {
    algt_guess key = algt_guess_register(values, address, in->p3 + i);
    if (key.kinds != 0)
      check_unless_alike(values, algt_guess_cursor(values, address, in->p1, i), key);
  }
}

static void check_call(algt_values *values, int address, const algt_instruction *in) {
  const algt_known_function *function = in->function;
  if (!function->remedy && !function->compares)
    return;
  algt_advice advice = {algt_check_format(values->checker, "%s()", in->p4), function->remedy};
  algt_guess all = {0, NULL};
  for (int i = 0; i < in->operand_count && algt_check_ok(values->checker); i++) {
    algt_guess argument = algt_guess_register(values, address, in->p2 + i);
    if (function->remedy)
      check_operand(values, address, in->p2 + i, advice);
    else /* an aggregate compares its one argument with that of other rows */
      check_pair(values, advice.operation, argument, in->operand_count == 1 ? argument : all);
    all = (algt_guess){all.kinds | argument.kinds, all.origin ? all.origin : argument.origin};
  }
}

static void check_stored_value(algt_values *values, algt_column_facts *column, algt_guess value) {
  const algt_statement *statement = values->statement;
  /* An audit log takes values of every type, whatever its first rows happen to hold. */
  if (column->is_untyped && (values->program->trigger || statement->is_trigger_step))
    return;
  const char *remedy = statement->is_default
                           ? "as the DEFAULT, write the BLOB that SELECT quote(rat(x)) shows"
                           : "put rat() around the value";
  if ((value.kinds & ALGT_MAY_BE_PLAIN) &&
      (algt_guess_column(values->checker, column).kinds & ALGT_MAY_BE_STORED))
    report_misreading(values, algt_check_format(values->checker,
                                                "a plain value is written among the stored numbers "
                                                "of %s: %s",
                                                column->label, remedy));
}

static void check_insert(algt_values *values, int address, const algt_instruction *in) {
  const algt_layout *layout = algt_layout_of(values, address, in->p1);
  bool is_transfer = in[-1].op.does == ALGT_DOES_TRANSFER;
  for (int i = 0; layout && layout->is_table && i < layout->field_count; i++) {
    algt_column_facts *column = layout->fields[i];
    if (column)
      column->is_learned = false; /* its first values may be about to change */
    if (column && column->declared != ALGT_MAY_BE_PLAIN)
      check_stored_value(values, column,
                         is_transfer ? algt_guess_cursor(values, address, in[-1].p2, i)
                                     : algt_guess_record(values, address, in->p2, i));
  }
}

static void check_instruction(algt_values *values, int address) {
  const algt_instruction *in = &values->program->code[address];
  switch (in->op.does) {
  case ALGT_DOES_BINARY:
    check_operand(values, address, in->p2, in->op.advice);
    check_operand(values, address, in->p1, in->op.advice);
    break;
  case ALGT_DOES_UNARY: check_operand(values, address, in->p1, in->op.advice); break;
  case ALGT_DOES_COMPARE: check_comparison(values, address, in); break;
  case ALGT_DOES_SEEK:
  case ALGT_DOES_FIND: check_key(values, address, in); break;
  case ALGT_DOES_CALL: check_call(values, address, in); break;
  case ALGT_DOES_INSERT: check_insert(values, address, in); break;
  case ALGT_DOES_OUTPUT:
    if (values->statement->destination)
      check_stored_value(values, values->statement->destination,
                         algt_guess_register(values, address, in->p1));
    break;
  default: break;
  }
}

static void check_program(algt_checker *checker, const algt_statement *statement,
                          const algt_program *program) {
  const char *only = statement->only_trigger;
  if (only && (!program->trigger || strcmp(program->trigger, only) != 0))
    return;
  algt_values values = {checker, statement, program, .flow = algt_flow_of(checker, program)};
  /* That only takes findings away, so the first look need not spend time on it. */
  if (checker->look != ALGT_LOOK_QUICK)
    algt_skip_dead_branches(&values);
  for (int address = 0; address < program->size && algt_check_ok(checker); address++) {
    if (algt_is_reached(&values, address))
      check_instruction(&values, address);
  }
}

void algt_check_statement(algt_checker *checker, const algt_statement *statement) {
  /* A context of its own keeps a long script within the memory of its largest statement. */
  algt_ctx cx, *outer = checker->cx;
  algt_begin(&cx, &algt_sqlite_host, checker->db);
  if (!algt_ok(outer))
    algt_fail(&cx, outer->status);
  checker->cx = &cx;
  size_t count;
  const algt_program *programs = algt_read_listing(checker, &count, statement->explain);
  sqlite3_finalize(statement->explain);
  checker->databases = 0;
  for (int at = 0; count > 0 && at < programs->size; at++) {
    if (programs->code[at].op.does == ALGT_DOES_TRANSACTION)
      checker->databases |= algt_database_bit(programs->code[at].p1);
  }
  if (statement->is_the_users)
    checker->statement_databases = checker->databases;
  algt_schema_forget(&checker->catalog->listing);
  if (count > 0)
    algt_expect_versions(checker, programs);
  for (size_t i = 0; i < count; i++)
    check_program(checker, statement, &programs[i]);
  checker->cx = outer;
  algt_status status = algt_end(&cx);
  if (status != ALGT_OK)
    algt_fail(outer, status);
}
