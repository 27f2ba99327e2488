// The stored form of a number, as docs/format.md describes it and in its words. Bits are held as
// strings of 0 and 1, which BigInt converts in linear time.
'use strict';

const { bitLength, fractionOf, termsOf } = require('./continued.js');

// Beyond these a conversion would take many seconds. Only the extension works with giants.
const MAX_INTEGER_BITS = 2 ** 26;
const MAX_DENOMINATOR_BITS = 2 ** 18;

const SHORT_FORM = 0xa0;
const LONG_FORM = 0xb1;
const CHUNK = 64;
const [RUN_TO_END, RUN_TO_STOP, RUN_OF_GAP] = [0, 1, 2];
const TERM_ESCAPE = 16;

/** @type {(condition: boolean, rule: string) => void} */
function demand(condition, rule) {
  if (!condition) throw new SyntaxError(`not a stored number (${rule})`);
}

/** @type {(condition: boolean) => void} */
function demandRoom(condition) {
  if (!condition)
    throw new RangeError('too large for JavaScript (use rat() and rat_text() in SQL)');
}

/** @type {(n: bigint | number, width: number) => string} */
const binary = (n, width) => n.toString(2).padStart(width, '0');

/** @type {(bits: string) => string} */
const filled = (bits) => bits + '0'.repeat(-bits.length & 7);

/** @type {(bits: string, wanted?: boolean) => string} */
const invert = (bits, wanted = true) =>
  wanted ? binary(BigInt.asUintN(bits.length, ~BigInt(`0b${bits}`)), bits.length) : bits;

/** @type {(chunk: string) => boolean} */
const isRun = (chunk) => !chunk.includes(chunk[0] === '0' ? '1' : '0');

// ---- Writing ----

/** @type {(stop: number, gap: number) => string} */
function skipCode(stop, gap) {
  return stop <= gap
    ? binary(RUN_TO_STOP, 8) + natBits(BigInt(stop))
    : binary(RUN_OF_GAP, 8) + invert(natBits(BigInt(gap)));
}

/** @type {(n: bigint) => string} */
function natBits(n) {
  const digits = n ? n.toString(2) : '';
  if (digits.length <= 128) {
    const length = Math.ceil(digits.length / 8);
    return binary(SHORT_FORM + length, 8) + digits.padStart(8 * length, '0');
  }
  demandRoom(digits.length <= MAX_INTEGER_BITS);
  let bits = binary(LONG_FORM, 8) + natBits(BigInt(digits.length - 1));
  for (let at = 1; at < digits.length;) {
    const chunk = digits.slice(at, at + CHUNK);
    bits += filled(chunk);
    at += chunk.length;
    if (at < digits.length && isRun(chunk)) {
      const ones = chunk[0] === '1';
      const end = digits.indexOf(ones ? '0' : '1', at);
      if (end < 0) return bits + invert(binary(RUN_TO_END, 8), ones);
      bits += invert(skipCode(digits.length - 1 - end, end - at), ones);
      at = end + 1;
    }
  }
  return bits;
}

/** @type {(term: bigint, inverted: boolean) => string} */
function termBits(term, inverted) {
  if (term >= 1 << TERM_ESCAPE) return invert('1'.repeat(TERM_ESCAPE) + natBits(term), inverted);
  const digits = 31 - Math.clz32(Number(term));
  const width = 2 * digits + 1;
  const code = (((1 << digits) - 1) << (digits + 1)) + Number(term) - (1 << digits);
  return binary(inverted ? 2 ** width - 1 - code : code, width);
}

/**
 * The denominator must be positive. The fraction need not be in lowest terms.
 * @type {(value: import('sqlite-algt').Rational) => Uint8Array}
 */
function write({ num, den }) {
  const floor = num / den - (num % den < 0n ? 1n : 0n);
  let bits = natBits(floor < 0n ? -1n - floor : floor);
  if (floor < 0n) bits = bits.slice(0, 2) + invert(bits.slice(2));
  const rest = num - floor * den;
  demandRoom(rest === 0n || bitLength(den) <= MAX_DENOMINATOR_BITS);
  const terms = termsOf(rest, den);
  if (terms.length % 2) terms.splice(-1, 1, terms[terms.length - 1] - 1n, 1n);
  for (const [i, term] of terms.entries()) bits += termBits(term, i % 2 === 0);
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) bytes[i >> 3] |= (bits.charCodeAt(i) & 1) << (7 - (i & 7));
  return bytes;
}

// ---- Reading ----

