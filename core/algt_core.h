/* Exact numbers of any size: the interface between core/ and its binding.
**
** Work happens between algt_begin() and algt_end(). The context owns every value made in it, and
** values never change, so they are passed by value, share their parts, and need no cleanup.
**
** The first failure sticks to the context. From then on functions return promptly with values
** that are safe to pass along but mean nothing; algt_end() or algt_ok() tells whether to use them.
*/
#ifndef ALGT_CORE_H
#define ALGT_CORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ALGT_MUST_CHECK __attribute__((warn_unused_result))
#define ALGT_INLINE static inline __attribute__((always_inline))

/* SQLite's allocator promises only 8-byte alignment. */
__extension__ typedef unsigned __int128 algt_word __attribute__((aligned(8)));
__extension__ typedef __int128 algt_signed_word __attribute__((aligned(8)));

/* ---- Statuses and limits ---- */

typedef enum {
  ALGT_OK,
  ALGT_NO_MEMORY,
  ALGT_INTERRUPTED,

  /* The input is not a number. */
  ALGT_BAD_TEXT,
  ALGT_BAD_ENCODING,
  ALGT_FORMATTED_TEXT,
  ALGT_AMBIGUOUS_COMMA,
  ALGT_MISPLACED_GROUP,
  ALGT_BAD_BLOB,
  ALGT_BAD_TERM,
  ALGT_BAD_PACKED_TERM,
  ALGT_ROUNDED_REAL,
  ALGT_INFINITE_REAL,

  /* The operation is not defined there. */
  ALGT_DIVISION_BY_ZERO,
  ALGT_NOT_NATURAL,
  ALGT_NOT_INTEGER,
  ALGT_NOT_INT64,
  ALGT_BELOW_ZERO,
  ALGT_LOG_OF_ZERO,
  ALGT_NOT_POSITIVE,
  ALGT_EMPTY_INTERVAL,
  ALGT_ZERO_STEP,
  ALGT_ZERO_BOUND,
  ALGT_ZERO_ORDER,
  ALGT_BAD_USAGE, /* raised and explained by the binding */

  /* The answer exists but costs too much. These come last. */
  ALGT_INTEGER_LIMIT,
  ALGT_DENOMINATOR_LIMIT,
  ALGT_NESTING_LIMIT,
  ALGT_WORK_LIMIT,
  ALGT_MEMORY_LIMIT,
  ALGT_PERIOD_LIMIT,
  ALGT_SIZE_LIMIT,
  ALGT_HOST_LENGTH_LIMIT
} algt_status;

static inline bool algt_is_limit(algt_status status) {
  return status >= ALGT_INTEGER_LIMIT;
}

/* Limits may rise but never fall. They are macros so that messages can quote them. */
#define ALGT_MAX_INTEGER_BITS_LOG2 26
#define ALGT_MAX_DENOMINATOR_BITS_LOG2 23
#define ALGT_MAX_NESTING 300
#define ALGT_MAX_MEMORY_MIB 512
#define ALGT_MAX_PERIOD 2000000
#define ALGT_MAX_SIZE_MIB 64

/* ---- The context ---- */

typedef struct {
  void *(*allocate)(size_t size); /* 8-byte aligned, or NULL */
  void (*release)(void *memory);
  bool (*interrupted)(void *handle);
  size_t (*max_length)(void *handle); /* of a text or BLOB that the host accepts */
} algt_host;

typedef struct {
  algt_status status;
  unsigned open_loops; /* enclosing loops of unknown length; under one, GMP's time is work too */
  uint64_t work;       /* roughly nanoseconds */
  int64_t until_poll;
  char *free_space;
  size_t free_size;
  size_t heap_size;
  struct algt_chunk *chunks;
  const algt_host *host;
  void *handle;
  uint64_t first_chunk[1024]; /* keeps everyday calls off the heap */
} algt_ctx;

void algt_begin(algt_ctx *cx, const algt_host *host, void *handle);

/* Frees every value made in the context and returns its first failure. */
ALGT_MUST_CHECK algt_status algt_end(algt_ctx *cx);

