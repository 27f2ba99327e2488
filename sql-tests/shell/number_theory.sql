-- Roots, modular powers, factorials, binomials and primes.
.nullvalue NULL

.print "# Square roots round down"
CREATE TABLE radicand(x);
INSERT INTO radicand VALUES
  (0), (1), (2), (3), (4), (4503599761588224), ('18446744065119617024'), ('18446744073709551615'),
  ('18446744073709551616'), ('340282366920938463426481119284349108224'),
  ('340282366920938463463374607431768211455'), ('340282366920938463463374607431768211456'),
  ('20000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000');
SELECT algt_text(algt_sqrt(x)) FROM radicand;

.print "# Modular powers"
SELECT algt_text(algt_powmod(4, 13, 497));
SELECT algt_text(algt_powmod(0, 0, 7));
SELECT algt_text(algt_powmod(5, 0, 1));
SELECT algt_text(algt_powmod(0, 5, 7));
SELECT algt_text(algt_powmod(10, 3, 1000));
SELECT algt_text(algt_powmod('18446744073709551615', '18446744073709551615', '18446744073709551557'));
SELECT algt_text(algt_powmod(3, '170141183460469231731687303715884105728', '340282366920938463463374607431768211456'));
SELECT algt_text(algt_powmod(7, '1000000000000000000000000000000', '10000000000000000000000000000000000000001'));
SELECT algt_text(algt_powmod(3, '2^521-2', '2^521-1'));
SELECT algt_powmod(2, 3, 0);

.print "# Factorials"
SELECT algt_text(algt_factorial(0));
SELECT algt_text(algt_factorial(1));
SELECT algt_text(algt_factorial(20));
SELECT algt_text(algt_factorial(21));
SELECT algt_text(algt_factorial(34));
SELECT algt_text(algt_factorial(35));
SELECT length(t), substr(t, 1, 20), length(t) - length(rtrim(t, '0'))
FROM (SELECT algt_text(algt_factorial(100000)) AS t LIMIT 1);

.print "# Binomials"
SELECT algt_text(algt_binomial(0, 0));
SELECT algt_text(algt_binomial(5, 0));
SELECT algt_text(algt_binomial(5, 5));
SELECT algt_text(algt_binomial(5, 6));
SELECT algt_text(algt_binomial(52, 5));
SELECT algt_text(algt_binomial(67, 33));
SELECT algt_text(algt_binomial(68, 34));
SELECT algt_text(algt_binomial(200, 100));
SELECT algt_text(algt_binomial('18446744073709551616', 2));
SELECT algt_text(algt_binomial('18446744073709551616', '18446744073709551615'));
SELECT algt_text(algt_binomial(5, '1180591620717411303424'));
SELECT rat_sum(algt_binomial(300, value)) = algt_exp2(300) FROM generate_series(0, 300);

.print "# Primes"
SELECT group_concat(value, ' ') FROM generate_series(0, 50) WHERE algt_is_prime(value);
SELECT sum(algt_is_prime(value)) FROM generate_series(0, 100000);
SELECT group_concat(value, ' ') FROM generate_series(0, 700)
WHERE algt_is_prime(algt_pred(algt_exp2(value)));
SELECT algt_is_prime('2^64-59'), algt_is_prime('2^64+13'), algt_is_prime('2^128+1');

.print "# Carmichael numbers and strong pseudoprimes are composite"
CREATE TABLE impostor(x);
INSERT INTO impostor VALUES
  (561), (41041), (2047), (1373653), (25326001), (3215031751), (341550071728321),
  (3825123056546413051), ('318665857834031151167461'), ('3317044064679887385961981');
SELECT count(*), sum(algt_is_prime(x)) FROM impostor;

.print "# Limits"
SELECT algt_factorial(10000000000);
SELECT algt_binomial(10000000000, 5000000000);
SELECT algt_is_prime('2^136279841-1');
