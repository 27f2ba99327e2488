-- Cash rounding, grouped text, powers and statistics: edges, limits and errors.
.nullvalue NULL

.print "# A step mirrors at zero, and half_even takes the even multiple"
SELECT rat_decimal(rat_quantize(column1, 0.05)), rat_decimal(rat_quantize(column1, 0.05, 'half_even')),
  rat_decimal(rat_quantize(column1, 0.05, 'floor'))
FROM (VALUES (20.825), (-20.825), (20.875), (-0.01));
SELECT rat_text(rat_quantize('2^(2^100)+5', 4));
SELECT rat_quantize(1, 0);
SELECT rat_quantize(1, '-0.05');
SELECT rat_quantize(1, 1, 'nearest');

.print "# Groups"
SELECT rat_format(999.995, 2), rat_format(-999.994, 2), rat_format(-0.004, 2), rat_format(123456, 0);
SELECT rat_format(1234567, -3), rat_format('1234.56789', 5), rat_format(1234.5, 1, '.');
SELECT rat_format(1234.5, 1, '', ','), rat_format(1234.5, 1, '’', '·');
SELECT rat_format(1, 2, 'half_even');
SELECT rat_format(1, 2, 0);
SELECT rat_format(1, 2, '0');
SELECT rat_format(1, 2, char(0));
SELECT rat_format(1, 2, ',', '');
SELECT rat_format(1, 2, ',', '-');
SELECT rat_format(1, 2, ',', ',');
SELECT rat_format(1, 0.5);
SELECT rat_format(1, 1e9);

.print "# Exact powers"
SELECT rat_text(rat_pow('8/27', '-2/3')), rat_text(rat_pow(0, 0.5)), rat_text(rat_pow(-2, '6/2'));
SELECT rat_text(rat_pow(1, '1/2^(2^100)')), rat_text(rat_pow('9*2^(2^100)', 0.5));
SELECT rat_pow(-8, '1/3');
SELECT rat_pow(0, -0.5);
SELECT rat_pow(3, '1/2^(2^100)');

.print "# Exact ties and exact results are not nudged"
SELECT column1, rat_text(rat_sqrt(6.25, 0, column1)), rat_text(rat_sqrt(1.21, 1, column1)),
  rat_decimal(rat_pow(rat_pow(1.005, 365), '1/365', 2, column1)), rat_text(rat_pow(-0.5, 3, 2, column1))
FROM (VALUES ('half_up'), ('half_even'), ('half_down'), ('up'), ('down'), ('ceiling'), ('floor'));

.print "# Zero, one, and negative places"
SELECT rat_text(rat_pow(0, 0, 2)), rat_text(rat_sqrt(0, 2, 'up')), rat_text(rat_pow(1, 0.37, 2, 'up'));
SELECT rat_text(rat_sqrt(2e12, -3)), rat_text(rat_pow(10, 6.5, -2, 'down'));

.print "# Powers too near zero or one to write out"
SELECT rat_text(rat_pow(0.5, '2^(2^100)', 2)), rat_text(rat_pow(0.9, 1e15, 2, 'up'));
SELECT rat_text(rat_pow(-0.9, '10^15+1', 2, 'floor')), rat_text(rat_pow(3, '-1e8', 2));
SELECT rat_text(rat_pow(3, '1/2^(2^100)', 2, 'up')), rat_text(rat_pow(3, '-1/2^(2^100)', 2, 'down'));

.print "# Roots of giants: 2^(3/2) and 2^(1/3)"
SELECT rat_decimal(rat_pow('2^(3*2^100)', '1/2^101', 9)), rat_decimal(rat_pow('2^(2^100)-1', '1/(3*2^100)', 9));

.print "# Powers that do not exist, or cost too much"
SELECT rat_sqrt('-0.01', 2);
SELECT rat_pow(0, -1, 2);
SELECT rat_pow(2, 0.5, 0.5);
SELECT rat_pow(1.05, '1e30', 2);
SELECT rat_pow(1.05, 1000000000.5, 2);
SELECT rat_pow(1.05, 100000000.5, 2);
SELECT rat_pow(1.05, 0.3712345, 1000000);
SELECT rat_sqrt(2, 3000000);
SELECT rat_sqrt(2, 1e12);

.print "# The percentage"
CREATE TABLE t(x, p);
INSERT INTO t VALUES (1, 25), (NULL, 25.0), (5, '50/2'), (9, rat(25)), (2, '2500%'), (7, '25e0');
SELECT rat_text(rat_percentile(x, p)), rat_percentile(x, NULL) FROM t;
SELECT rat_percentile(x, '1e-30') = rat('1.00000000000000000000000000000004') FROM t;
SELECT rat_percentile(x, 100.5) FROM t;
SELECT rat_percentile(NULL, -1);
SELECT rat_percentile(x, 'half') FROM t;
SELECT rat_percentile(x, rowid) FROM t;
SELECT rat_percentile(x, rowid || 'e-30') FROM t;
SELECT rat_percentile(x, nullif(x, 1)) FROM t;
SELECT rat_percentile(x, CASE rowid WHEN 1 THEN 50 END) FROM t;

.print "# A large mean does not swamp a small variance"
SELECT rat_text(rat_var_pop(rat_add(x, '1e40'))), rat_text(rat_var_samp(rat_add(x, '1e40'))) FROM t;
