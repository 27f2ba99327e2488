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

.print "# Codes and letters"
SELECT rat_decimal(rat_parse('-355,91 PLN'));
SELECT rat_decimal(rat_parse('CHF-12''345.67'));
SELECT rat_decimal(rat_parse('1 000,00 zł'));
SELECT rat_decimal(rat_parse('5,25 kr'));
SELECT rat_decimal(rat_parse('kr. 5,25'));
SELECT rat_decimal(rat_parse('R 5,25'));
SELECT rat_decimal(rat_parse('5,25 R'));
SELECT rat_decimal(rat_parse('Rp12.345', ','));
SELECT rat_decimal(rat_parse('Rs.500'));
SELECT rat_decimal(rat_parse('£94.50 GBP'));
SELECT rat_decimal(rat_parse('USD $5'));
SELECT rat_decimal(rat_parse('5,25 $ US'));
SELECT rat_decimal(rat_parse('3,500円', '.'));
SELECT rat_decimal(rat_parse('S/ 12.50'));
SELECT rat_decimal(rat_parse('(1 234,50) руб.'));
SELECT rat_decimal(rat_parse('K 12.50'));
SELECT rat_decimal(rat_parse('M 5'));
SELECT rat_decimal(rat_parse('$0xCAD'));

.print "# As Intl writes them in Hebrew, Arabic, Persian, Bengali, Burmese, Moldova and Cape Verde"
SELECT rat_decimal(rat_parse(char(0x200F) || char(0x200E) || '-1,234.50' || char(0xA0) || char(0x200F) || '₪'));
SELECT rat_decimal(rat_parse(char(0x61C) || '-' || char(0x200F) || '١٢٬٣٤٥٫٦٧' || char(0xA0) || 'ج.م.' || char(0x200F)));
SELECT rat_decimal(rat_parse(char(0x200E) || '(ریال' || char(0xA0) || '۱۲٬۵۰۰)'));
SELECT rat_decimal(rat_parse('১২,৩৪,৫৬৭.৮৯৳'));
SELECT rat_decimal(rat_parse('၁၂,၅၀၀' || char(0xA0) || 'K', '.'));
SELECT rat_decimal(rat_parse('1.234,50' || char(0xA0) || 'L'));
SELECT rat_decimal(rat_parse('12' || char(0xA0) || '345$67' || char(0xA0) || char(0x200B)));

.print "# Other characters"
SELECT rat_decimal(rat_parse('١٫٢٣٤', ','));
SELECT rat_decimal(rat_parse('١٬٢٣٤', '.'));
SELECT rat_decimal(rat_parse('１２３'));
SELECT rat_decimal(rat_parse('－￥１，２３４．５'));
SELECT rat_decimal(rat_parse(char(0x2066) || '-5' || char(0x2069)));
SELECT rat_decimal(rat_parse('–5.25'));
SELECT rat_decimal(rat_parse('''-75.63'));
SELECT rat_parse('1٠5');
SELECT rat_parse('12' || char(0x200B) || '34');
SELECT rat_parse('12' || char(0xAD) || '34');
SELECT rat_parse(char(0x202E) || '12');
SELECT rat_parse('5–');

.print "# Dashes"
SELECT rat_decimal(rat_parse('-'));
SELECT rat_decimal(rat_parse(' – '));
SELECT rat_decimal(rat_parse('—'));
SELECT rat_decimal(rat_parse('''-'));
SELECT rat_decimal(rat_parse('$ -'));
SELECT rat_decimal(rat_parse('- €'));
SELECT rat_decimal(rat_parse(' CHF – '));
SELECT rat_decimal(rat_parse('50,- Kč'));
SELECT rat_decimal(rat_parse('Fr. 12.–'));
SELECT rat_decimal(rat_parse('€ 1.250,--'));
SELECT rat_decimal(rat_parse('-12,-'));
SELECT rat_parse('12,-', '.');
SELECT rat_parse('12, -');
SELECT rat_parse('Fr. -.50');
SELECT rat_parse('--');
SELECT rat_parse('(-)');
SELECT rat_parse('$');
SELECT rat_parse('$()');
SELECT rat_parse('''');

.print "# A point that could be either"
SELECT rat_parse('12.500 ₫');
SELECT rat_parse('1.234 €');
SELECT rat_parse('Rp12.345');
SELECT rat_parse('(USD 1.234)');
SELECT rat_decimal(rat_parse('12.500 ₫', ','));
SELECT rat_decimal(rat_parse('12.500 ₫', '.'));
SELECT rat_decimal(rat_parse('$3.459'));
SELECT rat_decimal(rat_parse('0.500 €'));
SELECT rat_decimal(rat_parse('1234.567 €'));
SELECT rat_decimal(rat_parse('1.234E+03 €'));
SELECT rat_parse('Ksh.500');

.print "# A digit group is not the numerator of a mixed number"
SELECT rat_parse('1 000/3');
SELECT rat_parse('1 250/3');

.print "# Units"
SELECT rat_parse('12 kg');
SELECT rat_parse('12 Kg.');
SELECT rat_parse('5 L');
SELECT rat_parse('5 usd');
SELECT rat_parse('5 USDT');
SELECT rat_parse('5 TEUR');
SELECT rat_parse('5¢');
SELECT rat_parse('50 ¢');
SELECT rat_parse('50p');
SELECT rat_parse('50 Rp.');
SELECT rat_parse('1E');

.print "# Magnitudes"
SELECT rat_parse('5K');
SELECT rat_parse('5 M');
SELECT rat_parse('2bn');
SELECT rat_parse('$5K');
SELECT rat_parse('5M$');
SELECT rat_parse('5 B$');
SELECT rat_parse('5 M€');
SELECT rat_parse('1,25' || char(0xA0) || 'K');
SELECT rat_parse('5 G');
SELECT rat_parse('5 K EUR');
SELECT rat_parse('5万円');
SELECT rat_parse('₹5 L');
SELECT rat_parse('K EUR 5');
SELECT rat_parse('M5');

.print "# Credits and debits"
SELECT rat_parse('5 CR');
SELECT rat_parse('$12.50 Dr');
SELECT rat_parse('DR 5');
SELECT rat_parse('12,50 D');
SELECT rat_parse('12,50 S');
SELECT rat_parse('D 12.50');
SELECT rat_parse('C 12.50');
SELECT rat_parse('Af 12,50');
SELECT rat_decimal(rat_parse('D12.50')), rat_decimal(rat_parse('D' || char(0xA0) || '12.50'));

.print "# Not amounts"
SELECT rat_parse('()');
SELECT rat_parse('(5');
SELECT rat_parse('5)');
SELECT rat_parse('(-5)');
SELECT rat_parse('-(5)');
SELECT rat_parse('-5-');
SELECT rat_parse('--5');
SELECT rat_parse('$$5');
SELECT rat_parse('$5€');
SELECT rat_parse('USD 5 EUR');
SELECT rat_parse('5 kr zł');
SELECT rat_parse('$5%');
SELECT rat_parse('5$10');
SELECT rat_parse('5$10$');
SELECT rat_parse('N/A');
SELECT rat_parse('about 5');
SELECT rat_parse('#DIV/0!');
SELECT rat_parse('####');
SELECT rat_parse('2024-01-02');
SELECT rat_parse('10-20');
SELECT rat_parse('"5"');
SELECT rat_parse('=5');

.print "# The mark of no cells, and the reason for no refusal"
SELECT rat_mark(1) WHERE 0;
SELECT rat_error('5 kr'), rat_error(''), rat_error(NULL), rat_error('5K', NULL);
SELECT rat_error('5', ';');
