/* The functions that read amounts as spreadsheets and banks write them. */
#include "functions/functions.h"

#include "cell/cell.h"

static void convert_cell(algt_call *call) {
  static const algt_options marks = {"the decimal mark must be '.' or ','", {"", ".", ","}};
  algt_ctx *cx = &call->cx;
  char mark = marks.names[algt_read_option(call, 1, &marks)][0];
  algt_rat x;
  if (sqlite3_value_type(call->argv[0]) != SQLITE_TEXT)
    algt_return_blob(call, algt_read_stored(call, 0));
  else if (algt_rat_parse_cell(cx, &x, algt_value_text(cx, call->argv[0]), mark))
    algt_return_rat(call, x);
  algt_blame(call, 0);
}

const algt_function algt_cell_functions[] = {
    {"rat_parse", 1, 2, .body = convert_cell},
    {0},
};
