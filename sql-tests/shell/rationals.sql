-- Arithmetic on signed fractions.
.nullvalue NULL

.print "# Lowest terms, with the sign on top"
SELECT rat_text(rat(6, 4));
SELECT rat_text(rat(6, -4));
SELECT rat_text(rat(-6, -4));
SELECT rat_text(rat(0, -4));
SELECT rat_text(rat('1/2', '3/4'));
SELECT rat_text(rat(-9223372036854775808, -1));
SELECT rat_text(rat(1, -9223372036854775808));
SELECT rat_text(rat_add(0.1, 0.2));
SELECT rat('10/2') = algt(5), rat(5.0) = rat(5), rat('-0.0') = rat(0);

.print "# Sum, difference, product, quotient, remainder, comparison"
CREATE TABLE pair(a, b);
INSERT INTO pair VALUES
  ('1/2', '1/3'), ('-1/2', '1/3'), ('1/2', '-1/3'), ('-7', '-2'), ('0', '-5/3'), ('3/4', '3/4'),
  ('3/4', '-3/4'), ('19.99', '0.07'), (9223372036854775807, 9223372036854775807),
  ('-9223372036854775808', -1), ('1/4294967296', '1/4294967297'),
  ('18446744073709551617/3', '-1/6148914691236517205');
SELECT rat_text(rat_add(a, b)), rat_text(rat_sub(a, b)), rat_text(rat_mul(a, b)),
  rat_text(rat_div(a, b)), rat_text(rat_mod(a, b)), rat_cmp(a, b) FROM pair;
SELECT sum(rat_add(a, 0) = rat(a) AND rat_sub(a, 0) = rat(a) AND rat_mul(a, 0) = rat(0)) FROM pair;

.print "# Negation, magnitude, inverse, numerator, denominator, floor, ceiling, truncation, sign"
CREATE TABLE sample(x);
INSERT INTO sample VALUES
  ('1'), ('-1'), ('1/2'), ('-1/2'), ('6/4'), ('-6/4'), ('-2/3'), ('-355/113'),
  ('-9223372036854775808'), ('-36893488147419103233/2');
SELECT rat_text(rat_neg(x)), rat_text(rat_abs(x)), rat_text(rat_inv(x)), rat_text(rat_num(x)),
  rat_text(rat_den(x)), rat_text(rat_floor(x)), rat_text(rat_ceil(x)), rat_text(rat_trunc(x)),
  rat_sign(x) FROM sample;
SELECT rat_text(rat_neg(0)), rat_text(rat_num(0)), rat_text(rat_den(0)), rat_sign(0);

.print "# Powers"
SELECT rat_text(rat_pow('0', 0));
SELECT rat_text(rat_pow('0', 3));
SELECT rat_text(rat_pow('2/3', 0));
SELECT rat_text(rat_pow('-2/3', 3));
SELECT rat_text(rat_pow('-2/3', -3));
SELECT rat_text(rat_pow('-2/3', -2));
SELECT rat_text(rat_pow('1.05', 30));
SELECT rat_text(rat_pow('-1', -9223372036854775808));

.print "# Field laws over all triples of 15 values"
CREATE TABLE few AS SELECT value AS x FROM calkin_wilf_signed(0, 10)
UNION ALL VALUES (rat('-2^63')), (rat('1/(2^64-1)')), (rat('3^90/2^130')), (rat('-5^300/7^200'));
CREATE VIEW triple AS SELECT p.x AS a, q.x AS b, r.x AS c FROM few p, few q, few r;
SELECT sum(rat_add(rat_add(a, b), c) = rat_add(a, rat_add(b, c))) FROM triple;
SELECT sum(rat_mul(a, rat_sub(b, c)) = rat_sub(rat_mul(a, b), rat_mul(a, c))) FROM triple;
SELECT sum((rat_add(a, c) < rat_add(b, c)) = (a < b)) FROM triple;

.print "# Results that do not exist"
SELECT rat(1, 0);
SELECT rat(0, 0);
SELECT rat_div('1/2', '0.0');
SELECT rat_mod(1, 0);
SELECT rat_inv(0);
SELECT rat_pow(0, -1);
SELECT rat_pow(2, '1/2');