static inline bool algt_ok(const algt_ctx *cx) {
  return cx->status == ALGT_OK;
}

void algt_fail(algt_ctx *cx, algt_status status);

/* Clears any failure but a limit, an interrupt or lack of memory. Returns whether it did. */
bool algt_forgive(algt_ctx *cx);

/* Whether a text or BLOB of this size may be returned. Fails the context if not. */
ALGT_MUST_CHECK bool algt_expect_length(algt_ctx *cx, uint64_t size);

/* Neither is terminated, and neither is owned by its holder. */
typedef struct {
  const char *chars;
  size_t size;
} algt_text;

typedef struct {
  const uint8_t *bytes;
  size_t size;
} algt_blob;

/* ---- Naturals ---- */

/* Below 2^128 `big` is NULL and `word` is the value. Otherwise `word` is zero. */
typedef struct {
  algt_word word;
  const struct algt_big *big;
} algt_nat;

typedef struct {
  algt_nat quotient, remainder;
} algt_division;

static inline algt_nat algt_nat_of(algt_word word) {
  return (algt_nat){word, NULL};
}

static inline bool algt_nat_is(algt_nat a, uint64_t value) {
  return !a.big && a.word == value;
}

static inline bool algt_nat_below(algt_nat a, algt_word bound) {
  return !a.big && a.word < bound;
}

