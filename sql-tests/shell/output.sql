-- Numbers as text, REAL and INTEGER.
.nullvalue NULL

.print "# Fraction, mixed number and exact decimal"
CREATE TABLE sample(x);
INSERT INTO sample VALUES
  ('0'), ('5'), ('-5'), ('1/2'), ('-3/4'), ('3/2'), ('-3/2'), ('1/6'), ('-1/3'), ('22/7'),
  ('1/99'), ('1/300'), ('1/1024'), ('100/3'), ('36893488147419103233/2');
SELECT rat_text(x), rat_mixed(x), rat_decimal(x) FROM sample;
SELECT length(rat_decimal('1/983')) - length('0.()');

.print "# Each reads back"
SELECT sum(rat(rat_text(value)) = value) FROM calkin_wilf_signed(0, 1999);
SELECT sum(rat(rat_mixed(value)) = value) FROM calkin_wilf_signed(0, 1999);
SELECT sum(rat(rat_decimal(value)) = value) FROM calkin_wilf_signed(0, 1999);
SELECT rat(rat_mixed('-2^(2^100)-1/2')) = rat('-2^(2^100)-1/2');

.print "# Fixed places, and no negative zero"
SELECT rat_decimal('5', 2);
SELECT rat_decimal('0', 3);
SELECT rat_decimal('1/2', 0);
SELECT rat_decimal('-0.004', 2);
SELECT rat_decimal('-0.4', 0);
SELECT rat_decimal('-0.005', 2);
SELECT rat_decimal('0.05', 2);
SELECT rat_decimal('999.999', 2);
SELECT rat_decimal('1/7', 50);
SELECT rat_decimal('1234', -2);
SELECT rat_decimal('4', -2);

.print "# The nearest REAL, as mantissa and power of two"
SELECT rat_real('1/10') = ieee754(3602879701896397, -55);
SELECT rat_real('-1/3') = ieee754(-6004799503160661, -54);
SELECT rat_real('2^53+1') = ieee754(1, 53);
SELECT rat_real('2^53+3') = ieee754(2251799813685249, 2);
SELECT rat_real('2^53+1+1/2^200') = ieee754(4503599627370497, 1);
SELECT rat_real('1e23') = ieee754(2980232238769531, 25);
SELECT rat_real('2^1024-2^970-1') = ieee754(9007199254740991, 971);
SELECT rat_real('1/2^1074') = ieee754(1, -1074);
SELECT rat_real('3/2^1075') = ieee754(1, -1073);
SELECT rat_real('1/2^1075+1/2^2000') = ieee754(1, -1074);
SELECT rat_real('1/2^1075') = 0, rat_real('2^1024-2^970') = 1e999, rat_real('-1e400') = -1e999;
SELECT typeof(rat_real(1));
SELECT sum(rat_real(value) = 1.0 * num / den) FROM calkin_wilf_signed(0, 1999);

.print "# INTEGER"
SELECT rat_int('6/3'), rat_int('2^63-1'), rat_int('-2^63'), typeof(rat_int(2.0));
SELECT rat_int('2^63');
SELECT rat_int('-2^63-1');
SELECT rat_int(rat(1, 2));

.print "# Limits"
SELECT rat_decimal('1/3', 2000000000);
SELECT rat_decimal('1/1000000007');
