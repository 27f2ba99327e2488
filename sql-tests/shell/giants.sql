-- Numbers far too large to write out: work follows the size of the tree.
.nullvalue NULL
CREATE TABLE tower AS
WITH RECURSIVE t(height, x) AS (
  SELECT 1, algt(2) UNION ALL SELECT height + 1, algt_exp2(x) FROM t WHERE height < 100)
SELECT * FROM t;
CREATE TABLE named AS SELECT algt('2^136279841-1') AS mersenne, algt('2^(2^100)+1') AS fermat,
  (SELECT x FROM tower WHERE height = 100) AS tower, (SELECT x FROM tower WHERE height = 99) AS t99;
CREATE TABLE giant AS SELECT 'mersenne' AS name, mersenne AS x FROM named
UNION ALL SELECT 'fermat', fermat FROM named UNION ALL SELECT 'tower', tower FROM named;
CREATE VIEW pair AS SELECT l.x AS a, r.x AS b FROM giant l, giant r;

.print "# Text and size"
SELECT algt_text(mersenne), algt_text(fermat) FROM named;
SELECT algt_text('3*2^(2^200)+1'), rat_text('-2^136279841+1'), rat_text(rat_inv('2^136279841-1'));
SELECT length(algt_text('2^65535')), algt_text('2^65536');
SELECT sum(algt(algt_text(x)) = x) FROM giant;
SELECT sum(length(x) < 1500) FROM giant;
SELECT algt_from_term(algt_term(tower)) = tower FROM named;
SELECT algt_unpack(algt_pack(fermat)) = fermat FROM named;
SELECT algt(substr(replace(hex(zeroblob(100)), '00', '^2'), 2)) = tower FROM named;

.print "# Order"
SELECT name FROM giant ORDER BY x;
SELECT sum(height = place) FROM (SELECT height, row_number() OVER (ORDER BY x) AS place FROM tower);
SELECT sum(algt_cmp(a, b) = (a > b) - (a < b)) FROM pair;
SELECT sum(rat_cmp(rat_neg(a), rat_neg(b)) = algt_cmp(b, a)) FROM pair;
SELECT sum(rat_cmp(rat_inv(a), rat_inv(b)) = algt_cmp(b, a)) FROM pair;
SELECT sum(algt_pred(x) < x AND x < algt_succ(x)) FROM giant;

.print "# Sums and products"
SELECT algt_text(algt_add(mersenne, 1)), algt_text(algt_sub(fermat, 2)) FROM named;
SELECT algt_text(algt_mul(mersenne, mersenne)) FROM named;
SELECT algt_mul(fermat, algt_sub(fermat, 2)) = algt('2^(2^101)-1') FROM named;
SELECT algt_mul(tower, tower) = algt_exp2(algt_double(t99)) FROM named;
SELECT sum(algt_sub(algt_add(a, b), b) = a) FROM pair;
SELECT sum(algt_mul(a, b) = algt_mul(b, a)) FROM pair;
SELECT sum(algt_mul(a, algt_succ(b)) = algt_add(algt_mul(a, b), a)) FROM pair;

.print "# Shifts, logarithms and bit counts"
SELECT sum(algt_shr(algt_shl(a, b), b) = a) FROM pair;
SELECT sum(algt_shl(a, b) = algt_mul(a, algt_exp2(b))) FROM pair;
SELECT sum(algt_shr(a, algt_succ(algt_log2(a))) = algt(0)) FROM pair;
SELECT algt_text(algt_log2(mersenne)), algt_text(algt_log2(fermat)), algt_log2(tower) = t99 FROM named;
SELECT algt_text(algt_popcount(x)) FROM giant;
SELECT algt_popcount(algt_pred(tower)) = t99 FROM named;
SELECT sum(algt_log2(algt_exp2(x)) = x) FROM giant;

.print "# Constructors and extractors"
SELECT sum(algt_un_s(algt_succ(x)) = x) FROM giant;
SELECT sum(algt_succ(algt_pred(x)) = x) FROM giant;
SELECT sum(algt_un_d(algt_double(x)) = x) FROM giant;
SELECT sum(algt_un_o(algt_o(x)) = x) FROM giant;
SELECT sum(algt_un_i(algt_i(x)) = x) FROM giant;
SELECT sum(algt_cons(algt_left(x), algt_right(x)) = x) FROM giant;
SELECT sum(algt_left(algt_cons(a, b)) = a AND algt_right(algt_cons(a, b)) = b) FROM pair;
SELECT algt_un_d(x) IS NULL, algt_un_o(x) IS NULL, algt_un_i(x) IS NULL FROM giant;

.print "# Powers"
SELECT sum(algt_pow(8, x) = algt_exp2(algt_mul(3, x))) FROM giant;
SELECT sum(algt_pow(x, 3) = algt_mul(x, algt_mul(x, x))) FROM giant;
SELECT sum(algt_pow(1, x) = algt(1) AND algt_pow(0, x) = algt(0) AND algt_pow(x, 0) = algt(1)) FROM giant;
SELECT algt_pow(tower, tower) = algt_exp2(algt_mul(t99, tower)) FROM named;
SELECT rat_text(rat_pow(-1, x)) FROM giant;

