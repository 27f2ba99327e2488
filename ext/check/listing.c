#include "check/listing.h"

enum { LISTED_OPCODE = 1, LISTED_P1, LISTED_P2, LISTED_P3, LISTED_P4, LISTED_P5 };

/* SQLite's own constants, which its header does not export. */
enum {
  AFFINITY_OF_BLOBS = 'A',
  ROOT_IS_IN_REGISTER = 0x10,
  COMPARISON_SETS_P2 = 0x20, /* before 3.36 */
  COMPARISON_OF_ROW_KEYS = 0x90,
  MOST_ARGUMENTS = 1000,
};

/* 3.31 lists it as two hexadecimal digits. */
static int read_p5(algt_checker *checker, sqlite3_stmt *explain) {
  if (sqlite3_column_type(explain, LISTED_P5) != SQLITE_TEXT)
    return sqlite3_column_int(explain, LISTED_P5);
  int p5 = 0;
  for (const char *digit = algt_check_text(checker, explain, LISTED_P5); *digit; digit++)
    p5 = (p5 * 16 + (*digit <= '9' ? *digit - '0' : *digit - 'a' + 10)) & 0xFFFF;
  return p5;
}

/* The listing does not say how many arguments a variadic function is given. But P1 has a bit for
** each constant one, and the last of the others is computed just before the call. */
static int count_arguments(const algt_instruction *call, const algt_instruction *first) {
  int count = 0;
  for (unsigned constants = (unsigned)call->p1; constants; constants >>= 1)
    count++;
  const algt_instruction *before = call;
  while (before > first && (--before)->output_count == 0) {
  }
  int64_t computed = (int64_t)before->first_output + before->output_count - call->p2;
  return call->p2 > 0 && computed > count && computed <= MOST_ARGUMENTS ? (int)computed : count;
}

/* P4 is like "round(2)", with a negative count for a variadic function. */
static void read_call(algt_checker *checker, algt_instruction *in, const algt_instruction *first,
                      sqlite3_stmt *explain) {
  const char *p4 = algt_check_text(checker, explain, LISTED_P4), *count = strchr(p4, '(');
  in->p4 = algt_check_lower_case(checker, (algt_text){p4, count ? (size_t)(count - p4) : 0});
  in->function = algt_function_named(in->p4);
  if (!in->function->names)
    return;
  if (strncmp(in->op.name, "Agg", 3) == 0)
    in->operand_count = read_p5(checker, explain);
  else if (count && count[1] >= '0' && count[1] <= '9')
    in->operand_count = count[1] - '0';
  else
    in->operand_count = count_arguments(in, first);
}

/* A lasting copy of the text if it is one of typeof's answers for a value, or else NULL. */
static const char *type_named(const char *text) {
  static const char *const types[] = {"blob", "integer", "real", "text", NULL};
  const char *const *type = types;
  while (*type && strcmp(*type, text) != 0)
    type++;
  return *type;
}

/* A listing shows a virtual table only by its address. But our plans begin with its name. */
static void recognize_our_table(algt_instruction *filter, const algt_instruction *first,
                                const char *plan) {
  algt_instruction *opener = filter;
  while (opener > first && (opener->op.does != ALGT_DOES_OPEN_VIRTUAL || opener->p1 != filter->p1))
    opener--;
  for (const algt_table_kind *kind = algt_table_kinds; kind->name; kind++) {
    size_t size = strlen(kind->name);
    if (strncmp(plan, kind->name, size) == 0 && plan[size] == ALGT_PLAN_NAME_END)
      opener->table = kind;
  }
}

static void read_other_operands(algt_checker *checker, algt_instruction *in,
                                const algt_instruction *first, sqlite3_stmt *explain) {
  switch (in->op.does) {
  case ALGT_DOES_CALL: read_call(checker, in, first, explain); break;
  case ALGT_DOES_SEEK:
  case ALGT_DOES_FIND:
  case ALGT_DOES_TRANSACTION: in->operand_count = sqlite3_column_int(explain, LISTED_P4); break;
  case ALGT_DOES_BEGIN:
  case ALGT_DOES_OPEN_VIRTUAL: in->p4 = algt_check_copy(checker, explain, LISTED_P4); break;
  case ALGT_DOES_COMPARE:
  case ALGT_DOES_OPEN_BTREE: in->p5 = read_p5(checker, explain); break;
  default: break;
  }
  if (algt_is_opcode(in, "String8"))
    in->p4 = type_named(algt_check_text(checker, explain, LISTED_P4));
  else if (algt_is_opcode(in, "VFilter"))
    recognize_our_table(in, first, algt_check_text(checker, explain, LISTED_P4));
}

/* A RANGE frame adds its offset in place, which no expression does. The addition is skipped for
** text and BLOBs, which are told by comparing with ''. */
static void recognize_range_offset(algt_instruction *add, algt_instruction *first) {
  add->op.sets = ALGT_SETS_NOTHING;
  add->op.advice = (algt_advice){"a RANGE offset", "ROWS, GROUPS or ORDER BY rat_real(x)"};
  for (algt_instruction *in = add; in > first && add - in < 3; in--) {
    if (algt_is_opcode(in, "Ge") && algt_is_opcode(in - 1, "String8"))
      in->op.does = ALGT_DOES_NOTHING;
  }
}

