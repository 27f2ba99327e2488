-- An error names the function and the cause, changes nothing, and leaves the connection usable.
.nullvalue NULL

.print "# Functions on naturals refuse negative and fractional values"
SELECT algt(-1);
SELECT algt_exp2(-1);
SELECT algt_log2(-1);
SELECT algt_popcount(-1);
SELECT algt_text(-1);
SELECT algt_int(-1);
SELECT algt_sqrt(-1);
SELECT algt_factorial(-1);
SELECT algt_is_prime(-1);
SELECT algt_succ(-1);
SELECT algt_pred(-1);
SELECT algt_double(-1);
SELECT algt_o(-1);
SELECT algt_i(-1);
SELECT algt_left(-1);
SELECT algt_right(-1);
SELECT algt_un_s(-1);
SELECT algt_un_d(-1);
SELECT algt_un_o(-1);
SELECT algt_un_i(-1);
SELECT algt_term(-1);
SELECT algt_pack(-1);
SELECT algt_dot(-1);
SELECT cw_decode(-1);
SELECT cw_decode_signed(-1);
SELECT algt_add(-1, 1);
SELECT algt_add(1, '1/2');
SELECT algt_sub(-1, 1);
SELECT algt_sub(1, '1/2');
SELECT algt_mul(-1, 1);
SELECT algt_mul(1, '1/2');
SELECT algt_div(-1, 1);
SELECT algt_div(1, '1/2');
SELECT algt_mod(-1, 1);
SELECT algt_mod(1, '1/2');
SELECT algt_pow(-1, 1);
SELECT algt_pow(1, '1/2');
SELECT algt_gcd(-1, 1);
SELECT algt_gcd(1, '1/2');
SELECT algt_lcm(-1, 1);
SELECT algt_lcm(1, '1/2');
SELECT algt_cmp(-1, 1);
SELECT algt_cmp(1, '1/2');
SELECT algt_shl(-1, 1);
SELECT algt_shl(1, '1/2');
SELECT algt_shr(-1, 1);
SELECT algt_shr(1, '1/2');
SELECT algt_binomial(-1, 1);
SELECT algt_binomial(1, '1/2');
SELECT algt_cons(-1, 1);
SELECT algt_cons(1, '1/2');
SELECT algt_powmod(1, 1, 0.5);
SELECT algt(rat(-3, 4));

.print "# Functions on rationals refuse foreign BLOBs and malformed text"
SELECT cw_encode(x'31');
SELECT cw_encode_signed(x'31');
SELECT cw_next(x'31');
SELECT rat(x'31');
SELECT rat_neg(x'31');
SELECT rat_inv(x'31');
SELECT rat_abs(x'31');
SELECT rat_num(x'31');
SELECT rat_den(x'31');
SELECT rat_floor(x'31');
SELECT rat_ceil(x'31');
SELECT rat_trunc(x'31');
SELECT rat_sign(x'31');
SELECT rat_round(x'31');
SELECT rat_text(x'31');
SELECT rat_mixed(x'31');
SELECT rat_decimal(x'31');
SELECT rat_real(x'31');
SELECT rat_int(x'31');
SELECT rat_from_real(x'31');
SELECT rat_parse(x'31');
SELECT rat_sum(x'31');
SELECT rat_avg(x'31');
SELECT rat_product(x'31');
SELECT cw_encode('one', 1);
SELECT cw_encode(1, x'');
SELECT rat('one', 1);
SELECT rat(1, x'');
SELECT rat_add('one', 1);
SELECT rat_add(1, x'');
SELECT rat_sub('one', 1);
SELECT rat_sub(1, x'');
SELECT rat_mul('one', 1);
SELECT rat_mul(1, x'');
SELECT rat_div('one', 1);
SELECT rat_div(1, x'');
SELECT rat_mod('one', 1);
SELECT rat_mod(1, x'');
SELECT rat_pow('one', 1);
SELECT rat_pow(1, x'');
SELECT rat_cmp('one', 1);
SELECT rat_cmp(1, x'');
SELECT rat_round('one', 1);
SELECT rat_round(1, x'');
SELECT rat_approx('one', 1);
SELECT rat_approx(1, x'');
SELECT rat_decimal('one', 1);
SELECT rat_decimal(1, x'');
SELECT rat_between('one', 1);
SELECT rat_between(1, x'');

.print "# A shortcut does not skip the check"
SELECT rat_mul(0, 'x');
SELECT algt_pow('x', 0);
SELECT rat_between(NULL, 'x');
SELECT rat_floor(x'A10580FF');

.print "# The first bad argument is quoted, cut short at a whole character"
SELECT rat_add('first', 'second');
SELECT rat(replace(hex(zeroblob(1000)), '00', 'é'));
SELECT rat(zeroblob(1000));
SELECT rat('%s%n');

.print "# A failed statement changes nothing"
CREATE TABLE t(x);
INSERT INTO t VALUES (rat(2)), (rat(1)), (rat(0));
UPDATE t SET x = rat_inv(x);
INSERT INTO t VALUES (rat(5)), (rat('five'));
DELETE FROM t WHERE algt_log2(x) >= algt(0);
CREATE TABLE u AS SELECT algt_pred(x) FROM t;
SELECT group_concat(rat_text(x), ' ') FROM t;
SELECT name FROM sqlite_master;

.print "# A transaction goes on after an error or a refusal"
BEGIN;
INSERT INTO t VALUES (rat(9));
UPDATE t SET x = rat_inv(x);
UPDATE t SET x = algt_pow(x, '2^40');
COMMIT;
SELECT group_concat(rat_text(x), ' ') FROM t;
