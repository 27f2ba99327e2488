-- rat_sum, rat_avg and rat_product.
.nullvalue NULL

.print "# By group"
CREATE TABLE item(kind, x);
INSERT INTO item VALUES
  ('cents', '0.10'), ('cents', '0.20'), ('cents', '19.99'), ('cancelling', '1/3'),
  ('cancelling', '-1/3'), ('mixed types', 2), ('mixed types', 0.5), ('mixed types', '1/3'),
  ('mixed types', rat(-3, 4)), ('nulls', NULL), ('nulls', 3), ('nulls', NULL), ('nulls', 4),
  ('only nulls', NULL), ('only nulls', NULL), ('overflow', 9223372036854775807),
  ('overflow', 9223372036854775807), ('overflow', 2), ('underflow', '-9223372036854775808'),
  ('underflow', '-9223372036854775808'), ('underflow', -1), ('zero', 5), ('zero', 0),
  ('zero', '1/7');
SELECT kind, rat_text(rat_sum(x)), rat_text(rat_avg(x)), rat_text(rat_product(x))
FROM item GROUP BY kind ORDER BY kind;

.print "# No rows"
SELECT rat_text(rat_sum(x)), rat_text(rat_avg(x)), rat_text(rat_product(x)) FROM item WHERE 0;

.print "# DISTINCT, FILTER and the built-in aggregates"
SELECT rat_text(rat_sum(DISTINCT rat(column1))) FROM (VALUES ('1/2'), (0.5), ('2/4'), (3));
SELECT rat_text(rat_sum(x) FILTER (WHERE kind = 'cents')) FROM item;
SELECT rat_text(min(rat(x))), rat_text(max(rat(x))), count(rat(x)) FROM item WHERE kind = 'mixed types';

.print "# Long series"
SELECT rat_text(rat_sum(0.1)) FROM generate_series(1, 100000);
SELECT rat_text(rat_sum(rat(1, value))) FROM generate_series(1, 100);
SELECT rat_decimal(rat_sum(rat(1, value)), 15) FROM generate_series(1, 10000);
SELECT rat_text(rat_sum(rat(1, value * (value + 1)))) FROM generate_series(1, 20000);
SELECT rat_text(rat_product(rat(value + 1, value))) FROM generate_series(1, 20000);
SELECT rat_product(value) = algt_factorial(5000) FROM generate_series(1, 5000);

.print "# A running total"
SELECT rat_decimal(rat_sum(x) OVER (ORDER BY rowid), 2) FROM item WHERE kind = 'cents';

.print "# One bad value stops the total"
SELECT rat_sum(column1) FROM (VALUES (1), ('n/a'), (2));
SELECT rat_avg(column1) FROM (VALUES (1), (''));
SELECT rat_product(column1) FROM (VALUES (0), (x'00'));
