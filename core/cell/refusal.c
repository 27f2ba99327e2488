/* Why a cell is refused. These words only choose the message. */
#include "cell/steps.h"

#define BOOKKEEPING "CR DR Cr Dr cr dr DB Db C D H S Af Bij"
#define MAGNITUDES                                                                                 \
  "k K M B G T m MM mn Mn bn Bn BN tn Mio Mrd mln mld rb jt thousand million billion lakh crore "  \
  "千 万 萬 億 亿"

bool algt_is_one_of(algt_text text, const char *words) {
  for (size_t size; *words; words += size + (words[size] == ' ')) {
    size = strcspn(words, " ");
    if (size == text.size && memcmp(words, text.chars, size) == 0)
      return true;
  }
  return false;
}

static bool is_numeric(uint32_t c) {
  return algt_is_digit(c) || algt_is_mark(c) || c == '\'' || c == 0x2019;
}

/* Takes what looks like a number, however it is grouped. */
static bool take_numeric(algt_text *text) {
  if (!algt_take_class(text, algt_is_digit))
    return false;
  while (algt_take_class(text, is_numeric) || algt_take_spaces(text))
    continue;
  return true;
}

static algt_text first_word(algt_text text) {
  algt_text rest = text;
  while (algt_take_class(&rest, algt_is_letter))
    continue;
  return (algt_text){text.chars, text.size - rest.size};
}

/* Roughly: it is beyond ASCII, and no punctuation, space or mark of direction. */
static bool is_foreign_letter(uint32_t c) {
  return c > 0xA0 && c != 0xAD && (c < 0x2000 || c > 0x206F);
}

algt_status algt_diagnose_cell(algt_text rest) {
  algt_text word = first_word(rest);
  if (word.size > 0 && rest.size > 1 && algt_is_one_of(word, BOOKKEEPING))
    return ALGT_CREDIT_OR_DEBIT;
  if (!take_numeric(&rest))
    return ALGT_BAD_CELL;
  if (rest.size == 0)
    return ALGT_MISPLACED_GROUP;
  word = first_word(rest).size > 0 ? first_word(rest) : rest;
  if (algt_is_one_of(word, BOOKKEEPING))
    return ALGT_CREDIT_OR_DEBIT;
  if (algt_is_one_of(word, MAGNITUDES))
    return ALGT_MAGNITUDE;
  return algt_take_class(&rest, algt_is_letter) || algt_take_class(&rest, is_foreign_letter)
             ? ALGT_UNKNOWN_UNIT
             : ALGT_BAD_CELL;
}
