'use strict';

const { InexactError } = require('./guard.js');
const { guardConnection } = require('./guard-node.js');
const { load, getLoadablePath, hasExtension } = require('./loader.js');
const values = require('./values.js');

const { decode, decodeBigInt, decodeDecimal } = values;

/** @param {unknown} value */
const encode = (value) => Buffer.from(values.encode(value));

/** @param {import('sqlite-algt').Connection} db */
function guard(db) {
  if (!hasExtension(db)) load(db);
  return guardConnection(db);
}

/** @type {typeof import('sqlite-algt')} */
module.exports = {
  load,
  guard,
  InexactError,
  getLoadablePath,
  encode,
  decode,
  decodeBigInt,
  decodeDecimal,
};
