// Between a fraction 0 <= num / den < 1 and the terms of 1 / (t1 + 1 / (t2 + ...)).
'use strict';

const LEADING_BITS = 1024;
const LARGE = 1n << BigInt(2 * LEADING_BITS);
// Terms of the leading bits are those of the whole until about half the bits are used up.
const UNSURE = 1n << BigInt(LEADING_BITS / 2 + 32);

/** @type {(n: bigint) => number} for n > 0 */
function bitLength(n) {
  const hex = n.toString(16);
  return 4 * hex.length + 28 - Math.clz32(parseInt(hex[0], 16));
}

/**
 * The product of the matrices [[t, 1], [1, 0]] for the terms from start up to end, row by row.
 * Halving keeps the factors of like size, where BigInt's multiplication is fastest.
 * @type {(terms: bigint[], start?: number, end?: number) => bigint[]}
 */
function product(terms, start = 0, end = terms.length) {
  if (end - start <= 16) {
    let [a, b, c, d] = [1n, 0n, 0n, 1n];
    for (let i = start; i < end; i++) [a, b, c, d] = [a * terms[i] + b, a, c * terms[i] + d, c];
    return [a, b, c, d];
  }
  const middle = (start + end) >> 1;
  const [a, b, c, d] = product(terms, start, middle);
  const [e, f, g, h] = product(terms, middle, end);
  return [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h];
}

/** @type {(terms: bigint[]) => import('sqlite-algt').Rational} */
function fractionOf(terms) {
  const [den, , num] = product(terms);
  return { num, den };
}

/**
 * Euclid's algorithm, until the remainder is at most `least`. As Lehmer did, it guesses many terms
 * of a large fraction from its leading bits. They are right if what they leave is between 0 and 1.
 * @type {(num: bigint, den: bigint, least?: bigint) => bigint[]}
 */
function termsOf(num, den, least = 0n) {
  const terms = [];
  while (num > least) {
    if (den > LARGE) {
      const shift = BigInt(bitLength(den) - LEADING_BITS);
      const guess = termsOf(num >> shift, den >> shift, UNSURE);
      const [a, b, c, d] = product(guess);
      const sign = guess.length % 2 ? -1n : 1n;
      const [restNum, restDen] = [sign * (a * num - c * den), sign * (d * den - b * num)];
      if (0n < restNum && restNum < restDen) {
        terms.push(...guess);
        [num, den] = [restNum, restDen];
      }
    }
    const term = den / num;
    terms.push(term);
    [num, den] = [den - term * num, num];
  }
  return terms;
}

module.exports = { bitLength, fractionOf, termsOf };
