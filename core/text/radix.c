/* Very long numbers are split in halves, so that the host can interrupt. */
#include "text/radix.h"

#include "natural/dense.h"
#include "text/scan.h"

enum {
  MAX_UNSPLIT_LIMBS = 1 << 17,
  SAMPLE_DIGITS = 24, /* any base to this power is a word, and to half of it a limb */
};

/* The bits in that many digits: a little over, or a little under. */
static uint64_t estimate_bits(size_t count, unsigned base, bool over) {
  uint64_t cube = (uint64_t)base * base * base, half = cube * cube * cube * cube;
  algt_word power = (algt_word)half * half;
  return (uint64_t)count * (algt_word_bits(power) - !over) / SAMPLE_DIGITS + over;
}

/* Converting then takes linear time, and no memory. */
static bool is_binary_base(unsigned base) {
  return (base & (base - 1)) == 0;
}

static bool should_split(size_t limbs, unsigned base) {
  return limbs > MAX_UNSPLIT_LIMBS && !is_binary_base(base);
}

static bool afford_conversion(algt_ctx *cx, size_t limbs, unsigned base) {
  algt_price price = algt_call_price(cx, ALGT_GMP_DIGITS, limbs);
  /* The length of a text bounds the time, so that is not counted, and no loop takes it for work. */
  return is_binary_base(base) ||
         (algt_tick(cx, price.time) && algt_afford(cx, (algt_price){.memory = price.memory}));
}

/* Writes `z` with zeros in front to make `count` digits, and uses the two bytes after those. */
static void write_digits(algt_ctx *cx, char *digits, size_t count, mpz_srcptr z, unsigned base) {
  if (!afford_conversion(cx, mpz_size(z), base))
    return;
  if (!should_split(mpz_size(z), base)) {
    size_t used = strlen(mpz_get_str(digits, (int)base, z));
    memmove(digits + count - used, digits, used);
    memset(digits, '0', count - used);
    return;
  }
  mpz_t high, low;
  mpz_inits(high, low, NULL);
  mpz_ui_pow_ui(low, base, algt_ui(count / 2));
  mpz_tdiv_qr(high, low, z, low);
  write_digits(cx, digits, count - count / 2, high, base);
  write_digits(cx, digits + count - count / 2, count / 2, low, base);
  mpz_clears(high, low, NULL);
}

algt_text algt_scratch_digits(algt_ctx *cx, algt_nat a, unsigned base) {
  algt_dense dense;
  algt_to_dense(cx, &dense, a);
  size_t count = mpz_sizeinbase(algt_dense_mpz(&dense), (int)base); /* exact, or one too many */
  char *digits = algt_alloc(cx, count + 2);
  if (digits)
    write_digits(cx, digits, count, algt_dense_mpz(&dense), base);
  if (!digits || !algt_ok(cx))
    return (algt_text){"", 0};
  bool has_spare = count > 1 && digits[0] == '0';
  return (algt_text){digits + has_spare, count - has_spare};
}

algt_text algt_nat_print_in_base(algt_ctx *cx, algt_nat a, unsigned base) {
  uint64_t least = algt_bit_length(a) * SAMPLE_DIGITS / estimate_bits(SAMPLE_DIGITS, base, true);
  if (!algt_is_giant(cx, a) && !algt_expect_length(cx, least))
    return (algt_text){"", 0};
  return algt_scratch_digits(cx, a, base);
}

static size_t limbs_for_digits(size_t count, unsigned base) {
  return (size_t)(estimate_bits(count, base, true) / 64 + 2);
}

static void read_in_halves(algt_ctx *cx, mpz_ptr z, const uint8_t *values, size_t count,
                           unsigned base) {
  size_t room = limbs_for_digits(count, base);
  if (!should_split(room, base)) {
    if (afford_conversion(cx, room, base))
      mpz_limbs_finish(
          z, (mp_size_t)mpn_set_str(mpz_limbs_write(z, (mp_size_t)room), values, count, (int)base));
    return;
  }
  mpz_t high, power;
  mpz_inits(high, power, NULL);
  read_in_halves(cx, high, values, count - count / 2, base);
  read_in_halves(cx, z, values + count - count / 2, count / 2, base);
  if (afford_conversion(cx, room, base)) {
    mpz_ui_pow_ui(power, base, algt_ui(count / 2));
    mpz_addmul(z, high, power);
  }
  mpz_clears(high, power, NULL);
}

algt_nat algt_nat_from_digits(algt_ctx *cx, algt_text digits, unsigned base) {
  while (algt_take(&digits, '0') || algt_take(&digits, '_'))
    continue;
  size_t count = algt_count_digits(digits);
  if (count == 0 || !algt_require(cx, estimate_bits(count - 1, base, false) < cx->budget->max_bits,
                                  ALGT_INTEGER_LIMIT))
    return ALGT_ZERO;
  uint8_t *values = algt_alloc(cx, count);
  if (!values)
    return ALGT_ZERO;
  for (size_t i = 0, filled = 0; i < digits.size; i++) {
    if (digits.chars[i] != '_')
      values[filled++] = (uint8_t)algt_digit_value(digits.chars[i]);
  }
  size_t room = limbs_for_digits(count, base);
  if (should_split(room, base)) {
    mpz_t z;
    mpz_init(z);
    read_in_halves(cx, z, values, count, base);
    return algt_nat_take_mpz(cx, z);
  }
  mp_limb_t *limbs = algt_alloc_limbs(cx, room);
  if (!limbs || !afford_conversion(cx, room, base))
    return ALGT_ZERO;
  return algt_nat_from_limbs(cx, limbs, (size_t)mpn_set_str(limbs, values, count, (int)base));
}

algt_nat algt_nat_parse_in_base(algt_ctx *cx, algt_text text, unsigned base) {
  if (!algt_require(cx, text.size <= ALGT_MAX_SIZE, ALGT_SIZE_LIMIT))
    return ALGT_ZERO;
  algt_text rest = text = algt_trim(text);
  if (base == 16 && algt_take(&rest, '0') && (algt_take(&rest, 'x') || algt_take(&rest, 'X')))
    text = rest;
  algt_text digits = algt_take_digits(&text, base);
  algt_require(cx, digits.size > 0 && text.size == 0, ALGT_BAD_DIGITS);
  return algt_nat_from_digits(cx, digits, base);
}
