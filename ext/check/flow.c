#include "check/flow.h"

/* Lists of addresses, in rising order, by a small number: a register, a cursor or an address. */
typedef struct {
  algt_buffer pairs; /* of a key and an address, until they are sorted */
  int key_count;
  int *starts, *addresses;
} address_lists;

/* What is known of a subroutine while one question is answered. */
typedef struct {
  unsigned question;
  bool may_keep_register;
} routine_mark;

struct algt_flow {
  algt_checker *checker;
  const algt_instruction *code;
  int size;
  address_lists writers, exits; /* by register; a routine goes by the one with its return address */
  address_lists entries;        /* by that register too: for each call, where it leads */
  address_lists sources, callers; /* by the address that they lead to */
  address_lists openers;          /* by cursor */
  address_lists inserts;          /* by the address of their cursor's opener */
  bool *falls_through;            /* by address: whether the next one may follow */
  int *block_starts;              /* where the straight run up to each address begins */

  int reg; /* the one in question */
  unsigned question, walk;
  unsigned *walked; /* by address: the latest walk that came by */
  routine_mark *routines;
  algt_buffer pending, found;
};

/* ---- Lists ---- */

static void list_address(algt_flow *flow, address_lists *lists, int key, int address) {
  if (key < 0 || key == INT32_MAX)
    return;
  algt_buffer_push(flow->checker->cx, &lists->pairs, (int[]){key, address}, 2 * sizeof(int));
  if (key >= lists->key_count)
    lists->key_count = key + 1;
}

static void sort_lists(algt_flow *flow, address_lists *lists) {
  const int *pairs = (const int *)lists->pairs.bytes;
  size_t count = lists->pairs.size / (2 * sizeof(int));
  lists->starts = algt_check_array(flow->checker, (size_t)lists->key_count + 1, sizeof(int));
  lists->addresses = algt_check_array(flow->checker, count, sizeof(int));
  if (!algt_check_ok(flow->checker)) {
    lists->key_count = 0;
    return;
  }
  for (size_t i = 0; i < count; i++)
    lists->starts[pairs[2 * i]]++;
  for (int key = 0; key < lists->key_count; key++)
    lists->starts[key + 1] += lists->starts[key];
  for (size_t i = count; i-- > 0;)
    lists->addresses[--lists->starts[pairs[2 * i]]] = pairs[2 * i + 1];
}

static algt_addresses listed_under(const address_lists *lists, int key) {
  if (key < 0 || key >= lists->key_count)
    return (algt_addresses){NULL, 0};
  int start = lists->starts[key];
  return (algt_addresses){lists->addresses + start, lists->starts[key + 1] - start};
}

/* Or -1. */
static int last_up_to(algt_addresses list, int address) {
  int low = 0;
  for (int high = list.count; low < high;) {
    int middle = low + (high - low) / 2;
    if (list.items[middle] <= address)
      low = middle + 1;
    else
      high = middle;
  }
  return low > 0 ? list.items[low - 1] : -1;
}

/* ---- Registers and cursors ---- */

static void list_writers(algt_flow *flow) {
  int register_count = 0;
  for (const algt_instruction *in = flow->code; in < flow->code + flow->size; in++) {
    if (in->first_output + in->output_count > register_count)
      register_count = in->first_output + in->output_count;
  }
  for (int at = 0; at < flow->size; at++) {
    const algt_instruction *in = &flow->code[at];
    for (int i = 0; i < in->output_count && algt_check_step(flow->checker); i++)
      list_address(flow, &flow->writers, in->first_output + i, at);
    for (int i = 0; i < 3 && in->op.sets == ALGT_SETS_ANY; i++) {
      int reg = (int[]){in->p1, in->p2, in->p3}[i];
      if (reg < register_count)
        list_address(flow, &flow->writers, reg, at);
    }
  }
  sort_lists(flow, &flow->writers);
}

/* One cursor may serve in turn for the branches of an OR, or for AUTOINCREMENT and a statement. */
static const algt_instruction *nearest_opener(const algt_flow *flow, int address, int cursor) {
  algt_addresses openers = listed_under(&flow->openers, cursor);
  int nearest = last_up_to(openers, address);
  return openers.count == 0 ? NULL : &flow->code[nearest < 0 ? openers.items[0] : nearest];
}

const algt_instruction *algt_flow_opener(const algt_flow *flow, int address, int cursor) {
  enum { MOST_DUPLICATES = 4 };
  const algt_instruction *opener = nearest_opener(flow, address, cursor);
  for (int i = 0; opener && opener->op.does == ALGT_DOES_OPEN_SAME && i < MOST_DUPLICATES; i++)
    opener = nearest_opener(flow, address, opener->p2);
  return opener;
}

algt_addresses algt_flow_inserts(const algt_flow *flow, int opener) {
  return listed_under(&flow->inserts, opener);
}

