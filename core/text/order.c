#include "text/order.h"

#include "stored/stored.h"
#include "text/frozen.h"

/* Parts of this many bits can be multiplied with no thought of any limit. */
enum { SHORT_PART_BITS = 1 << 20 };

/* A number is x * 10^power. Its context fails if the text is none. */
typedef struct {
  algt_meter meter;
  algt_rat x;
  int64_t power;
  algt_blob stored; /* empty until it is needed */
} sort_key;

/* The length of 10^exponent, exactly as far as the limit. The constant is 2^62 log2(10). */
static int64_t bits_in_power_of_ten(int64_t exponent) {
  return (int64_t)((algt_word)(uint64_t)exponent * UINT64_C(0xD49A784BCD1B8AFE) >> 62) + 1;
}

static int64_t bits_in(algt_nat a) {
  return (int64_t)algt_bit_length(a);
}

static bool has_short_parts(const sort_key *key) {
  return bits_in(key->x.num) <= SHORT_PART_BITS && bits_in(key->x.den) <= SHORT_PART_BITS;
}

static algt_rat scaled_by_ten(algt_ctx *cx, algt_rat x, int64_t power) {
  return algt_rat_scale(cx, x, algt_rat_integer(power < 0, algt_nat_of(algt_magnitude(power))));
}

/* ---- What counts as a number ---- */

/* Whether a * 10^power, which is too long to write out, fits without its trailing zeros: as the
** limbs of the two factors, and as those of a product that has `bits`. */
static bool product_fits(algt_ctx *cx, algt_nat a, int64_t power, int64_t bits) {
  enum { LIMBS = ALGT_FROZEN_BITS / 64 };
  int64_t zeros = (int64_t)algt_trailing_zeros(cx, a).word;
  int64_t power_limbs = bits_in_power_of_ten(power) / 64 - power / 64;
  return (bits_in(a) + 63) / 64 - zeros / 64 + power_limbs <= LIMBS &&
         bits / 64 - (zeros + power) / 64 < LIMBS;
}

typedef enum { FITS, TOO_LONG, TOO_CLOSE_TO_TELL } verdict;

/* A length here may be one bit too many. */
static verdict judge_by_lengths(algt_ctx *cx, const sort_key *key) {
  algt_rat x = key->x;
  int64_t shift = key->power ? bits_in_power_of_ten((int64_t)algt_magnitude(key->power)) : 0;
  int64_t num_bits = bits_in(x.num) + (key->power > 0 ? shift : 0);
  int64_t den_bits = bits_in(x.den) + (key->power < 0 ? shift : 0);
  if (bits_in(x.num) > ALGT_FROZEN_BITS || den_bits > ALGT_FROZEN_BITS ||
      den_bits - num_bits > ALGT_FROZEN_DENOMINATOR_BITS + 4)
    return TOO_LONG;
  if (num_bits <= ALGT_FROZEN_BITS)
    return den_bits <= ALGT_FROZEN_DENOMINATOR_BITS ? FITS : TOO_CLOSE_TO_TELL;
  if (!product_fits(cx, x.num, key->power, num_bits - 1))
    return TOO_LONG;
  if (algt_nat_is(x.den, 1))
    return product_fits(cx, x.num, key->power, num_bits) ? FITS : TOO_CLOSE_TO_TELL;

  /* The floor has no trailing zeros to leave out, unless the period is all zeros or nines. */
  bool may_fit =
      num_bits - den_bits <= ALGT_FROZEN_BITS + 2 || algt_nat_is(algt_nat_mod(cx, x.num, x.den), 0);
  return may_fit ? TOO_CLOSE_TO_TELL : TOO_LONG;
}

static void read_literal_key(algt_ctx *cx, sort_key *key, const algt_literal *parts) {
  const algt_text rows[] = {parts->decimals, parts->period, parts->exponent, parts->num,
                            parts->den};
  algt_frozen_expect_digits(cx, parts->whole, parts->base);
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
    algt_frozen_expect_digits(cx, rows[i], 10);
  if (!algt_require(cx,
                    algt_count_digits(parts->decimals) <= ALGT_FROZEN_EXPONENT &&
                        algt_count_digits(parts->period) <= ALGT_FROZEN_EXPONENT,
                    ALGT_INTEGER_LIMIT))
    return;
  algt_int power;
  key->x = algt_literal_mantissa(cx, &power, parts);
  if (algt_nat_is(key->x.num, 0) ||
      !algt_require(cx, algt_nat_below(power.magnitude, ALGT_FROZEN_EXPONENT + 1),
                    ALGT_INTEGER_LIMIT))
    return;
  key->power = (power.negative ? -1 : 1) * (int64_t)power.magnitude.word;
  verdict size = judge_by_lengths(cx, key);
  algt_require(cx, size != TOO_LONG, ALGT_INTEGER_LIMIT);
  if (size == TOO_CLOSE_TO_TELL && algt_frozen_charge(&key->meter, 0))
    key->stored = algt_frozen_encode(&key->meter, scaled_by_ten(cx, key->x, key->power));
}

