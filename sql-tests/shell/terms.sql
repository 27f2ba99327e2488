-- Numbers as terms of the free algebras AlgT, AlgB and AlgU.
.nullvalue NULL

.print "# Printing"
SELECT value, algt_term(value), algt_term(value, 'B'), algt_term(value, 'U'), hex(algt_pack(value))
FROM generate_series(0, 8);
SELECT algt_term(42, 'T');
SELECT hex(algt_pack(42));
SELECT algt_term('18446744073709551616', 'T');
SELECT hex(algt_pack('18446744073709551616'));
SELECT algt_term('1606938044258990275541962092341162602522239887270940254404608', 'T');
SELECT hex(algt_pack('1606938044258990275541962092341162602522239887270940254404608'));

.print "# Reading any mix of constructors"
SELECT algt_text(algt_from_term('T'));
SELECT algt_text(algt_from_term('B'));
SELECT algt_text(algt_from_term('U'));
SELECT algt_text(algt_from_term('C(T,T)'));
SELECT algt_text(algt_from_term('O(I(B))'));
SELECT algt_text(algt_from_term('S(S(U))'));
SELECT algt_text(algt_from_term('D(S(S(S(T))))'));
SELECT algt_text(algt_from_term('C(S(S(U)),I(B))'));
SELECT algt_text(algt_from_term('D(T)'));
SELECT algt_text(algt_from_term(' C( T , O(B) ) '));

.print "# Round trips"
SELECT sum(algt_from_term(algt_term(value)) = algt(value)) FROM generate_series(0, 999);
SELECT sum(algt_from_term(algt_term(value, 'B')) = algt(value)) FROM generate_series(0, 999);
SELECT sum(algt_from_term(algt_term(value, 'U')) = algt(value)) FROM generate_series(0, 999);
SELECT sum(algt_unpack(algt_pack(value)) = algt(value)) FROM generate_series(0, 999);

.print "# Long spines and chains are not nesting"
CREATE TABLE long AS SELECT algt_pow(3, 50000) AS x;
SELECT algt_from_term(algt_term(x)) = x, algt_from_term(algt_term(x, 'B')) = x,
  algt_unpack(algt_pack(x)) = x FROM long;
SELECT algt_text(algt_from_term(algt_term(100000, 'U')));

.print "# A random term of 1,000 nodes passes through a table unchanged"
CREATE TABLE given(term TEXT);
.separator ' '
.import sql-tests/shell/random_term.txt given
.separator |
CREATE TABLE stored AS SELECT algt_from_term(term) AS x FROM given;
SELECT length(term), algt_term(x) = term, length(algt_pack(x)), algt_unpack(algt_pack(x)) = x,
  algt_pred(algt_succ(x)) = x, algt(algt_text(x)) = x FROM given, stored;

.print "# Graphviz has two edges for each C"
SELECT substr(dot, 1, 7), substr(dot, -1), (length(dot) - length(replace(dot, '->', ''))) / 2
FROM (SELECT algt_dot(value) AS dot FROM generate_series(0, 42, 21));

.print "# Malformed terms"
SELECT algt_from_term('');
SELECT algt_from_term('C');
SELECT algt_from_term('C(T)');
SELECT algt_from_term('C(T,T');
SELECT algt_from_term('C(T,T))');
SELECT algt_from_term('C(T,T,T)');
SELECT algt_from_term('C(,T)');
SELECT algt_from_term('S()');
SELECT algt_from_term('S(T,T)');
SELECT algt_from_term('TT');
SELECT algt_from_term('T(T)');
SELECT algt_from_term('c(t,t)');
SELECT algt_from_term('X(T)');
SELECT algt_from_term('5');
SELECT algt_from_term('T' || char(0x0));
SELECT algt_from_term(5);
SELECT algt_term(5, 'X');

.print "# Malformed packed terms: empty, cut short, dirty padding, bytes left over"
SELECT algt_unpack(x'');
SELECT algt_unpack(x'FF');
SELECT algt_unpack(x'AA');
SELECT algt_unpack(x'01');
SELECT algt_unpack(x'81');
SELECT algt_unpack(x'8000');
SELECT algt_unpack('80');

.print "# Limits"
SELECT algt_term(10000000000, 'U');
SELECT algt_term('2^(2^100)', 'B');
SELECT algt_from_term(replace(hex(zeroblob(500000)), '00', 'C('));
