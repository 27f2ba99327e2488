-- Exact arithmetic and the Calkin-Wilf table, as a newcomer first meets them.
.nullvalue NULL

.print "# Arithmetic"
SELECT algt_text(algt_add('18446744073709551615', 1));
SELECT rat_text(rat_mul('2/3', '9/4'));
SELECT algt_text(cw_encode('3/2'));

.print "# The first rationals"
.headers on
SELECT * FROM calkin_wilf LIMIT 7;
.headers off

.print "# A million of them, searched by value"
CREATE TABLE q AS SELECT value FROM calkin_wilf(0, 999999);
CREATE UNIQUE INDEX q_value ON q(value);
SELECT rat_text(value) FROM q WHERE value > rat('3.14') ORDER BY value LIMIT 3;
SELECT count(*) FROM q WHERE value > rat('3.14') AND value < rat('3.15');
SELECT count(*), rat_text(min(value)), rat_text(max(value)) FROM q;
EXPLAIN QUERY PLAN SELECT rat_text(value) FROM q WHERE value > rat('3.14') ORDER BY value LIMIT 3;

.print "# The traps of plain SQL"
SELECT typeof(rat(1)), rat(1) > 5, rat(1) > rat(5), rat(5) = 5;
SELECT rat_text(1/3), rat_text('1/3');
SELECT rat(18446744073709551615);
