/* What stands around the number in a cell: its sign, its currency, and dashes that mean nothing. */
#include "cell/steps.h"

typedef struct {
  unsigned signs, dashes; /* a leading dash counts as both */
  unsigned codes, symbols;
  bool doubtful, letters_before;
} affix_counts;

static bool is_dash(uint32_t c) {
  return algt_is_minus(c) || c == 0x2013 || c == 0x2014;
}

/* On a German or Swiss price tag, 12,- is twelve and no cents. The mark stays. */
static bool take_no_cents(algt_text *text) {
  algt_text rest = *text;
  if (!algt_take_last_class(&rest, is_dash))
    return false;
  while (algt_take_last_class(&rest, is_dash))
    continue;
  algt_text whole = rest;
  if (!algt_take_last_class(&whole, algt_is_mark) || !algt_take_last_class(&whole, algt_is_digit))
    return false;
  *text = rest;
  return true;
}

/* A dash after the decimal mark is not taken for a minus: it may stand for no cents. */
static bool take_last_minus(algt_text *text) {
  algt_text rest = *text;
  if (!algt_take_last_class(&rest, algt_is_minus))
    return false;
  algt_text before = algt_trim(rest);
  if (algt_take_last_class(&before, algt_is_mark))
    return false;
  *text = rest;
  return true;
}

static bool take_parentheses(algt_text *text) {
  if (text->size < 2 || text->chars[0] != '(' || text->chars[text->size - 1] != ')')
    return false;
  *text = (algt_text){text->chars + 1, text->size - 2};
  return true;
}

static bool count_currency(algt_peeled *peeled, affix_counts *counts, algt_currency found) {
  if (!found)
    return false;
  ++*(found == ALGT_CURRENCY_CODE ? &counts->codes : &counts->symbols);
  counts->doubtful |= found == ALGT_DOUBTFUL_CURRENCY || found == ALGT_CURRENCY_OR_DEBIT;
  peeled->may_be_debit |= found == ALGT_CURRENCY_OR_DEBIT;
  peeled->letters |= found != ALGT_CURRENCY_SIGN;
  return true;
}

static bool peel_first(algt_peeled *peeled, affix_counts *counts) {
  algt_currency found = algt_take_currency(&peeled->number);
  if (count_currency(peeled, counts, found)) {
    counts->letters_before |= found != ALGT_CURRENCY_SIGN;
    return true;
  }
  bool dash = algt_take_class(&peeled->number, is_dash);
  if (!dash && !algt_take(&peeled->number, '+'))
    return false;
  counts->signs++;
  counts->dashes += dash;
  peeled->negative = dash;
  return true;
}

static bool peel_last(algt_peeled *peeled, affix_counts *counts, bool other_script) {
  if (take_parentheses(&peeled->number) || take_last_minus(&peeled->number)) {
    counts->signs++;
    peeled->negative = true;
    return true;
  }
  if (!count_currency(peeled, counts, algt_take_last_currency(&peeled->number, other_script)))
    return false;
  peeled->currency_after = true;
  return true;
}

algt_status algt_peel_cell(algt_peeled *peeled, algt_folded cell) {
  *peeled = (algt_peeled){.number = algt_trim(cell.text)};
  algt_text *text = &peeled->number;
  if (text->size == 0)
    return ALGT_OK;
  algt_take(text, '\''); /* keeps a spreadsheet from taking -5 for a formula */
  affix_counts counts = {0};
  do {
    *text = algt_trim(*text);
    /* A code may stand beside a symbol, but K EUR is thousands of them. */
    if (counts.signs > 1 || counts.symbols > 1 || counts.codes + counts.doubtful > 1)
      return ALGT_BAD_CELL;
  } while (peel_first(peeled, &counts) ||
           (!take_no_cents(text) && peel_last(peeled, &counts, cell.other_script)));

  bool has_currency = counts.codes + counts.symbols > 0;
  if (text->size == 0) {
    if (has_currency)
      *text = (algt_text){"0", 1};
    return counts.dashes == 1 ? ALGT_OK : ALGT_BAD_CELL;
  }
  /* The point in Ksh.500 ends an abbreviation, and the dash in Fr. -.50 is no francs. */
  if (counts.letters_before && algt_is_mark((uint8_t)text->chars[0]))
    return ALGT_MISPLACED_GROUP;
  return has_currency && algt_contains(*text, '%') ? ALGT_BAD_CELL : ALGT_OK;
}
