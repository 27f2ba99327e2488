/* From numbers to the paper's terms. The AlgT term is packed first, and printed from its bits. */
#include "natural/abridged.h"
#include "paper/paper.h"
#include "stored/bits.h"
#include "text/scan.h"

/* Each C prints as "C(,)" and brings one more T. */
enum { CHARS_PER_NODE = 5, DOT_CHARS_PER_NODE = 64 };

typedef struct {
  algt_bit_writer out;
  uint64_t nodes;
} packer;

static bool count_nodes(algt_ctx *cx, packer *p, uint64_t count) {
  p->nodes += count;
  return algt_require(cx, p->nodes < ALGT_MAX_SIZE / CHARS_PER_NODE, ALGT_SIZE_LIMIT) &&
         algt_spend(cx, cx->budget->visit_time * count);
}

/* The right spine has a C for each one bit, and left of it the count of zeros below that bit. */
static void pack_limb(algt_ctx *cx, packer *p, uint64_t limb) {
  while (limb != 0 && count_nodes(cx, p, 1)) {
    unsigned zeros = (unsigned)__builtin_ctzll(limb);
    algt_put_bits(cx, &p->out, 1, 1);
    pack_limb(cx, p, zeros);
    limb = limb >> zeros >> 1;
  }
  algt_put_bits(cx, &p->out, 0, 1);
}

static void pack_natural(algt_ctx *cx, packer *p, algt_nat a) {
  if (algt_nat_below(a, UINT64_MAX)) {
    pack_limb(cx, p, (uint64_t)a.word);
    return;
  }
  algt_nat zeros = ALGT_ZERO;
  for (algt_runs runs = algt_runs_of(cx, a); algt_runs_next(cx, &runs);) {
    algt_nat length = algt_run_length(cx, &runs);
    if (!runs.ones) {
      zeros = length;
    } else if (count_nodes(cx, p, algt_saturate(length))) {
      algt_put_bits(cx, &p->out, 1, 1);
      pack_natural(cx, p, zeros);
      for (uint64_t i = 1; i < algt_saturate(length); i++)
        algt_put_bits(cx, &p->out, 2, 2);
    }
  }
  algt_put_bits(cx, &p->out, 0, 1);
}

static algt_blob pack(algt_ctx *cx, uint64_t *nodes, algt_nat a) {
  packer p = {0};
  pack_natural(cx, &p, a);
  *nodes = p.nodes;
  return algt_finish_bits(cx, &p.out);
}

algt_blob algt_term_pack(algt_ctx *cx, algt_nat a) {
  uint64_t nodes;
  return pack(cx, &nodes, a);
}

/* Room for text of a known size, or NULL. */
static char *start_text(algt_ctx *cx, algt_text *text, uint64_t size) {
  char *chars = algt_expect_length(cx, size) ? algt_alloc(cx, algt_size(size)) : NULL;
  *text = chars ? (algt_text){chars, algt_size(size)} : (algt_text){"", 0};
  return chars;
}

static char *close_spine(char *at, char leaf, size_t unclosed) {
  *at++ = leaf;
  memset(at, ')', unclosed);
  return at + unclosed;
}

static char *print_spine(char *at, algt_bit_reader *in) {
  size_t unclosed = 0;
  for (; algt_take_bits(in, 1, 0); unclosed++) {
    *at++ = 'C';
    *at++ = '(';
    at = print_spine(at, in);
    *at++ = ',';
  }
  return close_spine(at, 'T', unclosed);
}

static algt_text print_tree(algt_ctx *cx, algt_nat a) {
  uint64_t nodes;
  algt_blob packed = pack(cx, &nodes, a);
  algt_text text;
  char *at = start_text(cx, &text, CHARS_PER_NODE * nodes + 1);
  if (at)
    print_spine(at, &(algt_bit_reader){packed.bytes, packed.size, 0});
  return text;
}

/* Below its top bit, a + 1 has a zero for each O and a one for each I, outermost lowest. */
static algt_text print_binary(algt_ctx *cx, algt_nat a) {
  a = algt_nat_succ(cx, a);
  uint64_t length = algt_bit_length(a) - 1;
  algt_text text;
  char *at = start_text(cx, &text, 3 * length + 1);
  if (!at)
    return text;
  uint64_t written = 0;
  for (algt_runs runs = algt_runs_of(cx, a); algt_runs_next(cx, &runs);) {
    for (uint64_t n = algt_saturate(algt_run_length(cx, &runs)); n > 0 && written < length; n--) {
      at[2 * written] = runs.ones ? 'I' : 'O';
      at[2 * written++ + 1] = '(';
    }
  }
  close_spine(at + 2 * length, 'B', algt_size(length));
  return text;
}

static algt_text print_unary(algt_ctx *cx, algt_nat a) {
  uint64_t length = algt_saturate(a);
  algt_text text;
  char *at = start_text(cx, &text, 3 * length + 1);
  if (!at)
    return text;
  for (uint64_t i = 0; i < length; i++) {
    *at++ = 'S';
    *at++ = '(';
  }
  close_spine(at, 'U', algt_size(length));
  return text;
}

algt_text algt_term_print(algt_ctx *cx, algt_nat a, algt_algebra algebra) {
  if (algebra == ALGT_ALG_T)
    return print_tree(cx, a);
  return algebra == ALGT_ALG_B ? print_binary(cx, a) : print_unary(cx, a);
}

static void append_node(algt_ctx *cx, algt_buffer *out, const char *before, size_t node) {
  algt_append_string(cx, out, before);
  algt_append_digits(cx, out, algt_nat_of(node), 0);
}

/* Nodes are numbered in preorder, which is their offset in the packed term. */
static void draw_spine(algt_ctx *cx, algt_buffer *out, algt_bit_reader *in) {
  for (;;) {
    size_t node = in->at;
    bool is_leaf = !algt_take_bits(in, 1, 0);
    append_node(cx, out, "  n", node);
    algt_append_string(cx, out, is_leaf ? " [label=T, shape=plain];\n" : " [label=C];\n");
    if (is_leaf || !algt_tick(cx, 200))
      return;
    append_node(cx, out, "  n", node);
    append_node(cx, out, " -> n", in->at);
    algt_append_string(cx, out, ";\n");
    draw_spine(cx, out, in);
    append_node(cx, out, "  n", node);
    append_node(cx, out, " -> n", in->at);
    algt_append_string(cx, out, ";\n");
  }
}

algt_text algt_term_dot(algt_ctx *cx, algt_nat a) {
  uint64_t nodes;
  algt_blob packed = pack(cx, &nodes, a);
  algt_buffer out = {0};
  if (!algt_expect_length(cx, DOT_CHARS_PER_NODE * nodes))
    return algt_buffer_text(&out);
  algt_append_string(cx, &out, "digraph algt {\n  ordering=out;\n  node [shape=circle];\n");
  draw_spine(cx, &out, &(algt_bit_reader){packed.bytes, packed.size, 0});
  algt_append_string(cx, &out, "}");
  return algt_buffer_text(&out);
}