static sort_key read_key(algt_ctx *cx, algt_text text) {
  sort_key key = {.meter = {.cx = cx}};
  algt_literal parts;
  if (!algt_require(cx, text.size <= ALGT_FROZEN_TEXT_SIZE, ALGT_SIZE_LIMIT))
    return key;
  text = algt_trim(text);
  if (algt_scan_literal(&parts, text)) {
    read_literal_key(cx, &key, &parts);
  } else if (algt_require(cx, algt_contains(text, '^'), ALGT_BAD_TEXT)) {
    key.x = algt_frozen_formula(&key.meter, text);
    if (bits_in(key.x.num) > ALGT_FROZEN_BITS || bits_in(key.x.den) > ALGT_FROZEN_DENOMINATOR_BITS)
      key.stored = algt_frozen_encode(&key.meter, key.x);
  }
  return key;
}

/* ---- Comparing two numbers ---- */

static int sign_of_key(const sort_key *key) {
  return key->x.negative ? -1 : !algt_nat_is(key->x.num, 0);
}

/* The logarithm of the magnitude, to within 2, but for a giant part, which is taken too short. */
static int64_t rough_log2(const sort_key *key) {
  int64_t shift = bits_in_power_of_ten((int64_t)algt_magnitude(key->power));
  return bits_in(key->x.num) - bits_in(key->x.den) + (key->power < 0 ? -shift : shift);
}

static bool is_clearly_smaller(const sort_key *a, const sort_key *b) {
  return algt_bit_length(a->x.num) < ALGT_VAST && algt_bit_length(b->x.den) < ALGT_VAST &&
         rough_log2(a) + 4 <= rough_log2(b);
}

static algt_blob stored_form(sort_key *key) {
  algt_ctx *cx = key->meter.cx;
  if (key->stored.size == 0 && algt_frozen_charge(&key->meter, 0))
    return algt_blob_encode(cx, scaled_by_ten(cx, key->x, key->power));
  return key->stored;
}

static int compare_numbers(sort_key *a, sort_key *b) {
  algt_ctx *cx = a->meter.cx;
  int sign = sign_of_key(a);
  if (sign != sign_of_key(b) || sign == 0)
    return (sign > sign_of_key(b)) - (sign < sign_of_key(b));
  if (is_clearly_smaller(a, b) || is_clearly_smaller(b, a))
    return is_clearly_smaller(a, b) ? -sign : sign;
  if (!has_short_parts(a) || !has_short_parts(b))
    return algt_blob_cmp(stored_form(a), stored_form(b));

  /* The magnitudes are close, so the powers differ by no more than the parts have digits. */
  algt_rat x = scaled_by_ten(cx, a->x, a->power - b->power), y = b->x;
  return sign * algt_nat_cmp(cx, algt_nat_mul(cx, x.num, y.den), algt_nat_mul(cx, y.num, x.den));
}

/* Whether a failure says nothing about the text. */
static bool is_mishap(algt_status status) {
  return status == ALGT_NO_MEMORY || status == ALGT_STACK_LIMIT || status == ALGT_INTERRUPTED;
}

algt_status algt_text_order(const algt_host *host, int *order, algt_text a, algt_text b) {
  algt_ctx cx[2];
  algt_begin(&cx[0], host, NULL);
  algt_begin(&cx[1], host, NULL);
  sort_key x = read_key(&cx[0], a), y = read_key(&cx[1], b);
  bool are_numbers = algt_ok(&cx[0]) && algt_ok(&cx[1]);
  *order = are_numbers ? compare_numbers(&x, &y) : algt_ok(&cx[1]) - algt_ok(&cx[0]);
  if (!are_numbers && *order == 0)
    *order = algt_blob_cmp((algt_blob){(const uint8_t *)a.chars, a.size},
                           (algt_blob){(const uint8_t *)b.chars, b.size});
  algt_status failure = ALGT_OK;
  for (int i = 0; i < 2; i++) {
    algt_status status = algt_end(&cx[i]);
    if (status != ALGT_OK && (are_numbers || is_mishap(status)))
      failure = status;
  }
  return failure;
}
