-- What every way of installing the extension must be able to run.
SELECT algt_text(algt_add('18446744073709551615', 1));
SELECT rat_text(rat_mul('2/3', '9/4'));
SELECT algt_text(cw_encode('3/2'));
SELECT * FROM calkin_wilf LIMIT 7;
CREATE TABLE q AS SELECT value FROM calkin_wilf(0, 999999);
CREATE INDEX q_value ON q(value);
SELECT rat_text(value) FROM q WHERE value > rat('3.14') ORDER BY value LIMIT 3;
