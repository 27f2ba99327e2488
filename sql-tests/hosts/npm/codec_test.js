// node codec_test.js VECTORS
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const { test } = require('node:test');
const { load, encode, decode, decodeBigInt, decodeDecimal } = require('sqlite-algt');

const db = require('./open.js')['better-sqlite3']();
load(db);
const select = (expression, ...values) =>
  db
    .prepare(`SELECT ${expression}`)
    .pluck()
    .get(...values);

let draws = 0;
const below = (n) => createHash('md5').update(String(draws++)).digest().readUInt32BE() % n;
const pick = (choices) => choices[below(choices.length)];

/** Runs of equal bits, with lengths about those at which the format changes. */
function natural() {
  let bits = '0';
  for (let runs = pick([1, 2, 4, 9, 60]); runs--;)
    bits += pick('01').repeat(pick([1, 1, 1, 1, 7, 15, 63, 127, below(300)]) + below(3));
  return BigInt(`0b${bits}`);
}

const randomValue = () => ({ num: pick([1n, -1n]) * natural(), den: pick([0n, natural()]) + 1n });
const stored = ({ num, den }) => select('rat(?, ?)', String(num), String(den));
const text = ({ num, den }) => (den === 1n ? `${num}` : `${num}/${den}`);

test('the vectors that every codec shares', () => {
  const { values, rejected, giants } = require(process.argv[2]);
  assert.ok(values.length && rejected.length && giants.length);
  for (const { blob, num, den, decimal } of values) {
    const [bytes, value] = [Buffer.from(blob, 'hex'), { num: BigInt(num), den: BigInt(den) }];
    assert.deepEqual(encode(value), bytes);
    assert.deepEqual(decode(bytes), value);
    if (decimal === null) {
      assert.throws(() => decodeDecimal(bytes), RangeError, blob);
    } else {
      assert.equal(decodeDecimal(bytes), decimal);
      assert.deepEqual(encode(decimal), bytes);
    }
  }
  for (const { blob, why } of rejected)
    assert.throws(() => decode(Buffer.from(blob, 'hex')), SyntaxError, why);
  for (const { blob, formula } of giants)
    assert.throws(
      () => decode(Buffer.from(blob, 'hex')),
      /^RangeError: decode: too large/,
      formula,
    );
});

test('random values have the bytes that the extension gives them', () => {
  for (let i = 0; i < 500; i++) {
    const value = randomValue();
    const blob = stored(value);
    assert.deepEqual(encode(value), blob, text(value));
    assert.equal(text(decode(blob)), select('rat_text(?)', blob));
  }
});

test('damaged bytes are read or refused as the extension does', () => {
  const outcomes = { read: 0, SyntaxError: 0, RangeError: 0 };
  for (let i = 0; i < 1000; i++) {
    const whole = stored(randomValue());
    const blob = whole.subarray(0, pick([whole.length, whole.length, below(whole.length)]));
    blob[below(whole.length)] ^= pick([1 << below(8), below(4), 0xff]);
    let value;
    try {
      value = decode(blob);
    } catch (error) {
      outcomes[error.name]++;
      if (error.name !== 'RangeError')
        assert.throws(() => select('rat(?)', blob), blob.toString('hex'));
      continue;
    }
    outcomes.read++;
    assert.deepEqual(encode(value), blob);
  }
  assert.ok(outcomes.read > 200 && outcomes.SyntaxError > 200, JSON.stringify(outcomes));
  assert.equal(outcomes.read + outcomes.SyntaxError + outcomes.RangeError, 1000);
});

test('decimals keep every digit', () => {
  for (let fives = 0n; fives < 400n; fives++) {
    const blob = stored({ num: randomValue().num, den: (5n ** fives) << BigInt(below(400)) });
    const digits = select('rat_decimal(?, 400)', blob).replace(/\.?0*$/, '');
    assert.equal(decodeDecimal(blob), digits);
    assert.deepEqual(encode(digits), blob);
  }
});

test('each way to write a value', () => {
  for (const value of ['-1.5', '-1.50', '-15e-1', '-.015E+2', '-6/4', { num: 3, den: -2n }])
    assert.deepEqual(decode(encode(value)), { num: -3n, den: 2n });
  for (const value of [0, -0, 0n, '0', '-0.', '+0/7', '0e999999999999'])
    assert.equal(decodeDecimal(encode(value)), '0');
  assert.equal(decodeBigInt(encode('010e2')), 1000n);
  assert.equal(decodeBigInt(new Uint8Array([0xa1, 5]).buffer), 5n);
});

test('what is not exactly a number is refused', () => {
  for (const value of ['', ' 1', '1\n', '.', '-', 'e5', '1e', '1,5', '0x10', '1.5/2', 'NaN', '2^3'])
    assert.throws(() => encode(value), /^SyntaxError: encode: not a plain decimal/);
  for (const value of [0.1, 2 ** 53, NaN, Infinity, { num: 0.5, den: 1 }])
    assert.throws(() => encode(value), /^RangeError: encode: .* rounded/);
  for (const value of ['1/0', { num: 0n, den: 0n }])
    assert.throws(() => encode(value), /^RangeError: encode: division by zero/);
  for (const value of [null, undefined, true, [1], { num: 1n }, { num: '1', den: '2' }, encode(1)])
    assert.throws(() => encode(value), /^TypeError: encode: needs/);
  assert.throws(() => encode({ num: 1n, den: '2' }), /needs a BigInt as den, not string/);
  for (const blob of [null, 5, '1/3', [0xa0], new Uint16Array([0xa0])])
    assert.throws(() => decode(blob), /^TypeError: decode: needs a BLOB/);
  assert.throws(() => decodeBigInt(encode('1/2')), /^RangeError: decodeBigInt: not an integer/);
  for (const value of ['1/3', '1/7', '1/30', '1/127'])
    assert.throws(() => decodeDecimal(encode(value)), /^RangeError: decodeDecimal: .* never end/);
});

test('large values work, and giants are refused', () => {
  const large = { num: 3n ** 20000n, den: 7n ** 9000n };
  const nearHalf = { num: 2n ** 5000n - 1n, den: 2n ** 5001n - 1n }; // its leading bits mislead
  for (const value of [large, nearHalf, { num: 1n, den: 2n ** 262144n - 1n }]) {
    assert.deepEqual(encode(value), stored(value));
    assert.deepEqual(decode(stored(value)), value);
  }
  assert.equal(decodeBigInt(select("rat('2^1000000-1')")), 2n ** 1000000n - 1n);

  for (const blob of [
    ...['2^67108864', '-2^2^2^200', '1/2^262144'].map((x) => select('rat(?)', x)),
    Buffer.alloc(100000, 0xb1),
  ])
    assert.throws(() => decode(blob), /^RangeError: decode: too large/);
  for (const value of ['1e999999999999', '1e-99999999', { num: 1n, den: 2n ** 262144n }])
    assert.throws(() => encode(value), /^RangeError: encode: too large/);
});
