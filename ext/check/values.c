#include "check/values.h"

/* A record may be a field of another, as in a sorter. So a path leads into a value: its lowest 16
** bits are a field's number plus 1, and the rest leads into that field. 0 is the value itself. */
typedef uint64_t field_path;
enum { PATH_STEP_BITS = 16, LAST_FIELD = (1 << PATH_STEP_BITS) - 2 };

/* What a transient table holds does not depend on the address. Its holder is the address of the
** instruction that opened it. */
enum { ANY_ADDRESS = -1, NO_NODE = -1 };

typedef struct {
  int address;
  int holder; /* a register or a cursor */
  bool is_cursor;
  field_path path;
} value_place;

typedef struct {
  value_place place;
  algt_guess guess;
  int first_edge;
} value_node;

/* From a node to one that it feeds. */
typedef struct {
  int to, next;
  unsigned kinds; /* those that pass */
} value_edge;

static value_node *node_at(const algt_values *values, int node) {
  return (value_node *)values->nodes.bytes + node;
}

static size_t count_value_nodes(const algt_values *values) {
  return values->nodes.size / sizeof(value_node);
}

/* 0 if it cannot be told. */
static field_path path_into(int field, field_path rest) {
  bool fits = field >= 0 && field <= LAST_FIELD && rest >> (64 - PATH_STEP_BITS) == 0;
  return fits ? rest << PATH_STEP_BITS | (field_path)(field + 1) : 0;
}

static int first_field(field_path path) {
  return (int)(path & ((1 << PATH_STEP_BITS) - 1)) - 1;
}

/* ---- The graph ---- */

/* A slot has a node's number plus 1, or 0. */
static int *slot_of_place(const algt_values *values, value_place place) {
  uint64_t key = (uint64_t)(uint32_t)place.address << 32 | (uint32_t)place.holder;
  key ^= place.path << 20;
  for (size_t at = (size_t)(key * UINT64_C(0x9E3779B97F4A7C15) >> 36);; at++) {
    int *slot = &values->slots[at & (values->slot_count - 1)];
    const value_place *other = *slot ? &node_at(values, *slot - 1)->place : &place;
    if (other->address == place.address && other->holder == place.holder &&
        other->is_cursor == place.is_cursor && other->path == place.path)
      return slot;
  }
}

static void grow_slots(algt_values *values) {
  values->slot_count = values->slot_count ? 4 * values->slot_count : 32;
  values->slots = algt_check_array(values->checker, values->slot_count, sizeof(int));
  for (int node = 0; values->slots && (size_t)node < count_value_nodes(values); node++)
    *slot_of_place(values, node_at(values, node)->place) = node + 1;
}

/* NO_NODE after a failure. */
static int node_of_place(algt_values *values, value_place place) {
  if (2 * count_value_nodes(values) >= values->slot_count)
    grow_slots(values);
  if (!algt_check_step(values->checker))
    return NO_NODE;
  int *slot = slot_of_place(values, place);
  if (*slot == 0) {
    value_node node = {place, .first_edge = -1};
    algt_buffer_push(values->checker->cx, &values->nodes, &node, sizeof node);
    *slot = (int)count_value_nodes(values);
  }
  return algt_check_ok(values->checker) ? *slot - 1 : NO_NODE;
}

static void widen_guess(algt_values *values, int node, algt_guess more, unsigned kinds) {
  algt_guess *guess = &node_at(values, node)->guess;
  kinds &= more.kinds & ~guess->kinds;
  if (kinds & ALGT_MAY_BE_STORED)
    guess->origin = more.origin;
  guess->kinds |= kinds;
  if (kinds)
    algt_buffer_push(values->checker->cx, &values->changed, &node, sizeof node);
}

static void feed_guess(algt_values *values, int node, algt_guess guess) {
  widen_guess(values, node, guess, ALGT_MAY_BE_EITHER);
}

static void feed_kinds_from(algt_values *values, int node, value_place place, unsigned kinds) {
  int from = node_of_place(values, place);
  if (from == NO_NODE)
    return;
  value_edge edge = {node, node_at(values, from)->first_edge, kinds};
  node_at(values, from)->first_edge = (int)(values->edges.size / sizeof edge);
  algt_buffer_push(values->checker->cx, &values->edges, &edge, sizeof edge);
  widen_guess(values, node, node_at(values, from)->guess, kinds);
}

static void feed_from(algt_values *values, int node, value_place place) {
  feed_kinds_from(values, node, place, ALGT_MAY_BE_EITHER);
}

/* A node changes at most twice, so this takes linear time. */
static void pass_on_changes(algt_values *values) {
  while (values->changed.size > 0 && algt_check_step(values->checker)) {
    values->changed.size -= sizeof(int);
    const value_node *from =
        node_at(values, *(int *)(values->changed.bytes + values->changed.size));
    const value_edge *edges = (const value_edge *)values->edges.bytes;
    for (int edge = from->first_edge; edge >= 0; edge = edges[edge].next)
      widen_guess(values, edges[edge].to, from->guess, edges[edge].kinds);
  }
}

/* ---- What feeds a node ---- */

static value_place in_register(int address, int64_t reg, field_path path) {
  return (value_place){address, reg <= INT32_MAX ? (int)reg : -1, false, path};
}

static value_place in_cursor(int address, int cursor, field_path path) {
  return (value_place){address, cursor, true, path};
}

