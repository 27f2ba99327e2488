-- Cells as spreadsheets and banks export them.
.nullvalue NULL

.print "# The plain forms"
SELECT rat_decimal(rat_parse('42'));
SELECT rat_decimal(rat_parse('1.234'));
SELECT rat_decimal(rat_parse('-1 1/2'));
SELECT rat_decimal(rat_parse('1 100/200'));
SELECT rat_decimal(rat_parse('12.5%'));
SELECT rat_decimal(rat_parse('1.5E-3'));
SELECT rat_decimal(rat_parse('0.1(6)'));
SELECT rat_decimal(rat_parse('0x1F'));
SELECT rat_decimal(rat_parse('2^10'));
SELECT rat_decimal(rat_parse(5));
SELECT rat_decimal(rat_parse(0.1));
SELECT rat_decimal(rat_parse(rat('1/4')));

.print "# Digit groups"
SELECT rat_decimal(rat_parse('1,234,567.89'));
SELECT rat_decimal(rat_parse('1.234.567,89'));
SELECT rat_decimal(rat_parse('1 234 567,89'));
SELECT rat_decimal(rat_parse('1 234 567.89'));
SELECT rat_decimal(rat_parse('1' || char(0xA0) || '234' || char(0xA0) || '567,89'));
SELECT rat_decimal(rat_parse('1' || char(0x202F) || '234' || char(0x202F) || '567,89'));
SELECT rat_decimal(rat_parse('1' || char(0x2009) || '234' || char(0x2009) || '567.89'));
SELECT rat_decimal(rat_parse('1''234''567.89'));
SELECT rat_decimal(rat_parse('1’234’567.89'));
SELECT rat_decimal(rat_parse('12,34,567.89'));
SELECT rat_decimal(rat_parse('1,234,567'));
SELECT rat_decimal(rat_parse('1.234.567'));
SELECT rat_decimal(rat_parse('1,00,000'));
SELECT rat_decimal(rat_parse('1 234'));

.print "# A comma that can only be a decimal mark"
SELECT rat_decimal(rat_parse('1,5'));
SELECT rat_decimal(rat_parse('12,50'));
SELECT rat_decimal(rat_parse(',5'));
SELECT rat_decimal(rat_parse('0,123'));
SELECT rat_decimal(rat_parse('1234,567'));
SELECT rat_decimal(rat_parse('1,2345'));
SELECT rat_decimal(rat_parse('1 234,567'));
SELECT rat_decimal(rat_parse('12,5 %'));
SELECT rat_decimal(rat_parse('1,5E+03'));

.print "# A comma that could be either"
SELECT rat_parse('1,234');
SELECT rat_parse('-12,345');
SELECT rat_parse('$999,000');
SELECT rat_parse('(1,234)');
SELECT rat_parse('1,234%');

.print "# The decimal mark given"
SELECT rat_decimal(rat_parse('1,234', '.'));
SELECT rat_decimal(rat_parse('1.234', '.'));
SELECT rat_decimal(rat_parse('1,234', ','));
SELECT rat_decimal(rat_parse('1.234', ','));
SELECT rat_decimal(rat_parse('1.234,5', ','));
SELECT rat_parse('1,5', '.');
SELECT rat_parse('1.234,56', '.');
SELECT rat_parse('1.5', ',');
SELECT rat_parse('12.50', ',');
SELECT rat_parse('0.123', ',');
SELECT rat_parse('1,234.56', ',');
SELECT rat_parse('1,234,567', ',');
SELECT rat_parse('1', ';');

.print "# Currency signs"
SELECT rat_decimal(rat_parse('$12.50'));
SELECT rat_decimal(rat_parse('$ 12.50'));
SELECT rat_decimal(rat_parse('12.50$'));
SELECT rat_decimal(rat_parse('12,50 €'));
SELECT rat_decimal(rat_parse('12,50' || char(0xA0) || '€'));
SELECT rat_decimal(rat_parse('€12,50'));
SELECT rat_decimal(rat_parse('£12.50'));
SELECT rat_decimal(rat_parse('¥12.5'));
SELECT rat_decimal(rat_parse('₹12.50'));
SELECT rat_decimal(rat_parse('R$ 12,50'));
SELECT rat_decimal(rat_parse('US$12.50'));
SELECT rat_decimal(rat_parse('+$12.50'));

.print "# Negative amounts"
SELECT rat_decimal(rat_parse('(12.50)'));
SELECT rat_decimal(rat_parse('12.50-'));
SELECT rat_decimal(rat_parse('-$12.50'));
SELECT rat_decimal(rat_parse('$-12.50'));
SELECT rat_decimal(rat_parse('($12.50)'));
SELECT rat_decimal(rat_parse('$(12.50)'));
SELECT rat_decimal(rat_parse(' $ (12.50) '));
SELECT rat_decimal(rat_parse('(12,50 €)'));
SELECT rat_decimal(rat_parse('12,50- €'));
SELECT rat_decimal(rat_parse('−12,50' || char(0xA0) || '€'));
SELECT rat_decimal(rat_parse('(0.00)'));

.print "# Blank cells"
SELECT rat_decimal(rat_parse(''));
SELECT rat_decimal(rat_parse('  '));
SELECT rat_decimal(rat_parse(char(0xA0)));
SELECT rat_decimal(rat_parse(char(0xD)));
SELECT rat_decimal(rat_parse(char(0xFEFF)));

.print "# Misplaced groups"
SELECT rat_parse('1,23,4');
SELECT rat_parse('12,34.5');
SELECT rat_parse('1234,567.8');
SELECT rat_parse('1,2345.6');
SELECT rat_parse('1.23.456');
SELECT rat_parse('1,,234');
SELECT rat_parse('1 23');
SELECT rat_parse('12 34 56');
SELECT rat_parse('1,234 567.8');
SELECT rat_parse('1''23');
SELECT rat_parse('0,123.4');
SELECT rat_parse('1.234,567.8');
SELECT rat_parse('1.5.2024');

.print "# A dash for the cents is not a minus sign"
SELECT rat_parse('12,-');
SELECT rat_parse('12.-');
SELECT rat_parse('€ 1.250,-');

.print "# A digit group is not the numerator of a mixed number"
SELECT rat_parse('1 000/3');
SELECT rat_parse('1 250/3');

.print "# Not amounts"
SELECT rat_parse('$');
SELECT rat_parse('-');
SELECT rat_parse('$ -');
SELECT rat_parse('()');
SELECT rat_parse('(5');
SELECT rat_parse('5)');
SELECT rat_parse('(-5)');
SELECT rat_parse('-(5)');
SELECT rat_parse('-5-');
SELECT rat_parse('--5');
SELECT rat_parse('$$5');
SELECT rat_parse('$5€');
SELECT rat_parse('$5%');
SELECT rat_parse('5K');
SELECT rat_parse('5M$');
SELECT rat_parse('5 CR');
SELECT rat_parse('12 USD');
SELECT rat_parse('N/A');
SELECT rat_parse('#DIV/0!');
SELECT rat_parse('####');
SELECT rat_parse('2024-01-02');
SELECT rat_parse('10-20');
SELECT rat_parse('''5');
SELECT rat_parse('"5"');
SELECT rat_parse('=5');
SELECT rat_parse('5¢');
SELECT rat_parse('50 ¢');
