-- Arithmetic on naturals, on both sides of each change of representation.
.nullvalue NULL

.print "# Small values"
SELECT algt_text(algt(0));
SELECT algt_text(algt('10/2'));
SELECT algt_text(algt(7.0));
SELECT algt_text(algt('-0'));
SELECT algt_text(algt_add(0, 0));
SELECT algt_text(algt_sub(5, 5));
SELECT algt_text(algt_mul(0, 9));
SELECT algt_text(algt_div(7, 2));
SELECT algt_text(algt_div(0, 2));
SELECT algt_text(algt_mod(7, 2));
SELECT algt_text(algt_pow(0, 0));
SELECT algt_text(algt_pow(0, 5));
SELECT algt_text(algt_pow(5, 0));
SELECT algt_text(algt_pow(3, 100));
SELECT algt_text(algt_gcd(0, 0));
SELECT algt_text(algt_gcd(0, 6));
SELECT algt_text(algt_gcd(12, 18));
SELECT algt_text(algt_lcm(0, 0));
SELECT algt_text(algt_lcm(0, 6));
SELECT algt_text(algt_lcm(6, 0));
SELECT algt_text(algt_lcm(4, 6));
SELECT algt_text(algt_exp2(0));
SELECT algt_text(algt_shl(0, 1000));
SELECT algt_text(algt_shr(5, 1000));
SELECT algt_text(algt_log2(1));
SELECT algt_text(algt_popcount(0));
SELECT algt_cmp(1, 2), algt_cmp(2, 2), algt_cmp(3, 2), typeof(algt_cmp(1, 2));
SELECT algt_int('9223372036854775807'), typeof(algt_int(1)), typeof(algt_text(1));
SELECT algt_version() GLOB '[0-9]*.[0-9]*.[0-9]*';

.print "# Around 2^63, 2^64 and 2^128"
CREATE TABLE edge(x);
INSERT INTO edge VALUES
  (9223372036854775807), ('9223372036854775808'), ('9223372036854775809'),
  ('18446744073709551615'), ('18446744073709551616'), ('18446744073709551617'),
  ('340282366920938463463374607431768211455'), ('340282366920938463463374607431768211456'),
  ('340282366920938463463374607431768211457'),
  ('106111661199647248543687855752712667991103904330482569981872649');
SELECT algt_text(algt_add(x, 1)) FROM edge;
SELECT algt_text(algt_sub(x, 1)) FROM edge;
SELECT algt_text(algt_mul(x, x)) FROM edge;
SELECT algt_text(algt_div(x, 1000003)), algt_int(algt_mod(x, 1000003)) FROM edge;
SELECT algt_int(algt_log2(x)), algt_int(algt_popcount(x)), algt_text(algt_shr(x, 61)) FROM edge;

.print "# Identities over all pairs"
INSERT INTO edge VALUES (1), (6), ('2^5000-1'), ('2^70000+2^300'), (algt_pow(7, 3000));
CREATE VIEW pair AS SELECT algt(l.x) AS a, algt(r.x) AS b FROM edge l, edge r;
SELECT sum(algt_sub(algt_add(a, b), b) = a) FROM pair;
SELECT sum(algt_div(algt_mul(a, b), b) = a) FROM pair;
SELECT sum(algt_add(algt_mul(algt_div(a, b), b), algt_mod(a, b)) = a) FROM pair;
SELECT sum(algt_mod(a, b) < b) FROM pair;
SELECT sum(algt_mul(algt_gcd(a, b), algt_lcm(a, b)) = algt_mul(a, b)) FROM pair;
SELECT sum(algt_cmp(a, b) = (a > b) - (a < b)) FROM pair;
SELECT sum(algt_shl(a, 129) = algt_mul(a, algt_exp2(129))) FROM pair;
SELECT sum(algt_pow(a, 3) = algt_mul(a, algt_mul(a, a))) FROM pair;
SELECT sum(algt(algt_text(a)) = a) FROM pair;

.print "# Results that do not exist"
SELECT algt_sub(2, 3);
SELECT algt_sub('2^200', '2^200+1');
SELECT algt_div(1, 0);
SELECT algt_mod(0, 0);
SELECT algt_log2(0);
SELECT algt_int('9223372036854775808');
