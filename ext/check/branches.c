/* Branches whose outcome is known, if stored numbers are what they seem. */
#include "check/values.h"

static const algt_instruction *only_writer(algt_values *values, int address, int reg) {
  algt_addresses writers = algt_flow_writers(values->flow, address, reg);
  return writers.count == 1 ? &values->program->code[writers.items[0]] : NULL;
}

/* Whether one gives the typeof of a stored number, and the other the name of a type. */
static bool is_test_of_type(algt_values *values, const algt_instruction *call,
                            const algt_instruction *type) {
  int address = (int)(call - values->program->code);
  return call->op.gives == ALGT_GIVES_RESULT && strcmp(call->p4, "typeof") == 0 &&
         algt_is_opcode(type, "String8") && type->p4 &&
         algt_guess_register(values, address, call->p2).kinds == ALGT_MAY_BE_STORED;
}

static algt_branch outcome_of_branch(algt_values *values, int address) {
  const algt_instruction *in = &values->program->code[address];
  bool jumps_if_equal = algt_is_opcode(in, "Eq"), is_equal;
  if (in->op.goes != ALGT_GOES_ON_OR_P2 || (!jumps_if_equal && !algt_is_opcode(in, "Ne")))
    return ALGT_MAY_JUMP;
  const algt_instruction *a = only_writer(values, address, in->p3);
  const algt_instruction *b = only_writer(values, address, in->p1);
  if (!a || !b)
    return ALGT_MAY_JUMP;
  if (is_test_of_type(values, a, b) || is_test_of_type(values, b, a))
    is_equal = strcmp(algt_is_opcode(a, "String8") ? a->p4 : b->p4, "blob") == 0;
  else if (algt_is_opcode(a, "Integer") && algt_is_opcode(b, "Integer"))
    is_equal = a->p1 == b->p1;
  else
    return ALGT_MAY_JUMP;
  return is_equal == jumps_if_equal ? ALGT_ALWAYS_JUMPS : ALGT_NEVER_JUMPS;
}

void algt_skip_dead_branches(algt_values *values) {
  const algt_program *program = values->program;
  algt_branch *branches =
      algt_check_array(values->checker, (size_t)program->size, sizeof *branches);
  bool skips_any = false;
  for (int at = 0; at < program->size && algt_check_ok(values->checker); at++) {
    branches[at] = outcome_of_branch(values, at);
    skips_any |= branches[at] != ALGT_MAY_JUMP;
  }
  /* The guesses so far took every branch, so they are dropped. */
  if (skips_any && algt_check_ok(values->checker))
    *values = (algt_values){values->checker, values->statement, program, values->flow,
                            .is_reached = algt_flow_reached(values->flow, branches)};
}
