/* The functions that read amounts as other programs write them: in cells, and in JSON. */
#include "functions/functions.h"

#include "call/errors.h"
#include "cell/cell.h"
#include "text/json.h"

/* ---- rat_parse and rat_error ---- */

/* The optional second argument, or 0. */
static char read_decimal_mark(algt_call *call) {
  if (call->argc < 2)
    return 0;
  if (sqlite3_value_type(call->argv[1]) == SQLITE_TEXT) {
    algt_text given = algt_value_text(&call->cx, call->argv[1]);
    if (given.size == 1 && (given.chars[0] == '.' || given.chars[0] == ','))
      return given.chars[0];
  }
  algt_misuse(call, "the decimal mark must be '.' or ','", call->argv[1]);
  return 0;
}

ALGT_INLINE void return_cell(algt_call *call, char mark) {
  algt_ctx *cx = &call->cx;
  if (sqlite3_value_type(call->argv[0]) != SQLITE_TEXT) {
    algt_return_blob(call, algt_read_stored(call, 0));
    return;
  }
  algt_text cell = algt_value_text(cx, call->argv[0]);
  /* Unless the point groups digits, a plain number is what it seems. */
  if ((mark != ',' || !memchr(cell.chars, '.', cell.size)) &&
      algt_return_small(call->context, algt_small_parse(cell.chars, cell.size)))
    return;
  algt_rat x;
  if (algt_rat_parse_cell(cx, &x, cell, mark))
    algt_return_rat(call, x);
  algt_blame(call, 0);
}

static void convert_cell(algt_call *call) {
  char mark = read_decimal_mark(call);
  if (algt_ok(&call->cx))
    return_cell(call, mark);
}

static void explain_cell(algt_call *call) {
  char mark = read_decimal_mark(call);
  if (!algt_ok(&call->cx))
    return;
  algt_call trial;
  algt_call_begin_function(&trial, call->name, call->context, call->argc, call->argv);
  return_cell(&trial, mark);
  algt_call_end_with_reason(&trial);
}

/* ---- rat_from_json ---- */

static void convert_json(algt_call *call) {
  algt_ctx *cx = &call->cx;
  sqlite3_value *json = call->argv[0];
  int type = sqlite3_value_type(json);
  if (type == SQLITE_FLOAT) {
    algt_misuse(call, "a REAL has already been rounded (select it with ->, not ->>)", json);
  } else if (type == SQLITE_BLOB) {
    algt_misuse(call, "the JSON must be TEXT (json() converts JSONB)", json);
  } else {
    algt_text number;
    algt_json_kind kind = algt_json_number(cx, &number, algt_value_text(cx, json));
    if (kind == ALGT_JSON_OTHER)
      algt_misuse(call, "not a JSON number, or a string that holds a number", json);
    else if (kind == ALGT_JSON_NUMBER &&
             !algt_return_small(call->context, algt_small_parse(number.chars, number.size)))
      algt_return_rat(call, algt_rat_parse(cx, number));
    algt_blame(call, 0);
  }
}

/* ---- rat_mark ---- */

/* The cells that give one clue; the state has a tally for each clue before ALGT_NO_CLUE. Rows leave
** a window in the order that they came, so the latest is there for as long as any is. */
typedef struct {
  int64_t count;
  size_t size;
  char latest[4 * ALGT_MAX_QUOTED_CHARS + 1]; /* as much of it as a message can show */
} clue_tally;

static void tally_cell(sqlite3_context *context, sqlite3_value **argv, int change) {
  if (sqlite3_value_type(argv[0]) != SQLITE_TEXT)
    return;
  clue_tally *tallies = algt_aggregate_state(context, ALGT_NO_CLUE * sizeof *tallies);
  if (!tallies)
    return;
  algt_call call;
  algt_call_begin_function(&call, "rat_mark", context, 1, argv);
  algt_text cell = algt_value_text(&call.cx, argv[0]);
  algt_mark_clue clue = algt_cell_clue(&call.cx, cell);
  /* A cell beyond the limits is no amount either. */
  if (algt_is_limit(call.cx.status) && algt_end(&call.cx) != ALGT_OK)
    return;
  if (!algt_call_end(&call) || clue == ALGT_NO_CLUE)
    return;
  clue_tally *tally = &tallies[clue];
  tally->count += change;
  if (change > 0) {
    tally->size = cell.size < sizeof tally->latest ? cell.size : sizeof tally->latest;
    memcpy(tally->latest, cell.chars, tally->size);
  }
}

static void mark_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  tally_cell(context, argv, 1);
}

static void mark_inverse(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  tally_cell(context, argv, -1);
}

static void append_clue(sqlite3_str *cause, const char *lead, const clue_tally *tally) {
  sqlite3_str_appendall(cause, lead);
  algt_quote_text(cause, (algt_text){tally->latest, tally->size});
}

static void refuse_column(sqlite3_context *context, const clue_tally *tallies) {
  sqlite3_str *cause = sqlite3_str_new(NULL);
  if (tallies[ALGT_ONLY_POINT].count > 0) {
    append_clue(cause, "cells disagree on the decimal mark (correct one, or read them apart): ",
                &tallies[ALGT_ONLY_POINT]);
    append_clue(cause, " and ", &tallies[ALGT_ONLY_COMMA]);
  } else {
    append_clue(cause, "no cell settles the decimal mark (give rat_parse '.' or ','): ",
                &tallies[ALGT_TWO_READINGS]);
  }
  char *text = sqlite3_str_finish(cause);
  algt_call call;
  algt_call_begin_function(&call, "rat_mark", context, 0, NULL);
  if (algt_require(&call.cx, text != NULL, ALGT_NO_MEMORY))
    algt_misuse(&call, text, NULL);
  algt_call_end(&call);
  sqlite3_free(text);
}

static void mark_value(sqlite3_context *context) {
  const clue_tally *tallies = sqlite3_aggregate_context(context, 0);
  bool point = tallies && tallies[ALGT_ONLY_POINT].count > 0;
  bool comma = tallies && tallies[ALGT_ONLY_COMMA].count > 0;
  bool matters = tallies && tallies[ALGT_TWO_READINGS].count > 0;
  if (point == comma && (point || matters))
    refuse_column(context, tallies);
  else
    sqlite3_result_text(context, comma ? "," : ".", 1, SQLITE_STATIC);
}

static const algt_aggregate column_mark = {
    .step = mark_step, .inverse = mark_inverse, .value = mark_value, .final = mark_value};

const algt_function algt_cell_functions[] = {
    {"rat_parse", 1, 2, .body = convert_cell},
    {"rat_error", 1, 2, .body = explain_cell, .may_change = true},
    {"rat_mark", 1, 1, .aggregate = &column_mark},
    {"rat_from_json", 1, 1, .body = convert_json},
    {0},
};
