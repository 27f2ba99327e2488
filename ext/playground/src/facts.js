// Three views of a number. The extension does all the arithmetic, a step at a time, and each view
// stops after a few steps, so that a giant costs no more than a price.

import { hex, messageOf, stored } from './display.js';

/** @import { Facts, Field, Stored, Tree, View } from './types.js' */

const MAX_PAIRS = 14;
const MAX_DEPTH = 6;
const MAX_TERMS = 8;
const MAX_RUNS = 6;

/**
 * @param {any} db
 * @param {string | Uint8Array} chosen a stored number, or text: a number or a formula
 * @returns {Facts}
 */
export function factsOf(db, chosen) {
  /** @type {Calculator['value']} */
  const value = (expression, ...given) => db.selectValue(`SELECT ${expression}`, given);
  /** @type {Calculator['named']} */
  const named = (bytes) => stored(db, bytes) ?? { text: 'a giant', bytes };
  const x = value('rat_try(?)', chosen) ?? value('rat_eval(?)', chosen);
  /** @param {(calculator: Calculator, x: Uint8Array) => View} view */
  const attempt = (view) => {
    try {
      return view({ value, named }, x);
    } catch (error) {
      return { note: `This is beyond the extension's limits: ${messageOf(error)}` };
    }
  };
  return {
    ...(stored(db, x, true) ?? named(x)),
    paper: attempt(paperTree),
    stored: attempt(storedBytes),
    path: attempt(calkinWilfPath),
  };
}

/**
 * @typedef {object} Calculator
 * @property {(expression: string, ...given: unknown[]) => any} value
 * @property {(bytes: Uint8Array) => Stored} named
 */

/** @type {(calculator: Calculator, x: Uint8Array) => View} */
function paperTree({ value, named }, x) {
  const isNatural = value('?1 >= rat(0) AND ?1 = rat_floor(?1)', x);
  /** @type {Tree} */
  const tree = named(isNatural ? x : value('cw_encode_signed(?)', x));
  const queue = [{ node: tree, depth: 0 }];
  let pairs = 0;
  for (const { node, depth } of queue) {
    if (node.text === '0') continue;
    if (depth === MAX_DEPTH || ++pairs > MAX_PAIRS) {
      node.kind = 'folded';
      continue;
    }
    node.children = ['algt_left(?)', 'algt_right(?)'].map((side) => named(value(side, node.bytes)));
    queue.push(...node.children.map((child) => ({ node: child, depth: depth + 1 })));
  }
  const rule = 'A leaf is 0, and a node with children x and y is 2^x · (2y + 1).';
  const index = 'A fraction or a negative number has the tree of its signed Calkin-Wilf index.';
  const fold = queue.some(({ node }) => node.kind) ? 'Pick a dashed node to unfold it.' : '';
  return { tree, note: [rule, isNatural ? '' : index, fold].join(' ') };
}

/** @type {(calculator: Calculator, x: Uint8Array) => View} */
function storedBytes(calculator, x) {
  const floor = calculator.value('rat_floor(?)', x);
  const fields = [...floorFields(calculator, floor), ...termFields(calculator, x, floor.length)];
  const size = `${x.length.toLocaleString('en')} ${x.length === 1 ? 'byte' : 'bytes'}`;
  return { fields, note: `${size}: ${hex(x)}. Bytes sort as the numbers do, so indexes work.` };
}

