/* y = (ax + b) / (cx + d), from the terms of x straight to those of y, by Gosper's method.
**
** The state is such a matrix, which takes the terms of x not yet read to the terms of y not yet
** written. Reading a term t multiplies it by (t 1; 1 0). What is left of x is positive, so what is
** left of y lies between a/c and b/d. While those have the same integer part, that is the next term
** of y, and a step of Euclid's algorithm on both columns takes it off. The determinant never
** changes, so writing brings the entries down to about its square root, however long x is.
**
** The method is here twice: on integers of any size, for the start, the end and huge terms; and on
** limbs, for all the rest.
*/
#include "stored/path.h"
#include "stored/strides.h"
#include "stored/term_writer.h"

enum {
  MAX_DETERMINANT_BITS = 84, /* leaves room in a limb to read more terms */
  TERM_TIME = 100,           /* on integers of any size */
  BYTE_TIME = 16,            /* of output, on limbs */
  SPARE_BYTES = 16,          /* for the terms of one step, and for the writer's overshoot */
  BYTES_PER_POLL = 1 << 16,
};

typedef struct {
  algt_path_reader in;
  algt_path_writer out; /* `side` is that of the next term: no run is held back */
  algt_transform state;
  uint64_t max_bits;  /* a bound on y's numerator and denominator, which long terms raise */
  uint64_t huge_bits; /* in the terms of x that are not words */
} pass;

/* ---- On limbs ---- */

/* `a` is the largest entry and below 2^63, and d <= c. So nothing overflows in a step of Euclid's
** algorithm, and a negative result wraps to above any entry. */
typedef struct {
  uint64_t a, b, c, d;
} limb_state;

ALGT_INLINE limb_state times_terms(limb_state m, uint64_t a, uint64_t b, uint64_t c, uint64_t d) {
  return (limb_state){m.a * a + m.b * c, m.a * b + m.b * d, m.c * a + m.d * c, m.c * b + m.d * d};
}

/* Takes the next term off a/c. Returns whether b/d agrees, and the conditions above hold. */
ALGT_INLINE bool take_term(limb_state *m, uint64_t *term) {
  *term = m->a / m->c;
  *m = (limb_state){m->c, m->d, m->a % m->c, m->b - *term * m->d};
  return m->d < m->b && m->d < m->c;
}

/* Writes the next two terms, or else one, if they are settled and short. Returns whether it did. */
ALGT_INLINE bool write_short_terms(algt_term_writer *out, limb_state *m) {
  uint64_t first, second;
  limb_state after_one = *m;
  if (__builtin_expect(!take_term(&after_one, &first), 0))
    return false;
  limb_state after_two = after_one;
  if (__builtin_expect(take_term(&after_two, &second) && (first | second) < ALGT_TERM_CODES, 1)) {
    algt_term_code one = algt_term_codes[first], two = algt_term_codes[second];
    algt_put_code(out, (uint64_t)one.bits << two.length ^ (uint64_t)two.bits,
                  one.length + two.length);
    *m = after_two;
    return true;
  }
  if (first >> ALGT_ESCAPE_BITS)
    return false;
  algt_put_short_term(out, first);
  *m = after_one;
  return true;
}

/* Reads a stride, or one term that is too long for a stride, if the entries have room to grow.
** Each term has an odd count of bits, so the parity of the position tells whether the next one is
** stored inverted. */
ALGT_INLINE void read_short_terms(algt_bit_reader *in, size_t inverted_at, limb_state *m) {
  uint64_t bits = __builtin_expect(in->at / 8 + 8 <= in->size, 1)
                      ? algt_load64(in->bytes + in->at / 8) << in->at % 8
                      : algt_bits_at(in, in->at);
  bits ^= ((uint64_t)(in->at ^ inverted_at) & 1) - 1;
  if (__builtin_expect(~bits >> (63 - ALGT_READ_KEY_BITS / 2) == 0, 0)) {
    unsigned length;
    uint64_t term = algt_short_term_value(&length, bits);
    if (length > 2 * ALGT_ESCAPE_BITS || m->a >> (62 - length / 2))
      return;
    *m = times_terms(*m, term, 1, 1, 0);
    in->at += length;
    return;
  }
  /* A stride adds under 8 bits. Past 2^55 the key is made all ones, which reads nothing. The next
  ** division waits for this, and a comparison or a branch here costs several percent. */
  bits |= 0 - (((UINT64_C(1) << 55) - m->a) >> 63);
  const algt_read_stride *stride = &algt_read_strides[bits >> (64 - ALGT_READ_KEY_BITS)];
  *m = times_terms(*m, stride->a, stride->b, stride->c, stride->d);
  in->at += stride->length;
}