.print "# Division"
SELECT algt_text(algt_mod(x, 1024)) FROM giant;
SELECT sum(algt_div(x, 1024) = algt_shr(x, 10)) FROM giant;
SELECT algt_mod(algt_add(tower, mersenne), t99) = mersenne FROM named;
SELECT algt_div(fermat, algt_succ(mersenne)) = algt('2^(2^100-136279841)') FROM named;
SELECT sum(algt_div(algt_mul(a, b), b) = a) FROM pair;
SELECT sum(algt_mod(algt_add(algt_mul(a, b), 12345), b) = algt(12345)) FROM pair;

.print "# Common divisors and multiples"
SELECT sum(algt_gcd(algt_mul(a, b), b) = b) FROM pair;
SELECT sum(algt_lcm(algt_mul(a, b), b) = algt_mul(a, b)) FROM pair;
SELECT sum(algt_gcd(x, algt_succ(x)) = algt(1)) FROM giant;
SELECT sum(algt_gcd(algt_mul(x, 6), algt_mul(x, 10)) = algt_double(x)) FROM giant;
SELECT sum(algt_lcm(x, algt_succ(x)) = algt_mul(x, algt_succ(x))) FROM giant;
SELECT algt_gcd(tower, t99) = t99 FROM named;
SELECT algt_gcd(tower, mersenne) = algt(1) FROM named;
SELECT algt_gcd(fermat, tower) = algt(1) FROM named;
SELECT algt_gcd('2^(3*2^100)-1', '2^(2*2^100)-1') = algt('2^(2^100)-1');

.print "# Remainders and divisors of 64 bits"
CREATE TABLE modulus(m);
INSERT INTO modulus VALUES
  (1), (3), (10000000000), ('10000000000000000000'), (9223372036854775783),
  ('18446744073709551557'), ('18446744073709551615'), ('18446743979220271189');
SELECT algt_text(algt_mod(mersenne, m)), algt_text(algt_mod(fermat, m)),
  algt_text(algt_mod(tower, m)) FROM named, modulus;
SELECT algt_text(algt_gcd(algt_sub(mersenne, 1), m)), algt_text(algt_gcd(m, algt_sub(fermat, 2))),
  algt_text(algt_gcd(algt_pred(tower), m)) FROM named, modulus;

.print "# As rationals"
SELECT sum(rat_abs(rat_neg(x)) = x AND rat_neg(x) < rat(0)) FROM giant;
SELECT sum(rat_inv(rat_inv(x)) = x) FROM giant;
SELECT sum(rat_floor(x) = x AND rat_floor(rat_inv(x)) = rat(0)) FROM giant;
SELECT sum(rat_floor(rat_neg(rat_inv(x))) = rat(-1)) FROM giant;
SELECT sum(rat_num(rat_neg(x)) = rat_neg(x) AND rat_den(x) = rat(1)) FROM giant;
SELECT sum(rat_num(rat_inv(x)) = rat(1) AND rat_den(rat_inv(x)) = x) FROM giant;
SELECT sum(rat(rat_text(rat_neg(rat_inv(x)))) = rat_neg(rat_inv(x))) FROM giant;
SELECT sum(rat_real(x) = 1e999 AND rat_real(rat_inv(x)) = 0) FROM giant;
SELECT sum(rat_add(rat_neg(a), b) = rat_neg(rat_sub(a, b))) FROM pair;
SELECT sum(rat_sub(rat_neg(a), b) = rat_neg(algt_add(a, b))) FROM pair;
SELECT sum(rat_mul(rat_neg(a), b) = rat_neg(algt_mul(a, b))) FROM pair;
SELECT sum(rat_mul(rat_neg(a), rat_neg(b)) = algt_mul(a, b)) FROM pair;
SELECT rat_sum(x) = algt_add(mersenne, algt_add(fermat, tower)) FROM giant, named;
SELECT rat_text(rat_sum(x))
FROM (SELECT x FROM tower UNION ALL SELECT 7 UNION ALL SELECT rat_neg(x) FROM tower);

.print "# Calkin-Wilf indexes"
CREATE TABLE tiny AS SELECT cw_encode('1/1000000000000000000000') AS n;
SELECT length(n) < 32, n = algt('2^(10^21-1)-1'), rat_text(cw_decode(n)) FROM tiny;
SELECT sum(cw_encode(cw_decode(x)) = x) FROM giant;
SELECT sum(cw_decode(cw_encode(x)) = x) FROM giant;
SELECT sum(cw_encode(x) = algt_sub(algt_exp2(x), 2)) FROM giant;
SELECT sum(cw_encode_signed(cw_decode_signed(x)) = x) FROM giant;
SELECT rat_text(cw_decode(mersenne)) FROM named;

.print "# What has no small form is refused"
SELECT algt_div('2^(2^100)', 3);
SELECT algt_pow(3, '2^100');
SELECT algt_pow(10, 10000000000);
SELECT algt_sqrt('2^(2^100+1)');
SELECT algt_factorial('2^(2^100)');
SELECT rat_decimal('2^(2^100)');
SELECT rat('1e99999999999');
SELECT rat_pow('1/3', 10000000);
SELECT algt_int('2^(2^100)');
WITH RECURSIVE t(x) AS (SELECT 2 UNION ALL SELECT algt_exp2(x) FROM t LIMIT 1000)
SELECT count(x) FROM t;
