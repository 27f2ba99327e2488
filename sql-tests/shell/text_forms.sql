-- Every way to write a number, and the near misses.
.nullvalue NULL

.print "# Integers"
SELECT rat_text('42');
SELECT rat_text('+7');
SELECT rat_text('010');
SELECT rat_text('-0');
SELECT rat_text('1_000');
SELECT rat_text('0x1F');
SELECT rat_text('-0x1f');
SELECT rat_text('0b101');
SELECT rat_text('0xFFFFFFFFFFFFFFFF');
SELECT rat_text('−5');
SELECT rat_text('000000000000000000000000000000000000000000000000001');
SELECT rat_text('9999999999999999999');
SELECT rat_text('999999999999999999999999999999999999999');
SELECT rat('');
SELECT rat('-');
SELECT rat('+');
SELECT rat('--1');
SELECT rat('+-1');
SELECT rat('- 1');
SELECT rat('1-');
SELECT rat('1+');
SELECT rat('1 2');
SELECT rat('1 000');
SELECT rat('_1');
SELECT rat('1_');
SELECT rat('1__0');
SELECT rat('0x');
SELECT rat('0xG');
SELECT rat('0x1.8');
SELECT rat('0b');
SELECT rat('0b2');
SELECT rat('0o7');
SELECT rat('12abc');
SELECT rat('1L');
SELECT rat('NaN');
SELECT rat('Inf');
SELECT rat('NULL');
SELECT rat('true');
SELECT rat('１２');
SELECT rat('٤٢');

.print "# Fractions"
SELECT rat_text('-3/4');
SELECT rat_text('1/-3');
SELECT rat_text('-1/-3');
SELECT rat_text('3 / 4');
SELECT rat_text('6/4');
SELECT rat_text('0/5');
SELECT rat_text('1⁄3');
SELECT rat_text('1 1/2');
SELECT rat_text('-1 1/2');
SELECT rat_text('-0 1/2');
SELECT rat_text('½');
SELECT rat_text('1½');
SELECT rat_text('-1 ¾');
SELECT rat_text('⅓');
SELECT rat_text('⅞');
SELECT rat('/');
SELECT rat('1/');
SELECT rat('/2');
SELECT rat('1//2');
SELECT rat('1/2/3');
SELECT rat('1.5/2');
SELECT rat('1/2.5');
SELECT rat('1 -1/2');
SELECT rat('1 1/-2');
SELECT rat('1-1/2');
SELECT rat('1 1 1/2');
SELECT rat('1.5 1/2');
SELECT rat('½½');
SELECT rat('½1');
SELECT rat('1.½');
SELECT rat('1/½');
SELECT rat('1/0');
SELECT rat('0/0');
SELECT rat('1 1/0');

.print "# Decimals"
SELECT rat_text('1.25');
SELECT rat_text('.5');
SELECT rat_text('-.5');
SELECT rat_text('3.');
SELECT rat_text('1.50');
SELECT rat_text('1.5E-3');
SELECT rat_text('1e3');
SELECT rat_text('1.E+2');
SELECT rat_text('1e30');
SELECT rat_text('0e99999999999');
SELECT rat_text('0.1(6)');
SELECT rat_text('0.(142857)');
SELECT rat_text('-1.(9)');
SELECT rat_text('0.10(3)');
SELECT rat_text('12.5%');
SELECT rat_text('-200%');
SELECT rat_text('0.000_001');
SELECT rat_text('0.0000000000000000000000001');
SELECT rat('.');
SELECT rat('-.');
SELECT rat('1..2');
SELECT rat('1.2.3');
SELECT rat('1. 5');
SELECT rat('1 .5');
SELECT rat('e5');
SELECT rat('.e5');
SELECT rat('1e');
SELECT rat('1e+');
SELECT rat('1e1.5');
SELECT rat('1 e3');
SELECT rat('1d3');
SELECT rat('0.()');
SELECT rat('0.(3');
SELECT rat('0.(3)4');
SELECT rat('1(3)');
SELECT rat('(3)');
SELECT rat('%');
SELECT rat('%5');
SELECT rat('5%%');
SELECT rat('1_.5');
SELECT rat('1._5');