static algt_int int_of_limb(uint64_t limb) {
  return (algt_int){algt_nat_of(limb), false};
}

/* Goes on until it can neither read nor write, or has filled some room. Must follow a read.
**
** A stride has 2.5 terms on average, so reading outruns writing and keeps the entries near their
** bound. The next two terms are then nearly always settled, so the branches are predictable. */
__attribute__((noinline)) static void run_on_limbs(algt_ctx *cx, pass *p) {
  const algt_transform *s = &p->state;
  algt_bit_writer *held = &p->out.out;
  if (!algt_ok(cx) || !algt_nat_below(s->a.magnitude, INT64_MAX) ||
      !algt_buffer_grow(cx, &held->buffer, (size_t)2 * SPARE_BYTES))
    return;
  limb_state m = {(uint64_t)s->a.magnitude.word, (uint64_t)s->b.magnitude.word,
                  (uint64_t)s->c.magnitude.word, (uint64_t)s->d.magnitude.word};
  uint8_t *start = (uint8_t *)held->buffer.bytes + held->buffer.size;
  size_t room = held->buffer.capacity - held->buffer.size - SPARE_BYTES;
  const uint8_t *end = start + (room < BYTES_PER_POLL ? room : BYTES_PER_POLL);
  uint64_t flip = algt_flip_if(p->out.side == ALGT_RIGHT);
  algt_store64(start, held->pending);
  algt_term_writer out = {start + held->pending_count / 8,
                          (held->pending >> 1 >> (63 - held->pending_count)) ^ flip, flip,
                          held->pending_count % 8};
  algt_bit_reader in = p->in.in;
  size_t inverted_at = in.at + (p->in.side == ALGT_LEFT);

  while (out.at < end) {
    size_t before = in.at;
    read_short_terms(&in, inverted_at, &m);
    if (!write_short_terms(&out, &m) && in.at == before)
      break;
  }

  p->state =
      (algt_transform){int_of_limb(m.a), int_of_limb(m.b), int_of_limb(m.c), int_of_limb(m.d)};
  p->in.in = in;
  p->in.side = (in.at ^ inverted_at) % 2 ? ALGT_LEFT : ALGT_RIGHT;
  p->out.side = out.flip ? ALGT_RIGHT : ALGT_LEFT;
  held->buffer.size += (size_t)(out.at - start);
  held->pending = (out.bits ^ out.flip) << 1 << (63 - out.count);
  held->pending_count = out.count;
  algt_tick(cx, BYTE_TIME * (uint64_t)(out.at - start));
}

/* ---- On integers of any size ---- */

/* ab + c */
static algt_int multiply_add(algt_ctx *cx, const algt_int *a, const algt_int *b,
                             const algt_int *c) {
  algt_nat product = algt_nat_mul(cx, a->magnitude, b->magnitude);
  bool negative = a->negative != b->negative;
  if (negative == c->negative)
    return algt_int_of(negative, algt_nat_add(cx, product, c->magnitude));
  algt_int difference = algt_difference(cx, product, c->magnitude);
  return algt_int_of(negative != difference.negative, difference.magnitude);
}

static void take_in_term(algt_ctx *cx, pass *p, algt_int term) {
  const algt_transform *s = &p->state;
  if (!algt_nat_below(term.magnitude, 1 << ALGT_ESCAPE_BITS))
    p->max_bits += algt_bit_length(term.magnitude);
  if (algt_tick(cx, TERM_TIME) &&
      algt_require(cx, p->max_bits <= cx->budget->max_denominator_bits, ALGT_DENOMINATOR_LIMIT))
    p->state = (algt_transform){multiply_add(cx, &s->a, &term, &s->b), s->a,
                                multiply_add(cx, &s->c, &term, &s->d), s->c};
}

