// Between JavaScript's values and BLOBs. It needs no database, and nothing of Node's.
'use strict';

const { bitLength } = require('./continued.js');
const { MAX_INTEGER_BITS, MAX_DENOMINATOR_BITS, demandRoom, read, write } = require('./format.js');

/** @typedef {import('sqlite-algt').Rational} Rational */

const FRACTION = /^([+-]?\d+)\/(\d+)$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** @type {(value: unknown) => string} */
const typeOf = (value) => (value === null ? 'null' : typeof value);

/** @type {(text: string) => Rational} */
function parse(text) {
  const fraction = FRACTION.exec(text);
  if (fraction) return { num: BigInt(fraction[1]), den: BigInt(fraction[2]) };
  const decimal = DECIMAL.exec(text);
  if (!decimal)
    throw new SyntaxError(
      'not a plain decimal or fraction (rat_parse() in SQL reads more): ' +
        JSON.stringify(text.slice(0, 40)),
    );
  const [, sign, whole, places = '', exponent = '0'] = decimal;
  const digits = BigInt(sign + whole + places);
  const scale = digits ? Number(exponent) - places.length : 0;
  demandRoom(
    Math.abs(scale) * Math.log2(10) <= (scale < 0 ? MAX_DENOMINATOR_BITS : MAX_INTEGER_BITS),
  );
  const power = 10n ** BigInt(Math.abs(scale));
  return scale < 0 ? { num: digits, den: power } : { num: digits * power, den: 1n };
}

/** @type {(value: unknown, wanted: string) => bigint} */
function integer(value, wanted) {
  if (typeof value !== 'bigint' && typeof value !== 'number')
    throw new TypeError(`needs ${wanted}, not ${typeOf(value)}`);
  if (typeof value === 'number' && !Number.isSafeInteger(value))
    throw new RangeError(`the number ${value} may be rounded already (pass a string or a BigInt)`);
  return BigInt(value);
}

/** @type {(value: unknown) => Rational} */
function rational(value) {
  if (typeof value === 'string') return parse(value);
  if (typeof value === 'object' && value && 'num' in value && 'den' in value)
    return {
      num: integer(value.num, 'a BigInt as num'),
      den: integer(value.den, 'a BigInt as den'),
    };
  return { num: integer(value, 'a BigInt, a string or {num, den}'), den: 1n };
}

/** @type {(value: unknown) => Uint8Array} */
function encode(value) {
  const { num, den } = rational(value);
  if (den === 0n) throw new RangeError('division by zero');
  return write(den < 0n ? { num: -num, den: -den } : { num, den });
}

/** @type {(blob: unknown) => Rational} */
function decode(blob) {
  // Unlike instanceof, the tag also knows bytes from another frame or context.
  const tag = Object.prototype.toString.call(blob);
  if (tag === '[object Uint8Array]') return read(/** @type {Uint8Array} */ (blob));
  if (tag === '[object ArrayBuffer]')
    return read(new Uint8Array(/** @type {ArrayBuffer} */ (blob)));
  throw new TypeError(`needs a BLOB, as rat() gives, not ${typeOf(blob)}`);
}

/** @type {(blob: unknown) => bigint} */
function decodeBigInt(blob) {
  const { num, den } = decode(blob);
  if (den !== 1n) throw new RangeError('not an integer (use decode, or rat_round() in SQL)');
  return num;
}

/** @type {(blob: unknown) => string} */
function decodeDecimal(blob) {
  const { num, den } = decode(blob);
  // The digits end if den is 2^twos * 5^fives, and only one power of 5 has a given length.
  const twos = bitLength(den & -den) - 1;
  const fives = Math.ceil((bitLength(den) - twos - 1) / Math.log2(5));
  if (den !== (5n ** BigInt(fives)) << BigInt(twos))
    throw new RangeError('the digits never end (use decode, or rat_decimal(x, places) in SQL)');
  const places = Math.max(twos, fives);
  const scaled = ((num < 0n ? -num : num) * 5n ** BigInt(places - fives)) << BigInt(places - twos);
  const digits = String(scaled).padStart(places + 1, '0');
  const sign = num < 0n ? '-' : '';
  return sign + (places ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits);
}

/**
 * Puts a function's name before the messages of its errors.
 * @type {<Result>(convert: (input: unknown) => Result) => (input: unknown) => Result}
 */
const named = (convert) => (input) => {
  try {
    return convert(input);
  } catch (error) {
    if (error instanceof Error) error.message = `${convert.name}: ${error.message}`;
    throw error;
  }
};

module.exports = {
  encode: named(encode),
  decode: named(decode),
  decodeBigInt: named(decodeBigInt),
  decodeDecimal: named(decodeDecimal),
};