.print "# Surrounding space"
SELECT rat_text(' 5 ');
SELECT rat_text(char(0x9) || '5' || char(0xD) || char(0xA));
SELECT rat_text(char(0xA0) || '5' || char(0xA0));
SELECT rat_text(char(0x202F) || '5');
SELECT rat_text(char(0xFEFF) || '5');
SELECT rat_text(char(0xFEFF) || ' -1/2 ');
SELECT rat(' ');
SELECT rat('1' || char(0xA) || '2');

.print "# Formulas"
SELECT rat_text('2^10');
SELECT rat_text('2^3^2');
SELECT rat_text('(2^3)^2');
SELECT rat_text('-2^2');
SELECT rat_text('3*2^4+1');
SELECT rat_text('2^64 - 1');
SELECT rat_text('1/2^3');
SELECT rat_text('(2^3-1)/(2^4+1)');
SELECT rat_text('0^0');
SELECT rat_text('2^136279841-1');
SELECT rat_text('3*2^(2^200)+1');
SELECT rat('^');
SELECT rat('2^');
SELECT rat('^2');
SELECT rat('2^^3');
SELECT rat('2**3');
SELECT rat('2^(3');
SELECT rat('2^3)');
SELECT rat('2^3+');
SELECT rat('2^3 4');
SELECT rat('2^x');
SELECT rat('2^0.5');
SELECT rat('2^-1');
SELECT rat('1/(2^1-2)');
SELECT rat(replace(hex(zeroblob(500000)), '00', '(') || '2^2');

.print "# Without a ^ there is no arithmetic, so dates and ranges are not numbers"
SELECT rat('10-20');
SELECT rat('1+1');
SELECT rat('2*3');
SELECT rat('2024-01-02');
SELECT rat('01/02/2024');
SELECT rat('12:30');

.print "# Commas and currency signs point to rat_parse"
SELECT rat('1,5');
SELECT rat('1,234.50');
SELECT rat('$5');
SELECT rat('5 €');
SELECT rat('£5');

.print "# Broken text"
SELECT rat('1' || char(0x0));
SELECT rat('1' || char(0x0) || '2');
SELECT rat(CAST(x'31A0' AS TEXT));

.print "# A REAL is the shortest decimal that gives it back"
SELECT rat_text(0.1);
SELECT rat_text(-0.0);
SELECT rat_text(0.1 + 0.2);
SELECT rat_text(1.0 / 3);
SELECT rat_text(9007199254740991.0);
SELECT rat_text(rat_from_real(1e22));
SELECT rat_text(rat_from_real(0.1, 'shortest'));
SELECT rat_text(rat_from_real(0.1, 'exact'));
SELECT rat_text(rat_from_real(18446744073709551616.0, 'exact'));
SELECT rat_text(rat_from_real(18446744073709551616.0));
SELECT rat_text(rat_from_real(9223372036854775807));
SELECT rat_from_real(ieee754(1, -1074)) = rat('5e-324');
SELECT rat_from_real(ieee754(1, -1074), 'exact') = rat('1/2^1074');
SELECT rat(9007199254740992.0);
SELECT rat(-1e20);
SELECT rat(1e999);
SELECT rat_from_real(-1e999);
SELECT rat_from_real(0.1, 'near');

.print "# rat_try gives NULL for what is not a number"
SELECT rat_text(rat_try('1 1/2'));
SELECT rat_text(rat_try(0.5));
SELECT rat_text(rat_try(rat(7)));
SELECT rat_text(rat_try(''));
SELECT rat_text(rat_try('abc'));
SELECT rat_text(rat_try('1,5'));
SELECT rat_text(rat_try('1/0'));
SELECT rat_text(rat_try(x'00'));
SELECT rat_text(rat_try(1e999));
SELECT rat_try('1e99999999999');