class Reader {
  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.offset = 0;
  }

  /** @type {(width: number, inverted: boolean) => number} at most 31 bits */
  take(width, inverted) {
    demand(this.offset + width <= 8 * this.bytes.length, 'it ends early');
    let n = 0;
    for (const end = this.offset + width; this.offset < end; this.offset++) {
      const bit = (this.bytes[this.offset >> 3] >> (7 - (this.offset & 7))) & 1;
      n = 2 * n + (inverted ? 1 - bit : bit);
    }
    return n;
  }

  /** @type {(length: number, inverted: boolean) => bigint} */
  takeBytes(length, inverted) {
    let n = 0n;
    while (length--) n = (n << 8n) | BigInt(this.take(8, inverted));
    return n;
  }

  atEnd() {
    const left = 8 * this.bytes.length - this.offset;
    return left < 8 && this.bytes[this.bytes.length - 1] % (1 << left) === 0;
  }

  /** @type {(inverted: boolean, maxBits: number, first?: number) => bigint} */
  nat(inverted, maxBits, first = this.take(8, inverted)) {
    demand(first >= SHORT_FORM && first <= LONG_FORM, 'a natural has a wrong first byte');
    if (first === LONG_FORM) return this.longForm(inverted, maxBits);
    const length = first - SHORT_FORM;
    const n = this.takeBytes(length, inverted);
    demand(length === 0 || n >> BigInt(8 * length - 8) > 0n, 'a leading zero byte');
    return n;
  }

  /** @type {(inverted: boolean) => number} a position or a count of bits, which never nests */
  position(inverted) {
    const first = this.take(8, inverted);
    return first === LONG_FORM ? Infinity : Number(this.nat(inverted, 0, first));
  }

  /** @type {(inverted: boolean, maxBits: number) => bigint} */
  longForm(inverted, maxBits) {
    let left = this.position(inverted);
    demand(left >= 128, 'a needless long form');
    demandRoom(left < maxBits);
    let digits = '1';
    while (left > 0) {
      const width = Math.min(CHUNK, left);
      const length = Math.ceil(width / 8);
      const padded = binary(this.takeBytes(length, inverted), 8 * length);
      demand(!padded.includes('1', width), 'a one in the filling');
      digits += padded.slice(0, width);
      left -= width;
      if (left > 0 && isRun(padded)) {
        const ones = padded[0] === '1';
        const gap = this.gap(left, inverted !== ones);
        digits += padded[0].repeat(gap) + (gap === left ? '' : ones ? '0' : '1');
        left -= gap + 1;
      }
    }
    return BigInt(`0b${digits}`);
  }

  /** @type {(left: number, inverted: boolean) => number} how many of the bits left a run covers */
  gap(left, inverted) {
    const code = this.take(8, inverted);
    if (code === RUN_TO_END) return left;
    demand(code <= RUN_OF_GAP, 'an unknown skip code');
    const stored = this.position(inverted !== (code === RUN_OF_GAP));
    demand(stored < left, 'a skip out of range');
    const gap = code === RUN_OF_GAP ? stored : left - 1 - stored;
    demand(left - 1 - gap <= gap === (code === RUN_TO_STOP), 'the wrong skip code');
    return gap;
  }

  /** @type {(inverted: boolean) => bigint} */
  term(inverted) {
    for (let digits = 0; digits < TERM_ESCAPE; digits++) {
      if (this.take(1, inverted) === 0) return BigInt((1 << digits) | this.take(digits, inverted));
    }
    const term = this.nat(inverted, MAX_DENOMINATOR_BITS);
    demand(term >= 1 << TERM_ESCAPE, 'a small term in the long form');
    return term;
  }
}

/** @type {(bytes: Uint8Array) => import('sqlite-algt').Rational} */
function read(bytes) {
  const reader = new Reader(bytes);
  const first = reader.take(8, false);
  const negative = first < SHORT_FORM;
  const whole = reader.nat(negative, MAX_INTEGER_BITS, negative ? first ^ 0x3f : first);
  const terms = [];
  // A pair of terms multiplies the denominator by more than their product.
  for (let leastBits = 0; !reader.atEnd();) {
    const [odd, even] = [reader.term(true), reader.term(false)];
    terms.push(odd, even);
    leastBits += bitLength(odd * even + 1n) - 1;
    demandRoom(leastBits < MAX_DENOMINATOR_BITS);
  }
  const { num, den } = fractionOf(terms);
  demandRoom(bitLength(den) <= MAX_DENOMINATOR_BITS);
  return { num: (negative ? -1n - whole : whole) * den + num, den };
}

module.exports = { MAX_INTEGER_BITS, MAX_DENOMINATOR_BITS, demandRoom, read, write };