/* Returns false at the end of x, where what is left of y is exactly a/c. */
static bool read_term(algt_ctx *cx, pass *p) {
  if (!algt_path_continues(cx, &p->in)) {
    p->state.b = p->state.a;
    p->state.d = p->state.c;
    return false;
  }
  algt_nat term = algt_path_read(cx, &p->in);
  /* A value that is mostly a few huge terms is quicker by its numerator and denominator. */
  p->huge_bits += term.big ? algt_bit_length(term) : 0;
  algt_require(cx, p->huge_bits / 8 <= p->in.in.size / 2, ALGT_WORK_LIMIT);
  take_in_term(cx, p, algt_int_of(false, term));
  return true;
}

static bool have_one_sign(algt_int x, algt_int y) {
  return x.negative == y.negative && !algt_nat_is(x.magnitude, 0) && !algt_nat_is(y.magnitude, 0);
}

/* Reads until y's sign is known, and leaves the state for y's magnitude. */
static void read_to_sign(algt_ctx *cx, pass *p) {
  algt_transform *s = &p->state;
  while (read_term(cx, p) && !(have_one_sign(s->a, s->b) && have_one_sign(s->c, s->d)))
    continue;
  p->out.negative = s->a.negative != s->c.negative && !algt_nat_is(s->a.magnitude, 0);
  s->a.negative = s->b.negative = s->c.negative = s->d.negative = false;
}

static void write_one_term(algt_ctx *cx, algt_path_writer *out, algt_nat term) {
  out->run = term;
  algt_path_flush(cx, out);
  out->side = algt_other_side(out->side);
}

/* Writes the terms on which a/c and b/d agree, but never the last of a/c. */
static void write_settled_terms(algt_ctx *cx, pass *p) {
  for (algt_transform *s = &p->state; algt_ok(cx);) {
    algt_division step = algt_nat_divide(cx, s->a.magnitude, s->c.magnitude);
    algt_nat rest = step.remainder, product = algt_nat_mul(cx, step.quotient, s->d.magnitude);
    if (algt_nat_is(rest, 0) || algt_nat_cmp(cx, product, s->b.magnitude) > 0)
      return;
    algt_nat other_rest = algt_nat_sub(cx, s->b.magnitude, product);
    if (algt_nat_cmp(cx, other_rest, s->d.magnitude) >= 0)
      return;
    /* -(n + f) is stored as n and the fraction 1 - f. */
    if (p->out.negative && !p->out.past_floor) {
      rest = algt_nat_sub(cx, s->c.magnitude, rest);
      other_rest = algt_nat_sub(cx, s->d.magnitude, other_rest);
    }
    write_one_term(cx, &p->out, step.quotient);
    *s = (algt_transform){s->c, s->d, {rest, false}, {other_rest, false}};
  }
}

/* As the count of terms must be even, a last term t may become t - 1 and 1. An integer y has only
** its floor, and -n is stored as n - 1. */
static algt_blob write_last_term(algt_ctx *cx, pass *p) {
  algt_nat last = algt_nat_div(cx, p->state.a.magnitude, p->state.c.magnitude);
  if (p->out.side == ALGT_LEFT) {
    write_one_term(cx, &p->out, algt_nat_pred(cx, last));
    last = ALGT_ONE;
  }
  p->out.run = p->out.negative && !p->out.past_floor ? algt_nat_pred(cx, last) : last;
  return algt_path_close(cx, &p->out);
}

