/* The paper's constructors, extractors, terms and Calkin-Wilf bijection.
**
** - Each extractor undoes its constructor, and each reader its printer.
** - They work on giants, at a cost that follows the term.
*/
#ifndef ALGT_PAPER_H
#define ALGT_PAPER_H

#include "stored/stored.h"

algt_nat algt_nat_cons(algt_ctx *cx, algt_nat left, algt_nat right);
algt_nat algt_nat_o(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_i(algt_ctx *cx, algt_nat a);

/* Each returns whether `a` matches the pattern, and if so sets `part`. */
bool algt_match_left(algt_ctx *cx, algt_nat *part, algt_nat a);
bool algt_match_right(algt_ctx *cx, algt_nat *part, algt_nat a);
bool algt_match_s(algt_ctx *cx, algt_nat *part, algt_nat a);
bool algt_match_d(algt_ctx *cx, algt_nat *part, algt_nat a);
bool algt_match_o(algt_ctx *cx, algt_nat *part, algt_nat a);
bool algt_match_i(algt_ctx *cx, algt_nat *part, algt_nat a);

typedef enum { ALGT_ALG_T, ALGT_ALG_B, ALGT_ALG_U } algt_algebra;

algt_text algt_term_print(algt_ctx *cx, algt_nat a, algt_algebra algebra);
algt_text algt_term_dot(algt_ctx *cx, algt_nat a);
algt_blob algt_term_pack(algt_ctx *cx, algt_nat a);
algt_nat algt_term_parse(algt_ctx *cx, algt_text text);
algt_nat algt_term_unpack(algt_ctx *cx, algt_blob packed);

algt_blob algt_cw_decode(algt_ctx *cx, algt_nat index);
algt_blob algt_cw_decode_signed(algt_ctx *cx, algt_nat index);
algt_nat algt_cw_encode(algt_ctx *cx, algt_blob checked);
algt_nat algt_cw_encode_signed(algt_ctx *cx, algt_blob checked);

/* The index of the leftmost Calkin-Wilf rational at a depth. */
algt_nat algt_cw_first_at_depth(algt_ctx *cx, algt_nat depth);

#endif