/* Some opcodes have a second meaning, or a second use within SQLite. */
static void correct_meaning(algt_instruction *in, algt_instruction *first) {
  algt_opcode *op = &in->op;
  if (op->gives == ALGT_GIVES_CAST) {
    if (in->p2 == AFFINITY_OF_BLOBS)
      op->does = ALGT_DOES_NOTHING;
    else
      op->gives = ALGT_GIVES_PLAIN;
  } else if (op->does == ALGT_DOES_OPEN_BTREE && (in->p5 & ROOT_IS_IN_REGISTER)) {
    in->p2 = 0;
  } else if (op->does == ALGT_DOES_COMPARE) {
    if ((in->p5 & COMPARISON_OF_ROW_KEYS) == COMPARISON_OF_ROW_KEYS)
      op->does = ALGT_DOES_NOTHING;
    else if ((in->p5 & COMPARISON_SETS_P2) && sqlite3_libversion_number() < 3036000)
      *op = (algt_opcode){op->name, .sets = ALGT_SETS_P2, ALGT_GIVES_PLAIN, ALGT_DOES_COMPARE};
  } else if (op->does == ALGT_DOES_BINARY) {
    /* A short IN list learns whether anything is NULL by and-ing it all together. */
    if (algt_is_opcode(in, "BitAnd") && (in->p1 == in->p2 || in->p1 == in->p3))
      op->does = ALGT_DOES_NOTHING;
    else if (in->p2 == in->p3 && (algt_is_opcode(in, "Add") || algt_is_opcode(in, "Subtract")))
      recognize_range_offset(in, first);
  }
}

static void find_outputs(algt_instruction *in) {
  int64_t first = in->p2, count = 1;
  switch (in->op.sets) {
  case ALGT_SETS_P1: first = in->p1; break;
  case ALGT_SETS_P2: break;
  case ALGT_SETS_P3: first = in->p3; break;
  case ALGT_SETS_P2_TO_P3: count += in->p3 > first ? in->p3 - first : 0; break;
  case ALGT_SETS_P2_AND_P3_MORE: count += in->p3; break;
  case ALGT_SETS_P3_FROM_P2: count = in->p3; break;
  default: return;
  }
  if (first > 0 && count > 0 && first + count < INT32_MAX) {
    in->first_output = (int)first;
    in->output_count = (int)count;
  }
}

static void read_instruction(algt_checker *checker, algt_instruction *in, algt_instruction *first,
                             sqlite3_stmt *explain) {
  *in = (algt_instruction){
      .op = *algt_opcode_named(algt_check_text(checker, explain, LISTED_OPCODE))};
  if (!in->op.goes && !in->op.sets && !in->op.does)
    return;
  in->p1 = sqlite3_column_int(explain, LISTED_P1);
  in->p2 = sqlite3_column_int(explain, LISTED_P2);
  in->p3 = sqlite3_column_int(explain, LISTED_P3);
  read_other_operands(checker, in, first, explain);
  correct_meaning(in, first);
  find_outputs(in);
}

static const char *trigger_of(const algt_instruction *begin) {
  static const char prefix[] = "-- TRIGGER ";
  return strncmp(begin->p4, prefix, sizeof prefix - 1) == 0 ? begin->p4 + sizeof prefix - 1 : NULL;
}

const algt_program *algt_read_listing(algt_checker *checker, size_t *count, sqlite3_stmt *explain) {
  enum { USUAL_SIZE = 40 };
  algt_buffer code = {0}, programs = {0};
  algt_instruction *in;
  bool has_room = algt_buffer_grow(checker->cx, &code, USUAL_SIZE * sizeof *in);
  while (has_room && algt_check_row(checker, explain) &&
         (in = algt_buffer_extend(checker->cx, &code, sizeof *in)))
    read_instruction(checker, in, (algt_instruction *)code.bytes, explain);

  algt_program *program = NULL;
  for (size_t at = 0; at < code.size && algt_check_ok(checker); at += sizeof *in) {
    in = (algt_instruction *)(code.bytes + at);
    if (in->op.does == ALGT_DOES_BEGIN &&
        (program = algt_buffer_extend(checker->cx, &programs, sizeof *program)))
      *program = (algt_program){in, 0, trigger_of(in)};
    if (program)
      program->size++;
  }
  *count = algt_check_ok(checker) ? programs.size / sizeof *program : 0;
  return (const algt_program *)programs.bytes;
}

const algt_program *algt_list_query(algt_checker *checker, const char *explain) {
  sqlite3_stmt *statement = algt_check_query(checker, explain);
  size_t count;
  const algt_program *program = algt_read_listing(checker, &count, statement);
  sqlite3_finalize(statement);
  return count > 0 ? program : NULL;
}

sqlite3_stmt *algt_list_pragma(algt_checker *checker, const char *database, const char *pragma,
                               const char *name) {
  /* This table is the same in every database, and no PRAGMA on temp prepares until it is open. */
  if (strcmp(name, "sqlite_master") == 0)
    database = "main";
  return algt_check_query(
      checker, algt_check_format(checker, "EXPLAIN PRAGMA %w.%s(%w)", database, pragma, name));
}

/* Each row is loaded into the registers from 1 on. */
bool algt_next_pragma_row(algt_checker *checker, sqlite3_stmt *explain, algt_pragma_row *row) {
  for (int i = 0; i < ALGT_PRAGMA_COLUMNS; i++) {
    row->integers[i] = 0;
    row->texts[i] = "";
  }
  while (algt_check_row(checker, explain)) {
    const char *opcode = algt_check_text(checker, explain, LISTED_OPCODE);
    int column = sqlite3_column_int(explain, LISTED_P2) - 1;
    if (strcmp(opcode, "ResultRow") == 0)
      return true;
    if (column < 0 || column >= ALGT_PRAGMA_COLUMNS)
      continue;
    if (strcmp(opcode, "Integer") == 0)
      row->integers[column] = sqlite3_column_int(explain, LISTED_P1);
    else if (strcmp(opcode, "String8") == 0)
      row->texts[column] = algt_check_copy(checker, explain, LISTED_P4);
  }
  return false;
}
