#include "check/tokens.h"

static bool is_in_sql_word(char c) {
  char lower = algt_lower_case(c);
  return (lower >= 'a' && lower <= 'z') || (c >= '0' && c <= '9') || c == '_' || c == '$' ||
         (unsigned char)c >= 0x80;
}

static const char *past_mark(const char *sql, const char *mark) {
  const char *found = strstr(sql, mark);
  return found ? found + strlen(mark) : sql + strlen(sql);
}

/* SQLite takes a byte order mark for white space. */
static const char *past_sql_space(const char *sql) {
  for (;;) {
    if (*sql == ' ' || (*sql >= '\t' && *sql <= '\r'))
      sql++;
    else if (sql[0] == '\xEF' && sql[1] == '\xBB' && sql[2] == '\xBF')
      sql += 3;
    else if (sql[0] == '-' && sql[1] == '-')
      sql = past_mark(sql, "\n");
    else if (sql[0] == '/' && sql[1] == '*')
      sql = past_mark(sql + 2, "*/");
    else
      return sql;
  }
}

static bool is_sql_quote(char c) {
  return c == '\'' || c == '"' || c == '`';
}

algt_text algt_token_at(const char *sql) {
  const char *start = past_sql_space(sql), *end = start;
  if (*start == '[') {
    end = past_mark(start, "]");
  } else if (is_sql_quote(*start)) {
    while (*end == *start)
      end = past_mark(end + 1, (char[]){*start, '\0'});
  } else if (is_in_sql_word(*start)) {
    while (is_in_sql_word(*end))
      end++;
  } else if (*start) {
    end++;
  }
  return algt_text_between(start, end);
}

bool algt_token_is(algt_text token, const char *words) {
  for (; *words; words = strchr(words, ' ') + 1) {
    size_t i = 0;
    while (i < token.size && words[i] != ' ' && algt_lower_case(token.chars[i]) == words[i])
      i++;
    if (i == token.size && words[i] == ' ')
      return true;
  }
  return false;
}

algt_text algt_token_group(algt_text token) {
  const char *start = token.chars;
  for (size_t depth = *start == '('; depth > 0 && token.size > 0;) {
    token = algt_token_after(token);
    depth += *token.chars == '(';
    depth -= *token.chars == ')';
  }
  return algt_text_between(start, algt_end_of(token));
}

algt_text algt_token_find(algt_text token, const char *words) {
  while (token.size > 0 && !algt_token_is(token, words))
    token = algt_token_after(algt_token_group(token));
  return token;
}

const char *algt_token_name(algt_checker *checker, algt_text token) {
  char quote = *token.chars;
  if (quote != '[' && !is_sql_quote(quote))
    return algt_check_format(checker, "%t", token);
  char *name = algt_check_array(checker, token.size, 1);
  for (size_t from = 1, to = 0; name && from + 1 < token.size; from++) {
    name[to++] = token.chars[from];
    from += quote != '[' && token.chars[from] == quote;
  }
  return name ? name : "";
}

algt_qualified_name algt_read_qualified_name(algt_checker *checker, algt_text token) {
  algt_qualified_name name = {NULL, algt_token_name(checker, token), algt_token_after(token)};
  if (*name.next.chars != '.')
    return name;
  token = algt_token_after(name.next);
  return (algt_qualified_name){name.name, algt_token_name(checker, token), algt_token_after(token)};
}

bool algt_starts_column(algt_text token) {
  return token.size > 0 && !algt_token_is(token, "constraint primary unique check foreign ");
}

algt_text algt_declared_type(algt_text column) {
  algt_text type = algt_token_after(column);
  algt_text end = algt_token_find(type, ", ) constraint primary not null unique check default "
                                        "collate references generated as ");
  return algt_text_between(type.chars, end.chars);
}

algt_text algt_next_in_table(algt_text token) {
  token = algt_token_find(token, ", ) ");
  return *token.chars == ',' ? algt_token_after(token) : (algt_text){"", 0};
}

algt_qualified_name algt_table_of_trigger(algt_checker *checker, const char *database,
                                          const char *sql) {
  algt_text on = algt_token_find(algt_token_at(sql), "on ");
  algt_qualified_name table = algt_read_qualified_name(checker, algt_token_after(on));
  if (database && strcmp(database, "temp") != 0)
    table.database = database;
  return table;
}
