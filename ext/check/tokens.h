/* Just enough of SQL's syntax to find statements, names and parentheses. The text is terminated. */
#ifndef ALGT_TOKENS_H
#define ALGT_TOKENS_H

#include "check/checker.h"

/* The token after any white space and comments: a word, something quoted, or one other character.
** It is empty at the end of the text. */
algt_text algt_token_at(const char *sql);

static inline const char *algt_end_of(algt_text token) {
  return token.chars + token.size;
}

static inline algt_text algt_token_after(algt_text token) {
  return algt_token_at(algt_end_of(token));
}

static inline algt_text algt_text_between(const char *start, const char *end) {
  return (algt_text){start, (size_t)(end - start)};
}

/* Whether the token is one of some words or signs, in lower case with a space after each. */
bool algt_token_is(algt_text token, const char *words);

/* Whether a statement that begins with this word can misread a number. */
static inline bool algt_is_checked_verb(algt_text word) {
  return algt_token_is(word, "select insert update delete with values replace create alter ");
}

/* The token; or if it opens a parenthesis, all up to the one that closes it. */
algt_text algt_token_group(algt_text token);

/* The first of those words from this token on, outside parentheses; or the end of the text. */
algt_text algt_token_find(algt_text token, const char *words);

/* The name that a token spells, without its quotes. */
const char *algt_token_name(algt_checker *checker, algt_text token);

typedef struct {
  const char *database; /* or NULL */
  const char *name;
  algt_text next; /* the token after it */
} algt_qualified_name;

algt_qualified_name algt_read_qualified_name(algt_checker *checker, algt_text token);

/* These take the first token of a column or a constraint, in the parentheses of a CREATE TABLE. */
bool algt_starts_column(algt_text token);
algt_text algt_declared_type(algt_text column);
algt_text algt_next_in_table(algt_text token); /* empty after the last */

/* The table that a CREATE TRIGGER is on. The trigger's database may be NULL if it is not known.
** Only a trigger in temp may be on a table of another database. */
algt_qualified_name algt_table_of_trigger(algt_checker *checker, const char *database,
                                          const char *sql);

#endif
