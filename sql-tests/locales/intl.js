// Reads a JSON array of jobs, [locale, Intl.NumberFormat's options, amounts], and prints for each
// the decimal mark, the count of places, and the cells; or null if Node lacks the locale. The
// amounts of a currency are in its smallest unit.
const fs = require('node:fs');

function write([ locale, options, amounts ]) {
  const format = new Intl.NumberFormat(locale, options);
  const resolved = format.resolvedOptions();
  if (resolved.locale !== locale)
    return null;
  const places = options.notation ? 0 : resolved.maximumFractionDigits;
  const withMark =
      places > 0 ? format : new Intl.NumberFormat(locale, {...options, minimumFractionDigits : 1});
  const mark = withMark.formatToParts(1.5).find((part) => part.type === 'decimal').value;
  return [ mark, places, amounts.map((amount) => format.format(`${amount}e-${places}`)) ];
}

console.log(JSON.stringify(JSON.parse(fs.readFileSync(0, 'utf8')).map(write)));
