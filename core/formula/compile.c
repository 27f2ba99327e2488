/* From the text of a formula to its steps. */
#include "formula/formula.h"

typedef struct {
  algt_listener listener;
  algt_formula *formula;
  const algt_small **operands; /* a stack of slots */
  size_t depth;
  uint32_t letters; /* a bit for each that has been used */
} compiler;

static algt_small *add_slot(compiler *c, algt_small value) {
  ALGT_INVARIANT(c->formula->slot_count < c->formula->argument_count + c->formula->text.size);
  algt_small *slot = &c->formula->slots[c->formula->slot_count++];
  *slot = value;
  c->operands[c->depth++] = slot;
  return slot;
}

static void add_step(compiler *c, algt_step step) {
  step.result = add_slot(c, ALGT_NOT_SMALL);
  c->formula->steps[c->formula->step_count++] = step;
}

static void compile_number(algt_ctx *cx, compiler *c, algt_text number) {
  algt_small value = algt_small_parse(number.chars, number.size);
  if (!algt_small_ok(value))
    value = algt_small_of_rat(algt_rat_parse(cx, number));
  if (algt_small_ok(value))
    add_slot(c, value);
  else
    add_step(c, (algt_step){ALGT_OP_NUMBER, .number = number});
}

static void compile_letter(algt_ctx *cx, compiler *c, char letter) {
  size_t index = (size_t)((letter | 0x20) - 'a');
  if (!algt_require(cx, index < c->formula->argument_count, ALGT_MISSING_ARGUMENT))
    return;
  c->letters |= UINT32_C(1) << index;
  c->operands[c->depth++] = &c->formula->slots[index];
}

static void compile_symbol(algt_ctx *cx, algt_listener *self, const algt_symbol *symbol) {
  compiler *c = (compiler *)self;
  if (symbol->operation == ALGT_OP_NUMBER) {
    compile_number(cx, c, symbol->text);
  } else if (symbol->operation == ALGT_OP_LETTER) {
    compile_letter(cx, c, symbol->text.chars[0]);
  } else if (symbol->operation != ALGT_OP_END_SUM) {
    const algt_small *y = c->operands[--c->depth];
    const algt_small *x = symbol->operation < ALGT_OP_ADD ? y : c->operands[--c->depth];
    add_step(c, (algt_step){symbol->operation, symbol->mode, .x = x, .y = y});
  }
}

/* With a copy of the text, and room for a slot and a step for each of its bytes. */
static algt_formula *allocate_formula(algt_ctx *cx, algt_text text, size_t argument_count) {
  size_t max_slots = argument_count + text.size;
  algt_formula *formula = cx->host->allocate(sizeof *formula + max_slots * sizeof(algt_small) +
                                             text.size * (sizeof(algt_step) + 1));
  if (!formula) {
    algt_fail(cx, ALGT_NO_MEMORY);
    return NULL;
  }
  algt_step *steps = (algt_step *)(formula->slots + max_slots);
  *formula = (algt_formula){.text = {memcpy(steps + text.size, text.chars, text.size), text.size},
                            .argument_count = argument_count,
                            .slot_count = argument_count,
                            .steps = steps};
  return formula;
}

static size_t position_of(const char *at, algt_text text) {
  size_t position = 1;
  for (const char *byte = text.chars; byte < at; byte++)
    position += (uint8_t)*byte >> 6 != 2;
  return position;
}

algt_formula *algt_formula_compile(algt_ctx *cx, algt_formula_fault *fault, algt_text text,
                                   size_t argument_count) {
  *fault = (algt_formula_fault){0};
  algt_require(cx, text.size <= ALGT_MAX_FORMULA_SIZE, ALGT_FORMULA_LIMIT);
  compiler c = {{compile_symbol}, .operands = algt_alloc(cx, (text.size + 1) * sizeof(void *))};
  if (!c.operands || !(c.formula = allocate_formula(cx, text, argument_count)))
    return NULL;

  const char *stop = algt_grammar_read(cx, &c.listener, c.formula->text, ALGT_FORMULA);
  size_t first_unused = (size_t)__builtin_ctz(~c.letters);
  if (!algt_ok(cx)) {
    fault->position = position_of(stop, c.formula->text);
  } else if (first_unused < argument_count) {
    fault->unused = first_unused + 1;
    algt_fail(cx, ALGT_UNUSED_ARGUMENT);
  } else {
    ALGT_INVARIANT(c.depth == 1);
    c.formula->result = c.operands[0];
    return c.formula;
  }
  cx->host->release(c.formula);
  return NULL;
}
