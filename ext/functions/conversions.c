/* The rat_* functions that take values in, round them, and give them out. */
#include "functions/functions.h"

static void convert_try(algt_call *call) {
  algt_blob x = algt_read_stored(call, 0);
  if (!algt_forgive(&call->cx))
    algt_return_blob(call, x);
}

static void convert_from_real(algt_call *call) {
  enum { SHORTEST, EXACT };
  static const algt_options readings = {"the reading must be 'shortest' or 'exact'",
                                        {[SHORTEST] = "shortest", [EXACT] = "exact"}};
  int reading = algt_read_option(call, 1, &readings);
  if (sqlite3_value_type(call->argv[0]) != SQLITE_FLOAT) {
    algt_return_blob(call, algt_read_stored(call, 0));
    return;
  }
  double real = sqlite3_value_double(call->argv[0]);
  algt_return_rat(call, reading == EXACT ? algt_rat_from_real_exact(&call->cx, real)
                                         : algt_rat_from_real_shortest(&call->cx, real));
  algt_blame(call, 0);
}

/* The optional places and mode of a rounding. The places are declined if either is unusual. */
ALGT_INLINE algt_small read_small_places(algt_rounding *mode, int argc, sqlite3_value **argv) {
  *mode = ALGT_HALF_UP;
  if (argc > 2 && !algt_names_rounding(mode, argv[2]))
    return ALGT_NOT_SMALL;
  return argc > 1 ? algt_read_small(argv[1], sqlite3_value_type(argv[1])) : algt_small_of(0, 1);
}

static void run_round(sqlite3_context *context, int argc, sqlite3_value **argv) {
  algt_rounding mode;
  algt_small places = read_small_places(&mode, argc, argv);
  algt_small x = algt_read_small(argv[0], sqlite3_value_type(argv[0]));
  if (!algt_return_small(context, algt_small_round(&x, &places, mode)))
    algt_run_scalar(context, argc, argv);
}

static void run_to_fixed(sqlite3_context *context, int argc, sqlite3_value **argv) {
  algt_rounding mode;
  algt_small places = read_small_places(&mode, argc, argv);
  algt_small x = algt_read_small(argv[0], sqlite3_value_type(argv[0]));
  char room[ALGT_SMALL_TEXT_CAPACITY];
  algt_text text = algt_small_print_fixed(room, &x, &places, mode);
  if (text.size > 0)
    sqlite3_result_text(context, text.chars, (int)text.size, SQLITE_TRANSIENT);
  else
    algt_run_scalar(context, argc, argv);
}

static void convert_round(algt_call *call) {
  algt_rat places = call->argc > 1 ? algt_read_integer(call, 1) : ALGT_RAT_ZERO;
  algt_rat x = algt_read_for_rounding(call, 0, algt_bits_for_places(places));
  algt_return_rat(call, algt_rat_round(&call->cx, x, places, algt_read_rounding(call, 2)));
}

static void convert_to_text(algt_call *call) {
  algt_return_text(call, call->function->printer(&call->cx, algt_read_rat(call, 0)));
}

static void convert_to_fixed(algt_call *call) {
  algt_rat places = algt_read_integer(call, 1);
  algt_rat x = algt_read_for_rounding(call, 0, algt_bits_for_places(places));
  algt_return_text(call, algt_rat_print_fixed(&call->cx, x, places, algt_read_rounding(call, 2)));
}

static void convert_to_real(algt_call *call) {
  algt_rat x = algt_read_for_rounding(call, 0, ALGT_BITS_FOR_REAL);
  algt_return_real(call, algt_rat_to_real(&call->cx, x));
}

static void convert_to_int(algt_call *call) {
  algt_return_int64(call, algt_rat_as_int64(&call->cx, algt_read_rat(call, 0)));
  algt_blame(call, 0);
}

const algt_function algt_conversion_functions[] = {
    {"rat_try", 1, 1, .body = convert_try},
    {"rat_from_real", 1, 2, .body = convert_from_real},
    {"rat_round", 1, 3, convert_round, .run = run_round},
    {"rat_text", 1, 1, convert_to_text, .printer = algt_rat_print},
    {"rat_mixed", 1, 1, convert_to_text, .printer = algt_rat_print_mixed},
    {"rat_decimal", 1, 1, convert_to_text, .printer = algt_rat_print_repeating},
    {"rat_decimal", 2, 3, convert_to_fixed, .run = run_to_fixed},
    {"rat_real", 1, 1, .body = convert_to_real},
    {"rat_int", 1, 1, .body = convert_to_int},
    {0},
};
