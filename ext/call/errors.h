/* Parts of errors.c for functions that report on cells rather than fail on them. */
#ifndef ALGT_ERRORS_H
#define ALGT_ERRORS_H

#include "call/call.h"

enum { ALGT_MAX_QUOTED_CHARS = 40 };

/* Escapes what would not show, or would make the message invalid UTF-8. */
void algt_quote_text(sqlite3_str *message, algt_text text);

/* Ends the call, and replaces its result with why it was refused, as TEXT, or else with NULL. Lack
** of memory and an interrupt remain errors. */
void algt_call_end_with_reason(algt_call *call);

#endif