static void list_cursors(algt_flow *flow) {
  for (int at = 0; at < flow->size; at++) {
    if (flow->code[at].op.does >= ALGT_DOES_OPEN_BTREE)
      list_address(flow, &flow->openers, flow->code[at].p1, at);
  }
  sort_lists(flow, &flow->openers);
  for (int at = 0; at < flow->size; at++) {
    const algt_instruction *in = &flow->code[at], *opener;
    if (in->op.does == ALGT_DOES_INSERT && (opener = algt_flow_opener(flow, at, in->p1)))
      list_address(flow, &flow->inserts, (int)(opener - flow->code), at);
  }
  sort_lists(flow, &flow->inserts);
}

/* ---- Branches ---- */

static void list_branch(algt_flow *flow, address_lists *lists, int from, int to) {
  if (to > 0 && to < flow->size)
    list_address(flow, lists, to, from);
}

static void list_call(algt_flow *flow, int from, int to) {
  list_branch(flow, &flow->callers, from, to);
  list_address(flow, &flow->entries, flow->code[from].p1, to);
}

static bool enters_routine(const algt_instruction *in) {
  return in->op.goes == ALGT_GOES_CALL || (in->op.goes == ALGT_GOES_YIELD && in->p2 != 0);
}

/* A subquery is run where it stands, and called from its other uses. It comes right after the
** instruction that prepares the register of its Return. Or -1. */
static int begin_of_subquery(const algt_flow *flow, int address) {
  return last_up_to(listed_under(&flow->writers, flow->code[address].p1), address);
}

/* Such a Return has a P3; or before 3.39, a register that was set to the Return's own address. */
static bool may_fall_out(const algt_flow *flow, int address) {
  int begin = begin_of_subquery(flow, address);
  return flow->code[address].p3 != 0 || (begin >= 0 && flow->code[begin].p1 == address);
}

/* Lists where an instruction leads, and returns whether the next one is among those places. */
static bool list_branches_of(algt_flow *flow, int at) {
  const algt_instruction *in = &flow->code[at];
  switch (in->op.goes) {
  case ALGT_GOES_ON: return true;
  case ALGT_GOES_NOWHERE: return false;
  case ALGT_GOES_CALL: list_call(flow, at, in->p2); return true;
  case ALGT_GOES_BACK: list_address(flow, &flow->exits, in->p1, at); return may_fall_out(flow, at);
  case ALGT_GOES_START: list_call(flow, at, in->p3); break;
  case ALGT_GOES_YIELD:
    if (!enters_routine(in))
      list_address(flow, &flow->exits, in->p1, at);
    break;
  case ALGT_GOES_THREE_WAYS:
    list_branch(flow, &flow->sources, at, in->p1);
    list_branch(flow, &flow->sources, at, in->p3);
    break;
  default: break;
  }
  list_branch(flow, &flow->sources, at, in->p2);
  return in->p2 == 0 || in->op.goes == ALGT_GOES_ON_OR_P2 || in->op.goes == ALGT_GOES_YIELD;
}

static void list_branches(algt_flow *flow) {
  bool *falls_through = algt_check_array(flow->checker, (size_t)flow->size, sizeof(bool));
  for (int at = 0; falls_through && at < flow->size; at++)
    falls_through[at] = list_branches_of(flow, at);
  sort_lists(flow, &flow->sources);
  sort_lists(flow, &flow->callers);
  sort_lists(flow, &flow->exits);
  sort_lists(flow, &flow->entries);
  for (int at = 1; at < flow->size && algt_check_ok(flow->checker); at++) {
    bool is_target =
        listed_under(&flow->sources, at).count > 0 || listed_under(&flow->callers, at).count > 0;
    falls_through[at] &= is_target || falls_through[at - 1]; /* or it is never reached */
    const algt_instruction *before = &flow->code[at - 1];
    bool is_straight = falls_through[at - 1] && !is_target && !enters_routine(before) &&
                       before->op.goes != ALGT_GOES_BACK;
    flow->block_starts[at] = is_straight ? flow->block_starts[at - 1] : at;
  }
  flow->falls_through = falls_through;
}

algt_flow *algt_flow_of(algt_checker *checker, const algt_program *program) {
  algt_flow *flow = algt_check_array(checker, 1, sizeof *flow);
  if (!flow)
    return NULL;
  flow->checker = checker;
  flow->code = program->code;
  flow->size = program->size;
  flow->block_starts = algt_check_array(checker, (size_t)flow->size, sizeof(int));
  flow->walked = algt_check_array(checker, (size_t)flow->size, sizeof(unsigned));
  list_writers(flow);
  list_cursors(flow);
  list_branches(flow);
  flow->routines = algt_check_array(checker, (size_t)flow->exits.key_count, sizeof(routine_mark));
  return algt_check_ok(checker) ? flow : NULL;
}

/* ---- Walking backwards ---- */

typedef struct {
  unsigned number;
  int entry;      /* of the routine that it stays within, or of the program */
  size_t bottom;  /* of its part of the pending addresses */
  bool met_entry; /* with no writer on the way */
} backward_walk;

static backward_walk begin_walk(algt_flow *flow, int entry) {
  return (backward_walk){++flow->walk, entry, flow->pending.size, false};
}

