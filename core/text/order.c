#include "text/order.h"

#include "stored/stored.h"
#include "text/order_limits.h"

enum {
  MAX_KEY_SIZE = (64 << 20) + 64,
  MAX_KEY_EXPONENT = 28903923, /* of ten: the last whose odd part is within the limit */
  SHORT_PART_BITS = 1 << 20,   /* parts this long can be multiplied with no thought of any limit */
};

/* The length of 10^exponent, exactly as far as the limit. The constant is 2^62 log2(10). */
static int64_t bits_in_power_of_ten(int64_t exponent) {
  return (int64_t)((algt_word)(uint64_t)exponent * UINT64_C(0xD49A784BCD1B8AFE) >> 62) + 1;
}

static int64_t bits_in(algt_nat a) {
  return (int64_t)algt_bit_length(a);
}

static bool has_short_parts(const algt_sort_key *key) {
  return bits_in(key->x.num) <= SHORT_PART_BITS && bits_in(key->x.den) <= SHORT_PART_BITS;
}

static algt_rat scaled_by_ten(algt_ctx *cx, algt_rat x, int64_t power) {
  return algt_rat_scale(cx, x, algt_rat_integer(power < 0, algt_nat_of(algt_magnitude(power))));
}

/* ---- What counts as a number ---- */

/* Whether a * 10^power, which is too long to write out, fits without its trailing zeros: as the
** limbs of the two factors, and as those of a product that has `bits`. */
static bool product_fits(algt_ctx *cx, algt_nat a, int64_t power, int64_t bits) {
  int64_t limbs = (int64_t)cx->budget->max_bits / 64;
  int64_t zeros = (int64_t)algt_trailing_zeros(cx, a).word;
  int64_t power_limbs = bits_in_power_of_ten(power) / 64 - power / 64;
  return (bits_in(a) + 63) / 64 - zeros / 64 + power_limbs <= limbs &&
         bits / 64 - (zeros + power) / 64 < limbs;
}

typedef enum { FITS, TOO_LONG, TOO_CLOSE_TO_TELL } verdict;

/* Judges x * 10^power without computing it. A product's length may be one less than the sum. */
static verdict judge_by_lengths(algt_ctx *cx, const algt_sort_key *key) {
  algt_rat x = key->x;
  int64_t max_bits = (int64_t)cx->budget->max_bits,
          max_den_bits = (int64_t)cx->budget->max_denominator_bits;
  int64_t shift = key->power ? bits_in_power_of_ten((int64_t)algt_magnitude(key->power)) : 0;
  int64_t num_bits = bits_in(x.num) + (key->power > 0 ? shift : 0);
  int64_t den_bits = bits_in(x.den) + (key->power < 0 ? shift : 0);
  if (bits_in(x.num) > max_bits || den_bits > max_bits || den_bits - num_bits > max_den_bits + 4)
    return TOO_LONG;
  if (num_bits <= max_bits)
    return den_bits <= max_den_bits ? FITS : TOO_CLOSE_TO_TELL;
  if (!product_fits(cx, x.num, key->power, num_bits - 1))
    return TOO_LONG;
  if (algt_nat_is(x.den, 1))
    return product_fits(cx, x.num, key->power, num_bits) ? FITS : TOO_CLOSE_TO_TELL;

  /* A repeating decimal. Its floor repeats too and has no trailing zeros to leave out, so it must
  ** fit as it is, unless a period of all zeros or nines makes the number an integer. */
  bool may_fit =
      num_bits - den_bits <= max_bits + 2 || algt_nat_is(algt_nat_mod(cx, x.num, x.den), 0);
  return may_fit ? TOO_CLOSE_TO_TELL : TOO_LONG;
}

