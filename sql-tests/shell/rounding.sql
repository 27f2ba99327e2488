-- Rounding as in Python's decimal, and approximation as in its limit_denominator.
.nullvalue NULL
CREATE TABLE sample(x);
INSERT INTO sample VALUES
  ('5.5'), ('2.5'), ('1.6'), ('1.1'), ('1'), ('0.5'), ('0'), ('-0.4'), ('-0.5'), ('-1'), ('-1.1'),
  ('-1.6'), ('-2.5'), ('-5.5'), ('18446744073709551616.5');
CREATE TABLE mode(name);
INSERT INTO mode VALUES
  ('half_up'), ('half_even'), ('half_down'), ('up'), ('down'), ('ceiling'), ('floor');

.print "# To integers: half_up, half_even, half_down, up, down, ceiling, floor"
SELECT x, (SELECT group_concat(rat_text(rat_round(x, 0, name)), ' ') FROM mode) FROM sample;

.print "# To places, in the same modes"
CREATE TABLE placed(x, places);
INSERT INTO placed VALUES
  ('34.775', 2), ('-34.785', 2), ('-0.001', 2), ('9.995', 2), ('2/3', 4), ('1250', -2),
  ('-1350', -2), ('49', -2), ('1/8', 5);
SELECT x, (SELECT group_concat(rat_decimal(x, places, name), ' ') FROM mode) FROM placed;
SELECT sum(rat_round(x, places, name) = rat(rat_decimal(x, places, name))) FROM placed, mode;

.print "# Ties go away from zero by default, also for a REAL stored just under the tie"
SELECT rat_decimal(rat_round(2.5));
SELECT rat_decimal(rat_round(-2.5));
SELECT rat_decimal(rat_round(34.775, 2));
SELECT rat_decimal(rat_round(1.005, 2));
SELECT rat_decimal(rat_round(2.675, 2));
SELECT rat_decimal(rat_round('1/3', 40));

.print "# The nearest fraction with a bounded denominator"
CREATE TABLE target(x, max_den);
INSERT INTO target VALUES
  ('3.141592653589793', 1), ('3.141592653589793', 7), ('3.141592653589793', 56),
  ('3.141592653589793', 57), ('3.141592653589793', 100), ('3.141592653589793', 113),
  ('3.141592653589793', 16603), ('3.141592653589793', 16604), ('-3.141592653589793', 100),
  ('1/2', 1), ('-1/2', 1), ('3/2', 1), ('5/12', 3), ('-5/12', 3), ('3/7', 7), ('0', 5),
  ('0.001', 499), ('0.001', 500), ('0.001', 501),
  ('515377520732011331036461129765621272702107522001/365375409332725729550921208179070754913983135744', '10000000000000000000000');
SELECT rat_text(rat_approx(x, max_den)) FROM target;

.print "# Bad arguments"
SELECT rat_round(1, 0, 'nearest');
SELECT rat_decimal(1, 0, '');
SELECT rat_round(1, 0, 1);
SELECT rat_round(1, 0.5);
SELECT rat_round(1, 'half_even');
SELECT rat_approx('1/3', 0);
SELECT rat_approx('1/3', -1);