static void walk_to(algt_flow *flow, const backward_walk *walk, int address) {
  if (address < walk->entry || flow->walked[address] == walk->number)
    return;
  flow->walked[address] = walk->number;
  algt_buffer_push(flow->checker->cx, &flow->pending, &address, sizeof address);
}

static int next_pending(algt_flow *flow) {
  flow->pending.size -= sizeof(int);
  return *(int *)(flow->pending.bytes + flow->pending.size);
}

static void finish_walk(algt_flow *flow, backward_walk *walk);

/* Finds the writers within a routine, and returns whether the register may also pass through it
** untouched. Only then do the writers before the call count; those before other calls never do. */
static bool walk_through_routine(algt_flow *flow, int routine) {
  algt_addresses exits = listed_under(&flow->exits, routine);
  algt_addresses entries = listed_under(&flow->entries, routine);
  if (exits.count == 0 || entries.count == 0)
    return true;
  routine_mark *mark = &flow->routines[routine];
  if (mark->question != flow->question) {
    *mark = (routine_mark){flow->question, false};
    backward_walk walk = begin_walk(flow, entries.items[0]);
    for (int i = 0; i < exits.count; i++)
      walk_to(flow, &walk, exits.items[i]);
    finish_walk(flow, &walk);
    mark->may_keep_register = walk.met_entry;
  }
  return mark->may_keep_register;
}

static void walk_to_source(algt_flow *flow, const backward_walk *walk, int source) {
  const algt_instruction *in = &flow->code[source];
  /* Falling out of a subquery follows falling into it, never one of its other uses. */
  bool falls_out = in->op.goes == ALGT_GOES_BACK && listed_under(&flow->entries, in->p1).count > 0;
  if ((!falls_out && !enters_routine(in)) || walk_through_routine(flow, in->p1))
    walk_to(flow, walk, falls_out ? begin_of_subquery(flow, source) : source);
}

/* Looks at the block that `start` begins, as far as `last`, and if need be at what leads to it. */
static void walk_block(algt_flow *flow, backward_walk *walk, int start, int last) {
  int writer = last_up_to(listed_under(&flow->writers, flow->reg), last);
  if (writer >= start) {
    algt_buffer_push(flow->checker->cx, &flow->found, &writer, sizeof writer);
    return;
  }
  if (start == walk->entry) {
    walk->met_entry = true;
    return;
  }
  algt_addresses callers = listed_under(&flow->callers, start);
  for (int i = 0; i < callers.count; i++)
    walk_to(flow, walk, callers.items[i]);
  algt_addresses sources = listed_under(&flow->sources, start);
  for (int i = 0; i < sources.count; i++)
    walk_to_source(flow, walk, sources.items[i]);
  if (flow->falls_through[start - 1])
    walk_to_source(flow, walk, start - 1);
}

static void finish_walk(algt_flow *flow, backward_walk *walk) {
  while (flow->pending.size > walk->bottom && algt_check_step(flow->checker)) {
    int last = next_pending(flow);
    walk_block(flow, walk, flow->block_starts[last], last);
  }
}

algt_addresses algt_flow_writers(algt_flow *flow, int address, int reg) {
  algt_addresses all = listed_under(&flow->writers, reg);
  if (all.count <= 1)
    return all;
  flow->reg = reg;
  flow->question++;
  flow->found.size = 0;
  backward_walk walk = begin_walk(flow, 0);
  walk_block(flow, &walk, flow->block_starts[address], address - 1);
  finish_walk(flow, &walk);
  return (algt_addresses){(const int *)flow->found.bytes, (int)(flow->found.size / sizeof(int))};
}

/* ---- Walking forwards ---- */

static void reach_address(algt_flow *flow, bool *is_reached, int address) {
  if (address < 0 || address >= flow->size || is_reached[address])
    return;
  is_reached[address] = true;
  algt_buffer_push(flow->checker->cx, &flow->pending, &address, sizeof address);
}

const bool *algt_flow_reached(algt_flow *flow, const algt_branch *branches) {
  bool *is_reached = algt_check_array(flow->checker, (size_t)flow->size, sizeof(bool));
  if (is_reached)
    reach_address(flow, is_reached, 0);
  while (is_reached && flow->pending.size > 0) {
    int at = next_pending(flow);
    const algt_instruction *in = &flow->code[at];
    if (branches[at] == ALGT_NOT_FOLLOWED)
      continue;
    if (flow->falls_through[at] && branches[at] != ALGT_ALWAYS_JUMPS)
      reach_address(flow, is_reached, at + 1);
    if (in->op.goes == ALGT_GOES_ON || in->op.goes == ALGT_GOES_NOWHERE ||
        in->op.goes == ALGT_GOES_BACK)
      continue;
    if (branches[at] != ALGT_NEVER_JUMPS)
      reach_address(flow, is_reached, in->p2);
    if (in->op.goes == ALGT_GOES_THREE_WAYS)
      reach_address(flow, is_reached, in->p1);
    if (in->op.goes == ALGT_GOES_THREE_WAYS || in->op.goes == ALGT_GOES_START)
      reach_address(flow, is_reached, in->p3);
  }
  return is_reached;
}
