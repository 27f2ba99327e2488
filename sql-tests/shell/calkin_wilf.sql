-- The bijections between naturals and rationals.
.nullvalue NULL

.print "# The first indexes, unsigned and signed"
SELECT value, rat_text(cw_decode(value)), rat_text(cw_decode_signed(value)) FROM generate_series(0, 14);

.print "# Encoding"
SELECT algt_text(cw_encode('1'));
SELECT algt_text(cw_encode('22/7'));
SELECT algt_text(cw_encode('355/113'));
SELECT algt_text(cw_encode('19.99'));
SELECT algt_text(cw_encode('1/64'));
SELECT algt_text(cw_encode('64'));
SELECT algt_text(cw_encode('65'));
SELECT algt_text(cw_encode('129'));
SELECT algt_text(cw_encode('1/129'));
SELECT algt_int(cw_encode(3, 2)), algt_int(cw_encode(6, 4)), algt_int(cw_encode(-3, -2));
SELECT algt_int(cw_encode_signed(0)), algt_int(cw_encode_signed(-1)), algt_int(cw_encode_signed(0.5));

.print "# Indexes around 2^63, 2^64 and 2^128"
CREATE TABLE edge(n);
INSERT INTO edge VALUES
  (9223372036854775806), (9223372036854775807), ('9223372036854775808'), ('18446744073709551614'),
  ('18446744073709551615'), ('18446744073709551616'), ('340282366920938463463374607431768211454'),
  ('340282366920938463463374607431768211455'), ('340282366920938463463374607431768211456'),
  ('535646014752996758513987364113720867507400997927597611767125'),
  ('515377520732011331036461129765621272702107522001');
SELECT rat_text(cw_decode(n)), rat_text(cw_decode_signed(n)) FROM edge;

.print "# Identities"
INSERT INTO edge SELECT value FROM generate_series(0, 1988);
CREATE VIEW node AS SELECT algt(n) AS n, cw_decode(n) AS q FROM edge;
SELECT sum(cw_encode(q) = n) FROM node;
SELECT sum(cw_encode_signed(cw_decode_signed(n)) = n) FROM node;
SELECT sum(cw_decode(algt_o(n)) = rat_div(q, rat_add(q, 1))) FROM node;
SELECT sum(cw_decode(algt_i(n)) = rat_add(q, 1)) FROM node;
SELECT sum(cw_decode_signed(algt_o(n)) = rat_neg(q) AND cw_decode_signed(algt_i(n)) = q) FROM node;
SELECT sum(cw_next(q) = rat_inv(rat_sub(algt_o(rat_floor(q)), q))) FROM node;

.print "# Each level sums to (3 * 2^depth - 1) / 2 and multiplies to 1"
SELECT depth, count(*), rat_text(rat_sum(value)), rat_text(rat_product(value))
FROM calkin_wilf WHERE depth <= 10 GROUP BY depth;

.print "# Outside the domain"
SELECT cw_encode(0);
SELECT cw_encode('-1/2');
SELECT cw_encode(-1, 2);
SELECT cw_encode(1, 0);
SELECT cw_next(0);
SELECT cw_decode(-1);
SELECT cw_decode_signed('1/2');
