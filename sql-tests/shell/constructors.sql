-- The paper's constructors and extractors. C(x, y) is 2^x (2y + 1).
.nullvalue NULL

.print "# S, D, O and I"
SELECT value, algt_int(algt_succ(value)), algt_int(algt_double(value)), algt_int(algt_o(value)),
  algt_int(algt_i(value)) FROM generate_series(0, 4);
SELECT algt_text(algt_pred(1)), algt_text(algt_pred(algt_exp2(128)));
SELECT algt_pred(0);

.print "# C"
SELECT algt_text(algt_cons(0, 0));
SELECT algt_text(algt_cons(1, 0));
SELECT algt_text(algt_cons(0, 1));
SELECT algt_text(algt_cons(3, 2));
SELECT algt_text(algt_cons(63, 0));
SELECT algt_text(algt_cons(64, 1));
SELECT algt_text(algt_cons(0, '170141183460469231731687303715884105728'));
SELECT algt_text(algt_cons(127, 1));

.print "# Extractors give NULL where the pattern does not match: x, left, right, S, D, O, I"
CREATE TABLE sample(x);
INSERT INTO sample VALUES
  (0), (1), (2), (3), (4), (5), (6), (7), (8), (40), ('18446744073709551616');
SELECT x, algt_text(algt_left(x)), algt_text(algt_right(x)), algt_text(algt_un_s(x)),
  algt_text(algt_un_d(x)), algt_text(algt_un_o(x)), algt_text(algt_un_i(x)) FROM sample;

.print "# Each extractor undoes its constructor"
CREATE TABLE n AS SELECT algt_add(algt_pred(algt_exp2(k.value)), d.value) AS x
FROM generate_series(1, 200) k, generate_series(0, 2) d;
SELECT sum(algt_un_s(algt_succ(x)) = x) FROM n;
SELECT sum(algt_un_d(algt_double(x)) = x) FROM n;
SELECT sum(algt_un_o(algt_o(x)) = x) FROM n;
SELECT sum(algt_un_i(algt_i(x)) = x) FROM n;
SELECT sum(algt_left(algt_cons(x, 5)) = x) FROM n;
SELECT sum(algt_right(algt_cons(5, x)) = x) FROM n;
SELECT sum(algt_cons(algt_left(x), algt_right(x)) = x) FROM n;
