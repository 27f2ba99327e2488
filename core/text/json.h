/* Numbers in JSON, read as they are written. A string may hold any text that is a number. */
#ifndef ALGT_JSON_H
#define ALGT_JSON_H

#include "fraction/fraction.h"

typedef enum { ALGT_JSON_NUMBER, ALGT_JSON_NULL, ALGT_JSON_OTHER } algt_json_kind;

/* What a whole document is. For a number or a string, sets `number` to the text to parse. */
algt_json_kind algt_json_number(algt_ctx *cx, algt_text *number, algt_text json);

/* Whether text is meant as a JSON array. */
bool algt_json_is_array(algt_text text);

typedef struct {
  const algt_rat *values;
  size_t count;
} algt_weights;

/* Reads a flat array of numbers and strings. If one place in it is at fault, sets `position` to
** that, in characters from 1. */
algt_weights algt_json_weights(algt_ctx *cx, size_t *position, algt_text json);

#endif
