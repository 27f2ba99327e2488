-- Byte order, keys between keys, and the collation.
.nullvalue NULL

.print "# BLOBs sort by value"
CREATE TABLE sample(x TEXT);
INSERT INTO sample VALUES
  ('1/2'), ('-1'), ('2^64'), ('0'), ('-1/3'), ('256'), ('2/3'), ('-2^64'), ('255'), ('-256'),
  ('-257'), ('1/65537'), ('-1/2'), ('1/3'), ('22/7'), ('355/113');
SELECT group_concat(x, ' ') FROM (SELECT x FROM sample ORDER BY rat(x));
SELECT group_concat(x, ' ') FROM (SELECT x FROM sample ORDER BY x COLLATE rational);
SELECT sum((a.value < b.value) = (a.num * b.den < b.num * a.den))
FROM calkin_wilf_signed(0, 199) a, calkin_wilf_signed(0, 199) b;

.print "# The simplest rational strictly between"
CREATE TABLE gap(a, b);
INSERT INTO gap VALUES
  ('0', '1'), ('1', '2'), ('1', '3'), ('-1', '1'), ('-5', '-2'), ('2', '9'), ('-1', '0'),
  ('1/3', '1/2'), ('-1/2', '-1/3'), ('0', '1/1000'), ('3.14', '3.15'), ('3.1415', '3.1416'),
  ('1/2', '1'), ('-1/2', '7'), ('2.5', '3');
SELECT a, rat_text(rat_between(a, b)), b FROM gap;
SELECT count(*), sum(rat_between(a.value, b.value) = rat(a.num + b.num, a.den + b.den))
FROM farey(12) a JOIN farey(12) b ON b.n = a.n + 1;
SELECT rat_between(0, '1/2^(2^100)') = rat('1/(2^(2^100)+1)');

.print "# NULL is an open end"
SELECT rat_text(rat_between(NULL, NULL));
SELECT rat_text(rat_between(0, NULL));
SELECT rat_text(rat_between(NULL, 0));
SELECT rat_text(rat_between('5/2', NULL));
SELECT rat_text(rat_between(3, NULL));
SELECT rat_text(rat_between(NULL, 5));
SELECT rat_text(rat_between(-5, NULL));
SELECT rat_text(rat_between(NULL, '-5/2'));
SELECT rat_text(rat_between(-1, NULL));
SELECT rat_text(rat_between(NULL, 1));
SELECT rat_between(1, 1);
SELECT rat_between('1/2', 0.5);
SELECT rat_between(2, 1);

.print "# 10,000 zigzag inserts into one gap give ratios of Fibonacci numbers"
CREATE TABLE list(id INTEGER PRIMARY KEY, position BLOB UNIQUE);
WITH RECURSIVE zigzag(id, older, newer) AS (
  SELECT 0, rat(0), rat(1)
  UNION ALL
  SELECT id + 1, newer, rat_between(min(older, newer), max(older, newer)) FROM zigzag
  WHERE id < 10000)
INSERT INTO list SELECT id, newer FROM zigzag WHERE id > 0;
SELECT group_concat(rat_text(position), ' ') FROM list WHERE id <= 6;
SELECT algt_int(algt_mod(rat_num(position), 1000000007)), algt_int(algt_mod(rat_den(position), 1000000007)),
  length(position) < 1300 FROM list WHERE id = 10000;
SELECT sum(place = CASE WHEN id % 2 THEN (id + 1) / 2 ELSE 10001 - id / 2 END)
FROM (SELECT id, row_number() OVER (ORDER BY position) AS place FROM list);

.print "# The collation puts numbers by value, then other text by bytes"
CREATE TABLE label(x TEXT COLLATE rational);
INSERT INTO label VALUES
  ('b'), ('10'), (''), ('9'), ('1/0'), ('-2.5'), ('½'), ('B'), ('1e3'), ('2^(2^100)'), ('1,5'),
  ('10-20'), ('1e99999999999'), ('75%'), (NULL);
SELECT group_concat(quote(x), ' ') FROM (SELECT x FROM label ORDER BY x);
CREATE UNIQUE INDEX label_x ON label(x);
SELECT x FROM label WHERE x BETWEEN '0.5' AND '19/2' ORDER BY x DESC;
PRAGMA integrity_check;

.print "# Equal values are equal under the collation"
INSERT INTO label VALUES ('0.50');
SELECT count(DISTINCT column1 COLLATE rational)
FROM (VALUES ('1/2'), ('.5'), ('50%'), (' 2/4 '), ('5e-1'), ('0.4(9)'), ('1/2^1'));
