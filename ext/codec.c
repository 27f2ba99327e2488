/* Decimal text to and from the stored form, with no connection and no state.
**
** The Python package calls these through ctypes, on the binary that it ships. They are no public
** interface, and may change. Each writes its answer into `room` and returns the size. It returns 0
** for whatever is unusual, wrong or too long, and Python then converts that value itself.
*/
#include "algt.h"
#include "context/budget.h"
#include "fraction/numeric.h"
#include "natural/tiers.h"
#include "small/small.h"
#include "stored/stored.h"
#include "text/text.h"

#include <stdlib.h>

#ifndef SQLITE_CORE

enum { CODEC_ROOM = 256 }; /* as in _native.py */

SQLITE_ALGT_EXPORT int algt_decimal_of_blob(char *room, const uint8_t *bytes, int size, int places);
SQLITE_ALGT_EXPORT int algt_blob_of_text(char *room, const char *chars, int size);

static size_t codec_max_length(void *handle) {
  (void)handle;
  return CODEC_ROOM;
}

static const algt_host codec_host = {malloc, free, algt_never_interrupted, codec_max_length,
                                     &algt_general_budget};

static int put_in_room(char *room, const void *bytes, size_t size) {
  if (size == 0 || size >= CODEC_ROOM)
    return 0;
  memcpy(room, bytes, size);
  room[size] = '\0';
  return (int)size;
}

/* Longer values, and those that are short only in the stored form, would not fit the room. */
static bool is_worth_printing(algt_rat x) {
  return algt_bit_length(x.num) + algt_bit_length(x.den) < UINT64_C(8) * CODEC_ROOM;
}

static int decimal_of_large(char *room, algt_blob blob, int places) {
  algt_ctx cx;
  algt_begin(&cx, &codec_host, NULL);
  algt_rat x = algt_blob_decode(&cx, blob);
  algt_text text = {"", 0};
  if (algt_ok(&cx) && is_worth_printing(x) && algt_rat_has_finite_decimal(&cx, x)) {
    algt_rat least = algt_rat_integer(false, algt_nat_of((unsigned)places));
    bool is_padded = algt_nat_is(algt_rat_reduce(&cx, algt_rat_scale(&cx, x, least)).den, 1);
    text = is_padded ? algt_rat_print_fixed(&cx, x, least, ALGT_DOWN)
                     : algt_rat_print_repeating(&cx, x);
  }
  int size = algt_ok(&cx) ? put_in_room(room, text.chars, text.size) : 0;
  return algt_end(&cx) == ALGT_OK ? size : 0;
}

/* Every digit of a number whose decimal ends, padded to at least that many places. */
int algt_decimal_of_blob(char *room, const uint8_t *bytes, int size, int places) {
  if (size <= 0 || size > CODEC_ROOM || places < 0 || places > CODEC_ROOM)
    return 0;
  char digits[ALGT_SMALL_TEXT_CAPACITY];
  algt_small x = algt_small_decode(bytes, (size_t)size);
  algt_text text = algt_small_print_exact(digits, &x, places);
  return text.size > 0 ? put_in_room(room, text.chars, text.size)
                       : decimal_of_large(room, (algt_blob){bytes, (size_t)size}, places);
}

/* A long exponent would take long to work out, for a number that cannot fit the room. */
static bool has_long_exponent(algt_text text) {
  for (size_t i = 0; i + sizeof "e+99" < text.size; i++) {
    if (text.chars[i] == 'e' || text.chars[i] == 'E')
      return true;
  }
  return false;
}

static int blob_of_large(char *room, algt_text text) {
  algt_ctx cx;
  algt_begin(&cx, &codec_host, NULL);
  algt_blob blob = algt_blob_encode(&cx, algt_rat_parse(&cx, text));
  int size = algt_ok(&cx) ? put_in_room(room, blob.bytes, blob.size) : 0;
  return algt_end(&cx) == ALGT_OK ? size : 0;
}

/* The text is that of a Decimal, an int or a Fraction. */
int algt_blob_of_text(char *room, const char *chars, int size) {
  if (size <= 0 || size > CODEC_ROOM)
    return 0;
  algt_text text = {chars, (size_t)size};
  algt_small x = algt_small_parse(chars, text.size);
  size_t blob_size = algt_small_encode((uint8_t *)room, &x);
  return blob_size > 0 || has_long_exponent(text) ? (int)blob_size : blob_of_large(room, text);
}

#endif
