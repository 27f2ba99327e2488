-- The stored bytes, which must never change.
.nullvalue NULL
CREATE TABLE example(x, bytes);
INSERT INTO example VALUES
  ('0', x'A0'), ('5', x'A105'), ('256', x'A20100'), ('-1', x'9F'), ('-2', x'9EFE'),
  ('-1/2', x'9F80'), ('1/3', x'A060'), ('1/2', x'A080'), ('2/3', x'A0C0'), ('22/7', x'A10328'),
  ('355/113', x'A1032780'), ('19.99', x'A113FE8C'), ('1/65537', x'A000005CFEFFFF00'),
  ('2^128', x'B1A180000000000000000000'), ('2^1000+1', x'B1A203E8000000000000000001A0'),
  ('2^1000+2^900', x'B1A203E80000000000000000025EDC000000000000000000'),
  ('2^136279841-1', x'B1A4081F7720FFFFFFFFFFFFFFFFFF');

.print "# Written, and read"
SELECT x, hex(rat(x)), rat_sub(bytes, x) = rat(0) FROM example;

.print "# First bytes that belong to others"
SELECT rat(x'');
SELECT rat(x'00');
SELECT rat(x'35');
SELECT rat(x'8D');
SELECT rat(x'B2');
SELECT rat(x'FF');

.print "# Cut short"
SELECT rat(x'A1');
SELECT rat(x'A201');
SELECT rat(x'9E');
SELECT rat(x'B1');
SELECT rat(x'B1A180');
SELECT rat(x'A000005CFE');
SELECT rat(x'B1A1800000000000000000');

.print "# Not the shortest form"
SELECT rat(x'A100');
SELECT rat(x'A20005');
SELECT rat(x'9EFF');
SELECT rat(x'B1A17F000000000000000000');

.print "# Bytes left over"
SELECT rat(x'A000');
SELECT rat(x'A10500');
SELECT rat(x'A08000');
SELECT rat(x'B1A18000000000000000000000');

.print "# Of all BLOBs up to two bytes, those accepted are canonical"
-- The last byte of rat(256 + i) is i.
CREATE TABLE byte AS SELECT substr(rat(256 + value), 3) AS b FROM generate_series(0, 255);
CREATE TABLE short AS
SELECT b FROM byte UNION ALL SELECT CAST(p.b || q.b AS BLOB) FROM byte p, byte q;
SELECT count(DISTINCT b), sum(rat_try(b) IS NOT NULL AND rat(rat_text(rat_try(b))) <> b) FROM short;
SELECT group_concat(rat_text(b), ' ') FROM byte WHERE rat_try(b) IS NOT NULL;
