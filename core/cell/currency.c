/* Currencies: the signs that Unicode has, and the codes and letters that CLDR has. */
#include "cell/cldr.h"
#include "cell/steps.h"

#include <stdlib.h>

/* Currencies that, after a number, more often mean a magnitude, pence, centimes or a debit. Those
** of the second list do stand there in some locales that use ASCII digits. */
#define SELDOM_LAST "Af B$ BN$ E G$ K L$ M P Rp. S T$ p. rb"
#define SOMETIMES_LAST "D Db G Kg. L"

/* Before a number these may mark a debit. No locale puts those of the second list there. */
#define CURRENCY_OR_DEBIT "D Db S"
#define ALWAYS_DEBIT "Af D$ DB$ DR$"

/* A dollar sign may name its country, as in US$ and R$. */
enum { MAX_COUNTRY_LETTERS = 2 };

static bool is_no_break_space(uint32_t c) {
  return c == 0xA0;
}

static int compare_with_name(const void *key, const void *entry) {
  const algt_text *text = key;
  const char *name = *(const char *const *)entry;
  int order = strncmp(text->chars, name, text->size);
  return order != 0 ? order : -(name[text->size] != '\0');
}

#define IS_LISTED(text, names)                                                                     \
  (bsearch(&(text), names, sizeof(names) / sizeof *(names), sizeof *(names), compare_with_name) != \
   NULL)

static algt_currency currency_named(algt_text name) {
  algt_text rest = name;
  if (algt_take_class(&rest, algt_is_currency) && rest.size == 0)
    return ALGT_CURRENCY_SIGN;
  if (name.size == 3 && IS_LISTED(name, cldr_codes))
    return ALGT_CURRENCY_CODE;
  if (!IS_LISTED(name, cldr_symbols))
    return ALGT_NO_CURRENCY;
  return algt_is_one_of(name, SELDOM_LAST " " SOMETIMES_LAST) ? ALGT_DOUBTFUL_CURRENCY
                                                              : ALGT_CURRENCY_LETTERS;
}

/* Whether a currency may end or start at this place: not inside a word, as the R of CR is. */
static bool is_boundary(algt_text text, size_t at) {
  return at == 0 || at == text.size || !algt_is_letter((uint8_t)text.chars[at - 1]) ||
         !algt_is_letter((uint8_t)text.chars[at]);
}

/* The size of a dollar sign and its country, if the text starts with them. Else 0. */
static size_t dollar_size(algt_text text) {
  algt_text rest = text;
  for (int i = 0; i < MAX_COUNTRY_LETTERS; i++)
    algt_take_class(&rest, algt_is_capital);
  return rest.size < text.size && algt_take(&rest, '$') ? text.size - rest.size : 0;
}

/* Takes a currency of this size and kind, unless it is sure to mark a debit. As currencies, such
** letters touch the number or have a no-break space. With that, Db is the dobra in any locale. */
static algt_currency take_unless_debit(algt_text *text, size_t size, algt_currency found) {
  algt_text name = {text->chars, size}, rest = {text->chars + size, text->size - size};
  /* The first letter spares most cells a search of the lists. */
  bool is_suspect = name.chars[0] == 'A' || name.chars[0] == 'D' || name.chars[0] == 'S';
  if (is_suspect && algt_is_one_of(name, ALWAYS_DEBIT))
    return ALGT_NO_CURRENCY;
  if (is_suspect && algt_is_one_of(name, CURRENCY_OR_DEBIT)) {
    bool is_joined = algt_take_class(&rest, is_no_break_space);
    if (algt_take_spaces(&rest))
      return ALGT_NO_CURRENCY;
    if (!is_joined || !algt_is_one_of(name, "Db"))
      found = ALGT_CURRENCY_OR_DEBIT;
  }
  *text = rest;
  return found;
}

algt_currency algt_take_currency(algt_text *text) {
  size_t size = 0;
  while (size < text->size && size < CLDR_MAX_SYMBOL_SIZE &&
         !algt_is_digit((uint8_t)text->chars[size]))
    size++;
  size_t dollar = size > 0 ? dollar_size(*text) : 0;
  if (dollar > 0)
    return take_unless_debit(text, dollar, ALGT_CURRENCY_SIGN);
  if (size == 1 && text->chars[0] == 'M')
    return ALGT_NO_CURRENCY; /* M 5 is five maloti, but M5 is Swahili for five million */
  for (; size > 0; size--) {
    algt_currency found = currency_named((algt_text){text->chars, size});
    if (found && is_boundary(*text, size))
      return take_unless_debit(text, size, found);
  }
  return ALGT_NO_CURRENCY;
}

/* Whether the number is written as in the locales that put this doubtful currency last: with a
** no-break space, after a comma and cents as in 12,50 L, or after the digits of another script. */
static bool is_written_as_currency(algt_text name, algt_text number, bool other_script) {
  const size_t cents = strlen(",50");
  if (!algt_take_last_class(&number, is_no_break_space))
    return false;
  return other_script || (number.size > cents && number.chars[number.size - cents] == ',' &&
                          algt_is_one_of(name, SOMETIMES_LAST));
}

algt_currency algt_take_last_currency(algt_text *text, bool other_script) {
  /* In 0xCAD, the letters are digits. */
  bool hexadecimal = text->size > 2 && text->chars[0] == '0' && (text->chars[1] | 0x20) == 'x';
  size_t start = text->size;
  while (start > 0 && text->size - start < CLDR_MAX_SYMBOL_SIZE &&
         !algt_is_digit((uint8_t)text->chars[start - 1]))
    start--;
  for (; start < text->size; start++) {
    algt_text name = {text->chars + start, text->size - start}, number = {text->chars, start};
    algt_currency found = currency_named(name);
    if (!found || !is_boundary(*text, start) || (hexadecimal && found != ALGT_CURRENCY_SIGN) ||
        (found == ALGT_DOUBTFUL_CURRENCY && !is_written_as_currency(name, number, other_script)))
      continue;
    *text = number;
    return found;
  }
  return ALGT_NO_CURRENCY;
}
