/* The many characters that Unicode has for one digit or separator, folded into one. */
#include "cell/cldr.h"
#include "cell/steps.h"

enum { FULL_WIDTH_OFFSET = 0xFEE0 };

/* Overrides are not among them: they change the order in which digits are shown. */
static bool is_direction_mark(uint32_t c) {
  return c == 0x61C || c == 0x200E || c == 0x200F || (c >= 0x202A && c <= 0x202C) ||
         (c >= 0x2066 && c <= 0x2069);
}

/* The zero of the script that has this digit, or 0 if it is no digit. */
static uint32_t zero_of(uint32_t c) {
  for (size_t i = 0; i < sizeof cldr_zeros / sizeof *cldr_zeros && cldr_zeros[i] <= c; i++) {
    if (c - cldr_zeros[i] < 10)
      return cldr_zeros[i];
  }
  return 0;
}

static uint32_t fold_symbol(uint32_t c, char mark) {
  switch (c) {
  case 0x66A: return '%';
  case 0x66B: return (uint32_t)mark;
  case 0x60C: /* Arabic comma */
  case 0x2E41: /* reversed comma */ return ',';
  default: return c - FULL_WIDTH_OFFSET - '!' <= '~' - '!' ? c - FULL_WIDTH_OFFSET : c;
  }
}

static bool is_plain_ascii(algt_text text) {
  for (size_t i = 0; i < text.size; i++) {
    if ((uint8_t)(text.chars[i] - 1) >= 0x7F)
      return false;
  }
  return true;
}

algt_status algt_fold_cell(algt_ctx *cx, algt_folded *folded, algt_text cell, char mark) {
  *folded = (algt_folded){cell, false};
  if (is_plain_ascii(cell))
    return ALGT_OK;
  char *out = algt_alloc(cx, cell.size);
  if (!out)
    return cx->status;
  folded->text = (algt_text){out, 0};
  for (uint32_t script = 0; cell.size > 0;) {
    uint32_t c;
    size_t size = algt_utf8_decode(&c, cell);
    if (size == 0 || c == 0)
      return ALGT_BAD_ENCODING;
    c = fold_symbol(c, mark);
    uint32_t zero = zero_of(c);
    if (zero) {
      /* Among ASCII digits an Arabic zero looks like a decimal point. */
      if (script && script != zero)
        return ALGT_MIXED_SCRIPTS;
      script = zero;
      folded->other_script = zero != '0';
      c = c - zero + '0';
    }
    if (c < 0x80) {
      out[folded->text.size++] = (char)c;
    } else if (!is_direction_mark(c)) {
      memcpy(out + folded->text.size, cell.chars, size);
      folded->text.size += size;
    }
    algt_skip(&cell, size);
  }
  return ALGT_OK;
}