static algt_blob run_pass(algt_ctx *cx, algt_blob x, const algt_transform *t) {
  /* A short term adds at most 0.695 bits for each of its own, as a 1 does. The transform's entries
  ** and a short floor add under 512. Longer terms are counted as they come. */
  pass p = {.state = *t, .max_bits = (uint64_t)x.size * 8 * 695 / 1000 + 512};
  algt_path_create(cx, &p.out, false);
  algt_rat floor = algt_path_floor(cx, &p.in, algt_path_open(cx, &p.in, x));
  take_in_term(cx, &p, algt_int_of(floor.negative, floor.num));
  if (!algt_ok(cx) || !algt_buffer_grow(cx, &p.out.out.buffer, x.size + x.size / 8 + 128))
    return x;
  read_to_sign(cx, &p);
  for (write_settled_terms(cx, &p); read_term(cx, &p); write_settled_terms(cx, &p)) {
    if (p.out.past_floor)
      run_on_limbs(cx, &p);
  }
  write_settled_terms(cx, &p);
  return write_last_term(cx, &p);
}

/* ---- Which transforms to take ---- */

/* Divides all the numbers by their gcd, and returns it. */
static algt_nat divide_by_gcd(algt_ctx *cx, algt_int *const *numbers, int count) {
  algt_nat gcd = ALGT_ZERO;
  for (int i = 0; i < count && !algt_nat_is(gcd, 1); i++)
    gcd = algt_nat_gcd(cx, numbers[i]->magnitude, gcd);
  for (int i = 0; i < count && !algt_nat_below(gcd, 2); i++)
    numbers[i]->magnitude = algt_nat_div(cx, numbers[i]->magnitude, gcd);
  return gcd;
}

static bool suits_one_pass(algt_ctx *cx, const algt_transform *t) {
  algt_int cross =
      algt_int_of(t->b.negative == t->c.negative, algt_nat_mul(cx, t->b.magnitude, t->c.magnitude));
  uint64_t bits = algt_bit_length(multiply_add(cx, &t->a, &t->d, &cross).magnitude);
  return bits > 0 && bits <= MAX_DETERMINANT_BITS;
}

/* Fails the context to decline. */
static algt_blob run_passes(algt_ctx *cx, algt_blob x, algt_transform t) {
  divide_by_gcd(cx, (algt_int *[]){&t.a, &t.d, &t.b, &t.c}, 4);
  if (suits_one_pass(cx, &t))
    return run_pass(cx, x, &t);
  /* Adding p/q has the determinant q^2, but qx + p and the division by q have only q. */
  algt_int divisor = algt_int_of(false, divide_by_gcd(cx, (algt_int *[]){&t.c, &t.d}, 2));
  algt_transform division = {.a = int_of_limb(1), .d = divisor};
  if (!algt_require(cx, suits_one_pass(cx, &t) && suits_one_pass(cx, &division), ALGT_WORK_LIMIT))
    return x;
  return run_pass(cx, run_pass(cx, x, &t), &division);
}

/* The work has a context of its own, so that declining leaves the caller's budget untouched. */
bool algt_blob_transform(algt_ctx *cx, algt_blob *y, algt_blob x, algt_transform transform) {
  if (!algt_ok(cx))
    return false;
  algt_ctx own;
  algt_begin(&own, cx->host, cx->handle);
  algt_blob result = run_passes(&own, x, transform);
  uint8_t *copy = algt_ok(&own) ? algt_alloc(cx, result.size) : NULL;
  if (copy)
    *y = (algt_blob){memcpy(copy, result.bytes, result.size), result.size};
  algt_status status = algt_end(&own);
  if (status == ALGT_NO_MEMORY || status == ALGT_INTERRUPTED)
    algt_fail(cx, status);
  return copy != NULL;
}

bool algt_blob_is_long(algt_blob x) {
  if (x.size < ALGT_LONG_SIZE)
    return false;
  uint64_t flip = algt_flip_if(x.bytes[0] < ALGT_TAG_WORD);
  if ((x.bytes[0] ^ (flip & ALGT_TAG_NEGATION)) != ALGT_TAG_LONG)
    return true;
  /* A floor of 2^128 or more starts with its count of bits, and takes an eighth as many bytes. */
  uint64_t head = algt_load64(x.bytes + 1) ^ flip, count_size = (head >> 56) - ALGT_TAG_WORD;
  return count_size - 1 < 4 && (head << 8 >> (64 - 8 * count_size)) / 8 <= x.size - ALGT_LONG_SIZE;
}
