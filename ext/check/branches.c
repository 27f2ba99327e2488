/* Branches whose outcome is known, if stored numbers are what they seem. */
#include "check/values.h"

static const algt_instruction *only_writer(algt_values *values, int address, int reg) {
  algt_addresses writers = algt_flow_writers(values->flow, address, reg);
  return writers.count == 1 ? &values->program->code[writers.items[0]] : NULL;
}

static bool gives_type_of_stored(algt_values *values, const algt_instruction *call) {
  return call && call->op.gives == ALGT_GIVES_RESULT && strcmp(call->p4, "typeof") == 0 &&
         (algt_guess_register(values, (int)(call - values->program->code), call->p2).kinds &
          ALGT_MAY_BE_STORED);
}

static algt_branch jumps_if(bool condition) {
  return condition ? ALGT_ALWAYS_JUMPS : ALGT_NEVER_JUMPS;
}

/* An ORM binds the type's name. Then either way may be the one that stored numbers never take. */
static algt_branch outcome_of_type_test(const algt_instruction *type, bool jumps_if_equal) {
  if (type->op.gives == ALGT_GIVES_PARAMETER)
    return ALGT_NOT_FOLLOWED;
  if (!algt_is_opcode(type, "String8") || !type->p4)
    return ALGT_MAY_JUMP;
  return jumps_if((strcmp(type->p4, "blob") == 0) == jumps_if_equal);
}

static algt_branch outcome_of_branch(algt_values *values, int address) {
  const algt_instruction *in = &values->program->code[address];
  /* SQLite looks up a list of three or more, which is taken for the three plain types. */
  if (in->op.does == ALGT_DOES_FIND && in->operand_count == 1 &&
      gives_type_of_stored(values, only_writer(values, address, in->p3)))
    return jumps_if(algt_is_opcode(in, "NotFound"));
  bool jumps_if_equal = algt_is_opcode(in, "Eq");
  if (in->op.goes != ALGT_GOES_ON_OR_P2 || (!jumps_if_equal && !algt_is_opcode(in, "Ne")))
    return ALGT_MAY_JUMP;
  const algt_instruction *a = only_writer(values, address, in->p3);
  const algt_instruction *b = only_writer(values, address, in->p1);
  if (!a || !b)
    return ALGT_MAY_JUMP;
  if (gives_type_of_stored(values, a))
    return outcome_of_type_test(b, jumps_if_equal);
  if (gives_type_of_stored(values, b))
    return outcome_of_type_test(a, jumps_if_equal);
  if (algt_is_opcode(a, "Integer") && algt_is_opcode(b, "Integer"))
    return jumps_if((a->p1 == b->p1) == jumps_if_equal);
  return ALGT_MAY_JUMP;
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