/* The slow halves of the inline operations that follow. */
int algt_big_cmp(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_big_add(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_big_sub(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_big_mul(algt_ctx *cx, algt_nat a, algt_nat b);

ALGT_INLINE int algt_nat_cmp(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (a.big && b.big)
    return algt_big_cmp(cx, a, b);
  if (a.big || b.big)
    return a.big ? 1 : -1;
  return (a.word > b.word) - (a.word < b.word);
}

ALGT_INLINE algt_nat algt_nat_add(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_word sum;
  if (a.big || b.big || __builtin_add_overflow(a.word, b.word, &sum))
    return algt_big_add(cx, a, b);
  return algt_nat_of(sum);
}

/* Fails below zero. */
ALGT_INLINE algt_nat algt_nat_sub(algt_ctx *cx, algt_nat a, algt_nat b) {
  if (a.big || b.big || a.word < b.word)
    return algt_big_sub(cx, a, b);
  return algt_nat_of(a.word - b.word);
}

ALGT_INLINE algt_nat algt_nat_mul(algt_ctx *cx, algt_nat a, algt_nat b) {
  algt_word product;
  if (a.big || b.big || __builtin_mul_overflow(a.word, b.word, &product))
    return algt_big_mul(cx, a, b);
  return algt_nat_of(product);
}

algt_division algt_nat_divide(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_div(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_mod(algt_ctx *cx, algt_nat a, algt_nat b); /* even if the quotient is too large */
algt_nat algt_nat_gcd(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_lcm(algt_ctx *cx, algt_nat a, algt_nat b);
algt_nat algt_nat_pow(algt_ctx *cx, algt_nat base, algt_nat exponent);
algt_nat algt_nat_exp2(algt_ctx *cx, algt_nat exponent);
algt_nat algt_nat_shl(algt_ctx *cx, algt_nat a, algt_nat bits);
algt_nat algt_nat_shr(algt_ctx *cx, algt_nat a, algt_nat bits);
algt_nat algt_nat_log2(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_popcount(algt_ctx *cx, algt_nat a);

algt_nat algt_nat_sqrt(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_powmod(algt_ctx *cx, algt_nat base, algt_nat exponent, algt_nat modulus);
algt_nat algt_nat_factorial(algt_ctx *cx, algt_nat n);
algt_nat algt_nat_binomial(algt_ctx *cx, algt_nat n, algt_nat k);
bool algt_nat_is_prime(algt_ctx *cx, algt_nat n); /* Baillie-PSW */

/* ---- The paper's constructors, extractors and terms ---- */

algt_nat algt_nat_cons(algt_ctx *cx, algt_nat left, algt_nat right);
algt_nat algt_nat_succ(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_pred(algt_ctx *cx, algt_nat a);
algt_nat algt_nat_double(algt_ctx *cx, algt_nat a);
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

/* ---- Rationals ---- */

/* Zero is never negative. Encoding reduces a fraction at no extra cost, so operations do not:
** `reduced` is set only when num and den are known to be coprime. */
typedef struct {
  algt_nat num, den;
  bool negative, reduced;
} algt_rat;

static inline algt_rat algt_rat_integer(bool negative, algt_nat magnitude) {
  return (algt_rat){magnitude, algt_nat_of(1), negative && !algt_nat_is(magnitude, 0), true};
}

algt_rat algt_rat_reduce(algt_ctx *cx, algt_rat x);
algt_rat algt_rat_as_integer(algt_ctx *cx, algt_rat x); /* with den 1, or fails */
algt_nat algt_rat_as_natural(algt_ctx *cx, algt_rat x);
int64_t algt_rat_as_int64(algt_ctx *cx, algt_rat x);
bool algt_integer_fits_int64(int64_t *value, algt_rat integer);

algt_rat algt_rat_neg(algt_rat x);
algt_rat algt_rat_inv(algt_ctx *cx, algt_rat x);
algt_rat algt_rat_add(algt_ctx *cx, algt_rat x, algt_rat y);
algt_rat algt_rat_sub(algt_ctx *cx, algt_rat x, algt_rat y);
algt_rat algt_rat_mul(algt_ctx *cx, algt_rat x, algt_rat y);
algt_rat algt_rat_div(algt_ctx *cx, algt_rat x, algt_rat y);
algt_rat algt_rat_mod(algt_ctx *cx, algt_rat x, algt_rat y); /* has the sign of y */
algt_rat algt_rat_pow(algt_ctx *cx, algt_rat x, algt_rat integer);

typedef enum {
  ALGT_HALF_UP,
  ALGT_HALF_EVEN,
  ALGT_HALF_DOWN,
  ALGT_UP,
  ALGT_DOWN,
  ALGT_CEILING,
  ALGT_FLOOR
} algt_rounding;

/* `places` is an integer of either sign. */
algt_rat algt_rat_round(algt_ctx *cx, algt_rat x, algt_rat places, algt_rounding mode);

/* ---- Floating point and text ---- */

algt_rat algt_rat_from_real_exact(algt_ctx *cx, double real);
algt_rat algt_rat_from_real_shortest(algt_ctx *cx, double real);
double algt_rat_to_real(algt_ctx *cx, algt_rat x);

/* Text is UTF-8. */
algt_rat algt_rat_parse(algt_ctx *cx, algt_text text);

/* Reads a spreadsheet cell; `mark` is '.', ',' or 0 to infer it. Returns false for a blank. */
bool algt_rat_parse_cell(algt_ctx *cx, algt_rat *x, algt_text cell, char mark);

/* The size of the well-formed UTF-8 character that nonempty `text` starts with, or 0. */
size_t algt_utf8_decode(uint32_t *character, algt_text text);

algt_text algt_rat_print(algt_ctx *cx, algt_rat x);
algt_text algt_rat_print_mixed(algt_ctx *cx, algt_rat x);
algt_text algt_rat_print_repeating(algt_ctx *cx, algt_rat x);
algt_text algt_rat_print_fixed(algt_ctx *cx, algt_rat x, algt_rat places, algt_rounding mode);

/* ---- The stored form (docs/format.md) ----
**
** A BLOB is a continued fraction. Apart from encoding, decoding and approximating, these need no
** numerator or denominator, so they take linear time and work on fractions too large to have either
** written out. All read strictly.
*/

algt_blob algt_blob_encode(algt_ctx *cx, algt_rat x);
algt_rat algt_blob_decode(algt_ctx *cx, algt_blob x);
void algt_blob_check(algt_ctx *cx, algt_blob x);

/* Byte order, which is numeric order for checked BLOBs. */
int algt_blob_cmp(algt_blob x, algt_blob y);
int algt_blob_sign(algt_blob checked);

/* Sets the least natural whose stored form is at or, if `strictly`, above any string of bytes.
** Returns false if there is none. */
bool algt_blob_first_natural(algt_ctx *cx, algt_nat *n, algt_blob bytes, bool strictly);

/* `mode` is ALGT_FLOOR, ALGT_CEILING or ALGT_DOWN. */
algt_rat algt_blob_to_integer(algt_ctx *cx, algt_blob x, algt_rounding mode);
algt_blob algt_blob_neg(algt_ctx *cx, algt_blob x);
algt_blob algt_blob_abs(algt_ctx *cx, algt_blob checked);
algt_blob algt_blob_inv(algt_ctx *cx, algt_blob checked);

/* The simplest number strictly between two checked BLOBs; NULL is an open end. */
algt_blob algt_blob_between(algt_ctx *cx, const algt_blob *low, const algt_blob *high);

/* The nearest fraction whose denominator is at most `max_den`. */
algt_rat algt_blob_approx(algt_ctx *cx, algt_blob x, algt_nat max_den);

algt_blob algt_cw_decode(algt_ctx *cx, algt_nat index);
algt_blob algt_cw_decode_signed(algt_ctx *cx, algt_nat index);
algt_nat algt_cw_encode(algt_ctx *cx, algt_blob checked);
algt_nat algt_cw_encode_signed(algt_ctx *cx, algt_blob checked);

/* ---- Small rationals: everyday values, in two registers and with no context ----
**
** These never fail. Where the answer is not small, or the input is unusual or wrong, they return a
** zero `den` (or size, or false), and the caller asks the general function instead.
*/

typedef struct {
  int64_t num, den; /* not always reduced */
} algt_small;

enum { ALGT_SMALL_BLOB_CAPACITY = 24 };

algt_small algt_small_decode(const uint8_t *bytes, size_t size);
algt_small algt_small_parse(const char *chars, size_t size);
algt_small algt_small_from_real(double real);
size_t algt_small_encode(uint8_t bytes[ALGT_SMALL_BLOB_CAPACITY], algt_small x);
algt_small algt_small_add(algt_small x, algt_small y);
algt_small algt_small_sub(algt_small x, algt_small y);
algt_small algt_small_mul(algt_small x, algt_small y);
algt_small algt_small_div(algt_small x, algt_small y);
int algt_small_cmp(algt_small x, algt_small y);

static inline uint64_t algt_magnitude(int64_t value) {
  return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

static inline algt_rat algt_rat_of_small(algt_small x) {
  return (algt_rat){algt_nat_of(algt_magnitude(x.num)), algt_nat_of((uint64_t)x.den), x.num < 0,
                    x.den == 1};
}

static inline algt_small algt_small_of_rat(algt_rat x) {
  if (!algt_nat_below(x.num, INT64_MAX) || !algt_nat_below(x.den, INT64_MAX))
    return (algt_small){0, 0};
  return (algt_small){x.negative ? -(int64_t)x.num.word : (int64_t)x.num.word, (int64_t)x.den.word};
}

/* ---- Values that outlive a context. Each starts as all zero bytes and ends by being cleared. */

typedef struct {
  enum { ALGT_KEPT_WORD, ALGT_KEPT_LIMBS, ALGT_KEPT_ENCODED } form;
  algt_word word;
  void *memory;
  size_t size, capacity;
} algt_kept_nat;

typedef struct {
  algt_kept_nat num, den;
  bool negative, reduced;
} algt_kept_rat;

void algt_keep_rat(algt_ctx *cx, algt_kept_rat *kept, algt_rat x);
algt_rat algt_recall_rat(algt_ctx *cx, const algt_kept_rat *kept);
void algt_clear_rat(const algt_host *host, algt_kept_rat *kept);

/* A running sum or product, which values can enter and leave. */

typedef enum { ALGT_SUM, ALGT_PRODUCT } algt_total_kind;
typedef enum { ALGT_LEAVE = -1, ALGT_ENTER = 1 } algt_direction;

typedef struct {
  int64_t count;        /* of values in the total */
  int64_t zeros;        /* in a product: counted, since they could not be divided out again */
  algt_signed_word num; /* the latest small values, merged; absent while den is 0 */
  int64_t den;
  algt_kept_nat integers[2];     /* in a sum: the dense integers, positive and negative */
  struct algt_partial *partials; /* all the others, in parts of falling size */
  size_t partial_count;
  bool has_shrunk; /* whether any value has left */
} algt_total;

ALGT_MUST_CHECK bool algt_total_sum_small(algt_total *total, algt_small x, algt_direction way);
void algt_total_update(algt_ctx *cx, algt_total *total, algt_total_kind kind, const algt_rat *x,
                       algt_direction way);
algt_rat algt_total_value(algt_ctx *cx, algt_total *total, algt_total_kind kind);
void algt_total_clear(const algt_host *host, algt_total *total);

/* A cursor over an indexed sequence of rationals: open it, start it, then step until `done`. */

typedef struct {
  algt_nat first, end; /* `end` is one past the last index, and ignored if endless */
  bool endless;
} algt_range;

typedef struct {
  uint64_t index, num, den;
} algt_cw_pair;

/* To any index below 2^63, and in constant time to a neighbour. */
void algt_cw_pair_move(algt_cw_pair *pair, uint64_t index);

typedef struct {
  const struct algt_sequence_rule *rule;
  bool done, endless, descending;
  bool is_plain_cw;     /* so that `pair` at the index is the row */
  uint64_t quick_steps; /* how many more steps change nothing but a small index */
  algt_kept_nat index, last;
  algt_cw_pair pair;       /* the latest small Calkin-Wilf row */
  algt_kept_rat state[3];  /* the rule's own */
  algt_kept_nat expansion; /* the BLOB whose convergents these are */
  size_t expansion_at;     /* the bit offset of its next term, or 0 after the last */
} algt_sequence;

void algt_sequence_open_cw(algt_sequence *sequence, bool with_signs);

/* Narrows `range` to the indexes that exist. */
void algt_sequence_open_series(algt_ctx *cx, algt_sequence *sequence, algt_range *range,
                               algt_rat start, algt_rat stop, algt_rat step);

/* These two can only be walked upwards, and start at index 0 wherever the range does. */
void algt_sequence_open_farey(algt_ctx *cx, algt_sequence *sequence, algt_nat order);
void algt_sequence_open_convergents(algt_ctx *cx, algt_sequence *sequence, algt_blob checked);

void algt_range_raise_first(algt_ctx *cx, algt_range *range, algt_nat first);
void algt_range_lower_end(algt_ctx *cx, algt_range *range, algt_nat end);

/* The index of the leftmost Calkin-Wilf rational at a depth. */
algt_nat algt_cw_first_at_depth(algt_ctx *cx, algt_nat depth);

/* A descending range must have an end. */
void algt_sequence_start(algt_ctx *cx, algt_sequence *sequence, algt_range range, bool descending);
void algt_sequence_step(algt_ctx *cx, algt_sequence *sequence);
algt_nat algt_sequence_index(algt_ctx *cx, const algt_sequence *sequence);
algt_rat algt_sequence_value(algt_ctx *cx, algt_sequence *sequence); /* reduced */
algt_blob algt_sequence_blob(algt_ctx *cx, algt_sequence *sequence);
algt_rat algt_sequence_detail(algt_ctx *cx, algt_sequence *sequence); /* the depth, or the term */
void algt_sequence_clear(const algt_host *host, algt_sequence *sequence);

/* The small counterparts of algt_sequence_step() and algt_sequence_value(). */

static inline algt_small algt_sequence_small_value(algt_sequence *sequence) {
  if (!sequence->is_plain_cw || sequence->quick_steps == 0)
    return (algt_small){0, 0};
  if (sequence->pair.index != (uint64_t)sequence->index.word)
    algt_cw_pair_move(&sequence->pair, (uint64_t)sequence->index.word);
  return (algt_small){(int64_t)sequence->pair.num, (int64_t)sequence->pair.den};
}

ALGT_MUST_CHECK static inline bool algt_sequence_small_step(algt_sequence *sequence) {
  if (sequence->quick_steps == 0)
    return false;
  sequence->quick_steps--;
  sequence->index.word = (uint64_t)sequence->index.word + (sequence->descending ? UINT64_MAX : 1);
  return true;
}

#endif