static void read_literal_key(algt_ctx *cx, algt_sort_key *key, const algt_literal *parts) {
  algt_int power;
  key->x = algt_literal_mantissa(cx, &power, parts);
  if (algt_nat_is(key->x.num, 0) ||
      !algt_require(cx, algt_nat_below(power.magnitude, MAX_KEY_EXPONENT + 1), ALGT_INTEGER_LIMIT))
    return;
  key->power = (power.negative ? -1 : 1) * (int64_t)power.magnitude.word;
  verdict size = judge_by_lengths(cx, key);
  if (algt_require(cx, size != TOO_LONG, ALGT_INTEGER_LIMIT) && size == TOO_CLOSE_TO_TELL) {
    algt_renew(cx);
    algt_key_store(key, scaled_by_ten(cx, key->x, key->power));
  }
}

static void read_key(algt_sort_key *key, algt_text text) {
  algt_ctx *cx = &key->cx;
  algt_literal parts;
  if (!algt_require(cx, text.size <= MAX_KEY_SIZE, ALGT_SIZE_LIMIT))
    return;
  text = algt_trim(text);
  if (algt_scan_literal(&parts, text)) {
    read_literal_key(cx, key, &parts);
  } else if (algt_require(cx, algt_contains(text, '^'), ALGT_BAD_TEXT)) {
    algt_key_calculate(key, text);
    if (algt_is_giant(cx, key->x.num) ||
        algt_bit_length(key->x.den) > cx->budget->max_denominator_bits)
      algt_key_store(key, key->x);
  }
}

/* ---- Comparing two numbers ---- */

static int sign_of_key(const algt_sort_key *key) {
  return key->x.negative ? -1 : !algt_nat_is(key->x.num, 0);
}

/* The logarithm of the magnitude, to within 2, but for a giant part, which is taken too short. */
static int64_t rough_log2(const algt_sort_key *key) {
  int64_t shift = bits_in_power_of_ten((int64_t)algt_magnitude(key->power));
  return bits_in(key->x.num) - bits_in(key->x.den) + (key->power < 0 ? -shift : shift);
}

static bool is_clearly_smaller(const algt_sort_key *a, const algt_sort_key *b) {
  return algt_bit_length(a->x.num) < ALGT_VAST && algt_bit_length(b->x.den) < ALGT_VAST &&
         rough_log2(a) + 4 <= rough_log2(b);
}

static algt_blob stored_form(algt_sort_key *key) {
  if (key->stored.size > 0)
    return key->stored;
  algt_renew(&key->cx);
  return algt_blob_encode(&key->cx, scaled_by_ten(&key->cx, key->x, key->power));
}

static int compare_numbers(algt_sort_key *a, algt_sort_key *b) {
  algt_ctx *cx = &a->cx;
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
  return status == ALGT_NO_MEMORY || status == ALGT_STACK_LIMIT;
}

algt_status algt_text_order(const algt_host *host, int *order, const algt_text texts[2]) {
  algt_sort_key keys[2];
  algt_status read[2], failure = ALGT_OK;
  for (int i = 0; i < 2; i++) {
    memset(&keys[i].x, 0, sizeof keys[i] - offsetof(algt_sort_key, x));
    algt_begin(&keys[i].cx, host, NULL);
    read_key(&keys[i], texts[i]);
    read[i] = algt_ok(&keys[i].cx) ? ALGT_OK : algt_end(&keys[i].cx);
  }
  bool are_numbers = read[0] == ALGT_OK && read[1] == ALGT_OK;
  *order = are_numbers ? compare_numbers(&keys[0], &keys[1])
                       : (read[1] == ALGT_OK) - (read[0] == ALGT_OK);
  for (int i = 0; i < 2; i++) {
    algt_status status = algt_end(&keys[i].cx);
    if (status != ALGT_OK && (are_numbers || is_mishap(status)))
      failure = status;
  }
  if (failure != ALGT_OK || (!are_numbers && *order == 0))
    *order = algt_blob_cmp((algt_blob){(const uint8_t *)texts[0].chars, texts[0].size},
                           (algt_blob){(const uint8_t *)texts[1].chars, texts[1].size});
  return failure;
}
