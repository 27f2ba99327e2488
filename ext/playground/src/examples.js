// The examples, by title. Their tables are temporary, so that an opened file stays as it was.

export const EXAMPLES = {
  'Money against floats': `-- The same products, in floating point and exactly.
WITH line(price, quantity) AS (
  VALUES ('0.10', 3), ('19.99', 100), ('4.35', 100), ('1.10', '1.10')
)
SELECT *, price * quantity AS floats, rat_mul(price, quantity) AS exact
FROM line;

-- A hundred, split three ways with no cent lost.
SELECT n + 1 AS person, value AS share FROM rat_split(100, 3);`,

  'A formula': `-- The letters are the arguments. Nothing is rounded until you say so.
SELECT n AS year,
       rat_eval('a * 1.05^b', 1000, n) AS exact,
       rat_eval('round(a * 1.05^b, 2)', 1000, n) AS yearly,
       rat_eval('round(a * exp(0.05 * b), 2)', 1000, n) AS continuous
FROM rat_series(0, 10);`,

  'A tower': `-- Numbers too large to write down take a few bytes.
WITH giant(x) AS (
  VALUES (algt('2^136279841-1')),
         (algt_mul('2^(2^100)+1', '2^(2^100)-1')),
         (algt('2^2^2^2^2^2^2'))
)
SELECT x, length(x) AS bytes, algt_mod(x, 10000000000) AS last_digits
FROM giant;`,

  'Every fraction': `-- The Calkin-Wilf table has each positive rational once, and no end.
SELECT n, fraction, value FROM calkin_wilf;`,

  'A mistake': `DROP TABLE IF EXISTS temp.item;
CREATE TEMP TABLE item(price RATIONAL BLOB);
INSERT INTO item VALUES (rat('19.99')), (rat('0.01'));

-- SQLite's own sum takes a stored number for 0. The checker says so.
SELECT sum(price), rat_sum(price) FROM item;`,
};
