/* What happens around the body of every scalar function. */
#include "functions/functions.h"

void algt_run_scalar(sqlite3_context *context, int argc, sqlite3_value **argv) {
  const algt_function *function = sqlite3_user_data(context);
  for (int i = 0; i < argc && !function->takes_null; i++) {
    if (sqlite3_value_type(argv[i]) == SQLITE_NULL)
      return;
  }
  algt_call call;
  algt_call_begin_function(&call, function->name, context, argc, argv);
  call.function = function;
  call.may_cache = true;
  function->body(&call);
  algt_call_end(&call);
}

void algt_run_small_binary(sqlite3_context *context, int argc, sqlite3_value **argv) {
  const algt_function *function = sqlite3_user_data(context);
  algt_small x = algt_read_small(argv[0], sqlite3_value_type(argv[0]));
  algt_small y = algt_read_small(argv[1], sqlite3_value_type(argv[1]));
  if (!algt_return_small(context, function->small_binary(x, y)))
    algt_run_scalar(context, argc, argv);
}
