-- Bits, bases, bytes and number theory: edges, limits and errors.
.nullvalue NULL

.print "# Bits of giants"
SELECT algt_text(algt_xor('2^(2^100)-1', '2^(2^99)')), algt_text(algt_or('2^(2^100)', '2^(2^100)-1'));
SELECT algt_text(algt_and('2^(2^100)-1', 12345)), algt_text(algt_and('2^(2^100)', '2^(2^100)-1'));
SELECT algt_bit('2^(2^100)-1', '2^100-1'), algt_bit('2^(2^100)-1', '2^100'), algt_bit(5, '2^(2^100)');
SELECT algt_and(-1, 5);
SELECT algt_bit(5, -1);

.print "# Roots"
SELECT algt_text(algt_root('27*2^(3*2^100)', 3)), algt_text(algt_root('2^(2^100)', '2^99'));
SELECT algt_text(algt_root('2^(2^100)-1', '2^100')), algt_text(algt_root('2^(2^100)-1', 1));
SELECT algt_text(algt_root(0, '2^(2^100)')), algt_text(algt_root(1000, '2^64+2'));
SELECT algt_root(8, 0);
SELECT algt_root('2^(2^100)+1', 3);

.print "# Primes, symbols and inverses"
SELECT algt_jacobi(0, 1), algt_jacobi(0, '2^(2^100)+1'), algt_jacobi('2^(2^100)', '2^(2^100)+3');
SELECT algt_text(algt_modinv(5, 1)), algt_modinv(0, 5), algt_modinv(6, 9);
SELECT algt_next_prime('2^5000');
SELECT algt_jacobi(3, 10);
SELECT algt_jacobi(3, 0);
SELECT algt_jacobi('3^2700000', '5^1900000');
SELECT algt_modinv(3, 0);
SELECT algt_modinv('3^2700000', '5^1900000');
SELECT algt_modinv(3, '2^(2^100)');

.print "# Bases"
SELECT algt_text(0, 2), algt_text(35, 36), algt_text(algt('0X00_ff', 16)), algt_text(algt('0x', 36));
SELECT algt_text('2^100000', 16) = '1' || hex(zeroblob(12500)), length(algt_text('2^100000', 10));
SELECT algt('0x', 16);
SELECT algt('', 16);
SELECT algt('-ff', 16);
SELECT algt('0xff', 10);
SELECT algt('102', 2);
SELECT algt('1 2', 10);
SELECT algt('1' || char(0), 10);
SELECT algt('é', 36);
SELECT algt(101, 2);
SELECT algt(x'ff', 16);
SELECT algt('1', 37);
SELECT algt_text(1, 1);
SELECT algt_text(1, '2^64+16');
SELECT algt_text('2^(2^100)', 16);
SELECT algt(hex(zeroblob(6700000)) || 'z' || hex(zeroblob(6700000)), 36);

.print "# Bytes"
SELECT quote(algt_to_bytes(0)), quote(algt_to_bytes(0, 0)), quote(algt_to_bytes(256, 3, 'LITTLE'));
SELECT algt_text(algt_from_bytes(x'')), algt_text(algt_from_bytes(zeroblob(40)));
SELECT algt_text(algt_from_bytes(algt_to_bytes('2^8000000-1')));
SELECT algt_to_bytes(256, 1);
SELECT algt_to_bytes('2^(2^100)', 32);
SELECT algt_to_bytes(-1, 8);
SELECT algt_to_bytes(1, 8, 'native');
SELECT algt_to_bytes(1, 1e9);
SELECT algt_to_bytes('2^(2^100)');
SELECT algt_from_bytes('ff');
SELECT algt_from_bytes(zeroblob(100000000));

.print "# Signed bytes"
SELECT quote(rat_to_bytes(0, 0)), quote(rat_to_bytes(-1)), quote(rat_to_bytes(-128, 2, 'little'));
SELECT rat_text(rat_from_bytes(rat_to_bytes('1-2^8000000')));
SELECT rat_to_bytes(-1, 0);
SELECT rat_to_bytes('2^255', 32);
SELECT rat_to_bytes('-2^(2^100)', 32);
SELECT rat_to_bytes(-1.5);