/** @type {(calculator: Calculator, floor: Uint8Array) => Generator<Field>} */
function* floorFields({ value, named }, floor) {
  const isNegative = floor[0] < 0xa0;
  const whole = `the floor, ${named(floor).text}`;
  const sign = isNegative ? '; below 0, so -1 minus it is written, inverted' : '';
  /** @type {(start: number, end: number, meaning: string) => Field} */
  const field = (start, end, meaning) => ({ digits: hex(floor.subarray(start, end)), meaning });
  if (floor.length === 1) {
    yield field(0, 1, `${whole}, which needs no more`);
  } else if (floor[0] !== 0xb1 && floor[0] !== 0x8e) {
    yield field(0, 1, `the floor's length in bytes, ${floor.length - 1}${sign}`);
    yield field(1, floor.length, whole);
  } else {
    const top = value(`algt_log2(${isNegative ? 'rat_sub(-1, ?)' : '?'})`, floor);
    yield field(0, 1, `the floor is longer than 128 bits${sign}`);
    yield field(1, 1 + top.length, `the position of its highest one bit, ${named(top).text}`);
    yield field(1 + top.length, floor.length, 'the bits below it, with long runs skipped');
  }
}

/** @type {(calculator: Calculator, x: Uint8Array, start: number) => Generator<Field>} */
function* termFields({ value, named }, x, start) {
  const end = 8 * x.length;
  let at = 8 * start;
  /** @type {(width: number, meaning: string) => Field} */
  const field = (width, meaning) => {
    const bit = (/** @type {number} */ i) => (x[i >> 3] >> (7 - (i & 7))) & 1;
    const bits = Array.from({ length: Math.min(width, 32) }, (_, i) => bit(at + i));
    at += width;
    return { digits: bits.join('') + (width > 32 ? '…' : ''), meaning };
  };
  let rest = value('rat_sub(?1, rat_floor(?1))', x);
  for (let n = 1; value('rat_sign(?)', rest); n++) {
    if (n > MAX_TERMS) return yield field(end - at, 'more terms');
    // There is an even number of terms, so an odd one is never the last: t becomes t - 1, then 1.
    const inverse = value('rat_inv(?)', rest);
    const term = value(n % 2 ? 'rat_sub(rat_ceil(?), 1)' : 'rat_floor(?)', inverse);
    const width = value(
      'iif(?1 < rat(65536), 2 * algt_int(algt_log2(?1)) + 1, 16 + 8 * length(?1))',
      term,
    );
    const whose = n === 1 ? ' of the continued fraction' : '';
    yield field(width, `term ${n}${whose}, ${named(term).text}${n % 2 ? ', inverted' : ''}`);
    rest = value('rat_sub(?, ?)', inverse, term);
  }
  if (at < end) yield field(end - at, 'filling');
}

/** @type {(calculator: Calculator, x: Uint8Array) => View} */
function calkinWilfPath({ value, named }, x) {
  const sign = value('rat_sign(?)', x);
  if (sign === 0) return { note: 'The tree holds the positive rationals. Zero is not among them.' };
  /** @type {Tree} */
  let tree = { ...named(value('rat_abs(?)', x)), kind: 'chosen' };
  // Upwards, a run of equal turns at a time. A right turn adds 1; a left one adds 1 to the inverse.
  for (let runs = 0; tree.text !== '1' && runs < MAX_RUNS; runs++) {
    const isRight = value('? > rat(1)', tree.bytes);
    const [near, far] = isRight ? ['rat', 'rat_inv'] : ['rat_inv', 'rat'];
    const turns = value(`rat_sub(rat_ceil(${near}(?)), 1)`, tree.bytes);
    const above = value(`${near}(rat_sub(${near}(?), ?))`, tree.bytes, turns);
    /** @type {Tree[]} */
    const children = [
      { ...named(value(`${far}(rat_add(${far}(?), 1))`, above)), kind: 'aside' },
      { ...tree, edge: `${isRight ? 'right' : 'left'} × ${named(turns).text}` },
    ];
    tree = { ...named(above), children: isRight ? children : children.reverse() };
  }
  if (tree.text !== '1') tree.kind = 'folded';
  const rule = 'From 1, the children of a/b are a/(a+b) and (a+b)/b. Every fraction comes once.';
  const fold = tree.kind === 'folded' ? 'Pick the dashed node to follow the path up.' : '';
  return { tree, note: [rule, sign < 0 ? 'This is the path of -x.' : '', fold].join(' ') };
}
