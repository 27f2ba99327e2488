-- NULL in any argument gives NULL.
.nullvalue NULL

.print "# One argument"
SELECT coalesce(
  algt(NULL), algt_exp2(NULL), algt_log2(NULL), algt_popcount(NULL), algt_text(NULL),
  algt_int(NULL), algt_sqrt(NULL), algt_factorial(NULL), algt_is_prime(NULL), algt_succ(NULL),
  algt_pred(NULL), algt_double(NULL), algt_o(NULL), algt_i(NULL), algt_left(NULL),
  algt_right(NULL), algt_un_s(NULL), algt_un_d(NULL), algt_un_o(NULL), algt_un_i(NULL),
  algt_term(NULL), algt_pack(NULL), algt_dot(NULL), cw_decode(NULL), cw_decode_signed(NULL),
  cw_encode(NULL), cw_encode_signed(NULL), cw_next(NULL), rat(NULL), rat_neg(NULL),
  rat_inv(NULL), rat_abs(NULL), rat_num(NULL), rat_den(NULL), rat_floor(NULL), rat_ceil(NULL),
  rat_trunc(NULL), rat_sign(NULL), rat_round(NULL), rat_text(NULL), rat_mixed(NULL),
  rat_decimal(NULL), rat_real(NULL), rat_int(NULL), rat_from_real(NULL), rat_parse(NULL),
  rat_sum(NULL), rat_avg(NULL), rat_product(NULL), algt_from_term(NULL), algt_unpack(NULL),
  rat_try(NULL));

.print "# Two arguments"
SELECT coalesce(
  algt_add(NULL, 1), algt_sub(NULL, 1), algt_mul(NULL, 1), algt_div(NULL, 1), algt_mod(NULL, 1),
  algt_pow(NULL, 1), algt_gcd(NULL, 1), algt_lcm(NULL, 1), algt_cmp(NULL, 1), algt_shl(NULL, 1),
  algt_shr(NULL, 1), algt_binomial(NULL, 1), algt_cons(NULL, 1), cw_encode(NULL, 1),
  rat(NULL, 1), rat_add(NULL, 1), rat_sub(NULL, 1), rat_mul(NULL, 1), rat_div(NULL, 1),
  rat_mod(NULL, 1), rat_pow(NULL, 1), rat_cmp(NULL, 1), rat_round(NULL, 1), rat_approx(NULL, 1),
  rat_decimal(NULL, 1));
SELECT coalesce(
  algt_add(1, NULL), algt_sub(1, NULL), algt_mul(1, NULL), algt_div(1, NULL), algt_mod(1, NULL),
  algt_pow(1, NULL), algt_gcd(1, NULL), algt_lcm(1, NULL), algt_cmp(1, NULL), algt_shl(1, NULL),
  algt_shr(1, NULL), algt_binomial(1, NULL), algt_cons(1, NULL), cw_encode(1, NULL),
  rat(1, NULL), rat_add(1, NULL), rat_sub(1, NULL), rat_mul(1, NULL), rat_div(1, NULL),
  rat_mod(1, NULL), rat_pow(1, NULL), rat_cmp(1, NULL), rat_round(1, NULL), rat_approx(1, NULL),
  rat_decimal(1, NULL), algt_term(1, NULL), rat_from_real(1, NULL), rat_parse(1, NULL));

.print "# Three arguments"
SELECT coalesce(
  algt_powmod(NULL, 1, 1), algt_powmod(1, NULL, 1), algt_powmod(1, 1, NULL),
  rat_round(NULL, 1, 'up'), rat_round(1, NULL, 'up'), rat_round(1, 1, NULL),
  rat_decimal(NULL, 1, 'up'), rat_decimal(1, NULL, 'up'), rat_decimal(1, 1, NULL));

.print "# Money, statistics and integers"
SELECT coalesce(
  rat_quantize(NULL, 1), rat_quantize(1, NULL), rat_quantize(1, 1, NULL), rat_format(NULL, 1),
  rat_format(1, NULL), rat_format(1, 1, NULL), rat_format(1, 1, ',', NULL), rat_pow(1, 1, NULL),
  rat_pow(1, 1, 1, NULL), rat_sqrt(NULL, 1), rat_sqrt(1, NULL), rat_var_pop(NULL),
  rat_var_samp(NULL), rat_median(NULL), rat_percentile(NULL, 1), rat_percentile(1, NULL));
SELECT coalesce(
  algt_and(NULL, 1), algt_or(1, NULL), algt_xor(NULL, 1), algt_bit(1, NULL), algt_root(1, NULL),
  algt_next_prime(NULL), algt_jacobi(1, NULL), algt_modinv(NULL, 2), algt_text(1, NULL),
  algt(NULL, 2), algt_to_bytes(1, NULL), algt_to_bytes(1, 1, NULL), algt_from_bytes(NULL),
  algt_from_bytes(x'01', NULL));

.print "# NULL comes before any fault in the other argument"
SELECT coalesce(
  rat_div(NULL, 0), rat_add('junk', NULL), algt_sub(NULL, -1));

.print "# Tables have no rows"
SELECT count(*) FROM calkin_wilf(NULL);
SELECT count(*) FROM calkin_wilf(0, NULL);
SELECT count(*) FROM calkin_wilf_signed(NULL, 5);
SELECT count(*) FROM rat_series(NULL, 1);
SELECT count(*) FROM rat_series(0, NULL);
SELECT count(*) FROM rat_series(0, 1, NULL);
SELECT count(*) FROM farey(NULL);
SELECT count(*) FROM rat_convergents(NULL);
