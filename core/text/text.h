/* Numbers as text.
**
** - Text is UTF-8, has a length, and may hold anything.
** - What algt_rat_parse() accepts is frozen: indexes hold its answers, through `rat`, `rat_try`
**   and the collation.
** - What is printed reads back as the same number.
*/
#ifndef ALGT_TEXT_H
#define ALGT_TEXT_H

#include "fraction/fraction.h"

algt_rat algt_rat_parse(algt_ctx *cx, algt_text text);

/* Sets the rounding mode that has this name, in either case, if one does. */
bool algt_rounding_named(algt_rounding *mode, algt_text name);

static inline bool algt_is_same_text(algt_text a, algt_text b) {
  return a.size == b.size && (a.size == 0 || memcmp(a.chars, b.chars, a.size) == 0);
}

/* The size of the well-formed UTF-8 character that nonempty `text` starts with, or 0. */
size_t algt_utf8_decode(uint32_t *character, algt_text text);

algt_text algt_rat_print(algt_ctx *cx, algt_rat x);
algt_text algt_rat_print_mixed(algt_ctx *cx, algt_rat x);
algt_text algt_rat_print_repeating(algt_ctx *cx, algt_rat x);
algt_text algt_rat_print_fixed(algt_ctx *cx, algt_rat x, algt_rat places, algt_rounding mode);

#endif
