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
