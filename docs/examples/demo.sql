-- A short tour. `make demo` runs it from the project's root, with the extension loaded.
.mode column
.headers off
.echo on

-- Integers past 64 bits, and fractions. Results are BLOBs, so print them as text.
SELECT algt_text(algt_add('18446744073709551615', 1));
SELECT rat_text(rat_mul('2/3', '9/4'));

-- A formula is exact to the end: 1,000 at 5% for ten years.
SELECT rat_decimal(rat_eval('a * 1.05^b', 1000, 10), 2);

-- The Calkin-Wilf sequence holds every positive rational once, so each has an index.
SELECT algt_text(cw_encode('3/2'));
.headers on
SELECT * FROM calkin_wilf LIMIT 7;
.headers off

-- The BLOBs sort by value, so an ordinary index searches a million rationals.
CREATE TABLE q AS SELECT value FROM calkin_wilf(0, 999999);
CREATE INDEX q_value ON q(value);
SELECT rat_text(value) FROM q WHERE value > rat('3.14') ORDER BY value LIMIT 3;
EXPLAIN QUERY PLAN
SELECT rat_text(value) FROM q WHERE value > rat('3.14') ORDER BY value LIMIT 3;

-- SQLite's own operators misread the BLOBs, and say nothing. The checker catches that.
.mode list
SELECT count(*) FROM q WHERE value > 1000000 /* wrong */;
SELECT message FROM rat_check('SELECT count(*) FROM q WHERE value > 1000000');
.mode column

-- Amounts from a CSV file, totalled exactly and in floating point.
.import --csv docs/examples/amounts.csv ledger
.headers on
SELECT * FROM ledger;
SELECT rat_decimal(rat_sum(rat_parse(amount, '.'))) AS exact, sum(amount) AS float FROM ledger;