static void feed_from_call(algt_values *values, int node, int address) {
  const algt_instruction *call = &values->program->code[address];
  const algt_known_function *function = call->function;
  algt_guess result = {function->kinds, NULL};
  if (result.kinds & ALGT_MAY_BE_STORED)
    result.origin = algt_check_format(values->checker, "from %s()", call->p4);
  feed_guess(values, node, result);
  int count = function->passes == ALGT_PASSES_ANY ? call->operand_count
                                                  : function->passes != ALGT_PASSES_NONE;
  unsigned kinds = function->passes == ALGT_PASSES_PLAIN ? ALGT_MAY_BE_PLAIN : ALGT_MAY_BE_EITHER;
  for (int i = 0; i < count; i++)
    feed_kinds_from(values, node, in_register(address, (int64_t)call->p2 + i, 0), kinds);
}

static algt_column_facts *column_of_input(algt_values *values, const algt_instruction *in) {
  const algt_statement *statement = values->statement;
  if (in->op.gives == ALGT_GIVES_PARAMETER)
    return in->p1 >= 1 && in->p1 <= statement->parameter_count ? statement->parameters[in->p1 - 1]
                                                               : NULL;
  const char *trigger = values->program->trigger;
  return trigger ? algt_layout_field(algt_layout_of_trigger(values->checker, trigger), in->p1)
                 : NULL;
}

static void feed_from_writer(algt_values *values, int node, int address) {
  const algt_instruction *in = &values->program->code[address];
  value_place place = node_at(values, node)->place;
  field_path path = place.path;
  switch (in->op.gives) {
  case ALGT_GIVES_COPY:
    feed_from(values, node,
              in_register(address, (int64_t)in->p1 + place.holder - in->first_output, path));
    return;
  case ALGT_GIVES_FIELD:
    feed_from(values, node, in_cursor(address, in->p1, path_into(in->p2, path)));
    return;
  case ALGT_GIVES_ROW: feed_from(values, node, in_cursor(address, in->p1, path)); return;
  case ALGT_GIVES_RECORD:
    if (path != 0 && first_field(path) < in->p2)
      feed_from(values, node,
                in_register(address, (int64_t)in->p1 + first_field(path), path >> PATH_STEP_BITS));
    return;
  default: break;
  }
  switch (path == 0 ? in->op.gives : ALGT_GIVES_UNKNOWN) {
  case ALGT_GIVES_PLAIN: feed_guess(values, node, (algt_guess){ALGT_MAY_BE_PLAIN, NULL}); break;
  case ALGT_GIVES_CAST:
    feed_kinds_from(values, node, in_register(address, in->p1, 0), ALGT_MAY_BE_STORED);
    break;
  case ALGT_GIVES_RESULT: feed_from_call(values, node, address); break;
  case ALGT_GIVES_PARAMETER:
  case ALGT_GIVES_OLD_OR_NEW:
    feed_guess(values, node, algt_guess_column(values->checker, column_of_input(values, in)));
    break;
  default: break;
  }
}

const algt_layout *algt_layout_of(algt_values *values, int address, int cursor) {
  const algt_instruction *opener = algt_flow_opener(values->flow, address, cursor);
  if (opener && opener->op.does == ALGT_DOES_OPEN_BTREE)
    return algt_layout_of_btree(values->checker, opener->p3, opener->p2);
  if (opener && opener->op.does == ALGT_DOES_OPEN_VIRTUAL)
    return algt_layout_of_virtual_table(values->checker, opener);
  return NULL;
}

static void feed_cursor(algt_values *values, int node, value_place place) {
  const algt_instruction *opener = algt_flow_opener(values->flow, place.address, place.holder);
  if (place.address == ANY_ADDRESS) {
    algt_addresses inserts = algt_flow_inserts(values->flow, place.holder);
    for (const int *at = inserts.items; inserts.count-- > 0; at++)
      feed_from(values, node, in_register(*at, values->program->code[*at].p2, place.path));
  } else if (opener && opener->op.does == ALGT_DOES_OPEN_TRANSIENT) {
    feed_from(values, node,
              in_cursor(ANY_ADDRESS, (int)(opener - values->program->code), place.path));
  } else if (opener && opener->op.does == ALGT_DOES_OPEN_REGISTER) {
    feed_from(values, node, in_register(place.address, opener->p2, place.path));
  } else if (place.path >> PATH_STEP_BITS == 0) {
    const algt_layout *layout = algt_layout_of(values, place.address, place.holder);
    algt_column_facts *column = algt_layout_field(layout, first_field(place.path));
    feed_guess(values, node, algt_guess_column(values->checker, column));
  }
}

static void expand_node(algt_values *values, int node) {
  value_place place = node_at(values, node)->place;
  if (!place.is_cursor) {
    algt_addresses writers = algt_flow_writers(values->flow, place.address, place.holder);
    for (int i = 0; i < writers.count; i++) {
      if (algt_is_reached(values, writers.items[i]))
        feed_from_writer(values, node, writers.items[i]);
    }
  } else if (place.path != 0) {
    feed_cursor(values, node, place);
  }
}

static algt_guess guess_place(algt_values *values, value_place place) {
  int node = node_of_place(values, place);
  while (values->expanded < count_value_nodes(values) && algt_check_ok(values->checker))
    expand_node(values, (int)values->expanded++);
  pass_on_changes(values);
  return algt_check_ok(values->checker) ? node_at(values, node)->guess : (algt_guess){0, NULL};
}

algt_guess algt_guess_register(algt_values *values, int address, int reg) {
  return guess_place(values, in_register(address, reg, 0));
}

algt_guess algt_guess_record(algt_values *values, int address, int reg, int field) {
  return guess_place(values, in_register(address, reg, path_into(field, 0)));
}

algt_guess algt_guess_cursor(algt_values *values, int address, int cursor, int field) {
  return guess_place(values, in_cursor(address, cursor, path_into(field, 0)));
}
